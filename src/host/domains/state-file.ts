// A guest's memory, saved to a file in a pool. libvirt does not tie such a file to its domain, so the tag does.
import { posix } from 'node:path';
import { LibvirtError, unless } from '../../libvirt-rpc/index.js';
import { Qq2Error } from '../../model/errors.js';
import type { Domain } from '../../model/state.js';
import type { Tag } from '../../model/tag.js';
import type { Host } from '../host.js';
import { poolNamed } from '../resources/pools.js';
import { flush } from '../storage/flush.js';
import { createVolume, deleteVolume, inspectVolume } from '../storage/volumes.js';
import { readMachine } from '../xml/machine.js';
import { parse } from '../xml/parse.js';
import { findTag } from '../xml/tag.js';
import { type CloneRef, currentTag, writeTag } from './clone.js';

/** libvirt's `VIR_DOMAIN_SHUTOFF`. */
const shutOff = 5;

async function modified(host: Host, path: string): Promise<bigint | undefined> {
  const facts = await inspectVolume(host, path);
  return facts?.file.size ? BigInt(facts.file.modified.replace('.', '')) : undefined;
}

/**
 * What the guest in the tag's state file runs with, if the file is whole and its disks are as it left them.
 * virsh knows nothing of the file, and will boot or snapshot the clone; the old memory would then corrupt it.
 */
async function restorable(host: Host, tag: Tag): Promise<Domain['inEffect']> {
  const { stateFile, uuid, phase } = tag;
  const savedAt = stateFile && phase === 'live' ? await modified(host, stateFile) : undefined;
  // libvirt answers so for a save that was cut short.
  const xml =
    stateFile && savedAt && (await unless(host.virt.domainSaveImageGetXMLDesc(stateFile), 'operationFailed'));
  if (!xml) return undefined;
  const root = parse(xml);
  const saved = readMachine(root);
  const now = readMachine(parse(await host.virt.domainGetXMLDesc({ name: '', uuid, id: -1 }, ['inactive'])));
  for (const { role, slot, path: own } of tag.volumes) {
    if (role !== 'overlay' && role !== 'data') continue;
    const [path, present] = [saved, now].map(
      ({ disks }) => disks.find(({ target, serial }) => (role === 'data' ? serial : target) === slot)?.path,
    );
    // A disk that waits for a restart is not the saved guest's yet.
    if (path === undefined) continue;
    if ((present ?? own) !== path || ((await modified(host, path)) ?? 0n) > savedAt) return undefined;
  }
  return { ...saved, definition: findTag(root)?.attributes.definition };
}

/** How a clone that libvirt calls off differs from that, if it has a state file. */
export async function savedInFile(
  host: Host,
  tag: Tag,
): Promise<Pick<Domain, 'power' | 'inEffect'> | undefined> {
  try {
    const inEffect = await restorable(host, tag);
    return inEffect && { power: 'saved', inEffect };
  } catch (error) {
    if (!(error instanceof LibvirtError || error instanceof Qq2Error)) throw error;
    // A file that is out of sight, as on a read-only connection, may well be whole.
    return { power: 'saved' };
  }
}

async function dropFile(host: Host, clone: CloneRef, tag: Tag): Promise<void> {
  if (!tag.stateFile) return;
  await deleteVolume(host, tag.stateFile);
  await writeTag(host, clone, { ...tag, stateFile: undefined });
}

export async function saveToFile(host: Host, clone: CloneRef, pool: string): Promise<void> {
  const tag = await currentTag(host, clone);
  if ((await host.virt.domainGetState(clone)).state === shutOff && (await savedInFile(host, tag))) return;
  await dropFile(host, clone, tag);
  const { path: folder } = await poolNamed(host, pool);
  const stateFile = posix.join(folder, `${clone.name}.${clone.uuid.slice(0, 8)}.save`);
  await writeTag(host, clone, { ...tag, stateFile });
  // Made as a volume first, so that the pool shows it whenever this run ends.
  await createVolume(host, stateFile, { format: 'raw', capacity: 0 });
  await host.virt.domainSaveFlags(clone, stateFile, undefined, ['running']).catch(async (error: unknown) => {
    if (error instanceof LibvirtError) await dropFile(host, clone, { ...tag, stateFile });
    throw error;
  });
  // libvirt syncs the memory, but not the header in which it then marks the file complete.
  await flush(host, clone.fleet, stateFile);
}

/** Restores a clone that is off from its state file, and says whether it had one that was of use. */
export async function restoreFromFile(host: Host, clone: CloneRef, tag: Tag): Promise<boolean> {
  if (!tag.stateFile) return false;
  const usable = !(await host.virt.domainHasManagedSaveImage(clone)) && (await restorable(host, tag));
  if (usable) await host.virt.domainRestoreFlags(tag.stateFile, undefined, ['running']);
  await dropFile(host, clone, tag);
  return Boolean(usable);
}

/** Deletes a saved state, wherever it is kept. */
export async function unsave(host: Host, clone: CloneRef): Promise<void> {
  await dropFile(host, clone, await currentTag(host, clone));
  if (await host.virt.domainHasManagedSaveImage(clone)) await host.virt.domainManagedSaveRemove(clone);
}
