// What each host is to remember of the fleet. That follows from the rest of a plan, and is a change of its own only
// where the user has asked for it.
import { qq2cloneFleet } from '../../model/names.js';
import type { Detail } from '../../model/plan.js';
import type { Build, FleetRecord, KnownHost } from '../../model/record.js';
import { type Clone, clonesOf } from '../../model/state.js';
import type { CloneDomain, Task, Upkeep, UpkeepStep } from '../../model/steps.js';
import { clonesOn } from '../clones/existing.js';
import type { HostFacts } from '../facts.js';
import { merge, type PlanPart, task } from '../parts.js';
import { baseIdOf, holderOf, newestBuilds, recordedBuilds } from '../storage/builds.js';
import type { FleetFacts } from './fleet-facts.js';
import { knownHost, lostHosts, missingHosts } from './lost-hosts.js';
import { hasFleet, otherIds } from './ownership.js';

/** The hosts that have clones, or are to get some. One that does not answer stays as it is on record. */
function hostsWithClones(all: FleetFacts, tasks: readonly Task[]): KnownHost[] {
  const { fleet, hosts, unreachable } = all;
  if (fleet.hosts.length === 1) return [];
  const recorded = hosts.flatMap(({ state }) => state.record?.hosts ?? []);
  const names = new Set([
    ...hosts.flatMap((facts) => (clonesOn(facts).size > 0 ? facts.host.name : [])),
    ...unreachable.flatMap(({ name }) => (recorded.some((one) => one.name === name) ? name : [])),
    ...tasks.flatMap(({ host, steps }) =>
      steps.flatMap((step) => (step.op === 'clone' ? host : step.op === 'move' ? step.to : [])),
    ),
  ]);
  return fleet.hosts.filter(({ name }) => names.has(name)).map(knownHost);
}

/** The builds that templates have now, and earlier ones for as long as a host has them, to go back to. */
function buildsToKeep({ hosts }: FleetFacts): Build[] {
  const inputs = [...(hosts[0]?.inputs.values() ?? [])];
  const current = inputs.flatMap((input) => (input.kind === 'download' && input.build) || []);
  const states = hosts.map(({ state }) => state);
  const earlier = recordedBuilds(states).filter(({ checksum }) =>
    hosts.some((facts) => holderOf(facts, checksum)),
  );
  return newestBuilds([...current, ...earlier]);
}

function recordFor(all: FleetFacts, facts: HostFacts, tasks: readonly Task[]): FleetRecord | undefined {
  const { fleet, host, state, options } = facts;
  const lost = lostHosts(all);
  const isDestroyed = options?.destroy && !options.target?.length;
  if ((isDestroyed || host.drain) && lost.length === 0 && !hasFleet(facts)) return undefined;
  return {
    id: fleet.id,
    // A new machine under the name of a lost one must not pass for that.
    host: lost.some(({ name }) => name === host.name) ? (state.record?.host ?? '') : host.name,
    hosts: [...hostsWithClones(all, tasks), ...lost],
    builds: buildsToKeep(all),
  };
}

/** What the user has asked to change about the fleet itself. */
function askedOf(all: FleetFacts, facts: HostFacts): Detail[] {
  const { fleet, inputs } = facts;
  const forgotten = missingHosts(all).filter((host) => !lostHosts(all).includes(host));
  const pulled = fleet.templates.flatMap(({ name }): Detail | [] => {
    const input = inputs.get(name);
    const { build, replaces } = input?.kind === 'download' ? input : {};
    if (!build || !replaces) return [];
    return { field: `build of ${name}`, before: baseIdOf(replaces), after: baseIdOf(build.checksum) };
  });
  return [
    ...otherIds(facts).map((id) => ({ field: 'id', before: id ?? 'none', after: fleet.id ?? 'none' })),
    ...forgotten.map(({ name }) => ({ field: `host ${name}`, before: 'left undrained', after: 'forgotten' })),
    ...pulled,
  ];
}

export const cloneDomain = ({ name, uuid, tag: { template, number } }: Clone): CloneDomain => ({
  name,
  uuid,
  template,
  number,
});

/** The steps that bring a host's record, and the ids in its tags, up to date. */
function recordSteps(all: FleetFacts, facts: HostFacts, tasks: readonly Task[]): UpkeepStep[] {
  const { fleet, state } = facts;
  if (!fleet.file || state.unlisted?.secret) return [];
  const clones = clonesOf(state, fleet.name).filter(({ tag }) => tag.fleetId !== fleet.id);
  const record = fleet.name === qq2cloneFleet ? undefined : recordFor(all, facts, tasks);
  return [
    ...(JSON.stringify(record) === JSON.stringify(state.record) ? [] : [{ op: 'record', record } as const]),
    ...(clones.length > 0
      ? [{ op: 'take-over', id: fleet.id, clones: clones.map(cloneDomain) } as const]
      : []),
  ];
}

/** The change to the fleet itself on each host where one was asked for, and the upkeep of the other hosts' records. */
export function planRecords(all: FleetFacts, tasks: readonly Task[]): { asked: PlanPart; upkeep: Upkeep[] } {
  const plans = all.hosts.map((facts) => {
    const [details, steps] = [askedOf(all, facts), recordSteps(all, facts, tasks)];
    if (details.length === 0) return { upkeep: steps.map((step) => ({ host: facts.host.name, step })) };
    return {
      asked: task(facts, { kind: 'fleet', name: facts.fleet.name, action: 'update', details, steps }),
    };
  });
  return {
    asked: merge(plans.map(({ asked }) => asked)),
    upkeep: plans.flatMap(({ upkeep = [] }) => upkeep),
  };
}
