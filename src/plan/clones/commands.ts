// Plans for the commands that name clones and say what to do to them, where a fleet file would declare a state.
import { remembered } from '../../model/collections.js';
import type { Settings } from '../../model/fleet.js';
import { cloneName, parseVolumeName, stagingNumber } from '../../model/names.js';
import { isActive, type Power } from '../../model/power.js';
import { type Clone, clonesOf, hasSaveFile, type PlacedClone, placedClones } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { type Erasure, isUnfinished } from '../../model/tag.js';
import { assemble, type ExecutablePlan } from '../assemble.js';
import { factsOn, type HostFacts, type PlanRequest } from '../facts.js';
import { cloneKey, hasStep, merge, type PlanPart } from '../parts.js';
import { planFleet } from '../plan.js';
import { isRefusal, problem, type Refusal, refusal } from '../refusal.js';
import { startNetworks } from '../resources/needs.js';
import { addPools, storagePool } from '../storage/pools.js';
import { type CloneChange, cloneTask, updateOf } from './change.js';
import { clonesOn } from './existing.js';
import { missingFile, unsafeToStart } from './health.js';
import { toLive } from './power.js';

/** The plan of a command: the parts that `plan` returns for the hosts. */
export function planOnHosts(
  request: PlanRequest,
  plan: (facts: HostFacts) => PlanPart = () => ({}),
): ExecutablePlan {
  const { fleet, state } = request;
  return assemble(fleet, state.hosts, merge(state.hosts.map(({ name }) => plan(factsOn(request, name)))));
}

/** The lowest numbers that no clone has, whose names no domain has, and of which no disk is left. */
export function freeNumbers({ fleet, state }: PlanRequest, template: string, count: number): number[] {
  const names = new Set(
    state.hosts.flatMap(({ domains, unreadable }) => [...domains, ...unreadable].map(({ name }) => name)),
  );
  const files = state.hosts.flatMap(({ pools }) => pools.flatMap(({ volumes }) => volumes));
  const owners = [
    ...placedClones(state.hosts, fleet.name).map(({ tag }) => tag),
    ...files.flatMap(({ name }) => parseVolumeName(fleet.name, name) ?? []),
  ];
  const taken = new Set(owners.filter((owner) => owner.template === template).map(({ number }) => number));
  const free: number[] = [];
  for (let number = 1; free.length < count; number++)
    if (!taken.has(number) && !names.has(cloneName(fleet.name, template, number))) free.push(number);
  return free;
}

/** Makes these clones of a template, and touches no other. A staging guest gets nothing that would outlast it. */
export function planClones(
  request: PlanRequest,
  template: string,
  numbers: readonly number[],
  state: 'running' | 'off',
): ExecutablePlan {
  // The others are declared too, since the planner counts them to see whether a device can be had.
  const others = placedClones(request.state.hosts, request.fleet.name).flatMap(({ tag }) =>
    tag.template === template && ![tag.number, ...numbers].includes(stagingNumber) ? tag.number : [],
  );
  const templates = request.fleet.templates
    .filter(({ name }) => name === template)
    .map((of) => {
      const inState = remembered((settings: Settings): Settings => ({ ...settings, state }));
      const staging = {
        ...of.settings,
        disks: new Map(),
        autostart: false,
        protect: false,
        ready: undefined,
      };
      const clones = [...new Set([...others, ...numbers])].map((number) => ({
        number,
        settings: inState(
          number === stagingNumber ? staging : (of.clones[number - 1]?.settings ?? of.settings),
        ),
      }));
      // What a command makes is no spare, and a staging guest's disk must not hold a parent's first boot.
      return { ...of, clones, rolling: undefined, claims: undefined, forks: undefined };
    });
  return planFleet({
    ...request,
    fleet: { ...request.fleet, templates },
    only: { template, numbers: new Set(numbers) },
  });
}

/** Removes these clones of a template, and touches no other. */
export function planRemovals(
  request: PlanRequest,
  template: string,
  numbers: readonly number[],
  erase?: Erasure,
): ExecutablePlan {
  return planFleet({
    ...request,
    options: { destroy: true },
    only: { template, numbers: new Set(numbers) },
    erase,
  });
}

const runs = ({ power }: Clone): boolean => power === 'running' || power === 'idle';

/** The commands that change a guest's power: the clones that each applies to, and the state that it leaves. */
export const switches = {
  start: { from: (clone) => !runs(clone) && clone.power !== 'in-shutdown', to: 'running' },
  destroy: { from: ({ power }) => isActive(power), to: 'off' },
  suspend: { from: runs, to: 'paused' },
  resume: { from: ({ power }) => power === 'paused' || power === 'pmsuspended', to: 'running' },
  save: { from: (clone) => runs(clone) || clone.power === 'paused', to: 'saved' },
  'save-rm': { from: hasSaveFile, to: 'off' },
} as const satisfies Record<string, { from: (clone: Clone) => boolean; to: Power }>;
export type SwitchName = keyof typeof switches;

function unstartable(facts: HostFacts, clone: Clone): Refusal | undefined {
  const { phase, volumes } = clone.tag;
  if (phase === 'removing') return refusal('broken', 'its removal was interrupted', 'remove it again');
  if (volumes.some(({ role, pending }) => role === 'seed' && pending))
    return refusal('broken', 'its making was interrupted', '`qq2 apply` finishes it');
  const afresh = 'remove the clone';
  return missingFile(facts, volumes, [], afresh) ?? unsafeToStart(facts, volumes, afresh);
}

function switchOne(facts: HostFacts, clone: Clone, to: Power, toStorage: boolean): CloneChange | Refusal {
  const { power, tag, machine, inEffect = machine } = clone;
  const by = (steps: readonly Step[], requires?: PlanPart): CloneChange => ({
    ...updateOf(clone, [{ field: 'state', before: power, after: to }], steps),
    requires,
  });
  if (to === 'off') return by([{ op: isActive(power) ? 'kill' : 'unsave' }]);
  if (to === 'saved' && toStorage) {
    const pool = storagePool(facts);
    return isRefusal(pool) ? pool : by([{ op: 'save-to', pool: pool.name }], addPools(facts, [pool]));
  }
  const steps: Step[] = power === 'crashed' ? [{ op: 'kill' }, { op: 'start' }] : toLive(power, to);
  if (!hasStep({ steps }, 'start')) return by(steps);
  const finish: Step[] = isUnfinished(tag) ? [{ op: 'finish' }] : [];
  return (
    unstartable(facts, clone) ?? by([...finish, ...steps], startNetworks(facts, inEffect.hardware.networks))
  );
}

/** Changes the power of those clones to which the switch applies. `toStorage` saves to the host's storage. */
export function planSwitch(
  request: PlanRequest,
  clones: readonly PlacedClone[],
  name: SwitchName,
  toStorage = false,
): ExecutablePlan {
  const { from, to } = switches[name];
  return planOnHosts(request, (facts) => {
    const plan = (clone: Clone): PlanPart => {
      const change = switchOne(facts, clone, to, toStorage);
      return isRefusal(change) ? problem(facts, clone.tag, change) : cloneTask(facts, clone.tag, change);
    };
    return merge(clones.filter((one) => one.host === facts.host.name && from(one)).map(plan));
  });
}

function unrenamable(facts: HostFacts, { uuid, power, tag }: Clone, template: string): Refusal | undefined {
  const holder =
    facts.domains.get(cloneName(tag.fleet, template, tag.number)) ??
    clonesOn(facts).get(cloneKey({ ...tag, template }))?.[0];
  if (isActive(power)) return refusal('conflict', `is ${power}`, 'shut it down');
  if (power === 'saved') return refusal('conflict', 'is saved', 'start it and shut it down, or use save-rm');
  if (tag.phase !== 'live') return refusal('conflict', 'is half removed or half replaced', 'finish that');
  if (!holder || holder.uuid === uuid) return undefined;
  return refusal('conflict', `cannot take the place of the domain ${holder.name}`, 'choose another name');
}

/** Moves all clones of a template to another, or, with a problem for each that is in the way, none. */
export function planRenaming(request: PlanRequest, from: string, to: string): ExecutablePlan {
  return planOnHosts(request, (facts) => {
    const plan = (clone: Clone): PlanPart => {
      const { name, tag } = clone;
      const why = unrenamable(facts, clone, to);
      const detail = { field: 'name', before: name, after: cloneName(tag.fleet, to, tag.number) };
      return why
        ? problem(facts, tag, why)
        : cloneTask(facts, tag, updateOf(clone, [detail], [{ op: 'rename', template: to }]));
    };
    const { tasks, problems } = merge(
      clonesOf(facts.state, facts.fleet.name)
        .filter(({ tag }) => tag.template === from)
        .map(plan),
    );
    return problems.length > 0 ? { problems } : { tasks };
  });
}
