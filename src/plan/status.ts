import { groupBy, sum } from '../model/collections.js';
import type { Fleet, WantedPower } from '../model/fleet.js';
import { cloneName } from '../model/names.js';
import type { Work } from '../model/plan.js';
import { clonesOf, type Power, type State } from '../model/state.js';
import { pathsOf } from '../model/tag.js';
import { byText } from '../model/text.js';
import { cloneKey } from './leftovers.js';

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
  /** Those of its addresses that another clone on the same host and network has too. */
  readonly duplicates: readonly string[];
  readonly protected: boolean;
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
export function statusOf(
  fleet: Fleet,
  state: State,
  work: Work,
  addresses: ReadonlyMap<string, readonly GuestAddress[]>,
): CloneStatus[] {
  const about = <T extends { template?: string; number?: number }>(items: readonly T[]): Map<string, T[]> =>
    groupBy(items, ({ template = '', number = -1 }) => cloneKey(template, number));
  const [changes, notices, problems] = [about(work.changes), about(work.notices), about(work.problems)];
  const marks = (key: string): Pick<CloneStatus, 'outdated' | 'pending' | 'drifted' | 'problems'> => ({
    outdated: notices.get(key)?.some(({ kind }) => kind === 'outdated') ?? false,
    pending: notices.get(key)?.some(({ kind }) => kind === 'pending') ?? false,
    drifted: changes.has(key),
    problems: problems.get(key)?.map(({ message }) => message) ?? [],
  });

  const rows = new Map<string, CloneStatus>();
  for (const { name: template, clones } of fleet.templates) {
    for (const { number, settings } of clones) {
      const [key, name] = [cloneKey(template, number), cloneName(fleet.name, template, number)];
      rows.set(key, {
        template,
        number,
        name,
        state: state.unreachable?.length ? 'unknown' : 'absent',
        wanted: settings.state,
        addresses: [],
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
      const key = cloneKey(template, number);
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
        duplicates: duplicates[index] ?? [],
        protected: tag.protect,
        ...marks(key),
      });
    }
  }
  return [...rows.values()].sort((a, b) => byText(a.template, b.template) || a.number - b.number);
}
