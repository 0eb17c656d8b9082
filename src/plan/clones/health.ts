// What is wrong with a clone, whatever the fleet file wants of it.
import { posix } from 'node:path';
import { differingFields } from '../../model/hardware.js';
import { parseBaseName } from '../../model/names.js';
import type { Clone } from '../../model/state.js';
import { isMadeFrom, type OwnedVolume } from '../../model/tag.js';
import { type HostFacts, howToAccept } from '../facts.js';
import { type Refusal, refusal } from '../refusal.js';
import { acceptedId, currentId, isHalfMade, isMissing, wasModified, writerOf } from '../storage/files.js';

const byReplacing = 'start the clone afresh with --replace';

/**
 * One of a clone's volumes, or the base under one, that is gone or empty. `restored` holds the bases that this
 * plan makes again, and `afresh` says how the user starts over.
 */
export function missingFile(
  facts: HostFacts,
  volumes: readonly OwnedVolume[],
  restored: readonly string[] = [],
  afresh = byReplacing,
): Refusal | undefined {
  const broken = (fault: string): Refusal => refusal('broken', `its ${fault}`, `put it back, or ${afresh}`);
  for (const { role, slot, path, base, pending, hollow } of volumes) {
    const fault = pending
      ? undefined
      : hollow
        ? 'empty'
        : role !== 'nvram' && isMissing(facts, path) && 'missing';
    if (fault && role === 'data' && afresh === byReplacing)
      return refusal(
        'broken',
        `its disk ${path} is ${fault}`,
        `put it back, or take ${slot} out of \`disks\``,
      );
    if (fault) return broken(`disk ${path} is ${fault}`);
    if (role === 'nvram') continue;
    if (!base || restored.includes(base.path)) continue;
    if (isMissing(facts, base.path)) return broken(`base ${base.path} is missing`);
    if (isHalfMade(facts, base.path)) return broken(`base ${base.path} was not written to its end`);
  }
  return undefined;
}

/** Why a clone's disks are not to be trusted: their base was written to, and the user has not accepted that. */
export function harmedByBase(
  facts: HostFacts,
  volumes: readonly OwnedVolume[],
  afresh = byReplacing,
): Refusal | undefined {
  for (const { role, path, base } of volumes) {
    if (parseBaseName(posix.basename(path)))
      return refusal(
        'source',
        `writes to the base ${path} itself`,
        `give it its own disk back, or ${afresh}`,
      );
    if (role !== 'overlay' || !base || base.inPlace || !wasModified(facts, base.path)) continue;
    if (base.accepted === acceptedId(facts, base.path)) continue;
    return refusal(
      'source',
      `is backed by ${base.path}, which was modified after it was sealed, as by \`qemu-img commit\`, so its data may be corrupt`,
      `restore that file from a backup, or ${howToAccept(facts, base.path)}, or ${afresh}`,
    );
  }
  return undefined;
}

/** Why starting the clone would corrupt it: what its overlays are on has changed, or is changing. */
export function unsafeToStart(
  facts: HostFacts,
  volumes: readonly OwnedVolume[],
  afresh = byReplacing,
): Refusal | undefined {
  for (const { role, base } of volumes) {
    if (role !== 'overlay' || !base?.inPlace) continue;
    const { path } = base;
    const [writer, id] = [writerOf(facts, path), currentId(facts, path)];
    if (writer) {
      const cause = `is backed by ${path}, which ${writer.name} is using; starting it would corrupt it`;
      return refusal('source', cause, `shut ${writer.name} down first`);
    }
    if (id === undefined || isMadeFrom(base, id)) continue;
    return refusal(
      'source',
      `is backed by ${path}, which has changed since, or at least its time has; if its content differs, starting it would corrupt it`,
      `if you know that it does not, ${howToAccept(facts, path)}; otherwise restore that file, or ${afresh}`,
    );
  }
  return harmedByBase(facts, volumes, afresh);
}

/** What is defined but not in effect until the guest starts afresh. */
export function pendingFields(
  { machine, inEffect, tag }: Clone,
  hardware = machine.hardware,
  definition = tag.definition,
): string[] {
  if (!inEffect) return [];
  // A running guest's balloon moves, so only the ceiling says whether its memory was changed.
  const memory = { ...hardware.memory, most: inEffect.hardware.memory.most };
  const attached = (disks: typeof machine.disks, path: string): boolean =>
    disks.some((disk) => disk.path === path);
  const disks = tag.volumes.filter(
    ({ role, path }) => role === 'data' && attached(machine.disks, path) && !attached(inEffect.disks, path),
  );
  return [
    ...differingFields(hardware, { ...inEffect.hardware, memory }),
    ...disks.map(({ slot }) => `disks.${slot}`),
    ...(inEffect.definition !== undefined && inEffect.definition !== definition ? ['definition'] : []),
  ];
}
