// The clones of a template with `claims`: who may be handed one, and what a plan does about a claim.
import { isHeld } from '../../model/claims.js';
import type { Clone } from '../../model/state.js';
import { isUnfinished, type Tag } from '../../model/tag.js';
import { notice, type PlanPart } from '../parts.js';
import { type CloneChange, type DeclaredClone, isPooled, persist, updateOf } from './change.js';
import { growthOf } from './data-disks.js';
import { redefinitionOf } from './differences.js';
import { missingFile, unsafeToStart } from './health.js';
import { whyOutdated } from './outdated.js';

/** Why a clone is not handed out. */
export type Unfree =
  'claimed' | 'unwiped' | 'protected' | 'used' | 'snapshotted' | 'outdated' | 'differing' | 'broken';

/** What the tag alone rules out, which is quick to read. */
export function unfreeByTag({ settings }: Pick<DeclaredClone, 'settings'>, tag: Tag): Unfree | undefined {
  if (isHeld(tag.claim)) return 'claimed';
  if (tag.protect || settings.protect) return 'protected';
  if (!tag.spare) return 'used';
  if (tag.claim) return 'unwiped';
  return tag.phase !== 'live' || isUnfinished(tag) || tag.onTrial ? 'broken' : undefined;
}

export function whyUnfree(declared: DeclaredClone, clone: Clone): Unfree | undefined {
  const { facts } = declared;
  const { tag, power } = clone;
  const byTag = unfreeByTag(declared, tag);
  if (byTag) return byTag;
  // Going back to a snapshot by hand would bring back a tag that has no claim.
  if (clone.snapshots) return 'snapshotted';
  if (clone.staleTag) return 'used';
  const isSound = clone.persistent && !clone.damagedSave && power !== 'crashed' && power !== 'in-shutdown';
  if (!isSound || missingFile(facts, tag.volumes) || unsafeToStart(facts, tag.volumes)) return 'broken';
  if (whyOutdated(declared, clone)) return 'outdated';
  const { details, pending, refusals } = redefinitionOf(declared, clone, power === 'off');
  const differences = [details, pending, refusals, growthOf(declared, tag.volumes)];
  return differences.some(({ length }) => length > 0) ? 'differing' : undefined;
}

/** Adds to a change that the clone is no spare any more, and so is never wiped. */
export function outOfPool(
  clone: Clone,
  protect: boolean,
  change = updateOf(clone, [], persist(clone)),
): CloneChange {
  const protects = protect && !clone.tag.protect && !change.details.some(({ field }) => field === 'protect');
  return {
    ...change,
    details: [
      ...change.details,
      { field: 'spare', before: 'true', after: 'false' },
      ...(protects ? [{ field: 'protect', before: 'false', after: 'true' }] : []),
    ],
    steps: change.steps.toSpliced(persist(clone).length, 0, { op: 'unspare', protect: protects }),
  };
}

/** A spare that may no longer be claimed is about to be used like any clone, and must never pass for unused again. */
export function withSpareEnded(
  declared: DeclaredClone,
  clone: Clone | undefined,
  change: CloneChange | undefined,
): CloneChange | undefined {
  if (!clone || change?.action === 'replace') return change;
  const [{ spare, claim }, { protect }] = [clone.tag, declared.settings];
  // Protection is the one change that reaches a clone while it is claimed.
  const leaves = spare ? !isPooled(declared) : claim && (claim.ended || (protect && !clone.tag.protect));
  return leaves ? outOfPool(clone, protect, change) : change;
}

/** Says how a clone that could be claimed, but for its past, becomes a spare. */
export function usedNotice(declared: DeclaredClone, { tag }: Clone): PlanPart | undefined {
  const { facts } = declared;
  if (!isPooled(declared) || tag.spare || tag.claim) return undefined;
  const keepsData = tag.hadTpm || tag.volumes.some(({ role }) => role === 'data');
  const fix = keepsData
    ? 'remove it with --destroy and --target, and apply again'
    : 'start it afresh with --replace';
  const message = `is never handed out, since it may have been used without a claim; to make it a spare, ${fix}`;
  return notice(facts, declared, 'info', message);
}
