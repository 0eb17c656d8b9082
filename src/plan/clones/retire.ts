// The clones that a host has and the fleet no longer wants.
import { isHeld } from '../../model/claims.js';
import { groupBy } from '../../model/collections.js';
import { type CloneId, stagingNumber } from '../../model/names.js';
import type { Clone } from '../../model/state.js';
import type { Task } from '../../model/steps.js';
import type { Tag } from '../../model/tag.js';
import { type HostFacts, templatesByName } from '../facts.js';
import { copiesInTransit, type FleetFacts } from '../hosts/fleet-facts.js';
import { cloneKey, type Effects, effectsOn, merge, notice, type PlanPart, unsettled } from '../parts.js';
import { isRefusal, type Refusal, refusal, refuse } from '../refusal.js';
import { type CloneChange, cloneTask, isProtected } from './change.js';
import { clonesOn } from './existing.js';
import { removalOf } from './remove.js';

interface Unwanted {
  readonly id: CloneId;
  /** Its removal, given the removals that are planned already. */
  readonly removal: (effects: Effects) => CloneChange | Refusal;
  /** A second domain has the same tag. A plan has one task for each clone, so that waits for the next. */
  readonly doubled?: boolean;
  /** It stays until its claim ends. */
  readonly claimed?: boolean;
}

function unwantedOn({ fleet, selection, copies }: FleetFacts, facts: HostFacts): Unwanted[] {
  const destroy = facts.options?.destroy;
  const declared = new Map(
    fleet.templates.flatMap(({ name: template, clones }) =>
      clones.map(({ number, settings }) => [cloneKey({ template, number }), settings] as const),
    ),
  );
  const goes = ({ tag: id }: Clone): boolean => {
    const staged = id.number === stagingNumber && templatesByName(fleet).has(id.template);
    const wanted = declared.has(cloneKey(id)) || (staged && id.phase !== 'removing');
    return (destroy || !wanted) && !copiesInTransit(copies.get(cloneKey(id))) && selection.target(id);
  };
  const reasonFor = ({ phase, template }: Tag): string => {
    if (destroy) return 'the fleet is destroyed';
    if (phase === 'removing') return 'its removal was interrupted';
    return templatesByName(fleet).has(template) ? 'beyond the count' : 'template no longer declared';
  };
  const domains = [...clonesOn(facts)].filter(([, [clone]]) => goes(clone));
  return domains.map(([key, [clone, twin]]) => ({
    id: clone.tag,
    doubled: twin !== undefined,
    claimed: isHeld(clone.tag.claim) && clone.tag.phase === 'live' && !destroy,
    removal(effects) {
      const { protect } = declared.get(key) ?? {};
      const { shutdown } =
        declared.get(key) ?? templatesByName(fleet).get(clone.tag.template)?.settings ?? {};
      const change = protect ? isProtected : removalOf(facts, clone, effects, shutdown);
      return isRefusal(change) ? change : { ...change, reason: reasonFor(clone.tag) };
    },
  }));
}

/** By path: the tasks that copy a file, or build a clone on the file itself. */
function readersOn(facts: HostFacts, declared: PlanPart): Map<string, { task: Task; inPlace: boolean }[]> {
  const reads = [...effectsOn(facts, declared).tasks.values()].flatMap((task) =>
    task.steps
      .flatMap((step) =>
        step.op === 'seal'
          ? step.part
          : 'recipe' in step
            ? step.recipe.parts.filter(({ use }) => use !== 'copy')
            : [],
      )
      .map(({ from, use }) => ({ task, path: from.path, inPlace: use !== 'copy' })),
  );
  return groupBy(reads, ({ path }) => path);
}

/** Removes the unwanted clones of a host. `declared` is what is planned for the clones that stay. */
export function planRetirements(all: FleetFacts, facts: HostFacts, declared: PlanPart): PlanPart {
  const unwanted = unwantedOn(all, facts);
  if (unwanted.length === 0) return {};
  const readers = readersOn(facts, declared);
  const plan = ({ id, removal, doubled }: Unwanted, effects: Effects): PlanPart | Refusal => {
    const change = removal(effects);
    if (isRefusal(change)) return change;
    const reading = change.deletes?.flatMap((path) => readers.get(path) ?? []) ?? [];
    const builder = reading.find(({ inPlace }) => inPlace)?.task;
    if (builder)
      return refusal(
        'in-use',
        `${builder.name} is to be backed by its disk`,
        `give ${builder.template} copy: true`,
      );
    const needs = [...(change.needs ?? []), ...reading.map((one) => one.task.id)];
    return merge([cloneTask(facts, id, { ...change, needs }), doubled && unsettled(facts)]);
  };
  // One clone's disk can back another's, so each removal may make a further one possible.
  const removeInOrder = (left: readonly Unwanted[], earlier: PlanPart): PlanPart => {
    const effects = effectsOn(facts, earlier);
    const tried = left.map((one) => ({ one, result: plan(one, effects) }));
    const parts = tried.flatMap(({ result }) => (isRefusal(result) ? [] : result));
    const refused = tried.flatMap(({ one, result }) => (isRefusal(result) ? { one, why: result } : []));
    return parts.length > 0 && refused.length > 0
      ? removeInOrder(
          refused.map(({ one }) => one),
          merge([earlier, ...parts]),
        )
      : merge([earlier, ...parts, ...refused.map(({ one, why }) => refuse(facts, one.id, why))]);
  };
  const message = 'claimed, and removed once the claim ends';
  const waiting = unwanted.map(({ id, claimed }) => claimed && notice(facts, id, 'info', message, 'later'));
  return removeInOrder(
    unwanted.filter(({ claimed }) => !claimed),
    merge(waiting),
  );
}
