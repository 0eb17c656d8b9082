import { isOwnedUuid } from '../../model/names.js';
import type { Found, ResourceKind } from '../../model/resources.js';
import type { Task } from '../../model/steps.js';
import { listOf } from '../../model/text.js';
import type { HostFacts } from '../facts.js';
import { type Effects, effectsOn, hasStep, merge, notice, type PlanPart, task, taskId } from '../parts.js';
import { problem } from '../refusal.js';
import { isImplicit } from '../storage/pools.js';
import { unlisted, type Use } from './kind.js';
import { kinds } from './provide.js';

/** Removes the fleet's resources of one kind that `planned` does not keep, and that nothing uses after it. */
export function planUnusedResources(
  facts: HostFacts,
  kind: ResourceKind,
  planned: Required<PlanPart>,
): PlanPart {
  const { fleet, state } = facts;
  const kept = new Set(planned.uses);
  const unread = state.unreadable.map(({ name }): Use => ({ name: `${name}, for all that is known` }));

  const removal = ({ name }: Found, uses: readonly Use[], { tasks }: Effects): PlanPart => {
    // What is deleted is first checked against other pools' volumes, so pools go last.
    const checks = (one: Task): boolean => hasStep(one, 'collect', 'probe');
    const checking = kind === 'pool' ? [...tasks.values()].filter(checks) : [];
    return task(facts, {
      kind,
      name,
      action: 'remove',
      reason: kind === 'pool' ? 'no longer needed; any other files stay' : 'no longer needed',
      details: [],
      needs: [...uses.flatMap(({ until }) => until ?? []), ...checking.map(({ id }) => id)],
      steps: [{ op: 'withdraw', kind, name }],
    });
  };
  const held = ({ name }: Found, uses: readonly Use[]): PlanPart => {
    if (kind === 'pool' && isImplicit(fleet.name, name)) return {};
    const holders = listOf([...new Set(uses.flatMap((use) => (use.until ? [] : use.name)))], 'and', 4);
    return notice(
      facts,
      {},
      'held',
      `${kind} ${name} is no longer needed, but stays while it is used by ${holders}`,
    );
  };
  // One filter can hold another, so each removal may make a further one possible.
  const removeInOrder = (left: readonly Found[], earlier: PlanPart): PlanPart => {
    if (left.length === 0) return earlier;
    const effects = effectsOn(facts, merge([planned, earlier]));
    const all = left.map((found) => ({
      found,
      uses: [...kinds[kind].uses(facts, found, effects), ...unread],
    }));
    const isFree = ({ uses }: { uses: readonly Use[] }): boolean => uses.every(({ until }) => until);
    if (!all.some(isFree)) return merge([earlier, ...all.map(({ found, uses }) => held(found, uses))]);
    const removals = all.filter(isFree).map(({ found, uses }) => removal(found, uses, effects));
    return removeInOrder(
      all.flatMap((one) => (isFree(one) ? [] : one.found)),
      merge([earlier, ...removals]),
    );
  };

  const unknown = fleet.resources.some((one) => one.kind === kind) && unlisted(facts, kind);
  const unneeded = kinds[kind]
    .found(facts)
    .filter(
      ({ name, uuid }) => isOwnedUuid(uuid, fleet.name, kind, name) && !kept.has(taskId(facts, kind, name)),
    );
  return merge([unknown && problem(facts, {}, unknown), removeInOrder(unneeded, {})]);
}
