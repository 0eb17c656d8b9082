import type { Settings, Template } from '../model/fleet.js';
import type { Detail } from '../model/plan.js';
import type { Recipe } from '../model/steps.js';
import type { Departures } from './bases.js';
import type { Draft, Obstacle } from './draft.js';
import type { SourceDisks, SourceView } from './sources.js';
import type { UsablePool } from './storage.js';

/** A draft, with the answers that every clone's planning shares. */
export interface Pass extends Draft {
  readonly storage: UsablePool | Obstacle;
  /** By folder. */
  readonly unmounted: ReadonlyMap<string, Obstacle>;
  readonly departures: Departures;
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
