// What is wrong with a clone, or out of date, whatever the fleet file wants of it.
import { differingFields } from '../../model/hardware.js';
import { secretUuid } from '../../model/resources.js';
import { type Clone, fingerprint } from '../../model/state.js';
import { overlaysOf, type OwnedVolume } from '../../model/tag.js';
import type { HostFacts } from '../facts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { isHalfMade, isMissing, writerOf } from '../storage/files.js';
import type { ResolvedSource } from '../storage/sources.js';
import type { DeclaredClone } from './change.js';
import { seedOf } from './seeds.js';

/** Whether the template's source is no longer what the clone's overlays are on. */
export function isOutdated(facts: HostFacts, { tag }: Clone, { disks }: ResolvedSource): boolean {
  if (isRefusal(disks) || disks.busy || (disks.assumed && !facts.state.simulated)) return false;
  const parts = disks.parts.filter(({ slot }) => slot !== 'nvram');
  const overlays = overlaysOf(tag);
  const differs = parts.some(({ id }, index) => {
    const base = overlays[index]?.base;
    // A copy of a disk and the disk itself have one id, so changing `copy` outdates nothing.
    return !base || (id !== undefined && base.id !== id);
  });
  return differs || parts.length !== overlays.length;
}

/** What only replacing the clone would bring up to date. */
export function whyOutdated({ facts, source, settings }: DeclaredClone, clone: Clone): string | undefined {
  if (isOutdated(facts, clone, source)) return 'its source has changed';
  const { encrypt } = settings;
  if (overlaysOf(clone.tag)[0]?.secret !== (encrypt && secretUuid(facts.fleet.name, encrypt)))
    return 'its `encrypt` has changed';
  const seed = seedOf(facts, settings);
  if (isRefusal(seed) || (seed?.assumed && !facts.state.simulated)) return undefined;
  return seed?.digest === clone.tag.seed ? undefined : 'its cloud-init user data or settings have changed';
}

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
  for (const { role, path, base, pending, hollow } of volumes) {
    if (!pending && hollow) return broken(`disk ${path} is empty`);
    if (role === 'nvram') continue;
    if (!pending && isMissing(facts, path)) return broken(`disk ${path} is missing`);
    if (!base || restored.includes(base.path)) continue;
    if (isMissing(facts, base.path)) return broken(`base ${base.path} is missing`);
    if (isHalfMade(facts, base.path)) return broken(`base ${base.path} was not written to its end`);
  }
  return undefined;
}

/** Why starting the clone would corrupt it: a disk that it uses in place has changed, or is changing. */
export function unsafeToStart(facts: HostFacts, { tag }: Clone, afresh = byReplacing): Refusal | undefined {
  for (const { base } of overlaysOf(tag)) {
    if (!base?.inPlace) continue;
    const { path, id } = base;
    const unsafe = (which: string, fix: string): Refusal =>
      refusal('source', `is backed by ${path}, which ${which}; starting it would corrupt it`, fix);
    const [writer, file] = [writerOf(facts, path), facts.volumes.get(path)?.file];
    if (writer) return unsafe(`${writer.name} is using`, `shut ${writer.name} down first`);
    if (file && fingerprint(path, file) !== id)
      return unsafe('has changed since', `restore that file with its modification time, or ${afresh}`);
  }
  return undefined;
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
