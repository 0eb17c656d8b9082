import type { Command } from 'commander';
import { readInputs } from '../../apply/inputs.js';
import { survey, withHosts } from '../../apply/survey.js';
import { isTargeted, parseTarget } from '../../model/sets.js';
import { formatBytes, formatSize } from '../../model/units.js';
import { checkTarget } from '../../plan/selection.js';
import { type CloneStatus, statusOf } from '../../plan/status.js';
import { action, fleetOf, type Globals } from '../options.js';
import { headingOf } from '../render/describe.js';
import { type Colour, oneLine, painterFor, print, printJson, table } from '../terminal.js';

const colours: Readonly<Record<string, Colour>> = {
  running: 'green',
  paused: 'yellow',
  saved: 'cyan',
  crashed: 'red',
  absent: 'dim',
};

function notesOf(clone: CloneStatus): string {
  const { wanted, state } = clone;
  const astray = wanted !== undefined && wanted !== 'any' && wanted !== state && state !== 'absent';
  const notes = [
    wanted === undefined
      ? 'not declared'
      : astray
        ? `should be ${wanted}`
        : clone.drifted && state !== 'absent' && 'differs from the file',
    clone.outdated && 'outdated',
    clone.pending && 'restart pending',
    clone.protected && 'protected',
    ...clone.problems,
  ];
  return notes.filter(Boolean).join(', ');
}

function statusTable(clones: readonly CloneStatus[]): string {
  const paint = painterFor(process.stdout);
  const rows = clones.map((clone) => [
    `${clone.template}:${clone.number}`,
    clone.name,
    clone.state,
    clone.memory === undefined ? '' : formatSize(clone.memory),
    String(clone.vcpus ?? ''),
    clone.diskUse === undefined ? '' : formatBytes(clone.diskUse),
    notesOf(clone),
  ]);
  return table(
    [['CLONE', 'DOMAIN', 'STATE', 'MEMORY', 'VCPUS', 'DISK', 'NOTES'], ...rows],
    (cell, row, column) => {
      const colour = row === 0 ? 'dim' : column === 2 ? colours[cell] : undefined;
      return colour ? paint(colour, cell) : cell;
    },
  );
}

async function run(options: Globals, text?: string): Promise<void> {
  const target = text === undefined ? undefined : parseTarget(text);
  const fleet = await fleetOf(options);
  const inputs = await readInputs(fleet);
  const { state, work } = await withHosts(fleet, { ...options, reading: true }, (hosts) =>
    survey(hosts, { fleet, inputs }),
  );
  const all = statusOf(fleet, state, work).map((clone) => ({
    clone,
    ...clone,
    power: clone.state === 'absent' ? undefined : clone.state,
  }));
  if (target && !all.some(({ template }) => template === target.template)) checkTarget(target, all);
  const clones = all
    .filter((one) => !target || isTargeted(target, one.template, one.number, one.power))
    .map(({ clone }) => clone);
  if (options.json) return printJson({ version: 1, fleet: fleet.name, hosts: work.hosts, clones });
  if (!options.quiet) print(`${painterFor(process.stdout)('bold', oneLine(headingOf(work)))}\n`);
  print(clones.length > 0 ? statusTable(clones) : 'No clones.');
}

export function addStatus(program: Command): void {
  program
    .command('status')
    .description('list the clones')
    .argument('[target]', 'a template, or TEMPLATE:SET')
    .action(action(run));
}
