import { posix } from 'node:path';
import { formatCidr, overlap, parseCidr, prefixOf, type Span } from '../model/ipv4.js';
import type { Declared, FileRef, SimpleNetwork } from '../model/resources.js';
import type { FleetFile, NetworkEntry } from './generated/fleet-file.js';
import type { Scope } from './scope.js';

const fileAt = (scope: Scope, label = ''): FileRef => ({ path: scope.file(label), label });

function readSubnet(cidr: string, scope: Scope): Span | undefined {
  const subnet = parseCidr(cidr);
  if (!subnet) return scope.fault(`is "${cidr}", which is no IPv4 range; write it like 10.10.0.0/24`);
  if (prefixOf(subnet) < 16 || prefixOf(subnet) > 30)
    return scope.fault(`is "${cidr}"; libvirt's DHCP serves /16 to /30`);
  return formatCidr(subnet) === cidr
    ? subnet
    : scope.fault(`is "${cidr}", which is not the start of its range; did you mean "${formatCidr(subnet)}"?`);
}

function readNetwork(entry: NetworkEntry, scope: Scope): SimpleNetwork | FileRef {
  scope.exactlyOne(entry, ['cidr', 'xml']);
  const { mode = 'nat', cidr, domain, xml } = entry;
  for (const key of xml === undefined ? [] : (['mode', 'domain'] as const)) {
    if (entry[key]) scope.at(key).fault('cannot stand beside "xml"; put it in that file', 'key');
  }
  const subnet = cidr === undefined ? undefined : readSubnet(cidr, scope.at('cidr'));
  return subnet ? { mode, subnet, domain } : fileAt(scope.at('xml'), xml);
}

function readPools({ pools }: Partial<FleetFile>, scope: Scope): Declared[] {
  const names = new Map<string, string>();
  return scope.entries(pools).map(([name, entry, at]) => {
    const path = posix.resolve('/', entry.path ?? name);
    const twin = names.get(path);
    if (twin) at.at('path').fault(`is also the path of pools.${twin}; a directory has one pool`);
    else names.set(path, name);
    return { kind: 'pool', name, path };
  });
}

function readNetworks({ networks }: Partial<FleetFile>, scope: Scope): Declared[] {
  const earlier: { name: string; subnet: Span }[] = [];
  return scope.entries(networks).map(([name, entry, at]) => {
    if (name === 'user') at.fault('is the word for user-mode networking; choose another name', 'key');
    const from = readNetwork(entry, at);
    if ('subnet' in from) {
      const other = earlier.find(({ subnet }) => overlap(subnet, from.subnet));
      if (other)
        at.at('cidr').fault(
          `overlaps ${formatCidr(other.subnet)} of networks.${other.name}; choose another range`,
        );
      earlier.push({ name, subnet: from.subnet });
    }
    return { kind: 'network', name, from };
  });
}

function readSecrets({ secrets }: Partial<FleetFile>, scope: Scope): Declared[] {
  return scope.entries(secrets).map(([name, entry, at]) => {
    at.exactlyOne(entry, ['env', 'file']);
    return { kind: 'secret', name, from: entry.env ? { env: entry.env } : fileAt(at.at('file'), entry.file) };
  });
}

function readFilters({ filters }: Partial<FleetFile>, scope: Scope): Declared[] {
  return scope
    .entries(filters)
    .map(([name, { xml }, at]) => ({ kind: 'filter', name, from: fileAt(at.at('xml'), xml) }));
}

export function readResources(top: Partial<FleetFile>, scope: Scope): Declared[] {
  return [
    ...readPools(top, scope.at('pools')),
    ...readNetworks(top, scope.at('networks')),
    ...readSecrets(top, scope.at('secrets')),
    ...readFilters(top, scope.at('filters')),
  ];
}
