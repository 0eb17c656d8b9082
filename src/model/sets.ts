import { type Claim, cloneOfClaim, noSuchClaim } from './claims.js';
import { Exit, Qq2Error } from './errors.js';
import { type CloneId, stagingNumber } from './names.js';
import { type Power, powers } from './power.js';
import { didYouMean, listOf, quote } from './text.js';

type Term = { readonly from: number; readonly to: number } | { readonly state: Power | 'all' };

/** Some clones of a template, such as `1-10,^3` or `all,^running`. Ranges are never expanded. */
export interface CloneSet {
  readonly include: readonly Term[];
  readonly exclude: readonly Term[];
}

/** `web`, `web:SET`, or a claim's id. */
export interface Target {
  readonly text: string;
  readonly template: string;
  /** Absent for the whole template. */
  readonly set?: CloneSet;
  /** The id of the claim that the clone must have. */
  readonly claim?: string;
}

type Targetable = CloneId & { readonly claim?: Pick<Claim, 'id'> };

const states = ['all', ...powers] as const;

export function parseSet(text: string): CloneSet {
  const fail = (why: string): never => {
    throw new Qq2Error(Exit.badInput, `the set ${quote(text)} ${why}`);
  };
  const term = (word: string): Term => {
    const state = states.find((known) => known === word);
    if (state) return { state };
    const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
    if (first === undefined) {
      const hint = didYouMean(word, states) ?? 'write it like 1-10,^3 or all,^running, without spaces';
      return fail(`has ${quote(word)}, which is no number, range or state; ${hint}`);
    }
    const [from, to] = [Number(first), Number(last)];
    if (from < 1 || to < 1) fail('has a number below 1; clones are numbered from 1');
    if (from > to) fail(`has a range that runs backwards; did you mean ${last}-${first}?`);
    return { from, to };
  };
  const words = text.split(',');
  const include = words.filter((word) => !word.startsWith('^')).map(term);
  const exclude = words.filter((word) => word.startsWith('^')).map((word) => term(word.slice(1)));
  if (include.length === 0) fail(`only excludes; did you mean ${quote(`all,${text}`)}?`);
  return { include, exclude };
}

/** An exclusion holds wherever it stands. A clone that does not exist yet has no `power`. */
export function inSet(set: CloneSet, number: number, power?: Power): boolean {
  const matches = (term: Term): boolean =>
    'state' in term ? term.state === 'all' || term.state === power : term.from <= number && number <= term.to;
  return set.include.some(matches) && !set.exclude.some(matches);
}

export function usesStates(set: CloneSet): boolean {
  return [...set.include, ...set.exclude].some((term) => 'state' in term && term.state !== 'all');
}

/** The shortest set of these numbers: 1-3,7. */
export function formatSet(numbers: Iterable<number>): string {
  const runs: [number, number][] = [];
  for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run?.[1] === number - 1) run[1] = number;
    else runs.push([number, number]);
  }
  return runs.map(([from, to]) => (from === to ? from : `${from}-${to}`)).join(',');
}

export function parseTarget(text: string): Target {
  const claimed = cloneOfClaim(text);
  if (claimed)
    return { text, template: claimed.template, set: parseSet(String(claimed.number)), claim: text };
  const [template = '', ...set] = text.split(':');
  return { text, template, set: set.length > 0 ? parseSet(set.join(':')) : undefined };
}

/** A set holds clones only, so a staging guest is targeted only with its whole template. */
export function isTargeted({ template, set, claim }: Target, clone: Targetable, power?: Power): boolean {
  return (
    template === clone.template &&
    (!claim || claim === clone.claim?.id) &&
    (!set || (clone.number !== stagingNumber && inSet(set, clone.number, power)))
  );
}

/** A target that matches nothing is a mistake, and must not pass for a command that had nothing to do. */
export function matching<C extends Targetable & { readonly power?: Power }>(
  target: Target,
  candidates: readonly C[],
): C[] {
  const matches = candidates.filter((one) => isTargeted(target, one, one.power));
  if (matches.length > 0) return matches;
  if (target.claim) throw noSuchClaim(target.claim);
  const names = [...new Set(candidates.map(({ template }) => template))];
  const known = names.length > 0 ? `the templates with clones are ${listOf(names)}` : 'there are no clones';
  const hint = names.includes(target.template)
    ? '`qq2 status` lists them'
    : (didYouMean(target.template, names) ?? known);
  throw new Qq2Error(Exit.badInput, `the target ${quote(target.text)} matches no clone; ${hint}`);
}

/** The numbers from 1 to `count` that a set without states holds, as ordered runs that do not overlap. */
export function runsIn(set: CloneSet, count: number): [from: number, to: number][] {
  const edges = (['include', 'exclude'] as const).flatMap((side) =>
    set[side].flatMap((term) => {
      const { from, to } = 'state' in term ? { from: 1, to: count } : term;
      return [
        { at: Math.min(from, count + 1), side, by: 1 },
        { at: Math.min(to, count) + 1, side, by: -1 },
      ];
    }),
  );
  const open = { include: 0, exclude: 0 };
  const runs: [number, number][] = [];
  let from = 1;
  for (const { at, side, by } of edges.sort((a, b) => a.at - b.at)) {
    if (at > from && open.include > 0 && open.exclude === 0) runs.push([from, at - 1]);
    open[side] += by;
    from = at;
  }
  return runs;
}

export function numbersIn(set: CloneSet, count: number): Set<number> {
  const numbers = new Set<number>();
  for (const [from, to] of runsIn(set, count)) for (let one = from; one <= to; one++) numbers.add(one);
  return numbers;
}
