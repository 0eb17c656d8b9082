import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { hasCode, LibvirtError, type PoolRef, unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { ownedUuid, parseBaseName } from '../../model/names.js';
import type { PoolSpec } from '../../model/resources.js';
import { virsh } from '../../model/shell.js';
import { retryOn } from '../failures.js';
import type { Host } from '../host.js';
import { listPools } from '../observe/pools.js';
import { UnreadableFolder } from '../observe/refresh.js';
import { qemuCommandLine } from '../qemu-command.js';
import { poolXml, readPool } from '../xml/storage.js';
import { ownedOrNone } from './ownership.js';

interface OpenPool extends PoolRef {
  readonly path: string;
}

export function poolNamed(host: Host, name: string): Promise<OpenPool> {
  return host.remember(`pool ${name}`, async () => {
    const ref = await host.virt.storagePoolLookupByName(name);
    return { ...ref, path: readPool(await host.virt.storagePoolGetXMLDesc(ref)).path };
  });
}

/** The active pool that a file is, or would be, in. */
export function poolHolding(host: Host, file: string): Promise<OpenPool> {
  const folder = posix.dirname(file);
  return host.remember(`folder ${folder}`, async () => {
    const pool = (await listPools(host, false)).find(({ path, directory }) => directory && path === folder);
    if (pool?.active) return { name: pool.name, uuid: pool.uuid, path: pool.path };
    throw new Qq2Error(
      Exit.libvirt,
      `no active pool shows ${folder}; ${virsh(host.target.uri, 'pool-list', '--all')} lists the pools`,
    );
  });
}

async function daemonHome(host: Host): Promise<string> {
  const command = await qemuCommandLine(host);
  const [, quoted, bare] = /(?:^|\s)HOME=(?:'((?:[^']|'\\'')+)'|(\S+))/.exec(command) ?? [];
  const home = quoted?.replaceAll("'\\''", "'") ?? bare;
  if (home?.startsWith('/')) return home;
  throw new Qq2Error(Exit.libvirt, 'the daemon has no home folder for a pool; set `storage` to a directory');
}

/** One digit of a pool's UUID says whether qq2 made its folder, and so may take that away again. */
const madeFolderAt = 19;

async function definePool(
  { virt }: Host,
  fleet: string,
  name: string,
  path: string,
  makesFolder: boolean,
): Promise<PoolRef> {
  const random = randomUUID();
  const marked = random.slice(0, madeFolderAt) + (makesFolder ? 'b' : '8') + random.slice(madeFolderAt + 1);
  return virt.storagePoolDefineXML(poolXml(name, ownedUuid(fleet, 'pool', name, marked), path));
}

/** Returns why the pool did not start, if it did not. */
async function startPool({ virt }: Host, pool: PoolRef, build: boolean): Promise<LibvirtError | undefined> {
  try {
    if (build) await virt.storagePoolBuild(pool);
    await virt.storagePoolSetAutostart(pool, true);
    await unless(virt.storagePoolCreate(pool), 'operationInvalid');
    return undefined;
  } catch (error) {
    if (error instanceof LibvirtError) return error;
    throw error;
  }
}

/** Defines and starts a pool, and leaves no new one behind if its folder cannot be used. */
export async function providePool(host: Host, fleet: string, spec: PoolSpec): Promise<string | void> {
  const { virt } = host;
  const { name, missing } = spec;
  const path = spec.path.startsWith('~') ? posix.join(await daemonHome(host), spec.path.slice(1)) : spec.path;
  let existing = ownedOrNone(
    await unless(virt.storagePoolLookupByName(name), 'noStoragePool'),
    fleet,
    'pool',
  );
  if (existing && readPool(await virt.storagePoolGetXMLDesc(existing)).path !== path) {
    await withdrawPool(host, fleet, name);
    host.forget(`pool ${name}`);
    existing = undefined;
  }
  let pool = existing ?? (await definePool(host, fleet, name, path, false));
  let failure = await startPool(host, pool, false);
  // The folder is there, so it is neither to be made nor to be given up.
  if (failure && hasCode(failure, 'internalError')) {
    if (!existing) await virt.storagePoolUndefine(pool);
    throw new UnreadableFolder(path, failure);
  }
  // Building a pool resets the mode of a folder that exists, so that is only the second resort.
  if (failure && missing === 'make') {
    await virt.storagePoolUndefine(pool);
    pool = await definePool(host, fleet, name, path, true);
    failure = await startPool(host, pool, true);
  }
  if (!failure) return;
  if (!existing || missing !== 'fail') await virt.storagePoolUndefine(pool);
  if (missing === 'withdraw') return 'removed, since its folder is gone';
  const code = missing === 'fail' && !existing ? Exit.source : Exit.libvirt;
  throw new Qq2Error(
    code,
    `the daemon cannot use the folder ${path}: ${failure.message}${existing ? '; is it mounted?' : ''}`,
    { cause: failure },
  );
}

/** Takes a pool out of libvirt. No file goes with it, and its folder only if qq2 made it and it is empty. */
export async function withdrawPool({ virt }: Host, fleet: string, name: string): Promise<string | void> {
  const pool = ownedOrNone(await unless(virt.storagePoolLookupByName(name), 'noStoragePool'), fleet, 'pool');
  if (!pool) return;
  const volumes = await unless(virt.storagePoolListAllVolumes(pool), 'operationInvalid');
  if (volumes?.some((volume) => parseBaseName(volume.name))) return 'kept, because it still holds a base';
  await unless(retryOn(virt.storagePoolDestroy(pool), 'internalError'), 'operationInvalid');
  // For a directory pool this is rmdir, which leaves a folder that holds anything.
  if (pool.uuid[madeFolderAt] === 'b' && volumes?.length === 0)
    await unless(virt.storagePoolDelete(pool), 'systemError', 'noStoragePool');
  await unless(virt.storagePoolUndefine(pool), 'noStoragePool');
}
