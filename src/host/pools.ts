import { posix } from 'node:path';
import { LibvirtError, type PoolRef, unless } from '../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { isOwnedUuid, ownedUuid, parseBaseName } from '../model/names.js';
import type { PoolSpec } from '../model/steps.js';
import { passingOn } from './failures.js';
import type { Host } from './host.js';
import { listPools } from './observe-pools.js';
import { poolXml, readPool } from './xml/storage.js';
import { el, serialize } from './xml/tree.js';

export interface OpenPool extends PoolRef {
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
      `no active pool shows ${folder}; \`virsh pool-list --all\` lists the pools`,
    );
  });
}

/** The only call that tells a client the daemon's environment is the one that prints QEMU's command line. */
async function daemonHome({ virt }: Host): Promise<string> {
  const os = el('os', {}, el('type', { arch: 'x86_64' }, 'hvm'));
  const probe = el('domain', { type: 'qemu' }, el('name', {}, 'qq2'), el('memory', {}, '65536'), os);
  const command = await virt.connectDomainXMLToNative('qemu-argv', serialize(probe));
  const [, quoted, bare] = /(?:^|\s)HOME=(?:'((?:[^']|'\\'')+)'|(\S+))/.exec(command) ?? [];
  const home = quoted?.replaceAll("'\\''", "'") ?? bare;
  if (home?.startsWith('/')) return home;
  throw new Qq2Error(Exit.libvirt, 'the daemon has no home folder for a pool; set `storage` to a directory');
}

/** Defines and starts a pool, and leaves none behind if its folder cannot be used. */
export async function providePool(host: Host, fleet: string, spec: PoolSpec): Promise<void> {
  const { virt } = host;
  const existing = await unless(virt.storagePoolLookupByName(spec.name), 'noStoragePool');
  if (existing && !isOwnedUuid(existing.uuid, fleet, 'pool', spec.name)) {
    throw new Qq2Error(Exit.refused, `someone else has just made a pool named ${spec.name}; plan again`);
  }
  const path = spec.path.startsWith('~') ? posix.join(await daemonHome(host), spec.path.slice(1)) : spec.path;
  const pool =
    existing ??
    (await virt.storagePoolDefineXML(poolXml(spec.name, ownedUuid(fleet, 'pool', spec.name), path)));
  try {
    await virt.storagePoolSetAutostart(pool, true);
    if ((await virt.connectListAllStoragePools(['active'])).some(({ uuid }) => uuid === pool.uuid)) return;
    // Building a pool resets the mode of a folder that exists, so that is only the second resort.
    await virt.storagePoolCreate(pool).catch(async (error: unknown) => {
      if (!spec.build || !(error instanceof LibvirtError)) throw error;
      await virt.storagePoolBuild(pool);
      await virt.storagePoolCreate(pool);
    });
  } catch (error) {
    if (!(error instanceof LibvirtError)) throw error;
    if (!existing) await virt.storagePoolUndefine(pool);
    const code = spec.build ? Exit.libvirt : Exit.source;
    throw new Qq2Error(code, `the daemon cannot use the folder ${path}: ${error.message}`, { cause: error });
  }
}

/** Takes a pool out of libvirt. Its folder and files stay. */
export async function withdrawPool(
  { virt }: Host,
  fleet: string,
  { name }: PoolSpec,
): Promise<string | void> {
  const pool = await unless(virt.storagePoolLookupByName(name), 'noStoragePool');
  if (!pool || !isOwnedUuid(pool.uuid, fleet, 'pool', name)) return;
  const volumes = await unless(virt.storagePoolListAllVolumes(pool), 'operationInvalid');
  if (volumes?.some((volume) => parseBaseName(volume.name))) return 'kept, because it still holds a base';
  await unless(passingOn(virt.storagePoolDestroy(pool), 'internalError'), 'operationInvalid');
  await unless(virt.storagePoolUndefine(pool), 'noStoragePool');
}
