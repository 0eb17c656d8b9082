// A clone that somebody undefined comes back with its data.
import { remembered } from '../../model/collections.js';
import type { Recipe } from '../../model/steps.js';
import type { BaseRef, OwnedVolume } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import type { HostFacts } from '../facts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { sealedBase } from '../storage/bases.js';
import { inUse } from '../storage/files.js';
import type { ResolvedSource } from '../storage/sources.js';
import { blocked, type ClonePlan, type DeclaredClone } from './change.js';
import { planMaking } from './create.js';
import { growthOf, unprotecting } from './differences.js';
import type { Leftover } from './existing.js';
import { prepareNew } from './recipes.js';
import { deleting } from './remove.js';

const startOver = 'to start it afresh, use --replace';

/** By slot: what each overlay that was left behind is backed by. */
function basesUnder(facts: HostFacts, leftover: Leftover, { parts }: Recipe): Map<string, BaseRef> | Refusal {
  const found = new Map<string, BaseRef>();
  for (const { slot, use, id, from } of parts.filter((part) => part.slot !== 'nvram')) {
    const overlay = leftover.volumes.find(
      (volume) => volume.role === 'overlay' && volume.slot === slot,
    )?.file;
    const base = facts.volumes.get(overlay?.backing ?? '');
    if (!overlay || !base)
      return refusal('broken', `its disk ${slot}, or the base under it, is missing`, startOver);
    const { path, file } = base;
    const sealed = sealedBase(facts, path);
    if (sealed) found.set(slot, sealed);
    else if (use === 'in-place' && id && from.path === path && file && +file.modified <= +overlay.modified)
      found.set(slot, { path, format: file.format === 'qcow2' ? 'qcow2' : 'raw', id, inPlace: true });
    else return refusal('source', `${path} has changed under its disk`, startOver);
  }
  return found;
}

/** A source's disks are needed only to make bases, so a clone can come back without them. */
const withoutBases = remembered((source: ResolvedSource): ResolvedSource => {
  const { definition, disks } = source;
  if (!isRefusal(disks)) return { definition, disks: { parts: disks.parts, pools: [] } };
  if (isRefusal(definition) || definition.origin.kind !== 'plain') return source;
  return {
    definition,
    disks: { parts: [{ slot: 'vda', from: { kind: 'host', path: '' }, use: 'copy' }], pools: [] },
  };
});

export function planRevival(declared: DeclaredClone, leftover: Leftover): ClonePlan {
  const { facts, settings } = declared;
  const paths = leftover.volumes.map(({ path }) => path);
  const prepared = prepareNew({ ...declared, source: withoutBases(declared.source) }, paths);
  if (isRefusal(prepared)) return blocked(prepared);
  const { recipe } = prepared;
  const bases = basesUnder(facts, leftover, recipe);
  if (isRefusal(bases)) return blocked(bases);
  if (!recipe.secret && leftover.volumes.some(({ file }) => file?.encrypted))
    return blocked(
      refusal('unsupported', 'its disks are encrypted', 'name their secret in `encrypt`, or use --replace'),
    );
  // An external snapshot holds newer data, and one write to the disk under it would ruin that.
  const used = inUse(facts, paths);
  if (used) return blocked(used);

  const found = leftover.volumes.map(({ role, slot, path, file }): OwnedVolume => {
    const base = role === 'overlay' ? bases.get(slot) : undefined;
    return { role, slot, path, base, secret: file?.encrypted && recipe.secret, pending: false };
  });
  const overlays = [...bases.keys()].flatMap((name) =>
    found.filter(({ base, slot }) => base && slot === name),
  );
  const data = found.filter(({ role }) => role === 'data');
  const unwanted =
    settings.protect || facts.keepData ? [] : data.filter(({ slot }) => !settings.disks.has(slot));
  const discard = unwanted.map(({ path }) => path);
  const but = unwanted.length > 0 ? `, but for ${listOf(unwanted.map(({ slot }) => `disks.${slot}`))}` : '';
  return planMaking(
    declared,
    { ...prepared, bases: {} },
    {
      action: 'create',
      reason: `its domain was undefined; it comes back with its disks${but}`,
      ...(discard.length > 0 && deleting(facts, discard)),
      steps: [
        { op: 'clone', recipe, found },
        ...(discard.length > 0 ? [unprotecting(discard)] : []),
        ...growthOf(declared, [...overlays, ...data]).map(({ step }) => step),
      ],
    },
  );
}
