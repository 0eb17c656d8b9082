import { Exit, Qq2Error } from '../model/errors.js';
import type { CloneId } from '../model/names.js';
import type { Power } from '../model/power.js';
import { isTargeted, matching, parseTarget } from '../model/sets.js';
import { clonesOf } from '../model/state.js';
import type { PlanRequest } from './facts.js';

type Selects = (clone: CloneId, power?: Power) => boolean;

/** Which clones the options single out. */
export interface Selection {
  /** Only some clones are planned for. */
  readonly partial: boolean;
  readonly target: Selects;
  readonly replace: Selects;
  readonly restart: Selects;
}

export function selectionOf({ fleet, state, options = {}, only }: PlanRequest): Selection {
  const { destroy, target = [], replace = [], restart = [] } = options;
  if (destroy && replace.length + restart.length > 0)
    throw new Qq2Error(Exit.badInput, '--destroy cannot be combined with --replace or --restart');
  const candidates = (): (CloneId & { power?: Power })[] => [
    ...fleet.templates.flatMap(({ name, clones }) =>
      clones.map(({ number }) => ({ template: name, number })),
    ),
    ...state.hosts.flatMap((host) => clonesOf(host, fleet.name)).map(({ tag, power }) => ({ ...tag, power })),
  ];
  const selects = (texts: readonly string[]): Selects => {
    const targets = texts.map(parseTarget);
    for (const one of targets) matching(one, candidates());
    return (clone, power) => targets.some((one) => isTargeted(one, clone, power));
  };
  const targeted = target.length > 0 ? selects(target) : () => true;
  return {
    partial: target.length > 0 || only !== undefined,
    target: only
      ? ({ template, number }) => template === only.template && only.numbers.has(number)
      : targeted,
    replace: selects(replace),
    restart: selects(restart),
  };
}
