// Files that no pool shows. libvirt reads them only through a pool, so one is made for the moment.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import type { PoolRef } from '../../libvirt-rpc/generated/remote.js';
import { hasCode, LibvirtError, unless } from '../../libvirt-rpc/index.js';
import { ownedUuid } from '../../model/names.js';
import { type HostState, unseenFiles, type VolumeFile } from '../../model/state.js';
import { Retryable } from '../failures.js';
import type { Host } from '../host.js';
import { listPools } from '../observe/pools.js';
import { UnreadableFolder } from '../observe/refresh.js';
import { poolXml, readVolume } from '../xml/storage.js';
import { inspectVolume } from './volumes.js';

/** Runs `work` while a pool shows a folder that has none. Undefined if the daemon cannot open the folder. */
export async function withPoolOn<T>(
  { virt }: Host,
  fleet: string,
  folder: string,
  work: (pool: PoolRef) => Promise<T>,
): Promise<T | undefined> {
  // Marked as the fleet's, so that its next apply removes one that a killed run left behind.
  const name = `qq2-probe-${randomUUID().slice(0, 8)}`;
  let pool: PoolRef;
  try {
    pool = await virt.storagePoolCreateXML(poolXml(name, ownedUuid(fleet, 'pool', name), folder));
  } catch (error) {
    // A folder that the daemon cannot open holds no disk that its guests could use.
    if (hasCode(error, 'systemError')) return undefined;
    if (error instanceof LibvirtError && hasCode(error, 'internalError'))
      throw new UnreadableFolder(folder, error);
    throw error instanceof LibvirtError && !hasCode(error, 'operationDenied', 'accessDenied')
      ? new Retryable(error)
      : error;
  }
  return work(pool).finally(() => virt.storagePoolDestroy(pool));
}

export function probe(host: Host, fleet: string, path: string): Promise<VolumeFile | undefined> {
  return withPoolOn(host, fleet, posix.dirname(path), async (pool) => {
    const volume = { pool: pool.name, name: posix.basename(path), key: path };
    const xml = await unless(host.virt.storageVolGetXMLDesc(volume), 'noStorageVol');
    return xml === undefined ? undefined : readVolume(xml).file;
  });
}

/** A file, whether or not a pool shows it. */
export function readAnyFile(host: Host, fleet: string, path: string): Promise<VolumeFile | undefined> {
  // In turn with collections, whose momentary pools would take its folder.
  return host.inTurn('collect', async () => {
    const pooled = (await listPools(host, false)).some((pool) => pool.path === posix.dirname(path));
    return pooled ? (await inspectVolume(host, path))?.file : probe(host, fleet, path);
  });
}

export function pooledFiles({ pools }: HostState): Map<string, VolumeFile> {
  return new Map(
    pools.flatMap(({ volumes }) =>
      volumes.flatMap(({ path, file }) => (file ? [[path, file] as const] : [])),
    ),
  );
}

/** These files and all that they are backed by, as far as they lie outside the pools' `folders`. */
export async function probeChains(
  host: Host,
  fleet: string,
  paths: readonly string[],
  folders: readonly string[],
  readableOnly = false,
): Promise<Map<string, VolumeFile>> {
  const files = new Map<string, VolumeFile>();
  const queue = new Set<string | undefined>(paths);
  for (const path of queue) {
    if (!path?.startsWith('/') || folders.includes(posix.dirname(path))) continue;
    const file = await probe(host, fleet, path).catch((error: unknown) => {
      if (!(readableOnly && error instanceof UnreadableFolder)) throw error;
      return undefined;
    });
    if (file) files.set(path, file);
    queue.add(file?.backing);
  }
  return files;
}

/**
 * Every file of the state, every disk and backing file that it names but no pool shows, and `more` such.
 * `readableOnly` leaves out a folder that the daemon cannot list, which only those may do who delete nothing.
 */
export async function probeFiles(
  host: Host,
  fleet: string,
  state: HostState,
  { readableOnly, more = [] }: { readonly readableOnly?: boolean; readonly more?: readonly string[] } = {},
): Promise<Map<string, VolumeFile>> {
  const folders = state.pools.map(({ path }) => path);
  return new Map([
    ...pooledFiles(state),
    ...(await probeChains(host, fleet, [...unseenFiles(state), ...more], folders, readableOnly)),
  ]);
}
