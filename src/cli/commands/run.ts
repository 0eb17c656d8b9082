import { type Command, InvalidArgumentError } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Copy, runInSpare } from '../../operations/claims/run.js';
import { action, connected } from '../options.js';
import { interruptible } from '../process.js';
import { tell } from '../terminal.js';
import { type ClaimFlags, warn, withClaimOptions } from './claim.js';
import { type LoginOptions, withLoginOptions } from './ssh.js';

interface Options extends ClaimFlags, LoginOptions {
  readonly copyIn?: readonly Copy[];
  readonly copyOut?: readonly Copy[];
}

function addCopy(text: string, earlier: readonly Copy[] = []): Copy[] {
  const [, from, to] = /^([^:]+):([^:]+)$/s.exec(text) ?? [];
  if (!from || !to)
    throw new InvalidArgumentError('It must be two paths with one colon between them, FROM:TO.');
  return [...earlier, { from, to }];
}

async function run(options: Options, template: string, command: readonly string[]): Promise<number> {
  const { ttl: ttlMs, wait: waitMs, owner, login: user, option, identity, copyIn, copyOut } = options;
  if (options.json)
    throw new Qq2Error(Exit.badInput, "run passes on its command's output as it is; leave out --json");
  const say = options.quiet ? () => undefined : tell;
  // A terminal that closes, or a reader that has gone, must not cost a clone.
  const abandoned = new AbortController();
  process.on('SIGHUP', () => abandoned.abort());
  process.stdout.on('error', () => abandoned.abort());
  return connected(options, (hosts) =>
    interruptible((signal) =>
      runInSpare(hosts, template, {
        ...{ command, ttlMs, waitMs, owner, user, option, identity, copyIn, copyOut },
        signal: AbortSignal.any([signal, abandoned.signal]),
        stdout: (chunk) => process.stdout.write(chunk),
        stderr: (chunk) => process.stderr.write(chunk),
        onWarning: warn,
        onClaimed: ({ clone, id }) => say(`Running in ${clone}, claimed as ${id}.`),
        onRelease: ({ clone }) => say(`Wiping ${clone}.`),
      }),
    ),
  );
}

export function addRun(program: Command): void {
  const command = program.command('run').description('claim a clone, run a command in it, and release it');
  withLoginOptions(withClaimOptions(command))
    .argument('<command...>', "after --: a program and its arguments, or one line for the guest's shell")
    .option('--copy-in <from:to>', 'first copy a file or a folder into the guest; may be repeated', addCopy)
    .option(
      '--copy-out <from:to>',
      'afterwards copy one out, even if the command failed; may be repeated',
      addCopy,
    )
    .action(action(run));
}
