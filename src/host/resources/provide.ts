import { hasCode, LibvirtError, unless } from '../../libvirt-rpc/index.js';
import type { Resource, ResourceKind } from '../../model/resources.js';
import type { Host } from '../host.js';
import { UnreadableFolder } from '../observe/refresh.js';
import { readPool } from '../xml/storage.js';
import { provideFilter, withdrawFilter } from './filters.js';
import { provideNetwork, withdrawNetwork } from './networks.js';
import { providePool, withdrawPool } from './pools.js';
import { provideSecret, withdrawSecret } from './secrets.js';

export function provide(host: Host, fleet: string, resource: Resource): Promise<string | void> {
  switch (resource.kind) {
    case 'pool':
      return providePool(host, fleet, resource);
    case 'network':
      return provideNetwork(host, fleet, resource);
    case 'secret':
      return provideSecret(host, fleet, resource.name, resource.value);
    case 'filter':
      return provideFilter(host, fleet, resource.name, resource.document);
  }
}

const withdrawals = {
  pool: withdrawPool,
  network: withdrawNetwork,
  secret: withdrawSecret,
  filter: withdrawFilter,
};

export function withdraw(
  host: Host,
  fleet: string,
  kind: ResourceKind,
  name: string,
): Promise<string | void> {
  return withdrawals[kind](host, fleet, name);
}

/** Starts a network or a pool, unless somebody else has since the plan. */
export async function activate({ virt }: Host, kind: 'network' | 'pool', name: string): Promise<void> {
  if (kind === 'pool') {
    const pool = await virt.storagePoolLookupByName(name);
    return unless(virt.storagePoolCreate(pool), 'operationInvalid').catch(async (error: unknown) => {
      if (!(error instanceof LibvirtError && hasCode(error, 'systemError', 'internalError'))) throw error;
      throw new UnreadableFolder(readPool(await virt.storagePoolGetXMLDesc(pool)).path, error);
    });
  }
  const network = await virt.networkLookupByName(name);
  await virt.networkCreate(network).catch(async (error: unknown) => {
    if (!(await virt.networkIsActive(network))) throw error;
  });
}
