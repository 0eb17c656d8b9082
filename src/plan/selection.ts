import { Exit, Qq2Error } from '../model/errors.js';
import type { Fleet } from '../model/fleet.js';
import type { PlanOptions } from '../model/plan.js';
import { isTargeted, parseTarget, type Target } from '../model/sets.js';
import { clonesOf, type Power, type State } from '../model/state.js';
import { didYouMean, listOf, quote } from '../model/text.js';

type Selects = (template: string, number: number, power?: Power) => boolean;

/** Which clones the options single out. */
export interface Selection {
  /** Only some clones are planned for. */
  readonly partial: boolean;
  readonly target: Selects;
  readonly replace: Selects;
  readonly restart: Selects;
}

interface Candidate {
  readonly template: string;
  readonly number: number;
  readonly power?: Power;
}

/** A target that selects nothing is a mistake, and must not pass for a plan without changes. */
export function checkTarget(target: Target, candidates: readonly Candidate[]): void {
  if (candidates.some(({ template, number, power }) => isTargeted(target, template, number, power))) return;
  const names = [...new Set(candidates.map(({ template }) => template))];
  const known = names.length > 0 ? `the templates with clones are ${listOf(names)}` : 'there are no clones';
  const hint = names.includes(target.template)
    ? '`qq2 status` lists them'
    : (didYouMean(target.template, names) ?? known);
  throw new Qq2Error(Exit.badInput, `the target ${quote(target.text)} matches no clone; ${hint}`);
}

export function selectionOf(fleet: Fleet, state: State, options: PlanOptions): Selection {
  const { destroy, target = [], replace = [], restart = [] } = options;
  if (destroy && replace.length + restart.length > 0) {
    throw new Qq2Error(Exit.badInput, '--destroy cannot be combined with --replace or --restart');
  }
  const candidates = (): Candidate[] => [
    ...fleet.templates.flatMap(({ name, clones }) =>
      clones.map(({ number }) => ({ template: name, number })),
    ),
    ...state.hosts.flatMap((host) => clonesOf(host, fleet.name)).map(({ tag, power }) => ({ ...tag, power })),
  ];
  const selects = (texts: readonly string[]): Selects => {
    const targets = texts.map(parseTarget);
    for (const one of targets) checkTarget(one, candidates());
    return (template, number, power) => targets.some((one) => isTargeted(one, template, number, power));
  };
  const partial = target.length > 0;
  return {
    partial,
    target: partial ? selects(target) : () => true,
    replace: selects(replace),
    restart: selects(restart),
  };
}
