// The questions of every ssh that this process runs: one at a time, and a key's passphrase only once.
import { execFile, spawnSync } from 'node:child_process';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ReadStream } from 'node:tty';

export interface Question {
  /** The process id of the ssh that asks. */
  readonly asker: number;
  /** `none` for a notice, such as to touch a security key, and `confirm` for a yes or no. */
  readonly kind?: string;
  readonly text: string;
}

const terminal = '/dev/tty';
const passphrases = new Map<string, { readonly line: string; readonly askers: Set<number> }>();
let turn: Promise<unknown> = Promise.resolve();

function hasTerminal(): boolean {
  try {
    closeSync(openSync(terminal, 'r'));
    return true;
  } catch {
    return false;
  }
}

/** The user's own program for such questions, where ssh would have chosen it. */
function ownAskpass(): string | undefined {
  const { SSH_ASKPASS, SSH_ASKPASS_REQUIRE: wish, DISPLAY, WAYLAND_DISPLAY } = process.env;
  const fits = (DISPLAY || WAYLAND_DISPLAY) && wish !== 'never' && (wish === 'prefer' || !hasTerminal());
  return wish === 'force' || fits ? SSH_ASKPASS : undefined;
}

export const canAsk = (): boolean => Boolean(ownAskpass()) || hasTerminal();

function askOnTerminal({ kind, text }: Question, signal: AbortSignal): Promise<string | undefined> {
  const show = (words: string): void => writeFileSync(terminal, words.replace(/[^\P{Cc}\n]/gu, ''));
  if (kind === 'none') {
    show(`${text}\n`);
    return Promise.resolve('');
  }
  const secret = kind !== 'confirm' && !/\(yes\/no|'yes'/.test(text);
  const input = new ReadStream(openSync(terminal, 'r'));
  // As a terminal with no output, readline takes over the editing of the line and echoes nothing.
  const lines = createInterface({ input, terminal: secret, historySize: 0, signal });
  show(text);
  return new Promise((resolve) => {
    let typed: string | undefined;
    lines.once('line', (line) => {
      typed = line;
      lines.close();
    });
    lines.once('SIGINT', () => process.kill(process.pid, 'SIGINT'));
    lines.once('close', () => {
      input.destroy();
      if (secret) show('\n');
      resolve(typed);
    });
  });
}

function ask(question: Question, signal: AbortSignal): Promise<string | undefined> {
  const program = ownAskpass();
  if (!program) return askOnTerminal(question, signal);
  const env = { ...process.env, SSH_ASKPASS_PROMPT: question.kind };
  return new Promise((resolve) => {
    execFile(program, [question.text], { env, signal }, (error, output) =>
      resolve(error ? undefined : output.split('\n')[0]),
    );
    // A notice stays up until the login is over.
    if (question.kind === 'none') resolve('');
  });
}

/** Before OpenSSH 8.5, a server could word a question of its own exactly like the one for a passphrase. */
function marksServerQuestions(program: string): boolean {
  const { stderr } = spawnSync(program, ['-V'], { encoding: 'utf8', timeout: 5000 });
  const [, major, minor] = /^OpenSSH_(\d+)\.(\d+)/.exec(stderr) ?? [];
  return Number(major) * 100 + Number(minor) >= 805;
}

export function answer(
  question: Question,
  program: string,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { asker, text } = question;
  const reply = turn.then(async () => {
    if (signal.aborted) return undefined;
    const known = passphrases.get(text);
    // An ssh that asks again was given a wrong one.
    if (known && !known.askers.has(asker) && marksServerQuestions(program)) {
      known.askers.add(asker);
      return known.line;
    }
    passphrases.delete(text);
    const line = await ask(question, signal);
    if (line && text.startsWith('Enter passphrase for key ')) {
      passphrases.set(text, { line, askers: new Set([asker]) });
    }
    return line;
  });
  turn = reply.catch(() => undefined);
  return reply;
}
