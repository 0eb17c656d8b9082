// Having the daemon read a pool's folder again. One file that it cannot make sense of fails that, and then the
// pool is stopped, or gone if it was transient, and cannot be started while the file is there.
import { randomInt, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode, LibvirtError, type PoolRef, unlessRefused } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { isOwnedUuid, ownedUuid } from '../../model/names.js';
import { command } from '../../model/shell.js';
import { find } from '../../model/xml.js';
import type { Host } from '../host.js';
import { mayBeOwned } from '../resources/ownership.js';
import { parse } from '../xml/parse.js';
import { poolXml, readPool } from '../xml/storage.js';

/** The daemon cannot list a folder. It does not say which file is at fault, and often gives no cause at all. */
export class UnreadableFolder extends Qq2Error {
  constructor(folder: string, cause: LibvirtError) {
    const search = command('find', `${folder}/`, '-maxdepth', '1', '-size', '+8c', '-size', '-512c');
    super(
      Exit.libvirt,
      hasCode(cause, 'systemError')
        ? `${cause.message}; is it mounted?`
        : `libvirt cannot read a file in ${folder} (${cause.message}), as when a qcow2 file is only partly ` +
            `copied; look for it with ${search} on the host, and finish or remove it`,
      { cause },
    );
  }
}

/** It shows the folder of another pool, for a moment. It is no fleet's, so any run removes one that is left. */
export const isTrial = ({ name, uuid }: PoolRef): boolean => isOwnedUuid(uuid, '', 'pool', name);

/** Throws what a refresh would fail with, found out on a pool that nobody will miss. */
async function tryFolder({ virt }: Host, folder: string): Promise<void> {
  for (let tried = 1; ; tried++) {
    const name = `qq2-trial-${randomUUID().slice(0, 8)}`;
    // libvirt refuses a second pool on a folder only if the path is spelt the same, as another run's may be.
    const spelling = folder + '/.'.repeat(randomInt(1, 100));
    try {
      const trial = await virt.storagePoolCreateXML(poolXml(name, ownedUuid('', 'pool', name), spelling));
      return void (await unlessRefused(virt.storagePoolDestroy(trial)));
    } catch (error) {
      // Whoever may not start a pool has only the refresh itself to learn what is in a folder.
      if (hasCode(error, 'operationDenied', 'accessDenied')) return;
      if (!(error instanceof LibvirtError)) throw error;
      if (tried === 10 || !hasCode(error, 'operationFailed')) throw new UnreadableFolder(folder, error);
    }
  }
}

/** Others come to rely on a pool called `default`. */
const isShared = ({ name, uuid }: PoolRef, fleet?: string): boolean =>
  name === 'default' || !(fleet === undefined ? mayBeOwned(uuid) : isOwnedUuid(uuid, fleet, 'pool', name));

/**
 * Says whether the daemon read the folder. It cannot while a volume is being made there, nor for a read-only
 * connection. Throws `UnreadableFolder` if it failed, or would have. Only the pools of `fleet` may be stopped;
 * leave it out for a pool that this run's fleet stores in.
 */
export async function refreshPool(host: Host, pool: PoolRef, tries = 1, fleet?: string): Promise<boolean> {
  const { virt } = host;
  const xml = await unlessRefused(virt.storagePoolGetXMLDesc(pool));
  if (!xml || !readPool(xml).directory) return false;
  const folder = find(parse(xml), 'target', 'path')?.text ?? '';
  if (isShared(pool, fleet)) await tryFolder(host, folder);
  for (let tried = 1; ; tried++) {
    try {
      await virt.storagePoolRefresh(pool);
      return true;
    } catch (error) {
      if (!(error instanceof LibvirtError)) throw error;
      if (hasCode(error, 'operationDenied', 'accessDenied', 'operationInvalid', 'noStoragePool'))
        return false;
      // A pool that is busy gives the same code as one that has failed.
      const active = await virt.connectListAllStoragePools(['active']);
      if (!active.some(({ uuid }) => uuid === pool.uuid)) throw new UnreadableFolder(folder, error);
      if (tried >= tries) return false;
      await sleep(50 * tried);
    }
  }
}

/** Refreshes every pool, or `only` those with these UUIDs. Returns, by UUID, why any cannot be read. */
export async function refreshPools(
  host: Host,
  fleet: string,
  only?: readonly string[],
): Promise<Map<string, string>> {
  const active = await host.virt.connectListAllStoragePools(['active']);
  for (const left of only ? [] : active.filter(isTrial))
    await unlessRefused(host.virt.storagePoolDestroy(left));
  const failures = new Map<string, string>();
  const wanted = active.filter((pool) => only?.includes(pool.uuid) ?? !isTrial(pool));
  const refreshing = wanted.map((pool) =>
    refreshPool(host, pool, 5, fleet).catch((error: unknown) => {
      if (!(error instanceof UnreadableFolder)) throw error;
      failures.set(pool.uuid, error.message);
    }),
  );
  await Promise.all(refreshing);
  return failures;
}
