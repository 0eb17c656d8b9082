import type { Command } from 'commander';
import { withHosts } from '../../apply/survey.js';
import { goneFrom, snapshotsOf } from '../../host/snapshots.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Problem, type Task, withoutSteps, type Work } from '../../model/plan.js';
import { quote } from '../../model/text.js';
import { planSnapshot, type SnapshotVerb } from '../../plan/snapshots.js';
import { applyAndShow } from '../applying.js';
import { findClones, type FoundClone } from '../clones.js';
import { action, fleetOf, type Globals, withLockTimeout, withParallel } from '../options.js';
import { planText } from '../render/plan-text.js';
import { painterFor, print, printJson, table } from '../terminal.js';
import { confirm } from './apply.js';

interface Options extends Globals {
  readonly yes?: boolean;
  readonly parallel?: number;
  readonly lockTimeout?: number;
}

async function planFor(clone: FoundClone, verb: SnapshotVerb, given?: string): Promise<Task | Problem> {
  const { host, ref, settings } = clone;
  const existing = await snapshotsOf(host, ref);
  const snapshot = existing.find(({ name, current }) => (given === undefined ? current : name === given));
  const gone = verb === 'revert' && snapshot ? await goneFrom(host, snapshot) : undefined;
  const protect = settings?.protect ?? false;
  const name = given ?? snapshot?.name;
  const planned = planSnapshot(host.name, { verb, name, clone, protect, existing, gone });
  return 'steps' in planned
    ? planned
    : { host: host.name, template: ref.template, number: ref.number, ...planned };
}

async function change(
  verb: SnapshotVerb,
  options: Options,
  target: string,
  name?: string,
): Promise<number | undefined> {
  const fleet = await fleetOf(options);
  return withHosts(fleet, options, async (hosts) => {
    const decide = async (signal: AbortSignal): Promise<Work> => {
      const clones = await findClones(hosts, fleet, target);
      const planned = await Promise.all(clones.map((clone) => planFor(clone, verb, name)));
      const work: Work = {
        version: 1,
        fleet: fleet.name,
        hosts: hosts.map((host) => ({ name: host.name, uri: host.target.uri })),
        options: { target: [target] },
        changes: planned.filter((one) => 'steps' in one),
        problems: planned.filter((one) => 'message' in one),
        notices: [],
      };
      if (verb === 'revert' && !options.yes && work.changes.length > 0) {
        process.stderr.write(`${planText(withoutSteps(work), painterFor(process.stderr), false)}\n`);
        await confirm(work, signal);
      }
      return work;
    };
    const result = await applyAndShow(fleet.name, hosts, decide, { ...options, program: 'qq2' });
    if (options.json) print(JSON.stringify({ version: 1, ...result }));
    // Without a code, a host that was left out decides it.
    return result.exitCode || undefined;
  });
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
  const fleet = await fleetOf(options);
  const of = async ({ host, ref }: FoundClone) =>
    (await snapshotsOf(host, ref)).map(({ tag, ...snapshot }) => ({
      template: ref.template,
      number: ref.number,
      host: host.name,
      ...snapshot,
    }));
  const snapshots = await withHosts(fleet, { ...options, reading: true }, async (hosts) =>
    (await Promise.all((await findClones(hosts, fleet, target)).map(of))).flat(),
  );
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
