import { posix } from 'node:path';
import { hasCode, unless, type VolumeRef } from '../libvirt-rpc/index.js';
import { Passing, passingOn } from './failures.js';
import type { Host } from './host.js';
import { refreshPool } from './observe-pools.js';
import { poolHolding } from './pools.js';
import { readVolume, type VolumeSpec, volumeXml } from './xml/storage.js';

export type VolumeFacts = ReturnType<typeof readVolume>;
type Spec = Omit<VolumeSpec, 'name'>;

export async function volumeAt(host: Host, path: string): Promise<VolumeRef> {
  return { pool: (await poolHolding(host, path)).name, name: posix.basename(path), key: path };
}

export async function inspectVolume(host: Host, path: string): Promise<VolumeFacts | undefined> {
  const xml = await unless(host.virt.storageVolGetXMLDesc(await volumeAt(host, path)), 'noStorageVol');
  return xml === undefined ? undefined : readVolume(xml);
}

/** Makes a volume, blank or as a flat copy of `source`. False if there is one already: it is never overwritten. */
export async function createVolume(host: Host, path: string, spec: Spec, source?: string): Promise<boolean> {
  const pool = await poolHolding(host, path);
  const xml = volumeXml({ ...spec, name: posix.basename(path) });
  try {
    if (source === undefined) await host.virt.storageVolCreateXML(pool, xml);
    else await host.virt.storageVolCreateXMLFrom(pool, xml, await volumeAt(host, source));
    return true;
  } catch (error) {
    if (!hasCode(error, 'storageVolExist', 'operationInvalid', 'internalError')) throw error;
    if (await inspectVolume(host, path)) return false;
    if (hasCode(error, 'internalError')) throw error;
    // The daemon's list and its folder disagree about the file, one way or the other.
    await refreshPool(host, pool);
    throw new Passing(error);
  }
}

/** A volume that is gone already counts as deleted. One that is still being made is waited for. */
export async function deleteVolume(host: Host, path: string): Promise<void> {
  await unless(
    passingOn(host.virt.storageVolDelete(await volumeAt(host, path)), 'operationInvalid'),
    'noStorageVol',
  );
}

/** An empty file whose name states a fact. */
export async function createMarker(host: Host, path: string): Promise<void> {
  await createVolume(host, path, { format: 'raw', capacity: 0, readOnly: true });
}
