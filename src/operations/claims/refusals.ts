// Why nothing can be claimed.
import { shortestClaimMs } from '../../model/claims.js';
import { groupBy } from '../../model/collections.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Fleet, type Template, templateNamed } from '../../model/fleet.js';
import { formatSet } from '../../model/sets.js';
import { qq2Command } from '../../model/shell.js';
import { plural } from '../../model/text.js';
import { longestDuration } from '../../model/units.js';
import type { Unfree } from '../../plan/clones/spares.js';

const refuse = (message: string): never => {
  throw new Qq2Error(Exit.badInput, message);
};

export function pooledTemplate(fleet: Fleet, name: string, count = 1): { of: Template; ttlMs: number } {
  const of = templateNamed(fleet, name);
  if (!of.claims)
    return refuse(
      `${name} has no \`claims\`; add \`claims: { ttl: 1h }\` to it, which lets qq2 wipe its clones, and apply`,
    );
  if (!Number.isInteger(count) || count < 1) refuse('the count must be a whole number above 0');
  return { of, ttlMs: of.claims.ttlMs };
}

export function checkOwner(owner: string): string {
  const isSound = /^[^\p{Cc}\p{Cs}\uFFFE\uFFFF]{1,200}$/u.test(owner);
  return isSound ? owner : refuse('the owner must be one line of at most 200 characters');
}

export function checkTtl(ttlMs: number): number {
  return ttlMs >= shortestClaimMs && ttlMs <= longestDuration
    ? ttlMs
    : refuse('a claim lasts between 1s and 500h');
}

type Why = Unfree | 'busy' | 'absent';

/** `unfree` is by number. A clone that it lacks is one of the `free`, or does not exist. */
export function noneFree(
  fleet: Fleet,
  { name, clones }: Template,
  wanted: number,
  free: readonly number[],
  unfree: ReadonlyMap<number, Why>,
): Qq2Error {
  const others = clones.map(({ number }) => number).filter((number) => !free.includes(number));
  const groups = [...groupBy(others, (number) => unfree.get(number) ?? 'absent')];
  const apply = (...words: readonly string[]): string => qq2Command(fleet, 'apply', ...words);
  const reasons = groups.map(([why, numbers]) => {
    const who = `${name}:${formatSet(numbers)}`;
    const words: Record<Why, string> = {
      claimed: 'claimed (--wait waits for one to come back)',
      busy: 'being worked on (--wait waits for that)',
      unwiped: `given back, and yet to be wiped by ${apply()} or a watch`,
      absent: `not made yet (${apply()} makes that)`,
      protected: 'protected',
      used: `perhaps used (${qq2Command(fleet, 'plan')} says more)`,
      snapshotted: `with snapshots (${apply('--replace', who)} deletes them, and so does \`qq2 snapshot delete\`)`,
      outdated: `outdated (${apply('--replace', who)} renews that)`,
      differing: `not as the file declares (${apply('--restart', who)} sees to that)`,
      broken: `in need of repair (${qq2Command(fleet, 'plan')} says more)`,
    };
    return `${who} ${words[why]}`;
  });
  const lack =
    free.length === 0
      ? `no clone of ${name} is free`
      : `${name} has ${plural(free.length, 'free clone')}, not ${wanted}, so none was claimed`;
  const few = clones.length < wanted ? [`its count is ${clones.length}, so raise that`] : [];
  return new Qq2Error(Exit.noneFree, [lack, ...reasons, ...few].join('\n  '));
}
