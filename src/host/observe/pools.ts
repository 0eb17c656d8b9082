import { posix } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, LibvirtError, type PoolRef, unless, type VolumeRef } from '../../libvirt-rpc/index.js';
import type { Pool, Volume } from '../../model/state.js';
import type { Host } from '../host.js';
import { readPool, readVolume } from '../xml/storage.js';

/**
 * Has the daemon read a pool's folder again, and says whether it did. It cannot while a volume is
 * being made there, nor for a read-only connection.
 */
export async function refreshPool({ virt }: Host, pool: PoolRef, tries = 1): Promise<boolean> {
  for (let tried = 1; ; tried++) {
    try {
      await virt.storagePoolRefresh(pool);
      return true;
    } catch (error) {
      if (!(error instanceof LibvirtError)) throw error;
      if (tried >= tries || !hasCode(error, 'internalError')) return false;
      await sleep(50 * tried);
    }
  }
}

type ListedPool = Omit<Pool, 'volumes'> & { readonly refs: readonly VolumeRef[] };

export async function listPools(host: Host, refresh: boolean): Promise<ListedPool[]> {
  const { virt } = host;
  if (refresh) {
    const active = await virt.connectListAllStoragePools(['active']);
    await Promise.all(
      active.map(async (ref) => {
        const xml = await unless(virt.storagePoolGetXMLDesc(ref), 'noStoragePool', 'accessDenied');
        if (xml && readPool(xml).directory) await refreshPool(host, ref, 5);
      }),
    );
  }
  const [all, active, autostart] = await Promise.all([
    virt.connectListAllStoragePools(),
    virt.connectListAllStoragePools(['active']),
    virt.connectListAllStoragePools(['autostart']),
  ]);
  const read = async (ref: PoolRef): Promise<ListedPool[]> => {
    const among = (refs: readonly PoolRef[]): boolean => refs.some(({ uuid }) => uuid === ref.uuid);
    const unknown = { directory: true, path: '', capacity: 0, available: 0 };
    let pool: ListedPool = {
      ...ref,
      ...unknown,
      active: among(active),
      autostart: among(autostart),
      refs: [],
    };
    try {
      pool = { ...pool, ...readPool(await virt.storagePoolGetXMLDesc(ref)) };
      return [
        pool.active && pool.directory ? { ...pool, refs: await virt.storagePoolListAllVolumes(ref) } : pool,
      ];
    } catch (error) {
      if (!(error instanceof LibvirtError)) throw error;
      return hasCode(error, 'noStoragePool') ? [] : [{ ...pool, unreadable: error.message }];
    }
  };
  return (await Promise.all(all.map(read))).flat();
}

/** How much to find out about a volume. Both `size` and `all` notice a file that was deleted by hand. */
export type Depth = 'name' | 'size' | 'all';

/** `known` holds, by path, those whose size has been read already. */
export async function readVolumes(
  { virt }: Host,
  { refs, ...pool }: ListedPool,
  depthOf: (path: string) => Depth,
  known?: ReadonlyMap<string, Volume>,
): Promise<Pool> {
  const read = async (ref: VolumeRef): Promise<Volume[]> => {
    const named = { name: ref.name, path: posix.join(pool.path, ref.name) };
    const depth = depthOf(named.path);
    const early = depth === 'size' ? known?.get(named.path) : undefined;
    if (early) return [early];
    try {
      if (depth === 'size') return [{ ...named, ...(await virt.storageVolGetInfo(ref)) }];
      return [depth === 'name' ? named : { ...named, ...readVolume(await virt.storageVolGetXMLDesc(ref)) }];
    } catch (error) {
      if (!(error instanceof LibvirtError)) throw error;
      return hasCode(error, 'noStorageVol') ? [] : [{ ...named, unreadable: error.message }];
    }
  };
  return { ...pool, volumes: (await Promise.all(refs.map(read))).flat() };
}
