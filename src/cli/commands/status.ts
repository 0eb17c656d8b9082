import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { readInputs } from '../../apply/inputs.js';
import { survey, withHosts } from '../../apply/survey.js';
import { type Address, signsOf } from '../../host/addresses.js';
import type { Host } from '../../host/host.js';
import { unless } from '../../libvirt-rpc/index.js';
import { Qq2Error } from '../../model/errors.js';
import type { Fleet } from '../../model/fleet.js';
import type { Work } from '../../model/plan.js';
import { isTargeted, parseTarget, type Target } from '../../model/sets.js';
import { clonesOf, isActive, type State } from '../../model/state.js';
import { formatBytes, formatSize } from '../../model/units.js';
import { checkTarget } from '../../plan/selection.js';
import { type CloneStatus, statusOf } from '../../plan/status.js';
import { action, duration, fleetOf, type Globals } from '../options.js';
import { interruptible } from '../process.js';
import { headingOf } from '../render/describe.js';
import { type Colour, isTerminal, oneLine, painterFor, print, printJson, table } from '../terminal.js';

interface Options extends Globals {
  readonly watch?: boolean;
  readonly interval?: number;
}

interface Report {
  readonly work: Work;
  readonly clones: readonly CloneStatus[];
}

const colours: Readonly<Record<string, Colour>> = {
  running: 'green',
  paused: 'yellow',
  saved: 'cyan',
  crashed: 'red',
  absent: 'dim',
};

function notesOf(clone: CloneStatus): string {
  const { wanted, state } = clone;
  const seen = clone.uuid !== undefined;
  const astray = wanted !== undefined && wanted !== 'any' && wanted !== state && seen;
  const notes = [
    wanted === undefined
      ? 'not declared'
      : astray
        ? `should be ${wanted}`
        : clone.drifted && seen && 'differs from the file',
    ...clone.duplicates.map((address) => `duplicate address ${address}`),
    clone.outdated && 'outdated',
    clone.pending && 'restart pending',
    clone.protected && 'protected',
    ...clone.problems,
  ];
  return notes.filter(Boolean).join(', ');
}

function statusTable({ work, clones }: Report): string {
  const paint = painterFor(process.stdout);
  const ifSeveral = (cell: string): string[] => (work.hosts.length > 1 ? [cell] : []);
  const rows = clones.map((clone) => [
    `${clone.template}:${clone.number}`,
    clone.name,
    clone.state,
    ...ifSeveral(clone.host ?? ''),
    clone.addresses.map(({ address, isolated }) => (isolated ? `(${address})` : address)).join(','),
    clone.memory === undefined ? '' : formatSize(clone.memory),
    String(clone.vcpus ?? ''),
    clone.diskUse === undefined ? '' : formatBytes(clone.diskUse),
    notesOf(clone),
  ]);
  const heading = [
    'CLONE',
    'DOMAIN',
    'STATE',
    ...ifSeveral('HOST'),
    'ADDRESS',
    'MEMORY',
    'VCPUS',
    'DISK',
    'NOTES',
  ];
  return table([heading, ...rows], (cell, row, column) => {
    const colour = row === 0 ? 'dim' : column === 2 ? colours[cell] : undefined;
    return colour ? paint(colour, cell) : cell;
  });
}

async function addressesOf(
  hosts: readonly Host[],
  fleet: Fleet,
  state: State,
): Promise<Map<string, readonly Address[]>> {
  const addresses = new Map<string, readonly Address[]>();
  const lookUps = state.hosts.flatMap((seen) =>
    clonesOf(seen, fleet.name)
      .filter(({ power }) => isActive(power))
      .map(async ({ name, uuid }) => {
        const host = hosts.find((one) => one.name === seen.name) as Host;
        const signs = await unless(signsOf(host, { name, uuid, id: -1 }), 'noDomain');
        addresses.set(uuid, signs?.addresses ?? []);
      }),
  );
  await Promise.all(lookUps);
  return addresses;
}

async function look(hosts: readonly Host[], fleet: Fleet, target?: Target): Promise<Report> {
  const { state, work } = await survey(hosts, { fleet, inputs: await readInputs(fleet) });
  const all = statusOf(fleet, state, work, await addressesOf(hosts, fleet, state)).map((clone) => ({
    clone,
    ...clone,
    power: clone.state === 'absent' || clone.state === 'unknown' ? undefined : clone.state,
  }));
  if (target && !all.some(({ template }) => template === target.template)) checkTarget(target, all);
  const chosen = all.filter((one) => !target || isTargeted(target, one.template, one.number, one.power));
  return { work, clones: chosen.map(({ clone }) => clone) };
}

const jsonOf = ({ work: { fleet, hosts }, clones }: Report): object => ({ version: 1, fleet, hosts, clones });

function textOf(report: Report, { quiet }: Options): string {
  const heading = quiet ? '' : `${painterFor(process.stdout)('bold', oneLine(headingOf(report.work)))}\n\n`;
  return heading + (report.clones.length > 0 ? statusTable(report) : 'No clones.');
}

/** What is taller than the terminal would lose its top, with the headings. */
function fitted(text: string): string {
  const lines = text.split('\n');
  const room = Math.max(process.stdout.rows - 2, 4);
  if (lines.length <= room + 1) return text;
  return [...lines.slice(0, room), `and ${lines.length - room} more; a target narrows the list`].join('\n');
}

async function watch(hosts: readonly Host[], first: Fleet, options: Options, target?: Target): Promise<void> {
  const { json, interval = 2000 } = options;
  const live =
    !json && isTerminal(process.stdout) && process.stdout.rows > 0
      ? (await import('log-update')).default
      : undefined;
  let [fleet, last, reading] = [first, '', true];
  process.stdout.once('error', () => (reading = false));
  await interruptible(async (signal) => {
    while (reading && !signal.aborted) {
      const report = await look(hosts, fleet, target);
      // A busy guest's disk grows all the time, which is no news.
      const news = JSON.stringify(report.clones.map(({ diskUse, ...clone }) => clone));
      if (live) live(fitted(textOf(report, options)));
      else if (news !== last) print(json ? JSON.stringify(jsonOf(report)) : `${textOf(report, options)}\n`);
      last = news;
      await sleep(interval, undefined, { signal }).catch(() => undefined);
      for (const host of hosts) host.forget();
      // A file that is half edited says nothing new.
      fleet = await fleetOf(options).catch((error: unknown) => {
        if (error instanceof Qq2Error) return fleet;
        throw error;
      });
      fleet = { ...fleet, hosts: first.hosts };
    }
  }).finally(() => live?.done());
}

async function run(options: Options, text?: string): Promise<void> {
  const target = text === undefined ? undefined : parseTarget(text);
  const fleet = await fleetOf(options);
  await withHosts(fleet, { ...options, reading: true }, async (hosts) => {
    if (options.watch) return watch(hosts, fleet, options, target);
    const report = await look(hosts, fleet, target);
    if (options.json) printJson(jsonOf(report));
    else print(textOf(report, options));
  });
}

export function addStatus(program: Command): void {
  program
    .command('status')
    .description('list the clones')
    .argument('[target]', 'a template, or TEMPLATE:SET')
    .option('-w, --watch', 'keep the list up to date, until Ctrl-C')
    .addOption(
      new Option('--interval <time>', 'watch, and look this often (default: 2s)')
        .argParser(duration)
        .implies({ watch: true }),
    )
    .action(action(run));
}
