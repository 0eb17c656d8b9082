import { signsOf } from '../host/observe/addresses.js';
import { unless } from '../libvirt-rpc/index.js';
import type { Claim } from '../model/claims.js';
import { groupBy, sum } from '../model/collections.js';
import type { Fleet, WantedPower } from '../model/fleet.js';
import { cloneName } from '../model/names.js';
import type { Change, Plan } from '../model/plan.js';
import type { Forward } from '../model/ports.js';
import { isActive, type Power, powers } from '../model/power.js';
import { isTargeted, matching, type Target } from '../model/sets.js';
import { clonesOf, type State } from '../model/state.js';
import { pathsOf } from '../model/tag.js';
import { byText } from '../model/text.js';
import { type About, cloneKey } from '../plan/parts.js';
import { clonesIn, type FoundClone } from './clones/find.js';
import type { ConnectedFleet } from './connect.js';
import { readInputs } from './inputs.js';
import { observeAndPlan } from './observe.js';

interface GuestAddress {
  readonly address: string;
  readonly network: string;
  /** It is on a user-mode network, of which each guest has its own. */
  readonly isolated: boolean;
}

/** One row of `qq2 status`. */
export interface CloneStatus {
  readonly template: string;
  readonly number: number;
  readonly name: string;
  readonly host?: string;
  readonly uuid?: string;
  /** `unknown` when it may be on a host that does not answer. */
  readonly state: Power | 'absent' | 'unknown';
  /** Absent for a clone that the file does not declare. */
  readonly wanted?: WantedPower;
  readonly memory?: number;
  readonly vcpus?: number;
  /** What its own volumes take up on the host, in bytes. */
  readonly diskUse?: number;
  readonly addresses: readonly GuestAddress[];
  /** The ports of its host's loopback that lead to it while it runs. */
  readonly ports: readonly Forward[];
  /** Those of its addresses that another clone on the same host and network has too. */
  readonly duplicates: readonly string[];
  readonly protected: boolean;
  /** It was made to be claimed, and is wiped after each claim. */
  readonly spare?: boolean;
  readonly claim?: Claim;
  readonly outdated: boolean;
  /** A change waits for its restart. */
  readonly pending: boolean;
  /** Apply would change it. */
  readonly drifted: boolean;
  readonly problems: readonly string[];
}

/** For each of these guests of one host, the addresses that another of them has too. */
export function duplicatesAmong(guests: readonly (readonly GuestAddress[])[]): string[][] {
  const keyOf = ({ network, address }: GuestAddress): string => `${address} ${network}`;
  const seen = guests.map((own) => own.filter(({ isolated }) => !isolated));
  const holders = groupBy(
    seen.flatMap((own) => [...new Set(own.map(keyOf))]),
    (key) => key,
  );
  return seen.map((own) => own.filter((one) => holders.get(keyOf(one))?.[1]).map(({ address }) => address));
}

/** Every clone that exists or is declared, with what the plan has to say of it. `addresses` is by UUID. */
function rowsOf(
  fleet: Fleet,
  state: State,
  plan: Plan,
  addresses: ReadonlyMap<string, readonly GuestAddress[]>,
): CloneStatus[] {
  const about = <T extends About>(items: readonly T[]): Map<string, T[]> => groupBy(items, cloneKey);
  const [changes, notices, problems] = [about(plan.changes), about(plan.notices), about(plan.problems)];
  // The plan has no notice of what a rollout is about to put right.
  const keysOf = (matches: (change: Change) => boolean): Set<string> =>
    new Set(plan.changes.filter(matches).map(cloneKey));
  const renewed = {
    outdated: keysOf(({ action, power, claim }) => action === 'replace' && !claim && !!power?.before),
    pending: keysOf(({ power }) => !!power?.restart),
  };
  const marks = (key: string): Pick<CloneStatus, 'outdated' | 'pending' | 'drifted' | 'problems'> => ({
    outdated: !!notices.get(key)?.some(({ kind }) => kind === 'outdated') || renewed.outdated.has(key),
    pending: !!notices.get(key)?.some(({ kind }) => kind === 'pending') || renewed.pending.has(key),
    drifted: changes.has(key),
    problems: problems.get(key)?.map(({ message }) => message) ?? [],
  });

  // A conflict on no host is one that has left the file.
  const mayExist = (key: string): boolean =>
    !!state.unreachable?.length ||
    !!problems.get(key)?.some(({ host, kind }) => !host && kind === 'conflict');

  const rows = new Map<string, CloneStatus>();
  for (const { name: template, clones } of fleet.templates) {
    for (const { number, settings } of clones) {
      const [key, name] = [cloneKey({ template, number }), cloneName(fleet.name, template, number)];
      rows.set(key, {
        template,
        number,
        name,
        state: mayExist(key) ? 'unknown' : 'absent',
        wanted: settings.state,
        addresses: [],
        ports: [],
        duplicates: [],
        protected: false,
        ...marks(key),
      });
    }
  }
  for (const host of state.hosts) {
    const used = new Map(
      host.pools.flatMap(({ volumes }) => volumes).map(({ path, allocation }) => [path, allocation ?? 0]),
    );
    const clones = clonesOf(host, fleet.name);
    const duplicates = duplicatesAmong(clones.map(({ uuid }) => addresses.get(uuid) ?? []));
    for (const [index, { name, uuid, power, tag, machine, inEffect = machine }] of clones.entries()) {
      const { template, number } = tag;
      const key = cloneKey({ template, number });
      rows.set(rows.get(key)?.uuid ? uuid : key, {
        template,
        number,
        name,
        host: host.name,
        uuid,
        state: power,
        wanted: rows.get(key)?.wanted,
        memory: inEffect.hardware.memory.most,
        vcpus: inEffect.hardware.vcpus.now,
        diskUse: sum(pathsOf(tag).map((path) => used.get(path) ?? 0)),
        addresses: addresses.get(uuid) ?? [],
        ports: inEffect.hardware.ports,
        duplicates: duplicates[index] ?? [],
        protected: tag.protect,
        spare: tag.spare,
        claim: tag.claim,
        ...marks(key),
      });
    }
  }
  return [...rows.values()].sort((a, b) => byText(a.template, b.template) || a.number - b.number);
}

async function addressesOf(clones: readonly FoundClone[]): Promise<Map<string, readonly GuestAddress[]>> {
  const lookUps = clones
    .filter(({ power }) => isActive(power))
    .map(
      async ({ connection, ref }) =>
        [ref.uuid, (await unless(signsOf(connection, ref), 'noDomain'))?.addresses ?? []] as const,
    );
  return new Map(await Promise.all(lookUps));
}

export interface Status extends Pick<Plan, 'version' | 'fleet' | 'hosts'> {
  readonly clones: readonly CloneStatus[];
}

export async function status(connected: ConnectedFleet, target?: Target): Promise<Status> {
  const { fleet } = connected;
  for (const host of connected.hosts) host.forget();
  const { state, plan } = await observeAndPlan(connected, { inputs: await readInputs(fleet) });
  const rows = rowsOf(fleet, state, plan, await addressesOf(clonesIn(connected, state.hosts)));
  // A set that holds no clone just now is no mistake, since states change. An unknown template is.
  if (target) matching({ ...target, set: undefined }, rows);
  const powerOf = ({ state }: CloneStatus): Power | undefined => powers.find((power) => power === state);
  const clones = rows.filter((row) => !target || isTargeted(target, row, powerOf(row)));
  return { version: 1, fleet: fleet.name, hosts: plan.hosts, clones };
}
