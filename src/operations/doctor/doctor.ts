import { explain } from '../../host/failures.js';
import { type ConnectOptions, targetOf } from '../../host/host.js';
import { checkUp } from '../../host/observe/checkup.js';
import { uriSource } from '../../libvirt-rpc/index.js';
import { type Checkup, fault, type Finding } from '../../model/checkup.js';
import { Exit, type Qq2Error } from '../../model/errors.js';
import type { Fleet, HostSpec, Inputs } from '../../model/fleet.js';
import type { HostState, State } from '../../model/state.js';
import { assemble } from '../../plan/assemble.js';
import { factsOn } from '../../plan/facts.js';
import { noHost } from '../../plan/parts.js';
import { planFleet } from '../../plan/plan.js';
import { relayed } from '../../plan/refusal.js';
import { missingSecrets } from '../apply.js';
import { withBuilds } from '../builds.js';
import { checkConnection, hostNamed, withFleet } from '../connect.js';
import { readInputs } from '../inputs.js';
import { observeForCheckup } from '../observe.js';
import { diagnose, problemFindings } from './diagnosis.js';
import { privacyOfCache } from './privacy.js';

export interface HostFindings {
  readonly name: string;
  readonly uri: string;
  /** Where the URI came from. */
  readonly from: string;
  readonly findings: readonly Finding[];
}

type Visit = Omit<HostFindings, 'findings'> & { state?: HostState; checkup?: Checkup; failure?: Qq2Error };

async function visit(spec: HostSpec, fleet: Fleet, inputs: Inputs, options: ConnectOptions): Promise<Visit> {
  const { uri } = targetOf(spec, options);
  const known = {
    name: spec.name,
    uri,
    from: options.connection ? '-c' : spec.connection ? fleet.file : uriSource(),
  };
  return withFleet({ ...fleet, hosts: [spec] }, { ...options, reading: true }, async (connected) => {
    const { hosts } = await observeForCheckup(connected, inputs);
    return { ...known, state: hosts[0], checkup: await checkUp(hostNamed(connected, spec.name)) };
  }).catch((error: unknown) => ({ ...known, failure: explain(error) }));
}

function twinOf({ name, checkup }: Visit, all: readonly Visit[]): Finding[] {
  const twin = all.find(
    (other) => other.name !== name && checkup?.hostUuid && other.checkup?.hostUuid === checkup.hostUuid,
  );
  const fix = 'list each host once; if they are two, give each its own host_uuid in libvirtd.conf';
  return twin
    ? [fault('identity', `it has the UUID of ${twin.name}, so no running guest can move between them`, fix)]
    : [];
}

/** What is found on each host, and in `general` what is about none. A fleet without a file is not planned. */
export async function doctor(
  fleet: Fleet,
  options: ConnectOptions,
): Promise<{ general: Finding[]; hosts: HostFindings[] }> {
  checkConnection(fleet, options);
  const inputs = await readInputs(fleet);
  const visits = await Promise.all(fleet.hosts.map((spec) => visit(spec, fleet, inputs, options)));
  const state: State = {
    version: 1,
    hosts: visits.flatMap((one) => one.state ?? []),
    unreachable: visits.flatMap(({ name, uri, failure }) =>
      failure ? { name, uri, reason: failure.message } : [],
    ),
  };
  const request = await withBuilds({ fleet, inputs, state });
  const plan = fleet.file && state.hosts.length > 0 ? planFleet(request) : assemble(fleet, [], {});
  const findingsOn = (one: Visit): Finding[] => {
    const { name, checkup, failure } = one;
    if (checkup) return [...diagnose(factsOn(request, name), checkup, plan), ...twinOf(one, visits)];
    const { cause, fix = 'check the URI, and that libvirt runs there' } = relayed(
      'unreachable',
      failure?.message ?? '',
    );
    return [fault('connection', cause, fix, failure?.exitCode)];
  };
  const secrets = missingSecrets(plan).map((message) => relayed('missing', message));
  return {
    general: [
      ...privacyOfCache(),
      ...problemFindings(plan.problems.filter(({ host }) => host === noHost.host.name)),
      ...secrets.map(({ cause, fix = 'provide its value' }) => fault('secrets', cause, fix, Exit.badInput)),
    ],
    hosts: visits.map((one) => ({ name: one.name, uri: one.uri, from: one.from, findings: findingsOn(one) })),
  };
}
