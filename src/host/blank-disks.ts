// New qcow2 disks. libvirt runs qemu-img for each, which is most of what a clone costs. Disks that are
// alike begin byte for byte the same, so after the first few, most are written as copies of one of those.
import { posix } from 'node:path';
import type { Host } from './host.js';
import { refreshPool } from './observe-pools.js';
import { poolHolding } from './pools.js';
import { createVolume, deleteVolume, volumeAt } from './volumes.js';
import type { VolumeSpec } from './xml/storage.js';

const copiesFrom = 3;
const largestPattern = 2 ** 20;
/**
 * After each upload the daemon reads the whole pool again, unless a volume is being made there. Always
 * keeping a qemu-img at work spares it that, and the run a cost that grows with the square of its size.
 */
const keptAtWork = 1;

interface Run {
  making: number;
  made: number;
  /** Null once it is known to be too large to be worth it. */
  pattern?: Buffer | null;
}

const copiedInto = (host: Host): Promise<Set<string>> =>
  host.remember('copied into', () => Promise.resolve(new Set()));

async function writeCopy(host: Host, path: string, pattern: Buffer): Promise<boolean> {
  if (!(await createVolume(host, path, { format: 'raw', capacity: 0 }))) return false;
  (await copiedInto(host)).add(posix.dirname(path));
  try {
    const stream = await host.virt.storageVolUpload(await volumeAt(host, path), 0, pattern.length);
    await stream.write(pattern);
    await stream.finish();
  } catch (error) {
    await deleteVolume(host, path).catch(() => undefined);
    throw error;
  }
  return true;
}

/** As `createVolume`. Nothing may open the disk before this returns, since it may serve as the pattern. */
export async function createBlankDisk(
  host: Host,
  path: string,
  spec: Omit<VolumeSpec, 'name'>,
): Promise<boolean> {
  // Each encrypted disk must have a master key of its own.
  if (spec.secret) return createVolume(host, path, spec);
  const key = `blank ${posix.dirname(path)} ${spec.capacity} ${spec.backing?.path}`;
  const run = await host.remember(key, () => Promise.resolve<Run>({ making: 0, made: 0 }));
  if (run.pattern && run.making >= keptAtWork) return writeCopy(host, path, run.pattern);

  run.making++;
  const made = await createVolume(host, path, spec).finally(() => run.making--);
  if (made && ++run.made === copiesFrom) {
    const bytes = await (
      await host.virt.storageVolDownload(await volumeAt(host, path), 0, largestPattern)
    ).readAll();
    run.pattern = bytes.length < largestPattern ? bytes : null;
  }
  return made;
}

/** Until it reads a pool again, the daemon lists a copy as the empty raw file that it was made as. */
export async function settleCopies(host: Host): Promise<void> {
  for (const folder of await copiedInto(host))
    await refreshPool(host, await poolHolding(host, `${folder}/file`), 5);
}
