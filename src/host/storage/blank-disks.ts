// New qcow2 disks. libvirt runs qemu-img for each, which is most of what a clone costs. Disks that are
// alike begin byte for byte the same, so after the first few, most are written as copies of one of those.
import { posix } from 'node:path';
import type { Host } from '../host.js';
import { refreshPool } from '../observe/refresh.js';
import { poolHolding } from '../resources/pools.js';
import type { VolumeSpec } from '../xml/storage.js';
import { createVolume, deleteVolume, readStart, writeVolume } from './volumes.js';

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

/** Undefined if a file of that name is there already: it is never overwritten. */
export type Made = 'synced' | 'unsynced' | undefined;

/** One such file, by folder. */
const uploadedTo = (host: Host): Promise<Map<string, string>> =>
  host.remember('uploaded to', () => Promise.resolve(new Map<string, string>()));

/** Has the file's pool read again when the run ends. */
export async function noteUpload(host: Host, path: string): Promise<void> {
  (await uploadedTo(host)).set(posix.dirname(path), path);
}

export async function writeCopy(host: Host, path: string, pattern: Buffer): Promise<Made> {
  if (!(await createVolume(host, path, { format: 'raw', capacity: 0 }))) return undefined;
  await noteUpload(host, path);
  await writeVolume(host, path, pattern).catch(async (error: unknown) => {
    await deleteVolume(host, path).catch(() => undefined);
    throw error;
  });
  return 'unsynced';
}

/** Nothing may open the disk before this returns, since it may serve as the pattern. */
export async function createBlankDisk(
  host: Host,
  path: string,
  spec: Omit<VolumeSpec, 'name'>,
): Promise<Made> {
  const byQemuImg = async (): Promise<Made> =>
    (await createVolume(host, path, spec)) ? 'synced' : undefined;
  // Each encrypted disk must have a master key of its own.
  if (spec.secret) return byQemuImg();
  const key = `blank ${posix.dirname(path)} ${spec.capacity} ${spec.backing?.path}`;
  const run = await host.remember(key, () => Promise.resolve<Run>({ making: 0, made: 0 }));
  if (run.pattern && run.making >= keptAtWork) return writeCopy(host, path, run.pattern);

  run.making++;
  const made = await byQemuImg().finally(() => run.making--);
  if (made && ++run.made === copiesFrom) {
    const bytes = await readStart(host, path, largestPattern);
    run.pattern = bytes.length < largestPattern ? bytes : null;
  }
  return made;
}

/** Until it reads a pool again, the daemon lists an upload as the raw file that it was made as. */
export async function settleCopies(host: Host): Promise<void> {
  for (const path of (await uploadedTo(host)).values())
    await refreshPool(host, await poolHolding(host, path), 5);
}
