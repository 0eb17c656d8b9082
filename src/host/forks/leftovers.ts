import { posix } from 'node:path';
import { unless } from '../../libvirt-rpc/index.js';
import { isOwnedUuid, parentName, parseParentFile } from '../../model/names.js';
import type { Host } from '../host.js';
import { poolNamed } from '../resources/pools.js';
import { deleteVolume } from '../storage/volumes.js';

/** Ends the guest in which a parent booted, and deletes the files that it had. */
export async function clearParent(host: Host, fleet: string, pool: string, id: string): Promise<void> {
  const { virt } = host;
  const name = parentName(fleet, id);
  const domain = await unless(virt.domainLookupByName(name), 'noDomain');
  if (domain && isOwnedUuid(domain.uuid, fleet, 'domain', name))
    await unless(virt.domainDestroy(domain), 'noDomain', 'operationInvalid');
  const storage = await poolNamed(host, pool);
  for (const volume of await virt.storagePoolListAllVolumes(storage)) {
    const owner = parseParentFile(volume.name);
    if (owner?.fleet === fleet && owner.id === id)
      await deleteVolume(host, posix.join(storage.path, volume.name));
  }
}
