// What the planning of one clone starts from, and what it returns.
import type { Fleet, Settings, Template } from '../../model/fleet.js';
import { type CloneId, cloneName, qq2cloneFleet } from '../../model/names.js';
import type { Detail } from '../../model/plan.js';
import { isActive } from '../../model/power.js';
import { command, qq2Command } from '../../model/shell.js';
import { type Clone, type Domain, hasSaveFile } from '../../model/state.js';
import type { Step, Task } from '../../model/steps.js';
import type { Tag } from '../../model/tag.js';
import { type HostFacts, templatesByName } from '../facts.js';
import { cloneKey, type NewTask, type PlanPart, task } from '../parts.js';
import { type Refusal, refusal } from '../refusal.js';
import { networkTasksAround } from '../resources/needs.js';
import { probeBefore } from '../storage/links.js';
import type { ResolvedSource } from '../storage/sources.js';
import { clonesOn } from './existing.js';

/** A clone that the fleet file declares, on the host that has it or is to get it. */
export interface DeclaredClone extends CloneId {
  readonly facts: HostFacts;
  readonly of: Template;
  readonly settings: Settings;
  readonly source: ResolvedSource;
  /** Why the host has no room for what the clone lacks. */
  readonly noRoom?: Refusal;
  /** The user has asked to drop its saved memory. */
  readonly discardsSaved?: boolean;
}

/** What is to happen to a clone. */
export interface CloneChange extends Omit<NewTask, 'kind' | 'template' | 'number' | 'after'> {
  /** What must be done first, such as making its base. */
  readonly requires?: PlanPart;
}

/** A clone can have both a change and refusals: what is possible is done. */
export interface ClonePlan {
  readonly change?: CloneChange;
  readonly refusals?: readonly Refusal[];
  /** It keeps the hardware and addresses that it has, whatever is declared. */
  readonly blocked?: boolean;
  /** It stays down, so its change proves nothing to a rollout. */
  readonly cannotStart?: boolean;
  /** What goes into the plan with or without a change, such as notices. */
  readonly also?: PlanPart;
}

export const blocked = (why: Refusal): ClonePlan => ({ refusals: [why], blocked: true });

export const isProtected = refusal(
  'protected',
  'is protected',
  'to lift that, declare it with protect: false and apply',
);

/** Whether the fleet file lets the clone be claimed, and so be wiped. */
export const isPooled = ({ of, settings }: Pick<DeclaredClone, 'of' | 'settings'>): boolean =>
  !!of.claims && !settings.protect;

export const nameOf = ({ facts, template, number }: DeclaredClone): string =>
  cloneName(facts.fleet.name, template, number);

export function updateOf(
  { name, uuid }: Domain,
  details: readonly Detail[],
  steps: readonly Step[],
): CloneChange {
  return { name, uuid, action: 'update', details, steps };
}

/** A clone that was undefined while it ran has no definition to keep a journal in. */
export const persist = (clone: Clone): Step[] => (clone.persistent ? [] : [{ op: 'persist' }]);

/** Steps read a clone's tag to find its files, so a tag that is stale is written before any of them. */
function withRetag({ tag, staleTag }: Clone, steps: readonly Step[]): readonly Step[] {
  if (!staleTag) return steps;
  const { volumes, stateFile, ownerFile } = tag;
  const at = steps[0]?.op === 'persist' ? 1 : 0;
  return steps.toSpliced(at, 0, { op: 'retag', files: { volumes, stateFile, ownerFile } });
}

export function howToDiscardSaved({ fleet }: HostFacts, id: CloneId): string {
  return fleet.name === qq2cloneFleet
    ? command('qq2clone', '-t', id.template, 'save-rm', String(id.number))
    : qq2Command(fleet, 'apply', '--discard-saved', cloneKey(id));
}

/** The start of a saved guest may fail for good, and then has to name the way out. */
function withWayOut(facts: HostFacts, clone: Clone, steps: readonly Step[]): readonly Step[] {
  if (!hasSaveFile(clone)) return steps;
  const discardCommand = howToDiscardSaved(facts, clone.tag);
  return steps.map((step) => (step.op === 'start' ? { ...step, discardCommand } : step));
}

/** Whether the fleet file agrees to the loss of what a claim has left in a clone, also one beyond the count. */
export function mayBeWiped(fleet: Fleet, { template, number, spare, protect }: Tag): boolean {
  const of = templatesByName(fleet).get(template);
  return (
    !!spare && !protect && !!of && isPooled({ of, settings: of.clones[number - 1]?.settings ?? of.settings })
  );
}

/** What a task on a clone that can be claimed says of that: how the plan found it, and which claim it ends. */
export function claimFields(
  fleet: Fleet,
  clone: Clone | undefined,
  { steps, loss }: CloneChange,
): Pick<Task, 'standing' | 'claim'> {
  const makesSpare = steps.some((step) => 'recipe' in step && step.recipe.spare);
  if (!clone) return makesSpare ? { standing: 'absent' } : {};
  const { spare, claim, instance } = clone.tag;
  if (!makesSpare && !spare && !claim) return {};
  const isShown = loss && claim && (!claim.ended || mayBeWiped(fleet, clone.tag));
  return { standing: { claim, instance, active: isActive(clone.power) }, ...(isShown && { claim }) };
}

export function cloneTask(facts: HostFacts, { template, number }: CloneId, change: CloneChange): PlanPart {
  const { requires, ...fields } = change;
  const clone = clonesOn(facts)
    .get(cloneKey({ template, number }))
    ?.find(({ uuid }) => uuid === change.uuid);
  const deletes = change.deletes?.flatMap(facts.spellings) ?? [];
  const steps = [
    ...probeBefore(facts, deletes, clone),
    ...(clone ? withRetag(clone, withWayOut(facts, clone, change.steps)) : change.steps),
  ];
  const after = networkTasksAround(facts, change);
  const claims = claimFields(facts.fleet, clone, change);
  return task(
    facts,
    { kind: 'clone', template, number, ...fields, ...claims, steps, deletes, after },
    requires,
  );
}
