import type { Command } from 'commander';
import { fault, type Finding, ok } from '../../model/checkup.js';
import { Exit } from '../../model/errors.js';
import { worstExit } from '../../model/plan.js';
import { doctor } from '../../operations/doctor/doctor.js';
import { action, fleetOrBareHost, type Globals } from '../options.js';
import { isInstalled } from '../programs.js';
import { advised, type Colour, oneLine, painterFor, print, printJson, table } from '../terminal.js';

const programs = [
  ['ssh', 'qemu+ssh URIs and `qq2 ssh`', 'openssh-client'],
  ['virt-viewer', '`qq2 connect`', 'virt-viewer'],
  ['git', '`qq2 plan --against`', 'git'],
] as const;
const colours: Readonly<Record<string, Colour>> = {
  ok: 'green',
  unknown: 'dim',
  warning: 'yellow',
  error: 'red',
};

function findingsHere(): Finding[] {
  return [
    ok('node', process.versions.node),
    ...programs.map(([program, use, from]) =>
      isInstalled(program)
        ? ok(program, 'installed')
        : fault(program, `not installed, and needed for ${use}`, `install ${from}`),
    ),
  ];
}

function section(heading: string, findings: readonly Finding[]): string {
  const paint = painterFor(process.stdout);
  const rows = findings.flatMap(({ level, check, message, fix }) => [
    ['', level, check, message],
    ...(fix ? [['', '', '', `fix: ${advised(fix)}`]] : []),
  ]);
  const coloured = (cell: string, _: number, column: number): string => {
    const colour = column === 1 ? colours[cell] : undefined;
    return colour ? paint(colour, cell) : cell;
  };
  return `${paint('bold', oneLine(heading))}\n${table(rows, coloured)}`;
}

async function run(options: Globals): Promise<number> {
  const { general, hosts } = await doctor(await fleetOrBareHost(options), options);
  const local = [...findingsHere(), ...general];
  if (options.json) printJson({ version: 1, local, hosts });
  else {
    const shown = (all: readonly Finding[]): Finding[] =>
      all.filter(({ level }) => !options.quiet || level !== 'ok');
    const sections = hosts.map(({ name, uri, from, findings }) =>
      section(`${hosts.length > 1 ? `${name}: ` : ''}${uri} (from ${from})`, shown(findings)),
    );
    print([section('this machine', shown(local)), ...sections].map((text) => text.trimEnd()).join('\n\n'));
  }
  return worstExit(
    [...local, ...hosts.flatMap(({ findings }) => findings)].map(({ exitCode }) => exitCode ?? Exit.ok),
  );
}

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check this machine and the hosts, and say how to fix what is wrong')
    .action(action(run));
}
