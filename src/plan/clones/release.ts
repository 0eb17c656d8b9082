// What `qq2 release` does. It shows no plan and asks nothing, so it does no more than `claims` has agreed to.
import { posix } from 'node:path';
import { parseBaseName } from '../../model/names.js';
import { isWipe } from '../../model/plan.js';
import { qq2Command } from '../../model/shell.js';
import { placedClones } from '../../model/state.js';
import type { Recipe, Task } from '../../model/steps.js';
import type { Tag } from '../../model/tag.js';
import { assemble, type ExecutablePlan } from '../assemble.js';
import { factsOn, type PlanRequest, templatesByName } from '../facts.js';
import { hasStep } from '../parts.js';
import { planFleet } from '../plan.js';
import { problem, refusal } from '../refusal.js';
import { cloneTask, mayBeWiped } from './change.js';
import { outOfPool } from './spares.js';

const onlyAdds = (task: Task): boolean => task.action === 'create' || hasStep(task, 'activate', 'seal');

/** The plan for the clone that has this claim, which has ended. It is empty if no clone has. */
export function planRelease(request: PlanRequest, id: string): ExecutablePlan {
  const { fleet, state } = request;
  const clone = placedClones(state.hosts, fleet.name).find(({ tag }) => tag.claim?.id === id);
  if (!clone) return assemble(fleet, state.hosts, {});
  const [facts, { tag }] = [factsOn(request, clone.host), clone];
  if (!mayBeWiped(fleet, tag)) {
    const protect = templatesByName(fleet).get(tag.template)?.clones[tag.number - 1]?.settings.protect;
    return assemble(fleet, state.hosts, cloneTask(facts, tag, outOfPool(clone, !!protect)));
  }
  const plan = planFleet({ ...request, only: { template: tag.template, numbers: new Set([tag.number]) } });
  const other = plan.changes.find((task) => !isWipe(task) && !onlyAdds(task));
  if (!other) return plan;
  const cause = `is not wiped yet, since ${other.kind} ${other.name} has to change first`;
  const why = refusal('in-use', cause, `run ${qq2Command(fleet, 'apply')}`);
  return assemble(fleet, state.hosts, problem(facts, tag, why));
}

function isOnBasesOf({ parts, parent }: Recipe, tag: Tag): boolean {
  if (parent ?? tag.parent) return parent === tag.parent;
  return parts.every(({ slot, use, from, id, baseId = id }) => {
    const path = tag.volumes.find((volume) => volume.slot === slot)?.base?.path ?? '';
    return use === 'copy' ? parseBaseName(posix.basename(path))?.id === baseId : path === from.path;
  });
}

/**
 * Whether such a plan at most wipes its clone onto the bases that it is on. No other run collects those meanwhile,
 * so the clone's own lock is enough.
 */
export function touchesNothingShared({ state }: PlanRequest, { changes }: ExecutablePlan): boolean {
  const domains = state.hosts.flatMap((host) => host.domains);
  return changes.every((task) => {
    const recipe = task.steps.find((step) => step.op === 'replace')?.recipe;
    const tag = domains.find(({ uuid }) => uuid === task.uuid)?.tag;
    return hasStep(task, 'unspare') || (!hasStep(task, 'probe') && recipe && tag && isOnBasesOf(recipe, tag));
  });
}
