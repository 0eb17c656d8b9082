import type { Resource, ResourceKind } from '../model/resources.js';
import { provideFilter, withdrawFilter } from './filters.js';
import type { Host } from './host.js';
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
