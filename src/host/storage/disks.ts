// The volumes of one clone, made and deleted as its tag says.
import { unless, unlessRefused } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Seed } from '../../model/steps.js';
import { isUnfinished, type OwnedVolume, type Tag } from '../../model/tag.js';
import { children, find } from '../../model/xml.js';
import { type CloneRef, currentDefinition, currentTag, writeTag } from '../domains/clone.js';
import { kill, stateOf } from '../domains/power.js';
import { Retryable, retryOn } from '../failures.js';
import { untouchedDisks } from '../forks/memory.js';
import type { Host } from '../host.js';
import { refreshPool } from '../observe/refresh.js';
import { poolHolding } from '../resources/pools.js';
import { macsOf } from '../xml/interfaces.js';
import { readMachine } from '../xml/machine.js';
import { parse } from '../xml/parse.js';
import { createBlankDisk, type Made, writeCopy } from './blank-disks.js';
import { flush } from './flush.js';
import { blankImage, emptyImage, isEmptied, withEmptiedMarked } from './emptied.js';
import { taggedSeed, writeSeed } from './seed.js';
import {
  assertMade,
  createMarker,
  createVolume,
  deleteVolume,
  inspectVolume,
  readStart,
  volumeAt,
  type VolumeFacts,
} from './volumes.js';

/** A disk that was written as a copy is listed as raw until its pool has been read again. */
async function inspectDisk(host: Host, path: string): Promise<VolumeFacts | undefined> {
  const facts = await inspectVolume(host, path);
  if (facts?.file.format !== 'raw' || facts.file.size === 0) return facts;
  if (!(await refreshPool(host, await poolHolding(host, path), 5)))
    throw new Retryable(`the pool of ${path} is busy`);
  return inspectVolume(host, path);
}

/** What stands where a pending volume is to be: a killed run's work, or a file that someone else put there. */
async function occupant(host: Host, volume: OwnedVolume): Promise<'none' | 'whole' | 'part' | 'foreign'> {
  const { role, path, base, size } = volume;
  if (role === 'nvram' || role === 'seed' || (role === 'data' && base))
    return (await inspectVolume(host, path)) ? 'part' : 'none';
  const facts = await inspectDisk(host, path);
  if (!facts) return 'none';
  const { format, backing } = facts.file;
  const fits = format === 'qcow2' && backing === base?.path && (base || facts.capacity === size);
  if (fits) return facts.file.size > blankImage ? 'whole' : 'part';
  if (backing || facts.file.size >= emptyImage) return 'foreign';
  return format === 'qcow2' || (await isEmptied(host, volume, facts)) ? 'part' : 'foreign';
}

const notOurs = (path: string): Qq2Error =>
  new Qq2Error(Exit.refused, `${path} exists and is not one that qq2 made; rename or remove it`);

/** A plan cannot see into a folder that has no pool yet, so a new clone looks before it claims its volumes. */
export async function assertNamesFree(
  host: Host,
  clone: CloneRef,
  volumes: readonly OwnedVolume[],
): Promise<void> {
  const pending = volumes.filter((volume) => volume.pending);
  const found = await Promise.all(pending.map((volume) => occupant(host, volume)));
  const taken = pending.find((_, index) => found[index] !== 'none');
  const cameBack =
    pending.every(({ role }, index) => role !== 'overlay' || found[index] === 'whole') &&
    !found.includes('foreign');
  if (taken && !cameBack && !(await unless(currentTag(host, clone), 'noDomain'))) throw notOurs(taken.path);
}

/** The tag without its claim on the pending volumes whose names someone else has taken meanwhile. */
export async function withoutForeign(host: Host, tag: Tag): Promise<Tag> {
  const volumes: OwnedVolume[] = [];
  for (const volume of tag.volumes) {
    const doubtful = volume.pending && !tag.discard.includes(volume.path);
    if (!doubtful || (await occupant(host, volume)) !== 'foreign') volumes.push(volume);
  }
  return { ...tag, volumes };
}

/** A fork's data disk is a flat copy of its parent's, so that it stands alone as any other does. */
async function copyDisk(host: Host, fleet: string, path: string, source: string): Promise<Made> {
  if (!(await createVolume(host, path, { format: 'qcow2' }, source))) return undefined;
  await flush(host, fleet, path);
  return 'synced';
}

async function create(
  host: Host,
  fleet: string,
  { role, path, base, size, secret }: OwnedVolume,
): Promise<Made> {
  if (role === 'data' && base) return copyDisk(host, fleet, path, base.path);
  if (role !== 'nvram' || !base)
    return createBlankDisk(host, path, { format: 'qcow2', capacity: size, backing: base, secret });
  if (base.format === 'raw')
    return (await createVolume(host, path, { format: 'raw' }, base.path)) ? 'synced' : undefined;
  // qemu-img would sync the header alone, and a power cut would leave a file that looks whole.
  return writeCopy(host, path, await host.remember(`content ${base.path}`, () => readStart(host, base.path)));
}

async function makeOverRemains(host: Host, fleet: string, volume: OwnedVolume): Promise<Made> {
  const { path } = volume;
  const found = await occupant(host, volume);
  if (found === 'foreign') throw notOurs(path);
  if (found === 'whole') return assertMade(host, path).then(() => 'unsynced');
  await deleteVolume(host, path);
  return create(host, fleet, volume);
}

/** Makes a pending volume, and returns what the tag is to say of it. */
export async function makeVolume(host: Host, fleet: string, volume: OwnedVolume): Promise<OwnedVolume> {
  const made = (await create(host, fleet, volume)) ?? (await makeOverRemains(host, fleet, volume));
  if (!made) throw new Retryable(`${volume.path} is being made by another run`);
  const facts = made === 'unsynced' ? await inspectVolume(host, volume.path) : undefined;
  const base = volume.role === 'data' ? undefined : volume.base;
  return { ...volume, base, pending: false, unsynced: facts?.file.modified };
}

/** Snapshots and a saved state describe the overlays that are about to go. */
async function forgetPast(host: Host, clone: CloneRef): Promise<void> {
  const { virt } = host;
  await kill(host, clone);
  if (await virt.domainHasManagedSaveImage(clone)) await virt.domainManagedSaveRemove(clone);
  for (const snapshot of await virt.domainListAllSnapshots(clone)) {
    const disks = children(find(parse(await virt.domainSnapshotGetXMLDesc(snapshot)), 'disks'), 'disk');
    // A full deletion frees what an internal snapshot holds in the data disks, where libvirt allows it. Of an
    // external one it would merge and delete files, which no plan has shown or checked.
    if (!disks.some(({ attributes }) => attributes.snapshot === 'external'))
      await unlessRefused(virt.domainSnapshotDelete(snapshot));
    await unless(virt.domainSnapshotDelete(snapshot, ['metadataOnly']), 'noDomainSnapshot');
  }
}

/** Does what the tag says is left to do, and records that it is done. */
export async function finish(host: Host, clone: CloneRef, tag: Tag, seed?: Seed): Promise<void> {
  if (!isUnfinished(tag)) return;
  if (tag.phase === 'replacing') await forgetPast(host, clone);
  for (const path of tag.discard) await deleteVolume(host, path);
  const stateFile = tag.discard.includes(tag.stateFile ?? '') ? undefined : tag.stateFile;
  const claim = tag.phase === 'replacing' ? undefined : tag.claim;
  const cleared: Tag = { ...tag, phase: 'live', discard: [], stateFile, claim };
  const pending = tag.volumes.filter((volume) => volume.pending);
  // A new overlay has the name of the old one, so it must be off the list before it exists.
  if (tag.discard.length > 0 && pending.length > 0) await writeTag(host, clone, cleared);
  if (tag.ownerFile && pending.length > 0) await createMarker(host, tag.ownerFile);
  const seedFile = pending.find(({ role }) => role === 'seed');
  // A guest may have booted from the seed that was lost, and then keeps the settings of that one.
  const seeded = seedFile && !seedFile.hollow ? { ...cleared, ...taggedSeed(seed) } : cleared;
  // Before the overlays, so that a clone which is known by those alone has a whole seed.
  if (seedFile) {
    const macs = macsOf((await currentDefinition(host, clone)).domain);
    await writeSeed(host, seeded, macs, seedFile.path, seed ?? { digest: '', sshKeys: [] });
  }
  const volumes: OwnedVolume[] = [];
  for (const volume of tag.volumes)
    volumes.push(
      volume.pending && volume !== seedFile
        ? await makeVolume(host, tag.fleet, volume)
        : { ...volume, pending: false },
    );
  const fork = tag.fork && { ...tag.fork, disks: tag.fork.disks ?? (await untouchedDisks(host, volumes)) };
  await writeTag(host, clone, { ...seeded, volumes, fork });
}

/** Finishes what a killed run left undone, and makes again what a power cut emptied. */
export async function repair(host: Host, clone: CloneRef, seed?: Seed): Promise<void> {
  const found = await currentTag(host, clone);
  const tag = await withEmptiedMarked(host, found);
  if (tag !== found) await writeTag(host, clone, tag);
  await finish(host, clone, tag, seed);
}

export async function grow(host: Host, clone: CloneRef, path: string, size: number): Promise<void> {
  const volume = await volumeAt(host, path);
  if (((await inspectDisk(host, path))?.capacity ?? 0) >= size) return;
  const { domain, tag } = await currentDefinition(host, clone);
  if (!readMachine(domain).disks.some((disk) => disk.path === path)) {
    throw new Qq2Error(
      Exit.refused,
      `${path} is not the file that the guest writes to; merge its external snapshots first`,
    );
  }
  if ((await stateOf(host, clone)) !== 'off') {
    // A disk that waits for a restart to be attached is not QEMU's yet, and is resized as a file.
    const resized = host.virt.domainBlockResize(clone, path, size, ['bytes']).then(() => true);
    if (await unless(resized, 'invalidArg')) return;
  }
  if (tag.volumes.some((one) => one.path === path && one.secret)) {
    // libvirt hands a disk's key to QEMU alone. A guest that is started paused runs no instruction.
    if ((await stateOf(host, clone)) !== 'off')
      throw new Qq2Error(Exit.libvirt, `${path} is encrypted, and grows once it is attached; use --restart`);
    await host.virt.domainCreateWithFlags(clone, ['paused']);
    return host.virt.domainBlockResize(clone, path, size, ['bytes']).finally(() => kill(host, clone));
  }
  await retryOn(host.virt.storageVolResize(volume, size), 'operationInvalid');
}
