import { groupBy } from '../model/collections.js';
import type { CloudInit, Settings, Template } from '../model/fleet.js';
import { isOwnedUuid } from '../model/names.js';
import type { Detail } from '../model/plan.js';
import type { Reservation } from '../model/resources.js';
import { type Clone, clonesOf } from '../model/state.js';
import type { Recipe, Seed } from '../model/steps.js';
import type { Departures } from './bases.js';
import type { Draft, Obstacle } from './draft.js';
import { cloneKey, findLeftovers, type Leftover, withStrays } from './leftovers.js';
import { isObstacle, type SourceDisks, sourceOf, type SourceView } from './sources.js';
import { storagePool, unmountedPools, type UsablePool } from './storage.js';

/** A draft, with the answers that every clone's planning shares. */
export interface Pass extends Draft {
  readonly storage: UsablePool | Obstacle;
  /** By folder. */
  readonly unmounted: ReadonlyMap<string, Obstacle>;
  readonly departures: Departures;
  /** By template. */
  readonly sources: ReadonlyMap<string, SourceView>;
  /** These two are by `cloneKey`. */
  readonly clones: ReadonlyMap<string, readonly [Clone, ...Clone[]]>;
  readonly leftovers: ReadonlyMap<string, Leftover>;
  /** The resources that the host needs, by `resourceKey`, each with the tasks that provide it. */
  readonly needed: Map<string, readonly string[] | Obstacle>;
  /** Those on the fleet's own networks, by DNS name. */
  readonly reservations: ReadonlyMap<string, readonly (Reservation & { readonly network: string })[]>;
  /** By task: the memory that its clone will have. */
  readonly memory: Map<string, number>;
  readonly seeds: Map<CloudInit, KnownSeed | Obstacle>;
}

export type KnownSeed = Seed & {
  /** Offline, one of its files could not be seen. */
  readonly assumed: boolean;
};

export function beginPass(draft: Draft): Pass {
  const { fleet, view } = draft;
  const sources = new Map(fleet.templates.map((template) => [template.name, sourceOf(draft, template)]));
  const clones = groupBy(
    clonesOf(view.state, fleet.name).map((clone) => withStrays(draft, clone)),
    ({ tag }) => cloneKey(tag.template, tag.number),
  );
  const leftovers = findLeftovers(draft, (template, path) => {
    const disks = sources.get(template)?.disks;
    return (
      !!disks &&
      !isObstacle(disks) &&
      disks.parts.some(({ use, from }) => use !== 'copy' && from.path === path)
    );
  });
  for (const key of clones.keys()) leftovers.delete(key);
  const reservations = view.state.networks
    .filter(({ uuid, name }) => isOwnedUuid(uuid, fleet.name, 'network', name))
    .flatMap(({ name: network, reservations: own }) => own.map((one) => ({ ...one, network })));
  const departures = { files: new Map<string, string>(), domains: new Map<string, string>() };
  return {
    ...draft,
    storage: storagePool(draft),
    unmounted: unmountedPools(draft),
    departures,
    sources,
    clones,
    leftovers,
    needed: new Map(),
    reservations: groupBy(reservations, ({ name }) => name),
    memory: new Map(),
    seeds: new Map(),
  };
}

/** One declared clone. */
export interface Slot {
  readonly of: Template;
  readonly template: string;
  readonly number: number;
  readonly settings: Settings;
  readonly source: SourceView;
  /** Shared by the template's clones. */
  readonly recipes: Map<Settings, Prepared | Obstacle>;
}

/** A recipe that nothing is known to stand in the way of. */
export interface Prepared {
  readonly recipe: Recipe;
  readonly pool: UsablePool;
  readonly disks: SourceDisks;
  readonly details: readonly Detail[];
  readonly cohort: string;
}
