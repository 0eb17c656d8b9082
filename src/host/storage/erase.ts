import { randomFillSync } from 'node:crypto';
import { streamChunkSize } from '../../libvirt-rpc/index.js';
import type { Erasure } from '../../model/tag.js';
import { retryOn } from '../failures.js';
import type { Host } from '../host.js';
import { refreshPool } from '../observe/refresh.js';
import { poolHolding } from '../resources/pools.js';
import { inspectVolume, volumeAt } from './volumes.js';

async function overwrite(host: Host, path: string, size: number): Promise<void> {
  const stream = await host.virt.storageVolUpload(await volumeAt(host, path), 0, size, []);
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
 * libvirt's wipe writes zeroes and syncs them, but merely truncates a file that has a hole. Shredding
 * first writes noise over the file's whole length, which leaves it none. The wipe must follow, since
 * nothing syncs an upload, and what is unsynced when a file is deleted never reaches the disk.
 */
export function eraseVolume(host: Host, path: string, how: Erasure): Promise<void> {
  // One at a time, because a pool cannot be read afresh during a wipe.
  return host.inTurn('erase', async () => {
    const size = (await inspectVolume(host, path))?.file.size;
    if (!size) return;
    if (how === 'shred') {
      await overwrite(host, path, size);
      // The wipe covers as much as the daemon last saw allocated.
      await refreshPool(host, await poolHolding(host, path), 5);
      await inspectVolume(host, path);
    }
    await retryOn(host.virt.storageVolWipe(await volumeAt(host, path)), 'operationInvalid');
  });
}
