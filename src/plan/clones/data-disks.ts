// The disks that a clone which stays gains, loses or has to grow.
import type { Detail } from '../../model/plan.js';
import { secretUuid } from '../../model/resources.js';
import type { Clone } from '../../model/state.js';
import type { Step, Update } from '../../model/steps.js';
import { folderOf, type OwnedVolume, ownFilesOf, pathsOf } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import { formatSize } from '../../model/units.js';
import type { PlanPart } from '../parts.js';
import { refusal, type Refusal } from '../refusal.js';
import { inUse } from '../storage/files.js';
import { isAttached, stackedOn } from '../storage/stacks.js';
import type { DeclaredClone } from './change.js';
import { cannotEncrypt, volumeInTheWay, type VolumeSlot } from './recipes.js';
import { lentFiles } from './remove.js';

export const keepsDisks = refusal(
  'protected',
  'is protected, so it keeps its disks and its TPM',
  'declare them again, or first apply protect: false while they are declared',
);

export function noPlaceFor(
  declared: DeclaredClone,
  { tag }: Clone,
  added: readonly VolumeSlot[],
): Refusal | undefined {
  if (added.length === 0) return undefined;
  return volumeInTheWay(declared.facts, folderOf(tag), tag, added, pathsOf(tag), true) ?? declared.noRoom;
}

export interface DiskChanges {
  /** Each takes effect at the guest's next fresh start. */
  readonly details: readonly Detail[];
  readonly update: Pick<Update, 'addDisks' | 'secret' | 'attachSeed' | 'removeDisks' | 'discard' | 'dropped'>;
  /** What is to be deleted, but not by this plan. */
  readonly waiting: readonly string[];
  /** What a guest that keeps running will not have until it restarts. */
  readonly pending: readonly string[];
  /** The differences that stay, each with why. They hold up no other. */
  readonly refusals: readonly Refusal[];
  /** The files whose loss it agrees to, now or at the guest's next stop. Undefined if it loses no disk. */
  readonly lost?: readonly string[];
  readonly notices: PlanPart;
}

/** The data disks that come and go. One that a guest has open is marked now, and deleted once the guest is off. */
export function diskChanges(declared: DeclaredClone, clone: Clone, off: boolean): DiskChanges {
  const { facts, settings } = declared;
  const { tag } = clone;
  const data = tag.volumes.filter(({ role }) => role === 'data');
  const unwanted = data.filter(({ slot }) => !settings.disks.has(slot));
  const filesOf = (volumes: readonly OwnedVolume[]): string[] => {
    const paths = [...lentFiles(facts, tag, volumes).deletes, ...volumes.flatMap(ownFilesOf)];
    return [...stackedOn(facts, clone, paths), ...paths];
  };
  const kept =
    unwanted.length > 0 && (tag.protect || settings.protect)
      ? keepsDisks
      : inUse(facts, filesOf(unwanted), clone.uuid);
  const going = kept || facts.keepData ? [] : unwanted;
  const removed = off ? going : [];
  const marked = off ? [] : going.filter(({ dropped }) => !dropped);
  const spared = data.filter((volume) => volume.dropped && !unwanted.includes(volume));

  const lacking = [...settings.disks].filter(([name]) => !data.some(({ slot }) => slot === name));
  const { encrypt } = settings;
  const noPlace =
    noPlaceFor(
      declared,
      clone,
      lacking.map(([slot]) => ({ role: 'data', slot })),
    ) ?? (encrypt && lacking.length > 0 ? cannotEncrypt(facts, encrypt) : undefined);
  // A new name beside a disk that cannot go is most likely that disk's, and must not look accepted.
  const addDisks = new Map(noPlace || kept === keepsDisks ? [] : lacking);
  const detached = tag.volumes.filter(
    (volume) => volume.role !== 'nvram' && !unwanted.includes(volume) && !isAttached(facts, clone, volume),
  );
  const sizeOf = ({ path }: OwnedVolume): string => formatSize(facts.volumes.get(path)?.capacity ?? 0);
  const details: Detail[] = [
    ...[...addDisks].map(([name, size]) => ({ field: `disks.${name}`, after: formatSize(size) })),
    ...[...removed, ...marked].map((volume) => ({ field: `disks.${volume.slot}`, before: sizeOf(volume) })),
    ...spared.map(({ slot }) => ({ field: `disks.${slot}`, before: 'to be deleted', after: 'kept' })),
    ...detached.map(({ slot }) => ({ field: `disks.${slot}`, before: 'detached', after: 'attached' })),
  ];
  const slots = (volumes: readonly OwnedVolume[]): string[] => volumes.map(({ slot }) => slot);
  const losing = [...removed, ...marked];
  return {
    details,
    update: {
      addDisks,
      secret: encrypt && secretUuid(facts.fleet.name, encrypt),
      attachSeed: detached.some(({ role }) => role === 'seed'),
      removeDisks: slots(removed),
      discard: filesOf(removed),
      dropped: slots(unwanted.filter((volume) => volume.dropped || marked.includes(volume))),
    },
    lost: losing.length > 0 ? filesOf(losing) : undefined,
    notices: lentFiles(facts, tag, losing).notices,
    pending: [...addDisks.keys(), ...slots(detached), ...slots(marked)].map((name) => `disks.${name}`),
    waiting: (removed.length > 0 || (kept && !facts.keepData) ? [] : slots(unwanted)).map(
      (name) => `disks.${name}`,
    ),
    refusals: [!facts.keepData && kept, noPlace].filter((one) => !!one),
  };
}

/** `encrypt` is not met while a clone keeps a plain data disk, and no replacement changes that. */
export function plainDisks(
  { settings }: DeclaredClone,
  volumes: readonly OwnedVolume[],
): Refusal | undefined {
  const plain = volumes.filter(
    ({ role, slot, secret }) => role === 'data' && !secret && settings.disks.has(slot),
  );
  if (plain.length === 0) return undefined;
  return refusal(
    'conflict',
    `keeps ${listOf(plain.map(({ slot }) => `disks.${slot}`))} in the clear, since qq2 encrypts a disk only when it makes it`,
    'declare a disk of another name, copy the data to it in the guest, and then take the plain one out of `disks`',
  );
}

/** The disks that are smaller than declared. Disks never shrink. */
export function growthOf(
  { facts, settings }: DeclaredClone,
  volumes: readonly OwnedVolume[],
): { detail: Detail; step: Step & { op: 'grow' } }[] {
  const first = volumes.find(({ role }) => role === 'overlay');
  return volumes.flatMap((volume) => {
    const { role, slot, path, pending, hollow } = volume;
    const size =
      volume === first ? settings.diskSize : role === 'data' ? settings.disks.get(slot) : undefined;
    const planned = Math.max(volume.size ?? 0, facts.volumes.get(volume.base?.path ?? '')?.capacity ?? 0);
    const now = pending ? planned : facts.volumes.get(path)?.capacity;
    if (size === undefined || now === undefined || size <= now || (hollow && !pending)) return [];
    const field = role === 'data' ? `disks.${slot}` : 'diskSize';
    const detail = { field, before: now > 0 ? formatSize(now) : 'unknown', after: formatSize(size) };
    return { detail, step: { op: 'grow', path, size } };
  });
}
