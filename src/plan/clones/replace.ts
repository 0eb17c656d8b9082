// The three ways in which a clone starts afresh.
import type { Clone } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { ownFilesOf, pathsOf } from '../../model/tag.js';
import { merge, noEffects } from '../parts.js';
import { isRefusal, type Refusal, relayed } from '../refusal.js';
import { inUse, isMissing } from '../storage/files.js';
import { outOfSight } from '../storage/pools.js';
import { sideBranches, stackedOn } from '../storage/stacks.js';
import {
  blocked,
  type ClonePlan,
  type DeclaredClone,
  isPooled,
  isProtected,
  nameOf,
  persist,
} from './change.js';
import { planMaking } from './create.js';
import { growthOf } from './data-disks.js';
import type { Leftover } from './leftovers.js';
import { domainInTheWay, prepare, prepareNew, volumeInTheWay, volumesOf } from './recipes.js';
import { deleting, halt, lentFiles, removalOf } from './remove.js';
import { foundVolume } from './revive.js';
import { seedOf } from './seeds.js';

/** No clone gives up its disks for files that cloud-init would ignore, unless it was made of just those. */
function ignoredSeed({ facts, settings }: DeclaredClone, former?: string): Refusal | undefined {
  const seed = seedOf(facts, settings);
  if (isRefusal(seed) || !seed?.fault || seed.matches(former)) return undefined;
  return relayed('source', `is not replaced, because of ${seed.fault}`);
}

/** New overlays on the current base. The clone keeps its name, UUID and MACs, and unless it is a spare, its data disks. */
export function planReplacement(declared: DeclaredClone, clone: Clone, reason: string): ClonePlan {
  const { facts, settings } = declared;
  const { tag, name, uuid } = clone;
  if (tag.protect || settings.protect) return blocked(isProtected);
  const ignored = ignoredSeed(declared, tag.seed);
  if (ignored) return blocked(ignored);
  const wipe = !!tag.spare && isPooled(declared);
  // libvirt deletes the state of a TPM only with its domain.
  if (wipe && tag.hadTpm) return planRemaking(declared, clone, reason);
  const kept = tag.volumes
    .filter(({ role, slot }) => role === 'data' && settings.disks.has(slot) && !wipe)
    .filter(({ path, pending, hollow }) => pending || !(hollow || isMissing(facts, path)));
  const prepared = prepare(declared, kept.length > 0);
  if (isRefusal(prepared)) return blocked(prepared);
  const owned = pathsOf(tag);
  const staying = kept.flatMap(ownFilesOf);
  const lent = lentFiles(
    facts,
    tag,
    tag.volumes.filter((volume) => !kept.includes(volume)),
  );
  const old = [...owned.filter((path) => !staying.includes(path)), ...lent.deletes];
  const deletes = [...new Set([...stackedOn(facts, clone, old), ...sideBranches(facts, clone), ...old])];
  const made = volumesOf(declared).filter(
    ({ role, slot }) => role !== 'data' || !kept.some((one) => one.slot === slot),
  );
  const why =
    outOfSight(facts, clone) ??
    inUse(facts, deletes, uuid) ??
    volumeInTheWay(facts, prepared.pool.path, tag, made, [...owned, ...lent.deletes]);
  if (why) return blocked(why);
  const { steps: halting, requires } = halt(facts, clone, deletes, settings.shutdown);
  const steps: Step[] = [
    ...persist(clone),
    ...halting,
    { op: 'replace', recipe: prepared.recipe, discard: deletes, wipe },
    ...growthOf(declared, kept).map(({ step }) => step),
  ];
  const boots =
    declared.of.forks && kept.length > 0 ? '; it keeps its data disks, so it boots and is no fork' : '';
  const change = { name, uuid, action: 'replace', reason: reason + boots, releases: true, steps } as const;
  const making = { ...change, ...deleting(facts, deletes), requires: merge([requires, lent.notices]) };
  return planMaking(declared, prepared, making, clone.power);
}

/** Removes a clone and makes it anew, as when it is declared again after its removal began. */
export function planRemaking(declared: DeclaredClone, clone: Clone, reason: string): ClonePlan {
  const { facts } = declared;
  const name = nameOf(declared);
  const prepared = (name === clone.name ? undefined : domainInTheWay(facts, name)) ?? prepare(declared);
  if (isRefusal(prepared)) return blocked(prepared);
  const removal = removalOf(facts, clone, noEffects, declared.settings.shutdown);
  if (isRefusal(removal)) return blocked(removal);
  return planMaking(declared, prepared, {
    ...removal,
    name,
    action: 'replace',
    reason,
    steps: [...removal.steps, { op: 'clone', recipe: prepared.recipe }],
  });
}

/** A clone that somebody undefined, made again with its data disks alone. What may not be its own stays. */
export function planFreshStart(declared: DeclaredClone, leftover: Leftover): ClonePlan {
  const { facts, settings } = declared;
  if (leftover.doubt?.ofDataDisk) return blocked(leftover.doubt);
  const own = leftover.volumes;
  const paths = own.flatMap(({ role, path }) => (role === 'data' ? [] : path));
  const kept = paths.length === 0 ? undefined : settings.protect ? isProtected : ignoredSeed(declared);
  const prepared = kept ?? inUse(facts, paths) ?? prepareNew(declared, own);
  if (isRefusal(prepared)) return blocked(prepared);
  const { recipe } = prepared;
  const found = own
    .filter(({ role }) => role === 'data')
    .map((one) => foundVolume(facts, one, recipe.secret));
  return planMaking(declared, prepared, {
    ...(paths.length > 0 ? { action: 'replace', ...deleting(facts, paths) } : { action: 'create' }),
    reason: found.length > 0 && paths.length === 0 ? 'with the data disks that it left' : 'asked for',
    steps: [
      { op: 'sweep', paths },
      { op: 'clone', recipe, found },
      ...growthOf(declared, found).map(({ step }) => step),
    ],
  });
}
