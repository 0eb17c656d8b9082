import type { Command } from 'commander';
import { readInputs } from '../../apply/inputs.js';
import { checkConnection, observeFleet } from '../../apply/survey.js';
import { checkUp } from '../../host/checkup.js';
import { explain } from '../../host/failures.js';
import { Host, targetOf } from '../../host/host.js';
import { uriSource } from '../../libvirt-rpc/index.js';
import type { Checkup, Finding } from '../../model/checkup.js';
import { Exit } from '../../model/errors.js';
import type { Fleet, HostSpec, Inputs } from '../../model/fleet.js';
import { assertSecretsGiven, type Work, worstExit } from '../../model/plan.js';
import type { HostState } from '../../model/state.js';
import { diagnose, fault, faultIn, ok, problemFindings } from '../../plan/diagnosis.js';
import { newDraft } from '../../plan/draft.js';
import { beginPass } from '../../plan/pass.js';
import { planWork } from '../../plan/plan.js';
import { action, bareHost, fleetOrBareHost, type Globals } from '../options.js';
import { isInstalled } from '../programs.js';
import { type Colour, oneLine, painterFor, print, printJson, table } from '../terminal.js';

type Visit = { readonly name: string; readonly uri: string; readonly from: string } & (
  { readonly state: HostState; readonly checkup: Checkup } | { readonly failure: Finding }
);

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

function localFindings(work: Work | undefined): Finding[] {
  const findings = [
    ok('node', process.versions.node),
    ...programs.map(([program, use, from]) =>
      isInstalled(program)
        ? ok(program, 'installed')
        : fault(program, `not installed, and needed for ${use}`, `install ${from}`),
    ),
    ...problemFindings(work?.problems.filter(({ host }) => host === '') ?? []),
  ];
  try {
    if (work) assertSecretsGiven(work);
  } catch (error) {
    const { message, exitCode } = explain(error);
    findings.push(
      faultIn('secrets', message.replace(/; nothing was changed$/, ''), 'provide its value', exitCode),
    );
  }
  return findings;
}

async function visit(spec: HostSpec, fleet: Fleet, inputs: Inputs, options: Globals): Promise<Visit> {
  const from = options.connection ? '-c' : spec.connection ? fleet.file : uriSource();
  const known = { name: spec.name, uri: targetOf(spec, options).uri, from };
  let host: Host | undefined;
  try {
    host = await Host.connect(spec, { ...options, reading: true });
    const depth = { everything: true, refresh: true };
    const [state] = (await observeFleet([host], { ...fleet, hosts: [spec] }, inputs, depth)).hosts;
    return { ...known, state: state as HostState, checkup: await checkUp(host) };
  } catch (error) {
    const { message, exitCode } = explain(error);
    return {
      ...known,
      failure: faultIn('connection', message, 'check the URI, and that libvirt runs there', exitCode),
    };
  } finally {
    host?.close();
  }
}

function twinOf(one: Visit, all: readonly Visit[]): Finding[] {
  const uuidOf = (other: Visit): string | undefined =>
    'checkup' in other ? other.checkup.hostUuid : undefined;
  const twin = all.find((other) => other !== one && uuidOf(one) && uuidOf(other) === uuidOf(one));
  const fix = 'list each host once; if they are two, give each its own host_uuid in libvirtd.conf';
  return twin
    ? [fault('identity', `it has the UUID of ${twin.name}, so no running guest can move between them`, fix)]
    : [];
}

function section(heading: string, findings: readonly Finding[]): string {
  const paint = painterFor(process.stdout);
  const rows = findings.flatMap(({ level, check, message, fix }) => [
    ['', level, check, message],
    ...(fix ? [['', '', '', `fix: ${fix}`]] : []),
  ]);
  const coloured = (cell: string, _: number, column: number): string => {
    const colour = column === 1 ? colours[cell] : undefined;
    return colour ? paint(colour, cell) : cell;
  };
  return `${paint('bold', oneLine(heading))}\n${table(rows, coloured)}`;
}

async function run(options: Globals): Promise<number> {
  const fleet = await fleetOrBareHost(options);
  checkConnection(fleet, options);
  const inputs = await readInputs(fleet);
  const visits = await Promise.all(fleet.hosts.map((spec) => visit(spec, fleet, inputs, options)));
  const state = {
    version: 1,
    hosts: visits.flatMap((one) => ('state' in one ? one.state : [])),
    unreachable: visits.flatMap((one) => ('failure' in one ? { ...one, reason: one.failure.message } : [])),
  } as const;
  const request = { fleet, inputs, state };
  const work = fleet !== bareHost && state.hosts.length > 0 ? planWork(request) : undefined;

  const local = localFindings(work);
  const hosts = visits.map((one) => {
    const { name, uri, from } = one;
    const findings =
      'failure' in one
        ? [one.failure]
        : [...diagnose(beginPass(newDraft(request, name)), one.checkup, work), ...twinOf(one, visits)];
    return { name, uri, from, findings };
  });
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
