// Finishing a move that was cut off. The copy that arrives never runs until its tag says `live`, so up to
// that write the old copy is the good one, and after it the new.
import type { Step } from '../../model/steps.js';
import { pathsOf, type Tag } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import { type CloneChange, cloneTask, updateOf } from '../clones/change.js';
import { merge, type PlanPart, unsettled } from '../parts.js';
import { problem, refusal } from '../refusal.js';
import { bytesIn } from '../storage/files.js';
import type { Copy, FleetFacts } from './fleet-facts.js';

const reason = 'its move was cut off';
const isIn = ({ clone }: Copy, ...phases: Tag['phase'][]): boolean => phases.includes(clone.tag.phase);

function settle({ facts, clone }: Copy, step: Step, more?: Partial<CloneChange>): PlanPart {
  const details = [{ field: 'copy', after: step.op === 'stay' ? 'kept' : 'discarded' }];
  return cloneTask(facts, clone.tag, {
    ...updateOf(clone, details, [step]),
    action: 'move',
    reason,
    ...more,
  });
}

function undecided({ facts, clone }: Copy, hosts: readonly string[]): PlanPart {
  const cause = `${reason}, and only ${listOf(hosts, 'or')} can tell which copy is the good one`;
  return problem(facts, clone.tag, refusal('unreachable', cause, 'bring that host back, in the file too'));
}

function keepOneCopy(all: FleetFacts, copies: readonly Copy[]): PlanPart {
  const unreachable = all.unreachable.map(({ name }) => name);
  const on = (host?: string): Copy | undefined => copies.find(({ facts }) => facts.host.name === host);
  // A clone may have moved on from the host that it left for, before the first was told.
  const overtaken = ({ clone }: Copy): boolean => on(clone.tag.movingTo)?.clone.tag.phase === 'leaving';
  const good =
    copies.find((copy) => isIn(copy, 'live', 'replacing')) ??
    copies.find((copy) => isIn(copy, 'leaving') && !overtaken(copy));
  const others = copies.filter((copy) => copy !== good && !isIn(copy, 'live', 'replacing'));
  const discard = (requires?: PlanPart): PlanPart =>
    merge(others.map((copy) => settle(copy, { op: 'abandon' }, { requires })));

  if (!good) {
    const remove = (copy: Copy): PlanPart => {
      const loss = { bytes: bytesIn(copy.facts, pathsOf(copy.clone.tag)) };
      return settle(copy, { op: 'abandon' }, { action: 'remove', details: [], loss });
    };
    return merge(
      others.map((copy) => (unreachable.length > 0 ? undecided(copy, unreachable) : remove(copy))),
    );
  }
  if (isIn(good, 'leaving')) {
    const { movingTo = '', movingAs: power } = good.clone.tag;
    const answered = all.hosts.some(({ host }) => host.name === movingTo);
    const unknown = on(movingTo) ? [] : answered ? unreachable : [movingTo];
    return unknown.length > 0
      ? undecided(good, unknown)
      : settle(good, { op: 'stay', power }, { requires: discard() });
  }
  // The old copy's tag is the record of the state that the new one is owed.
  const left = others.find(({ clone }) => clone.tag.movingTo === good.facts.host.name);
  return discard(
    left && isIn(good, 'live') ? settle(good, { op: 'stay', power: left.clone.tag.movingAs }) : undefined,
  );
}

export function planCutMove(all: FleetFacts, copies: readonly Copy[]): PlanPart {
  return merge([keepOneCopy(all, copies), unsettled(...copies.map(({ facts }) => facts))]);
}
