import type { Command } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import { quote } from '../../model/text.js';
import { changeSnapshots, listSnapshots, type SnapshotVerb } from '../../operations/clones/snapshots.js';
import { confirmPlan, type Manner, showing } from '../applying.js';
import { action, connected, type Globals, reading, withLockTimeout, withParallel } from '../options.js';
import { planText } from '../render/plan-text.js';
import { painterFor, print, printJson, table } from '../terminal.js';

interface Options extends Globals {
  readonly yes?: boolean;
  readonly parallel?: number;
  readonly lockTimeout?: number;
}

const confirmRevert: Manner['confirm'] = (plan, ...rest) => {
  process.stderr.write(`${planText(plan, painterFor(process.stderr), false)}\n`);
  return confirmPlan(plan, ...rest);
};

async function change(
  verb: SnapshotVerb,
  options: Options,
  target: string,
  name?: string,
): Promise<number | undefined> {
  const manner = { ...options, confirm: verb === 'revert' && !options.yes ? confirmRevert : undefined };
  const result = await connected(options, (hosts) =>
    showing(manner, (run) => changeSnapshots(hosts, { verb, target, name }, run)),
  );
  if (options.json) print(JSON.stringify({ version: 1, ...result }));
  // Without a code, a host that was left out decides it.
  return result.exitCode || undefined;
}

function create(options: Options, target: string, given?: string): Promise<number | undefined> {
  const name = given ?? `at-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}`;
  // QEMU would take a number for the id of another snapshot, and libvirt makes a file name of it.
  if (!/^[A-Za-z][\w.-]{0,63}$/.test(name)) {
    const rule = 'up to 64 letters, digits and . _ -, beginning with a letter';
    throw new Qq2Error(Exit.badInput, `${quote(name)} cannot name a snapshot; use ${rule}`);
  }
  return change('create', options, target, name);
}

async function list(options: Globals, target?: string): Promise<void> {
  const snapshots = await reading(options, (hosts) => listSnapshots(hosts, target));
  if (options.json) return printJson({ version: 1, snapshots });
  const rows = snapshots.map(({ template, number, name, created, state, current }) => [
    `${template}:${number}`,
    name,
    created,
    state,
    current ? 'current' : '',
  ]);
  print(
    rows.length > 0 ? table([['CLONE', 'SNAPSHOT', 'CREATED', 'STATE', 'NOTES'], ...rows]) : 'No snapshots.',
  );
}

export function addSnapshot(program: Command): void {
  const snapshot = program.command('snapshot').description('keep the state of clones, and go back to it');
  const about = 'a template, or TEMPLATE:SET';
  const writing = (verb: SnapshotVerb, description: string): Command =>
    withLockTimeout(withParallel(snapshot.command(verb).description(description))).argument(
      '<target>',
      about,
    );
  writing('create', 'keep their disks, and the memory of those that run')
    .argument('[name]', 'its name (default: the time)')
    .action(action(create));
  snapshot.command('list').description('list snapshots').argument('[target]', about).action(action(list));
  writing('revert', 'go back to a snapshot, losing all that was written since')
    .argument('[name]', 'its name (default: the one last made or reverted to)')
    .option('-y, --yes', 'do not ask for confirmation')
    .action(
      action((options: Options, target: string, name?: string) => change('revert', options, target, name)),
    );
  writing('delete', 'delete a snapshot')
    .argument('<name>', 'its name')
    .action(
      action((options: Options, target: string, name: string) => change('delete', options, target, name)),
    );
}
