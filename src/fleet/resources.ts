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
  return subnet ? { mode, subnet, domain } : fileAt(scope, xml);
}

export function readResources(top: Partial<FleetFile>, scope: Scope): Declared[] {
  const resources: Declared[] = [];
  for (const [name, entry, at] of scope.at('pools').entries(top.pools)) {
    const path = posix.resolve('/', entry.path ?? name);
    const twin = resources.find((one) => one.kind === 'pool' && one.path === path);
    if (twin) at.at('path').fault(`is also the path of pools.${twin.name}; a directory has one pool`);
    resources.push({ kind: 'pool', name, path });
  }
  for (const [name, entry, at] of scope.at('networks').entries(top.networks)) {
    if (name === 'user') at.fault('is the word for user-mode networking; choose another name', 'key');
    const from = readNetwork(entry, at);
    for (const other of resources) {
      if (!(
        'subnet' in from &&
        other.kind === 'network' &&
        'subnet' in other.from &&
        overlap(from.subnet, other.from.subnet)
      ))
        continue;
      at.at('cidr').fault(
        `overlaps ${formatCidr(other.from.subnet)} of networks.${other.name}; choose another range`,
      );
    }
    resources.push({ kind: 'network', name, from });
  }
  for (const [name, entry, at] of scope.at('secrets').entries(top.secrets)) {
    at.exactlyOne(entry, ['env', 'file']);
    resources.push({ kind: 'secret', name, from: entry.env ? { env: entry.env } : fileAt(at, entry.file) });
  }
  for (const [name, entry, at] of scope.at('filters').entries(top.filters)) {
    resources.push({ kind: 'filter', name, from: fileAt(at, entry.xml) });
  }
  return resources;
}
