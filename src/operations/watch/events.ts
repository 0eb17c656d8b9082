import type { Fault } from '../../model/errors.js';
import type { Outcome } from '../../model/outcome.js';
import type { Change, Notice, Problem } from '../../model/plan.js';
import type { Power } from '../../model/power.js';

export type Trigger = 'start' | 'files' | 'host' | 'interval' | 'retry';

/** What `qq2 watch` logs. A condition that lasts is logged once, when it begins. */
export type WatchEvent =
  | { readonly type: 'loaded'; readonly fleet: string; readonly file: string }
  | { readonly type: 'invalid'; readonly message: string; readonly faults?: readonly Fault[] }
  | { readonly type: 'connected'; readonly host: string; readonly uri: string }
  | { readonly type: 'disconnected'; readonly host: string; readonly message: string }
  /** `drift` is what a dry run would do, and `held` what needs --prune. */
  | { readonly type: 'drift' | 'held' | 'applying'; readonly changes: readonly Change[] }
  /** These changes lose data, and the files may still be being written. */
  | { readonly type: 'waiting'; readonly changes: readonly Change[]; readonly message: string }
  | { readonly type: 'remarks'; readonly problems: readonly Problem[]; readonly notices: readonly Notice[] }
  | ({ readonly type: 'outcome' } & Outcome)
  | { readonly type: 'backoff'; readonly change: string; readonly delayMs: number }
  | { readonly type: 'spares'; readonly templates: readonly PoolCount[] }
  | { readonly type: 'error'; readonly message: string }
  | ({ readonly type: 'run' } & RunSummary)
  | { readonly type: 'stopping' };

export interface PoolCount {
  readonly template: string;
  readonly free: number;
  readonly claimed: number;
}

export interface RunSummary {
  readonly triggers: readonly Trigger[];
  /** The names of all the fleet's hosts. */
  readonly hosts: readonly string[];
  readonly ms: number;
  readonly applied: number;
  readonly failed: number;
  /** Changes that are still due: those of a dry run, and those that are under way, failed, or wait for something. */
  readonly pending: number;
  readonly held: number;
  readonly problems: number;
  readonly clones: readonly { readonly template: string; readonly state: Power; readonly count: number }[];
}
