// Overwriting what a clone has on the host's device, before it is deleted.
import { randomFillSync } from 'node:crypto';
import { posix } from 'node:path';
import { unless } from '../../libvirt-rpc/errors.js';
import type { PoolRef, VolumeRef } from '../../libvirt-rpc/generated/remote.js';
import { streamChunkSize } from '../../libvirt-rpc/stream.js';
import { retryOn } from '../failures.js';
import { Host } from '../host.js';
import { listPools } from '../observe/pools.js';
import { refreshPool } from '../observe/refresh.js';
import { poolHolding } from '../resources/pools.js';
import { readVolume } from '../xml/storage.js';
import { withPoolOn } from './probe.js';

async function overwrite(host: Host, volume: VolumeRef, size: number): Promise<void> {
  const stream = await host.virt.storageVolUpload(volume, 0, size, []);
  const noise = Buffer.allocUnsafe(streamChunkSize);
  try {
    for (let at = 0; at < size; at += noise.length)
      await stream.write(randomFillSync(noise).subarray(0, size - at));
    await stream.finish();
  } catch (error) {
    await stream.abort();
    throw error;
  }
}

/**
 * libvirt's wipe writes zeroes and syncs them, but merely truncates a file that has a hole, as most disks do. So
 * noise is first written over the file's whole length, which leaves it none. The wipe must follow, since
 * nothing syncs an upload, and what is unsynced when a file is deleted never reaches the disk.
 */
async function eraseIn(host: Host, pool: PoolRef, path: string): Promise<void> {
  const { virt } = host;
  const volume = { pool: pool.name, name: posix.basename(path), key: path };
  const lengthNow = async (): Promise<number | undefined> => {
    const xml = await unless(virt.storageVolGetXMLDesc(volume), 'noStorageVol');
    return xml === undefined ? undefined : readVolume(xml).file.size;
  };
  const size = await lengthNow();
  if (!size) return;
  await overwrite(host, volume, size);
  // The wipe covers as much as the daemon last saw allocated.
  await refreshPool(host, pool, 5);
  await lengthNow();
  await retryOn(virt.storageVolWipe(volume), 'operationInvalid');
}

/** One at a time, because a pool cannot be read afresh during a wipe. */
export function eraseVolume(host: Host, path: string): Promise<void> {
  return host.inTurn('erase', async () => eraseIn(host, await poolHolding(host, path), path));
}

/** Erases files that libvirt keeps in folders of its own. Those that do not exist are passed over. */
export async function eraseOutsidePools(host: Host, fleet: string, paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    const folder = posix.dirname(path);
    // In turn with collections, whose momentary pools would take the folder.
    await host.inTurn('collect', async () => {
      const pool = (await listPools(host, false)).find((one) => one.path === folder);
      if (!pool) return withPoolOn(host, fleet, folder, (made) => eraseIn(host, made, path));
      await refreshPool(host, pool, 5);
      await eraseIn(host, pool, path);
    });
  }
}
