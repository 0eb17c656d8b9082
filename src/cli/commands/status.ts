import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { Qq2Error } from '../../model/errors.js';
import { stagingNumber } from '../../model/names.js';
import { parseTarget, type Target } from '../../model/sets.js';
import { formatBytes, formatSize, formatTimeLeft } from '../../model/units.js';
import type { ConnectedFleet } from '../../operations/connect.js';
import { type CloneStatus, type Status, status } from '../../operations/status.js';
import { action, duration, fleetOf, type Globals, reading } from '../options.js';
import { interruptible } from '../process.js';
import { headingOf } from '../render/describe.js';
import {
  advised,
  type Colour,
  isTerminal,
  oneLine,
  painterFor,
  print,
  printJson,
  table,
} from '../terminal.js';

interface Options extends Globals {
  readonly watch?: boolean;
  readonly interval?: number;
}

const colours: Readonly<Record<string, Colour>> = {
  running: 'green',
  paused: 'yellow',
  saved: 'cyan',
  crashed: 'red',
  absent: 'dim',
};

function claimOf({ claim, spare }: CloneStatus): string {
  if (!claim) return spare ? 'spare' : '';
  const left = claim.ended ? 'ended' : `${formatTimeLeft(Date.parse(claim.expires) - Date.now())} left`;
  return `${claim.id} (${claim.owner}, ${left})`;
}

function notesOf(clone: CloneStatus): string {
  const { wanted, state, claim } = clone;
  const seen = clone.uuid !== undefined;
  const astray = wanted !== undefined && wanted !== 'any' && wanted !== state && seen && !claim;
  const notes = [
    wanted === undefined
      ? clone.number === stagingNumber
        ? 'staging guest'
        : 'not declared'
      : astray
        ? `should be ${wanted}`
        : clone.drifted && seen && (claim?.ended ? 'to be wiped' : 'differs from the file'),
    ...clone.duplicates.map((address) => `duplicate address ${address}`),
    clone.outdated && 'outdated',
    clone.pending && 'restart pending',
    clone.protected && 'protected',
    ...clone.problems.map(advised),
  ];
  return notes.filter(Boolean).join(', ');
}

function statusTable({ hosts, clones }: Status): string {
  const paint = painterFor(process.stdout);
  const ifSeveral = (cell: string): string[] => (hosts.length > 1 ? [cell] : []);
  const ifForwarded = (cell: string): string[] =>
    clones.some(({ ports }) => ports.length > 0) ? [cell] : [];
  const ifPooled = (cell: string): string[] => (clones.some(claimOf) ? [cell] : []);
  const rows = clones.map((clone) => [
    `${clone.template}:${clone.number}`,
    clone.name,
    clone.state,
    ...ifSeveral(clone.host ?? ''),
    clone.addresses.map(({ address, isolated }) => (isolated ? `(${address})` : address)).join(','),
    ...ifForwarded(clone.ports.map(({ guest, host }) => `${host}→${guest}`).join(',')),
    clone.memory === undefined ? '' : formatSize(clone.memory),
    String(clone.vcpus ?? ''),
    clone.diskUse === undefined ? '' : formatBytes(clone.diskUse),
    ...ifPooled(claimOf(clone)),
    notesOf(clone),
  ]);
  const heading = [
    'CLONE',
    'DOMAIN',
    'STATE',
    ...ifSeveral('HOST'),
    'ADDRESS',
    ...ifForwarded('PORTS'),
    'MEMORY',
    'VCPUS',
    'DISK',
    ...ifPooled('CLAIM'),
    'NOTES',
  ];
  return table([heading, ...rows], (cell, row, column) => {
    const colour = row === 0 ? 'dim' : column === 2 ? colours[cell] : undefined;
    return colour ? paint(colour, cell) : cell;
  });
}

function textOf(report: Status, { quiet }: Options): string {
  const heading = quiet ? '' : `${painterFor(process.stdout)('bold', oneLine(headingOf(report)))}\n\n`;
  return heading + (report.clones.length > 0 ? statusTable(report) : 'No clones.');
}

/** What is taller than the terminal would lose its top, with the headings. */
function fitted(text: string): string {
  const lines = text.split('\n');
  const room = Math.max(process.stdout.rows - 2, 4);
  if (lines.length <= room + 1) return text;
  return [...lines.slice(0, room), `and ${lines.length - room} more; a target narrows the list`].join('\n');
}

async function watch(hosts: ConnectedFleet, options: Options, target?: Target): Promise<void> {
  const { json, interval = 2000 } = options;
  const live =
    !json && isTerminal(process.stdout) && process.stdout.rows > 0
      ? (await import('log-update')).default
      : undefined;
  let [fleet, last, read] = [hosts.fleet, '', true];
  process.stdout.once('error', () => (read = false));
  await interruptible(async (signal) => {
    while (read && !signal.aborted) {
      const report = await status({ ...hosts, fleet }, target);
      // A busy guest's disk grows all the time, which is no news.
      const news = JSON.stringify(report.clones.map(({ diskUse, ...clone }) => clone));
      if (live) live(fitted(textOf(report, options)));
      else if (news !== last) print(json ? JSON.stringify(report) : `${textOf(report, options)}\n`);
      last = news;
      await sleep(interval, undefined, { signal }).catch(() => undefined);
      // A file that is half edited says nothing new.
      fleet = await fleetOf(options).catch((error: unknown) => {
        if (error instanceof Qq2Error) return fleet;
        throw error;
      });
      fleet = { ...fleet, hosts: hosts.fleet.hosts };
    }
  }).finally(() => live?.done());
}

async function run(options: Options, text?: string): Promise<void> {
  const target = text === undefined ? undefined : parseTarget(text);
  await reading(options, async (hosts) => {
    if (options.watch) return watch(hosts, options, target);
    const report = await status(hosts, target);
    if (options.json) printJson(report);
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
