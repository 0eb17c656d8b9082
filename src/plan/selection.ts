import { Exit, Qq2Error } from '../model/errors.js';
import type { CloneId } from '../model/names.js';
import type { Change } from '../model/plan.js';
import type { Power } from '../model/power.js';
import { isTargeted, matching, parseTarget } from '../model/sets.js';
import { clonesOf } from '../model/state.js';
import type { PlanRequest } from './facts.js';
import { cloneKey } from './parts.js';

type Selects = (clone: CloneId) => boolean;

/** Which clones the options single out. */
export interface Selection {
  /** Only some clones are planned for. */
  readonly partial: boolean;
  readonly target: Selects;
  readonly replace: Selects;
  readonly restart: Selects;
  readonly discardSaved: Selects;
}

const startsAfresh = ({ action }: Change): boolean => action === 'create' || action === 'replace';
const boots = (change: Change): boolean =>
  startsAfresh(change) ||
  !!change.power?.restart ||
  change.power?.before === 'off' ||
  change.details.some(({ field }) => field === 'saved memory');

/** In every round of an apply a target means the clones that it meant in the first, and none is renewed twice. */
export function selectionOf({ fleet, state, options = {}, only, earlier }: PlanRequest): Selection {
  const { destroy, target = [], replace = [], restart = [], discardSaved = [] } = options;
  if (destroy && replace.length + restart.length > 0)
    throw new Qq2Error(Exit.badInput, '--destroy cannot be combined with --replace or --restart');
  const candidates = (): (CloneId & { power?: Power })[] => {
    const existing = (earlier?.state ?? state).hosts.flatMap((host) => clonesOf(host, fleet.name));
    const keys = new Set(existing.map(({ tag }) => cloneKey(tag)));
    const declared = fleet.templates.flatMap(({ name, clones }) =>
      clones.map(({ number }) => ({ template: name, number })),
    );
    return [
      ...declared.filter((id) => !keys.has(cloneKey(id))),
      ...existing.map(({ tag, power }) => ({ ...tag, power })),
    ];
  };
  const selects = (texts: readonly string[], isDone?: (change: Change) => boolean): Selects => {
    if (texts.length === 0) return () => false;
    const [targets, all] = [texts.map(parseTarget), candidates()];
    const chosen = new Set(targets.flatMap((one) => matching(one, all)).map(cloneKey));
    const known = new Set(all.map(cloneKey));
    for (const change of earlier?.changes ?? []) if (isDone?.(change)) chosen.delete(cloneKey(change));
    // The disks that an undeclared clone has left are no candidate, but a target covers them.
    return (id) =>
      known.has(cloneKey(id)) ? chosen.has(cloneKey(id)) : targets.some((one) => isTargeted(one, id));
  };
  const targeted = target.length > 0 ? selects(target) : () => true;
  return {
    partial: target.length > 0 || only !== undefined,
    target: only
      ? ({ template, number }) => template === only.template && only.numbers.has(number)
      : targeted,
    replace: selects(replace, startsAfresh),
    restart: selects(restart, boots),
    discardSaved: selects(discardSaved, boots),
  };
}
