// The one way in which a base is made. Its content is on the disk before the marker that vouches for it.
import { unless } from '../../libvirt-rpc/index.js';
import { type BaseFile, besideBase } from '../../model/names.js';
import { Retryable } from '../failures.js';
import type { Host } from '../host.js';
import { refreshPool } from '../observe/refresh.js';
import { poolHolding } from '../resources/pools.js';
import type { VolumeSpec } from '../xml/storage.js';
import { flush, flushBase } from './flush.js';
import { createMarker, createVolume, deleteVolume, inspectVolume, volumeAt } from './volumes.js';

interface NewBase {
  readonly fleet: string;
  readonly path: string;
  /** It exists nowhere else, and is never collected. */
  readonly kept?: boolean;
  /** It is whole, and only its marker is missing. */
  readonly trusted?: boolean;
}

export interface Filling {
  /** Where to put content that is not on the host yet. */
  readonly upload: string;
  /** Makes the base as a flat copy of this volume. */
  readonly copyFrom: (source: string) => Promise<void>;
  /** Has `send` make the base, as a qcow2 file of this capacity. */
  readonly write: (
    capacity: number,
    send: (base: { path: string; mode: VolumeSpec['mode'] }) => Promise<void>,
  ) => Promise<void>;
}

/** A power cut under a release that did not sync can have left a marker beside a file of zeroes. */
async function isWhole(host: Host, { path, trusted }: NewBase): Promise<boolean> {
  const format = (await inspectVolume(host, path))?.file.format;
  if (!format || (path.endsWith('.qcow2') && format !== 'qcow2')) return false;
  return trusted || (await inspectVolume(host, besideBase(path, 'sealed-v1'))) !== undefined;
}

/** Only a daemon that is root on that file system can fill and sync a read-only file, and none can change a mode. */
async function writesReadOnly(host: Host, marker: string): Promise<boolean> {
  const resized = host.virt.storageVolResize(await volumeAt(host, marker), 1).then(() => true);
  return (await unless(resized, 'systemError')) ?? false;
}

async function copy(host: Host, { fleet, path }: NewBase, source: string, readOnly: boolean): Promise<void> {
  const isDisk = path.endsWith('.qcow2');
  const format = isDisk || (await inspectVolume(host, source))?.file.format === 'qcow2' ? 'qcow2' : 'raw';
  // NVRAM must keep its exact size, so as qcow2 it is synced by QEMU, whose user has to write to it.
  const byQemu = !isDisk && format === 'qcow2';
  if (!(await createVolume(host, path, { format, mode: readOnly && !byQemu ? '0400' : '0600' }, source)))
    throw new Retryable(`${path} is being made by another run`);
  // libvirt itself syncs a copy from raw to raw.
  if (format === 'qcow2') await (byQemu ? flush(host, fleet, path) : flushBase(host, path));
}

/** libvirt 7.0 keeps a file that qemu-img failed to make, and does not list it. */
async function bringToLight(host: Host, path: string): Promise<void> {
  if (!(await inspectVolume(host, path))) await refreshPool(host, await poolHolding(host, path));
}

/**
 * Has `fill` make a base, unless it is whole already, and says whether it did. A marker stands beside it
 * throughout, as proof of whose it is.
 */
export async function sealBase(
  host: Host,
  base: NewBase,
  fill: (filling: Filling) => Promise<void>,
): Promise<boolean> {
  const { path, kept } = base;
  const beside = (file: BaseFile): string => besideBase(path, file);
  const upload = beside('upload');
  const wasWhole = await isWhole(host, base);
  if (!wasWhole) {
    for (const stale of [path, beside('sealed-v1'), upload]) await deleteVolume(host, stale);
    try {
      await createMarker(host, upload);
      const readOnly = await writesReadOnly(host, upload);
      await fill({
        upload,
        copyFrom: (source) => copy(host, base, source, readOnly),
        async write(capacity, send) {
          await send({ path, mode: readOnly ? '0400' : '0600' }).catch(async (error: unknown) => {
            await bringToLight(host, path).catch(() => undefined);
            throw error;
          });
          await flushBase(host, path, capacity);
        },
      });
    } catch (error) {
      // Mostly the pool is full, and others need the room. If this fails too, the next apply cleans up.
      await deleteVolume(host, path)
        .then(() => deleteVolume(host, upload))
        .catch(() => undefined);
      throw error;
    }
  }
  // In this order, so that a base which can be used is never one that an apply would collect.
  if (kept) {
    await createMarker(host, beside('kept'));
    await deleteVolume(host, upload);
  }
  await createMarker(host, beside('sealed-v1'));
  if (!kept) await deleteVolume(host, upload);
  return !wasWhole;
}

/** A base counts as modified if it is newer than its markers, so a new marker accepts it as it is. */
export async function vouchFor(host: Host, path: string): Promise<void> {
  await deleteVolume(host, besideBase(path, 'accepted'));
  await createMarker(host, besideBase(path, 'accepted'));
}
