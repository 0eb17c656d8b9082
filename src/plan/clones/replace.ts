// The three ways in which a clone starts afresh.
import type { Clone } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { pathsOf } from '../../model/tag.js';
import { isRefusal } from '../refusal.js';
import { inUse, isMissing } from '../storage/files.js';
import { outOfSight } from '../storage/pools.js';
import { sideBranches, stackedOn } from '../storage/stacks.js';
import { blocked, type ClonePlan, type DeclaredClone, isProtected, nameOf, persist } from './change.js';
import { planMaking } from './create.js';
import { growthOf } from './differences.js';
import type { Leftover } from './existing.js';
import { domainInTheWay, prepare, prepareNew, volumeInTheWay, volumesOf } from './recipes.js';
import { deleting, halt, removalOf } from './remove.js';

/** New overlays on the current base. The clone keeps its name, UUID, MACs and data disks. */
export function planReplacement(declared: DeclaredClone, clone: Clone, reason: string): ClonePlan {
  const { facts, settings } = declared;
  const { tag, name, uuid } = clone;
  const prepared = tag.protect || settings.protect ? isProtected : prepare(declared);
  if (isRefusal(prepared)) return blocked(prepared);
  const kept = tag.volumes
    .filter(({ role, slot }) => role === 'data' && settings.disks.has(slot))
    .filter(({ path, pending, hollow }) => pending || !(hollow || isMissing(facts, path)));
  const owned = pathsOf(tag);
  const old = owned.filter((path) => !kept.some((volume) => volume.path === path));
  const deletes = [...new Set([...stackedOn(facts, clone, old), ...sideBranches(facts, clone), ...old])];
  const why =
    outOfSight(facts, owned) ??
    inUse(facts, deletes, uuid) ??
    volumeInTheWay(facts, prepared.pool.path, tag, volumesOf(declared), owned);
  if (why) return blocked(why);
  const { steps: halting, requires } = halt(facts, clone, deletes, settings.shutdown);
  const steps: Step[] = [
    ...persist(clone),
    ...halting,
    { op: 'replace', recipe: prepared.recipe, discard: deletes },
    ...growthOf(declared, kept).map(({ step }) => step),
  ];
  const change = { name, uuid, action: 'replace', reason, releases: true, requires, steps } as const;
  return planMaking(declared, prepared, { ...change, ...deleting(facts, deletes) }, clone.power);
}

/** A clone that is declared again after its removal began: some of its disks may be gone. */
export function planRemaking(declared: DeclaredClone, clone: Clone): ClonePlan {
  const { facts } = declared;
  const name = nameOf(declared);
  const prepared = (name === clone.name ? undefined : domainInTheWay(facts, name)) ?? prepare(declared);
  if (isRefusal(prepared)) return blocked(prepared);
  const removal = removalOf(facts, clone);
  if (isRefusal(removal)) return blocked(removal);
  return planMaking(declared, prepared, {
    ...removal,
    name,
    action: 'replace',
    reason: 'its removal was interrupted',
    steps: [...removal.steps, { op: 'clone', recipe: prepared.recipe }],
  });
}

/** A clone that somebody undefined, made again without the disks that it left. */
export function planFreshStart(declared: DeclaredClone, leftover: Leftover): ClonePlan {
  const { facts, settings } = declared;
  const paths = leftover.volumes.map(({ path }) => path);
  const prepared = settings.protect ? isProtected : (inUse(facts, paths) ?? prepareNew(declared, paths));
  if (isRefusal(prepared)) return blocked(prepared);
  return planMaking(declared, prepared, {
    action: 'replace',
    reason: 'asked for',
    ...deleting(facts, paths),
    steps: [
      { op: 'sweep', paths },
      { op: 'clone', recipe: prepared.recipe },
    ],
  });
}
