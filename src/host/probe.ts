// Files that no pool shows. libvirt reads them only through a pool, so one is made for the moment.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { hasCode, LibvirtError, unless } from '../libvirt-rpc/index.js';
import { ownedUuid } from '../model/names.js';
import type { HostState, VolumeFile } from '../model/state.js';
import { Passing } from './failures.js';
import type { Host } from './host.js';
import { poolXml, readVolume } from './xml/storage.js';

async function probe({ virt }: Host, fleet: string, path: string): Promise<VolumeFile | undefined> {
  // Marked as the fleet's, so that its next apply removes one that a killed run left behind.
  const name = `qq2-probe-${randomUUID().slice(0, 8)}`;
  let pool;
  try {
    pool = await virt.storagePoolCreateXML(
      poolXml(name, ownedUuid(fleet, 'pool', name), posix.dirname(path)),
    );
  } catch (error) {
    // A folder that the daemon cannot open holds no disk that its guests could use.
    if (hasCode(error, 'systemError')) return undefined;
    throw error instanceof LibvirtError && !hasCode(error, 'operationDenied', 'accessDenied')
      ? new Passing(error)
      : error;
  }
  try {
    const xml = await unless(
      virt.storageVolGetXMLDesc({ pool: name, name: posix.basename(path), key: path }),
      'noStorageVol',
    );
    return xml === undefined ? undefined : readVolume(xml).file;
  } finally {
    await virt.storagePoolDestroy(pool);
  }
}

export function pooledFiles({ pools }: HostState): Map<string, VolumeFile> {
  return new Map(
    pools.flatMap(({ volumes }) =>
      volumes.flatMap(({ path, file }) => (file ? [[path, file] as const] : [])),
    ),
  );
}

/** Every file of the state, and every qcow2 disk and backing file that it names but no pool shows. */
export async function probeFiles(
  host: Host,
  fleet: string,
  state: HostState,
): Promise<Map<string, VolumeFile>> {
  const folders = new Set(state.pools.map(({ path }) => path));
  const files = pooledFiles(state);
  const attached = state.domains.flatMap(({ machine }) =>
    machine.disks.filter(({ format, unsupported }) => format === 'qcow2' && !unsupported),
  );
  const queue = new Set([
    ...attached.map(({ path }) => path),
    ...[...files.values()].map(({ backing }) => backing),
  ]);
  for (const path of queue) {
    if (!path?.startsWith('/') || folders.has(posix.dirname(path))) continue;
    const file = await probe(host, fleet, path);
    if (file) files.set(path, file);
    queue.add(file?.backing);
  }
  return files;
}
