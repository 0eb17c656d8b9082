// What one clone needs of networks, filters and secrets.
import { groupBy, remembered } from '../../model/collections.js';
import { isOwnedUuid } from '../../model/names.js';
import type { Nic } from '../../model/nics.js';
import { type Network, type ResourceKind, secretUuid } from '../../model/resources.js';
import type { Clone } from '../../model/state.js';
import type { Task } from '../../model/steps.js';
import { didYouMean, quote } from '../../model/text.js';
import { declaredResource, type HostFacts } from '../facts.js';
import { merge, type PlanPart, taskId } from '../parts.js';
import { type Refusal, refusal } from '../refusal.js';
import { planActivation } from '../storage/pools.js';
import { formerNetworks, knownNames, providedBy, unlisted } from './kind.js';
import { lacksBridge } from './network-shape.js';
import { planResource } from './provide.js';

/** Why a declared resource cannot be had. The reason itself is reported once, not for every clone. */
export const unprovided = remembered(
  (facts: HostFacts, kind: ResourceKind, name: string): Refusal | undefined => {
    const behind = planResource(facts, kind, name);
    const root = behind.problems?.[0];
    return root && { refused: root.kind, cause: `needs the ${kind} ${name}`, behind };
  },
);

function absent(what: string, name: string, known: Iterable<string>, fix: string): Refusal {
  const shown = /^[\w.-]+$/.test(name) ? name : quote(name);
  return refusal('missing', `the host has no ${what} ${shown}`, didYouMean(name, known) ?? fix);
}

const unusable = remembered((facts: HostFacts, type: string, name: string): Refusal | undefined => {
  const { bridges = [], simulated } = facts.state;
  if (type === 'bridge' && lacksBridge(facts, name))
    return absent(type, name, bridges, 'make it there first');
  if (type !== 'network' && type !== 'filter') return undefined;
  const known = knownNames(facts, type);
  if (simulated || known.has(name)) return unprovided(facts, type, name);
  return (
    unlisted(facts, type) ??
    (type === 'filter'
      ? absent(type, name, known, 'declare it under "filters"')
      : absent(type, name, ['user', ...known], 'declare it under "networks", or use networks: [user]'))
  );
});

/** Why a guest cannot be given these interfaces, or be started with them. */
export function unusableNetwork(facts: HostFacts, nics: readonly Nic[]): Refusal | undefined {
  return nics
    .map(
      ({ type, source, filter }) =>
        (filter && unusable(facts, 'filter', filter)) || unusable(facts, type, source),
    )
    .find(Boolean);
}

/** The declared secrets that a clone's disks are encrypted with. */
export function secretsOf({ fleet }: HostFacts, { tag }: Clone): string[] {
  const uuids = tag.volumes.flatMap(({ secret }) => secret ?? []);
  const declared = uuids.length > 0 ? fleet.resources.filter(({ kind }) => kind === 'secret') : [];
  return declared.map(({ name }) => name).filter((name) => uuids.includes(secretUuid(fleet.name, name)));
}

export function planResources(facts: HostFacts, nics: readonly Nic[], secrets: readonly string[]): PlanPart {
  return merge([
    ...nics.map(({ type, source }) => type === 'network' && planResource(facts, 'network', source)),
    ...nics.map(({ filter }) => !!filter && planResource(facts, 'filter', filter)),
    ...secrets.map((name) => planResource(facts, 'secret', name)),
  ]);
}

const stoppedNetworks = remembered(
  ({ state }: HostFacts) =>
    new Map(state.networks.filter(({ active }) => !active).map((one) => [one.name, one])),
);

/** Starts those networks of these interfaces that are stopped. */
export function startNetworks(facts: HostFacts, nics: readonly Nic[]): PlanPart {
  const start = ({ name, uuid }: Network): PlanPart => {
    const declared = declaredResource(facts, 'network', name) && !facts.options?.destroy;
    const stays = declared && facts.fleet.hosts.length === 1;
    return merge([
      declared ? planResource(facts, 'network', name) : planActivation(facts, 'network', name),
      // The guest may need it only to shut down, and then the next plan removes it.
      {
        uses: [taskId(facts, 'network', name)],
        revealsMore: !stays && isOwnedUuid(uuid, facts.fleet.name, 'network', name),
      },
    ]);
  };
  return merge(
    nics
      .flatMap(({ type, source }) => (type === 'network' && stoppedNetworks(facts).get(source)) || [])
      .map(start),
  );
}

/** By a guest's UUID: the network tasks that save and restore it. */
const tasksByGuest = remembered((facts: HostFacts) => {
  const tasks = facts.fleet.resources.flatMap(
    ({ kind, name }) => (kind === 'network' && planResource(facts, kind, name).tasks) || [],
  );
  const guests = tasks.flatMap((task) =>
    providedBy([task], 'network').flatMap((spec) => spec.guests.map(({ uuid }) => ({ uuid, task }))),
  );
  return groupBy(guests, ({ uuid }): string | undefined => uuid);
});

/** A clone must not change while a network's task saves it, or rewrites the reservation that it gives up. */
export function networkTasksAround(facts: HostFacts, { uuid, steps }: Pick<Task, 'uuid' | 'steps'>): Task[] {
  return [
    ...(tasksByGuest(facts).get(uuid) ?? []).map((one) => one.task),
    ...formerNetworks(steps).flatMap((network) => planResource(facts, 'network', network).tasks ?? []),
  ];
}
