import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { Duplex } from 'node:stream';
import { ConnectError } from '../errors.js';
import type { Link } from './link.js';

export interface ProgramLink extends Link {
  readonly child: ChildProcessWithoutNullStreams;
}

const keptErrorText = 4096;

/** Without the rules of "@" that ssh draws round its warnings. */
const tidy = (text: string): string =>
  text
    .split(/[\r\n]+/)
    .map((line) => line.replace(/^@+|@+$/g, '').trim())
    .filter(Boolean)
    .join('\n');

/**
 * A program's standard input and output as a link, which fails with what the program wrote to standard
 * error. It runs in a session of its own, where a Ctrl-C at the terminal does not reach it.
 */
export function dialProgram(program: string, args: readonly string[], env = process.env): ProgramLink {
  const child = spawn(program, args, { env, detached: true });
  const stop = (): void => void child.kill();
  const link = new Duplex({
    read: () => child.stdout.resume(),
    // A failed write means that the program has ended, and its own words say best why.
    writev: (chunks, done) =>
      child.stdin.write(Buffer.concat(chunks.map(({ chunk }) => chunk as Buffer)), () => done()),
    destroy(error, done) {
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
      stop();
      child.unref();
      done(error);
    },
  });

  let said = '';
  child.stdin.on('error', () => undefined);
  child.stdout.on('data', (chunk: Buffer) => link.push(chunk) || child.stdout.pause());
  child.stderr.setEncoding('utf8').on('data', (text: string) => (said = (said + text).slice(-keptErrorText)));
  child.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    const why = code === 'ENOENT' ? `${program} was not found; install it` : message;
    link.destroy(new ConnectError('unreachable', why));
  });
  const ended = (): void => {
    // 255 is ssh's own failure. Any other is the far program's, which a read-only socket might get past.
    const denied = child.exitCode !== 255 && /permission denied/i.test(said);
    const message =
      tidy(said) || `${program} ended with ${child.signalCode ?? `exit code ${child.exitCode}`}`;
    link.destroy(new ConnectError(denied ? 'denied' : 'unreachable', message));
  };
  // Something that the program left running may hold its output open.
  child.on('close', ended).on('exit', () => setTimeout(ended, 500).unref());
  return Object.assign(link, { child });
}
