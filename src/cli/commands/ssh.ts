import type { Command } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import { listOf, plural, quote } from '../../model/text.js';
import { findLogins, type Login } from '../../operations/clones/logins.js';
import { sshArguments } from '../../operations/clones/shells/ssh.js';
import { action, type Globals, reading, wholeNumber } from '../options.js';
import { interruptible } from '../process.js';
import { runForEach } from '../run-for-each.js';
import { printJson, tell } from '../terminal.js';

export interface LoginOptions extends Globals {
  readonly login?: string;
  readonly option?: readonly string[];
  readonly identity?: readonly string[];
  readonly parallel?: number;
}

interface Options extends LoginOptions {
  readonly tty?: boolean;
}

/** What ssh itself exits with when it fails. */
const sshFailed = 255;

async function loginsFor(options: Options, target: string, hasCommand: boolean): Promise<Login[]> {
  const found = await reading(options, (hosts) => findLogins(hosts, 'command', target));
  if (found.length > 1 && !hasCommand) {
    const next = `name one, such as ${found[0]?.clone.label}, or give a command after --`;
    throw new Qq2Error(Exit.badInput, `${quote(target)} is ${plural(found.length, 'clone')}; ${next}`);
  }
  const [first, ...others] = found.filter((one) => 'why' in one);
  if (!first) return found.filter((one) => 'address' in one);
  const labels = others.map(({ clone }) => clone.label);
  const more = labels.length > 0 ? `. Nor can ${listOf(labels, 'or')} be reached` : '';
  throw new Qq2Error(Exit.libvirt, `${first.clone.label} ${first.why}${more}`);
}

async function run(options: Options, text: string, command: readonly string[]): Promise<number> {
  const { json, option, identity, tty, parallel = 8 } = options;
  const at = text.lastIndexOf('@');
  const user = options.login ?? (at > 0 ? text.slice(0, at) : undefined);
  if (json && command.length === 0) throw new Qq2Error(Exit.badInput, '--json needs a command after --');
  const logins = await loginsFor(options, text.slice(at + 1), command.length > 0);
  const output = json ? 'capture' : logins.length > 1 ? 'label' : 'inherit';
  const argsFor = (login: Login): string[] => [
    ...(tty ? ['-t'] : []),
    ...sshArguments(login, { user, option, identity, batch: logins.length > 1 }),
    ...command,
  ];
  return interruptible(async (signal) => {
    const jobs = logins.map((login) => ({ ...login.clone, command: ['ssh', ...argsFor(login)] as const }));
    const ended = await runForEach(jobs, { parallel, output, signal });
    if (signal.aborted) return Exit.interrupted;
    const runs = ended.map(({ label, host, exitCode = sshFailed, stdout, stderr }) => ({
      clone: label,
      host,
      exitCode,
      stdout,
      stderr,
    }));
    const failed = runs.filter(({ exitCode }) => exitCode !== 0);
    if (json) printJson({ version: 1, runs });
    else if (output === 'label' && failed.length > 0)
      tell(`qq2: ${listOf(failed.map(({ clone, exitCode }) => `${clone} exited with ${exitCode}`))}`);
    return failed[0]?.exitCode ?? Exit.ok;
  });
}

/** The options that `ssh`, `cp` and `run` share. */
export function withLoginOptions(command: Command): Command {
  const repeated = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];
  return command
    .option('-l, --login <user>', "the account (default: the template's sshUser)")
    .option('-o, --option <setting>', "as ssh's own -o; may be repeated", repeated)
    .option('-i, --identity <file>', 'a private key to offer; may be repeated', repeated);
}

export const withSeveralClones = (command: Command): Command =>
  command.option('--parallel <n>', 'clones to work on at once (default: 8)', wholeNumber);

export function addSsh(program: Command): void {
  const command = program
    .command('ssh')
    .description("log in to a clone, or run a command in several, with the system's ssh")
    .argument('<target>', 'a template or TEMPLATE:SET, which USER@ may precede')
    .argument('[command...]', 'what to run, after --');
  withSeveralClones(withLoginOptions(command))
    .option('-t, --tty', 'give the command a terminal')
    .action(action(run));
}
