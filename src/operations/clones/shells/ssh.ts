// A guest's shell, through the system's ssh.
import { execFile, spawn } from 'node:child_process';
import { userInfo } from 'node:os';
import { promisify } from 'node:util';
import { errnoOf, Exit, messageOf, Qq2Error } from '../../../model/errors.js';
import { cloneName } from '../../../model/names.js';
import type { FoundClone } from '../find.js';
import { asArguments, type Login } from '../logins.js';
import { longestComplaint, scriptFailure, type Shell } from './shell.js';

/** What the user asks of ssh. */
export interface SshOptions {
  readonly user?: string;
  /** As ssh's own -o. */
  readonly option?: readonly string[];
  readonly identity?: readonly string[];
  /** Never ask for a password, as when several logins share a terminal. */
  readonly batch?: boolean;
}

/** ssh keeps the first value that it is given, so the user's come first. The command may follow. */
export function sshArguments(
  { alias, settings }: Pick<Login, 'alias' | 'settings'>,
  { user, option = [], identity = [], batch }: SshOptions,
): string[] {
  return [
    ...(user === undefined ? [] : ['-l', user]),
    ...option.flatMap((one) => ['-o', one]),
    ...identity.flatMap((one) => ['-i', one]),
    ...(batch ? ['-o', 'BatchMode=yes'] : []),
    ...asArguments(settings),
    '--',
    alias,
  ];
}

/** The account that ssh would log in to, if it had a route. */
export async function accountIn({ tag, settings }: FoundClone, options: SshOptions): Promise<string> {
  const declared = settings?.sshUser;
  const args = sshArguments(
    { alias: cloneName(tag.fleet, tag.template, tag.number), settings: declared ? [['User', declared]] : [] },
    options,
  );
  // -G only prints the configuration. A machine without ssh has none.
  const printed = await promisify(execFile)('ssh', ['-G', ...args]).catch((error: unknown) => {
    if (errnoOf(error) === 'ENOENT') return { stdout: '' };
    throw scriptFailure(Exit.commandFailed, (error as { stderr?: string }).stderr || messageOf(error));
  });
  return /^user (.+)$/m.exec(printed.stdout)?.[1] ?? options.user ?? declared ?? userInfo().username;
}

/** What ~/.ssh/config may set for a person's login, and a script has no use for. */
export const unattended: Login['settings'] = [
  ['RequestTTY', 'no'],
  ['RemoteCommand', 'none'],
  ['PermitLocalCommand', 'no'],
  ['ClearAllForwardings', 'yes'],
  ['ForwardAgent', 'no'],
  ['ForwardX11', 'no'],
  ['LogLevel', 'ERROR'],
  // Otherwise ssh waits for ever for a guest that was paused or lost its network.
  ['ServerAliveInterval', '30'],
];

/** The account's own shell may be fish or csh, which quote differently. So the script is the first line of input. */
const runFirstLine = `sh -c 'IFS= read -r line && eval "$(printf %b "$line")"'`;

export function sshShell(login: Login, options: SshOptions, signal?: AbortSignal): Shell {
  const args = sshArguments({ ...login, settings: [...login.settings, ...unattended] }, options);
  return async function* (script, input) {
    const child = spawn('ssh', [...args, runFirstLine], { signal });
    let stderr = '';
    let failure: Error | undefined;
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      stderr = (stderr + text).slice(-longestComplaint);
    });
    child.on('error', (error) => {
      failure ??=
        errnoOf(error) === 'ENOENT'
          ? new Qq2Error(Exit.missingProgram, 'ssh is not installed, or not in PATH')
          : new Qq2Error(Exit.commandFailed, `cannot run ssh: ${error.message}`);
    });
    const closed = new Promise((resolve) => child.on('close', resolve));
    // A script that stops reading says why itself.
    child.stdin.on('error', () => undefined);
    const write = (data: Buffer | string): Promise<boolean> =>
      new Promise((resolve) => child.stdin.write(data, (error) => resolve(!error)));
    const feed = async (): Promise<void> => {
      await write(`${script.replaceAll('\\', '\\\\').replaceAll('\n', '\\n')}\n`);
      for await (const chunk of input ?? []) if (!(await write(chunk))) return;
    };
    const fed = feed()
      .catch((error: Error) => (failure ??= error))
      .finally(() => child.stdin.end());
    try {
      yield* child.stdout as AsyncIterable<Buffer>;
      await Promise.all([closed, fed]);
    } finally {
      child.kill();
    }
    if (failure) throw failure;
    if (child.exitCode !== 0) throw scriptFailure(child.exitCode ?? undefined, stderr);
  };
}
