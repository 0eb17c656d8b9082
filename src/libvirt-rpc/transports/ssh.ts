// ssh runs without the terminal, so that Ctrl-C spares it. Its questions come back here through SSH_ASKPASS.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ConnectError } from '../errors.js';
import type { Target } from '../uri.js';
import type { Access, Link } from './link.js';
import { dialProgram, type ProgramLink } from './program.js';
import { proxyScript, sshArguments } from './ssh-command.js';
import { answer, canAsk, type Question } from './ssh-prompts.js';

const askpass = `#!/bin/sh
exec "$QQ2_NODE" -e '
const [path, text] = process.argv.slice(1);
const question = { asker: process.ppid, kind: process.env.SSH_ASKPASS_PROMPT, text };
process.exitCode = 1;
require("net").connect(path).on("error", () => {}).end(JSON.stringify(question)).on("data", (line) => {
  process.exitCode = 0;
  process.stdout.write(line);
});' -- "\${0%/*}/socket" "$1"
`;

const unfinished = new Set<() => void>();
process.on('exit', () => unfinished.forEach((close) => close()));

interface Relay {
  readonly env: NodeJS.ProcessEnv;
  isPrompting(this: void): boolean;
  close(this: void): void;
}

/** Takes one login's questions, on a socket in a folder that only this user can enter. */
async function openRelay(program: string): Promise<Relay> {
  const folder = mkdtempSync(join(process.env.XDG_RUNTIME_DIR || tmpdir(), 'qq2-ssh-'));
  const ended = new AbortController();
  let waiting = 0;
  const serve = (socket: Socket): void => {
    let text = '';
    const reply = async (): Promise<void> => {
      const line = await answer(JSON.parse(text) as Question, program, ended.signal);
      socket.end(line === undefined ? '' : `${line}\n`);
    };
    socket.setEncoding('utf8').on('data', (more: string) => (text += more));
    socket
      .on('error', () => undefined)
      .on('end', () => {
        waiting++;
        void reply()
          .catch(() => socket.destroy())
          .finally(() => waiting--);
      });
  };
  const server = createServer({ allowHalfOpen: true }, serve);
  const close = (): void => {
    unfinished.delete(close);
    ended.abort();
    server.close();
    rmSync(folder, { recursive: true, force: true });
  };
  unfinished.add(close);
  const SSH_ASKPASS = join(folder, 'askpass');
  writeFileSync(SSH_ASKPASS, askpass, { mode: 0o700 });
  await once(server.listen(join(folder, 'socket')), 'listening');
  // Before OpenSSH 8.4, only a display makes ssh use the program.
  const DISPLAY = process.env.DISPLAY || 'none';
  return {
    env: { ...process.env, SSH_ASKPASS, SSH_ASKPASS_REQUIRE: 'force', DISPLAY, QQ2_NODE: process.execPath },
    isPrompting: () => waiting > 0,
    close,
  };
}

export function dialSsh(target: Target, access: Access): Promise<Link> {
  return runOverSsh(target, proxyScript(target, access));
}

/** `options` come first, so ssh prefers them to the usual ones. */
export async function runOverSsh(
  target: Target,
  script: string,
  options: readonly string[] = [],
): Promise<ProgramLink> {
  const program = target.command ?? 'ssh';
  const args = [...options, ...sshArguments(target, script)];
  if (!target.mayPrompt || !canAsk()) return dialProgram(program, args);
  const { env, isPrompting, close } = await openRelay(program).catch((error: Error) => {
    const fix = 'set XDG_RUNTIME_DIR to a folder of your own, or add no_tty=1 to the URI';
    throw new ConnectError('unreachable', `ssh's prompts cannot be set up: ${error.message}; ${fix}`);
  });
  const link = dialProgram(program, args, env).once('data', close).once('close', close);
  return Object.assign(link, { isPrompting });
}
