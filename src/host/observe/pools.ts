import { posix } from 'node:path';
import { hasCode, LibvirtError, type PoolRef, type VolumeRef } from '../../libvirt-rpc/index.js';
import type { Pool, Volume } from '../../model/state.js';
import type { Host } from '../host.js';
import { readPool, readVolume } from '../xml/storage.js';
import { isTrial, refreshPools } from './refresh.js';

type ListedPool = Omit<Pool, 'volumes'> & { readonly refs: readonly VolumeRef[] };

/** A pool that could not be refreshed is `unreadable`, and keeps the list that it had. */
export async function listPools(
  host: Host,
  refresh: boolean | readonly string[],
  fleet = '',
): Promise<ListedPool[]> {
  const { virt } = host;
  const failures = refresh
    ? await refreshPools(host, fleet, refresh === true ? undefined : refresh)
    : undefined;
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
      ...(failures?.has(ref.uuid) && { unreadable: failures.get(ref.uuid) }),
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
  return (await Promise.all(all.filter((ref) => !isTrial(ref)).map(read))).flat();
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
