import { posix } from 'node:path';
import { hasCode, type PoolRef, unless, type VolumeRef } from '../../libvirt-rpc/index.js';
import { messageOf } from '../../model/errors.js';
import { Busy, Retryable, retryOn } from '../failures.js';
import type { Host } from '../host.js';
import { refreshPool } from '../observe/refresh.js';
import { poolHolding } from '../resources/pools.js';
import { readVolume, type VolumeSpec, volumeXml } from '../xml/storage.js';

export type VolumeFacts = ReturnType<typeof readVolume>;
type Spec = Omit<VolumeSpec, 'name'>;

export async function volumeAt(host: Host, path: string): Promise<VolumeRef> {
  return { pool: (await poolHolding(host, path)).name, name: posix.basename(path), key: path };
}

export async function inspectVolume(host: Host, path: string): Promise<VolumeFacts | undefined> {
  const xml = await unless(host.virt.storageVolGetXMLDesc(await volumeAt(host, path)), 'noStorageVol');
  return xml === undefined ? undefined : readVolume(xml);
}

/**
 * For an encrypted volume, qemu-img first times its key derivation. Some versions, such as Debian 12's, give up
 * when that ends within one tick of the clock, which on a fast machine is one time in three.
 */
async function despiteMistiming<T>(create: () => Promise<T>): Promise<T> {
  for (let tries = 1; ; tries++) {
    try {
      return await create();
    } catch (error) {
      if (tries === 30 || !messageOf(error).includes('Unable to get accurate CPU usage')) throw error;
    }
  }
}

/**
 * A copy between two pools locks them in one order as it begins, and in the other as it ends. So two at once can
 * deadlock the daemon's storage driver, until the daemon is killed.
 */
function copyInto(host: Host, pool: PoolRef, xml: string, source: VolumeRef): Promise<VolumeRef> {
  const copy = (): Promise<VolumeRef> => host.virt.storageVolCreateXMLFrom(pool, xml, source);
  return source.pool === pool.name ? copy() : host.inTurn('copy between pools', copy);
}

/** Makes a volume, blank or as a flat copy of `source`. False if there is one already: it is never overwritten. */
export async function createVolume(host: Host, path: string, spec: Spec, source?: string): Promise<boolean> {
  const pool = await poolHolding(host, path);
  const xml = volumeXml({ ...spec, name: posix.basename(path) });
  try {
    if (source === undefined) await despiteMistiming(() => host.virt.storageVolCreateXML(pool, xml));
    else await copyInto(host, pool, xml, await volumeAt(host, source));
    return true;
  } catch (error) {
    if (!hasCode(error, 'storageVolExist', 'operationInvalid', 'internalError')) throw error;
    if (await inspectVolume(host, path)) return false;
    if (hasCode(error, 'internalError')) throw error;
    // The daemon's list and its folder disagree about the file, one way or the other.
    await refreshPool(host, pool);
    throw new Retryable(error);
  }
}

/** Makes a call that libvirt refuses while the volume is being made or copied. */
async function onceIdle<T>(host: Host, path: string, call: (volume: VolumeRef) => Promise<T>): Promise<T> {
  try {
    return await call(await volumeAt(host, path));
  } catch (error) {
    if (!hasCode(error, 'operationInvalid')) throw error;
    // A pool that has stopped gives the same code, and fails this call too.
    await inspectVolume(host, path);
    throw new Busy(error);
  }
}

/** The first bytes of a volume, or with no length all of a small one. */
export async function readStart(host: Host, path: string, length = 0): Promise<Buffer> {
  return (await host.virt.storageVolDownload(await volumeAt(host, path), 0, length)).readAll();
}

/** Writes a few bytes into a volume. They are not on the disk yet when this returns. */
export async function writeVolume(host: Host, path: string, bytes: Uint8Array, offset = 0): Promise<void> {
  const stream = await host.virt.storageVolUpload(await volumeAt(host, path), offset, bytes.length);
  await stream.write(bytes);
  await stream.finish();
}

/** A volume is listed from the moment that its making begins, but can be read only once that has succeeded. */
export async function assertMade(host: Host, path: string): Promise<void> {
  const read = onceIdle(host, path, (volume) => host.virt.storageVolDownload(volume, 0, 1));
  await (await retryOn(read, 'noStorageVol')).readAll();
}

/** A volume that is gone already counts as deleted. One that is still being made is waited for. */
export async function deleteVolume(host: Host, path: string): Promise<void> {
  await unless(
    onceIdle(host, path, (volume) => host.virt.storageVolDelete(volume)),
    'noStorageVol',
  );
}

/** An empty file whose name states a fact. libvirt syncs it. */
export async function createMarker(host: Host, path: string): Promise<void> {
  await createVolume(host, path, { format: 'raw', capacity: 0, mode: '0400' });
}
