// A guest's memory, saved to a file in a pool. libvirt does not tie such a file to its domain, so the tag does.
import { posix } from 'node:path';
import { hasCode, LibvirtError } from '../libvirt-rpc/index.js';
import { Qq2Error } from '../model/errors.js';
import type { Domain } from '../model/state.js';
import type { Tag } from '../model/tag.js';
import { type CloneRef, currentTag, writeTag } from './clone.js';
import type { Host } from './host.js';
import { poolNamed } from './pools.js';
import { createVolume, deleteVolume, inspectVolume } from './volumes.js';
import { readMachine } from './xml/machine.js';
import { findTag } from './xml/tag.js';
import { parse } from './xml/tree.js';

/** libvirt's `VIR_DOMAIN_SHUTOFF`. */
const shutOff = 5;

async function modified(host: Host, path: string): Promise<bigint | undefined> {
  const facts = await inspectVolume(host, path);
  return facts?.file.size ? BigInt(facts.file.modified.replace('.', '')) : undefined;
}

/**
 * Whether the disks are as the saved guest left them. virsh knows nothing of the file and boots the
 * clone afresh; the old memory would then corrupt its file systems.
 */
async function matchesDisks(host: Host, { volumes }: Tag, stateFile: string): Promise<boolean> {
  const saved = await modified(host, stateFile);
  const disks = volumes.filter(({ role }) => role === 'overlay' || role === 'data');
  const times = await Promise.all(disks.map(({ path }) => modified(host, path)));
  return saved !== undefined && times.every((time = 0n) => time <= saved);
}

/** How a clone that libvirt calls off differs from that, if its state file can be restored. */
export async function savedInFile(
  host: Host,
  tag: Tag,
): Promise<Pick<Domain, 'power' | 'inEffect'> | undefined> {
  if (!tag.stateFile || tag.phase !== 'live') return undefined;
  try {
    if (!(await matchesDisks(host, tag, tag.stateFile))) return undefined;
    const root = parse(await host.virt.domainSaveImageGetXMLDesc(tag.stateFile));
    const definition = findTag(root)?.attributes.definition;
    return { power: 'saved', inEffect: { ...readMachine(root), definition } };
  } catch (error) {
    if (!(error instanceof LibvirtError || error instanceof Qq2Error)) throw error;
    // libvirt answers so for a save that was cut short. A file that is only out of sight may be whole.
    return hasCode(error, 'operationFailed') ? undefined : { power: 'saved' };
  }
}

async function dropFile(host: Host, clone: CloneRef, tag: Tag): Promise<void> {
  if (!tag.stateFile) return;
  await deleteVolume(host, tag.stateFile);
  await writeTag(host, clone, { ...tag, stateFile: undefined });
}

export async function saveToFile(host: Host, clone: CloneRef, pool: string): Promise<void> {
  const tag = await currentTag(host, clone);
  if ((await host.virt.domainGetState(clone)) === shutOff && (await savedInFile(host, tag))) return;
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
}

/** Restores a clone that is off from its state file, and says whether it had one that was of use. */
export async function restoreFromFile(host: Host, clone: CloneRef, tag: Tag): Promise<boolean> {
  if (!tag.stateFile) return false;
  const usable = !(await host.virt.domainHasManagedSaveImage(clone)) && (await savedInFile(host, tag));
  if (usable) await host.virt.domainRestoreFlags(tag.stateFile, undefined, ['running']);
  await dropFile(host, clone, tag);
  return Boolean(usable);
}

/** Deletes a saved state, wherever it is kept. */
export async function unsave(host: Host, clone: CloneRef): Promise<void> {
  await dropFile(host, clone, await currentTag(host, clone));
  if (await host.virt.domainHasManagedSaveImage(clone)) await host.virt.domainManagedSaveRemove(clone);
}
