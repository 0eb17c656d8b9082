// A user's command in a guest, with its output passed on as it comes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Agent, follow, startProgram, statusOf } from '../../../host/domains/agent.js';
import { shellWord } from '../../../model/shell.js';
import type { Login } from '../logins.js';
import { asRoot, newSpool } from './agent.js';
import { sshArguments, type SshOptions, unattended } from './ssh.js';

export interface Output {
  readonly stdout: (chunk: Buffer) => void;
  readonly stderr: (chunk: Buffer) => void;
}

/** Runs a command line in the account's home folder, and returns its exit code. */
export type Runner = (line: string, output: Output) => Promise<number>;

/** One word is a command line for the guest's shell. Several are a program and its arguments, each as it is. */
export const commandLine = (words: readonly string[]): string =>
  words.length === 1 ? words.join() : words.map(shellWord).join(' ');

/** What ssh exits with when it, or the command, was cut off. */
const cutOff = 255;

export function sshRunner(login: Login, options: SshOptions, signal?: AbortSignal): Runner {
  const args = sshArguments({ ...login, settings: [...login.settings, ...unattended] }, options);
  return async (line, output) => {
    const child = spawn('ssh', [...args, line], { signal, stdio: ['inherit', 'pipe', 'pipe'] });
    child.stdout.on('data', output.stdout);
    child.stderr.on('data', output.stderr);
    await once(child, 'close');
    return child.exitCode ?? cutOff;
  };
}

/** Runs the line $3 as the account $2. The agent would hold its output back until it has ended. */
const script = `
cd "$1" || exit
exec <in >>out 2>>err
cd / && su -c "cd && { $3
}" -- "$2"`;

export function agentRunner(agent: Agent, account: string): Runner {
  return async (line, output) => {
    const spool = await newSpool(agent, account);
    await asRoot(agent, 'cd "$1" && : >out && : >err', spool);
    const [stdout, stderr] = [await follow(agent, `${spool}/out`), await follow(agent, `${spool}/err`)];
    const pid = await startProgram(agent, '/bin/sh', ['-c', script, 'sh', spool, account, line]);
    for (let pause = 10; ; pause = Math.min(pause * 1.5, 200)) {
      await sleep(pause);
      // Asked first, so that the reads after it get all that a command which has ended wrote.
      const exited = await statusOf(agent, pid);
      for await (const chunk of stdout()) output.stdout(chunk);
      for await (const chunk of stderr()) output.stderr(chunk);
      if (exited) return exited.exitCode ?? cutOff;
    }
  };
}
