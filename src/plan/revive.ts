// A clone that somebody undefined comes back with its data.
import { cloneName } from '../model/names.js';
import type { Step } from '../model/steps.js';
import { type BaseRef, type OwnedVolume } from '../model/tag.js';
import { listOf } from '../model/text.js';
import { sealedBase } from './bases.js';
import { addMaking, prepareNamed } from './create.js';
import { growthOf } from './differences.js';
import { type Obstacle, refuse } from './draft.js';
import type { Leftover } from './leftovers.js';
import type { Pass, Prepared, Slot } from './pass.js';
import { bytesIn, depart, inUse } from './remove.js';
import { isObstacle } from './sources.js';

/** What each overlay that was left behind is backed by, or why the clone cannot come back on them. */
function basesUnder(pass: Pass, leftover: Leftover, prepared: Prepared): Map<string, BaseRef> | Obstacle {
  const startOver = 'to start it afresh, use --replace';
  const found = new Map<string, BaseRef>();
  for (const { slot, use, id, from } of prepared.recipe.parts.filter((part) => part.slot !== 'nvram')) {
    const overlay = leftover.volumes.find(
      (volume) => volume.role === 'overlay' && volume.slot === slot,
    )?.file;
    const base = pass.view.volumes.get(overlay?.backing ?? '');
    if (!overlay || !base)
      return { kind: 'broken', message: `its disk ${slot}, or the base under it, is missing; ${startOver}` };

    const { path, file } = base;
    const sealed = sealedBase(pass.view, path);
    if (sealed) found.set(slot, sealed);
    else if (use === 'in-place' && id && from.path === path && file && +file.modified <= +overlay.modified) {
      found.set(slot, { path, format: file.format === 'qcow2' ? 'qcow2' : 'raw', id, inPlace: true });
    } else return { kind: 'source', message: `${path} has changed under its disk; ${startOver}` };
  }
  return found;
}

/** A source's disks are needed only to make bases, so a clone can come back without them. */
function withoutBases(slot: Slot): Slot {
  const { definition, disks } = slot.source;
  const isImage = !isObstacle(definition) && definition.origin.kind === 'plain';
  if (isObstacle(disks) && !isImage) return slot;
  const parts = isObstacle(disks)
    ? [{ slot: 'vda', from: { kind: 'host', path: '' }, use: 'copy' } as const]
    : disks.parts;
  return { ...slot, source: { definition, disks: { parts, pools: [] } }, recipes: new Map() };
}

export function planRevival(pass: Pass, slot: Slot, leftover: Leftover): void {
  const { settings } = slot;
  const prepared = prepareNamed(
    pass,
    withoutBases(slot),
    leftover.volumes.map(({ path }) => path),
  );
  if (isObstacle(prepared)) return refuse(pass, slot, prepared);
  const bases = basesUnder(pass, leftover, prepared);
  if (isObstacle(bases)) return refuse(pass, slot, bases);

  const { secret } = prepared.recipe;
  if (!secret && leftover.volumes.some(({ file }) => file?.encrypted)) {
    return refuse(pass, slot, {
      kind: 'unsupported',
      message: 'its disks are encrypted; name their secret in `encrypt`, or use --replace',
    });
  }
  const found = leftover.volumes.map(({ role, slot: name, path, file }): OwnedVolume => {
    return {
      role,
      slot: name,
      path,
      base: role === 'overlay' ? bases.get(name) : undefined,
      secret: file?.encrypted && secret,
      pending: false,
    };
  });
  const inOrder = [...bases.keys()].flatMap((name) =>
    found.filter(({ role, slot }) => role === 'overlay' && slot === name),
  );
  const growth = growthOf(pass, settings, [...inOrder, ...found.filter(({ role }) => role === 'data')]);
  const mayLose = !settings.protect && !pass.sparing;
  const unwanted = found.filter(
    ({ role, slot: name }) => mayLose && role === 'data' && !settings.disks.has(name),
  );
  const discard = unwanted.map(({ path }) => path);
  // An external snapshot holds newer data, and one write to the disk under it would ruin that.
  const obstacle = inUse(
    pass,
    found.map(({ path }) => path),
  );
  if (obstacle) return refuse(pass, slot, obstacle);

  const drop: Step = { op: 'update', update: { hardware: {}, addDisks: new Map(), discard, protect: false } };
  const dropping =
    unwanted.length > 0 ? `, but for ${listOf(unwanted.map((disk) => `disks.${disk.slot}`))}` : '';
  const task = addMaking(pass, slot, prepared, {
    name: cloneName(pass.fleet.name, slot.template, slot.number),
    action: 'create',
    reason: `its domain was undefined; it comes back with its disks${dropping}`,
    loss: dropping ? { bytes: bytesIn(pass, discard) } : undefined,
    steps: [
      { op: 'clone', recipe: prepared.recipe, found },
      ...(dropping ? [drop] : []),
      ...growth.map(({ step }) => step),
    ],
    hasBases: true,
  });
  if (task) depart(pass, task, discard);
}
