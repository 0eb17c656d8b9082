// A guest's shell, through its agent. The agent has no streams, so input and output wait in files.
import {
  type Agent,
  disabledCommands,
  readFile,
  runProgram,
  writeFile,
} from '../../../host/domains/agent.js';
import { Exit, Qq2Error } from '../../../model/errors.js';
import { listOf, quote } from '../../../model/text.js';
import { longestComplaint, scriptFailure, type Shell } from './shell.js';

/** Prints a new private folder, or nothing if there is no account $1. /tmp is often in memory. */
const prepare = `
id -u -- "$1" >/dev/null 2>&1 || exit 0
mkdir -p /var/tmp && spool=$(mktemp -d /var/tmp/qq2.XXXXXX) && : >"$spool/in" && printf %s "$spool"`;

/** Runs the script $3 as the account $2. Its output passes through a cat that `clear` can end. */
const run = `
cd "$1" || exit
{ (cd / && exec su -s /bin/sh -c "$3" -- "$2"); echo $? >status; } <in 2>err |
  sh -c 'echo $$ >pid && exec cat >out' || { rm -f pid; echo "/var/tmp needs room for the whole copy" >&2; exit ${Exit.fileAccess}; }
rm -f pid
tail -c ${longestComplaint} err >&2
read -r status <status && exit "$status"`;

/** A script that still runs finds its input ended and its output closed, as when ssh is cut off. */
const clear = `
cd "$1" || exit
: >in
if [ -s pid ]; then kill "$(cat pid)"; fi
rm -f in out err status pid && rmdir "$1"`;

export async function asRoot(agent: Agent, script: string, ...args: string[]): Promise<string> {
  const { exitCode, stdout, stderr } = await runProgram(agent, '/bin/sh', ['-c', script, 'sh', ...args]);
  if (exitCode !== 0) throw scriptFailure(exitCode, stderr);
  return stdout;
}

async function assertAllowed(agent: Agent): Promise<void> {
  const disabled = await disabledCommands(agent);
  if (disabled.length === 0) return;
  throw new Qq2Error(
    Exit.libvirt,
    `ssh has no route to it, and its guest agent does not allow ${listOf(disabled, 'or')}; allow that in the ` +
      "guest's /etc/sysconfig/qemu-ga or /etc/qemu/qemu-ga.conf and run `systemctl restart qemu-guest-agent` " +
      'there, or give the clone a network such as `default`',
  );
}

/** Makes a private folder, with an empty file `in`, for a script that is to run as this account. */
export async function newSpool(agent: Agent, account: string): Promise<string> {
  await assertAllowed(agent);
  const spool = await asRoot({ ...agent, signal: undefined }, prepare, account);
  if (spool) return spool;
  const next = "name one with -l, such as `-l root`, or set the template's sshUser";
  throw new Qq2Error(Exit.badInput, `the guest has no account ${quote(account)}; ${next}`);
}

export function agentShell(agent: Agent, account: string): Shell {
  // Whatever is made in the guest must be known, and cleared away, even after an interruption.
  const uninterrupted = { ...agent, signal: undefined };
  return async function* (script, input) {
    const spool = await newSpool(agent, account);
    try {
      if (input) await writeFile(agent, `${spool}/in`, input);
      await asRoot(agent, run, spool, account, script);
      yield* readFile(agent, `${spool}/out`);
    } finally {
      // The outcome is known by now, and a guest that has gone must not hide it.
      await asRoot(uninterrupted, clear, spool).catch(() => undefined);
    }
  };
}
