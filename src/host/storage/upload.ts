import { setTimeout as sleep } from 'node:timers/promises';
import type { Stream } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { TransferStage } from '../../model/outcome.js';
import { MiB } from '../../model/units.js';
import type { Host } from '../host.js';
import { refreshPool } from '../observe/refresh.js';
import { poolHolding } from '../resources/pools.js';
import { holdsFor } from '../versions.js';
import { readPool, type VolumeSpec } from '../xml/storage.js';
import { createVolume, deleteVolume, inspectVolume, volumeAt } from './volumes.js';

export type Progress = (done: number, total: number, stage?: TransferStage) => void;

const zeroes = Buffer.alloc(MiB);

/** A new stream costs about as much as sending this many zeroes. */
const worthNewStream = 4 * MiB;

/** Time for the daemon to write what it has been sent. */
const drainMs = 200;

/** Returns a function to call before sending so many bytes, which fails if the pool has no room for them. */
function roomGuard(host: Host, path: string): (bytes: number) => Promise<void> {
  let room = holdsFor(host.client.version, 'failedUploadCrashes') ? undefined : Infinity;
  return async (bytes) => {
    if (room === undefined || room < bytes) {
      if (room !== undefined) await sleep(drainMs);
      const pool = await poolHolding(host, path);
      const isFresh = await refreshPool(host, pool);
      room = readPool(await host.virt.storagePoolGetXMLDesc(pool)).available;
      if (room < bytes && isFresh)
        throw new Qq2Error(Exit.libvirt, `pool ${pool.name} is full; free some space in ${pool.path}`);
    }
    room -= bytes;
  };
}

/** Sends bytes into a new volume, without their runs of zeroes. A chunk may be reused once the next is asked for. */
export async function uploadChunks(
  host: Host,
  path: string,
  { format, size, mode }: Pick<VolumeSpec, 'format' | 'mode'> & { readonly size: number },
  chunks: AsyncIterable<Buffer>,
  progress: Progress,
): Promise<void> {
  await deleteVolume(host, path);
  // The daemon may not look at the file again before it is used, so it is told the format now.
  await createVolume(host, path, { format, mode, capacity: format === 'raw' ? size : 512 });
  const sparse = !holdsFor(host.client.version, 'holesStall');
  const openAt = async (offset: number): Promise<Stream> =>
    host.virt.storageVolUpload(await volumeAt(host, path), offset, 0, sparse ? ['sparseStream'] : []);
  const makeSureOfRoom = roomGuard(host, path);
  let stream = await openAt(0);

  async function skip(hole: number, end: number): Promise<void> {
    if (sparse) return stream.skip(hole);
    if (hole < worthNewStream) return stream.write(Buffer.alloc(hole));
    await stream.finish();
    stream = await openAt(end);
  }

  let [done, hole] = [0, 0];
  try {
    for await (const chunk of chunks) {
      // A new qcow2 volume is not blank at its start, and the file's last bytes give it its length.
      const skippable = done >= MiB && done + chunk.length < size;
      if (skippable && chunk.equals(zeroes.subarray(0, chunk.length))) hole += chunk.length;
      else {
        if (hole > 0) await skip(hole, done);
        hole = 0;
        await makeSureOfRoom(chunk.length);
        await stream.write(chunk);
      }
      progress((done += chunk.length), size);
    }
    await stream.finish();
  } catch (error) {
    await stream.abort();
    throw error;
  }
  // The daemon writes in a thread of its own, and may confirm the end before that has failed at the last pieces.
  const length = (await inspectVolume(host, path))?.file.size ?? 0;
  if (length < done) {
    const cause = `only ${length} of ${done} bytes reached ${path}, most likely since its pool is full`;
    throw new Qq2Error(Exit.libvirt, `${cause}; free some space there`);
  }
}
