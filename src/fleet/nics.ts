// The entries of a template's `networks`.
import { holds, parseAddress, parseCidr, prefixOf } from '../model/ipv4.js';
import type { Nic, StaticAddress } from '../model/nics.js';
import { isIP } from 'node:net';
import type { NicEntry } from './generated/fleet-file.js';
import { places } from './numbered.js';
import { defined, type Scope } from './scope.js';

function readStatic({ address = '', gateway, dns }: NicEntry, scope: Scope): StaticAddress | undefined {
  const subnet = parseCidr(address);
  if (!subnet || prefixOf(subnet) > 30)
    return scope
      .at('address')
      .fault(`is "${address}"; on a bridge, write it with a prefix of up to 30, as in 192.0.2.10/24`);
  if (gateway !== undefined && !holds(subnet, parseAddress(gateway) ?? -1))
    scope
      .at('gateway')
      .fault(`is "${gateway}", which is not in the range of ${address}; correct one of them`);
  const servers = dns === undefined ? undefined : [dns].flat();
  const unfit = servers?.find((server) => !isIP(server));
  if (unfit !== undefined) scope.at('dns').fault(`has "${unfit}"; write IP addresses, as in [192.0.2.1]`);
  return { address, ...defined({ gateway, dns: servers }) };
}

function readReserved({ network = '', address = '' }: NicEntry, scope: Scope): number | undefined {
  const at = scope.at('address');
  if (!scope.declared('networks').includes(network))
    return at.fault('needs a network that is declared under "networks", since qq2 changes no other');
  if (address.includes('/')) return at.fault(`is "${address}"; the network has the prefix, so leave it out`);
  return parseAddress(address) ?? at.fault(`is "${address}", which is no IPv4 address`);
}

export function readNic(entry: string | NicEntry, scope: Scope): Nic {
  if (entry === 'user') return { type: 'user', source: '' };
  if (typeof entry === 'string') return { type: 'network', source: entry };
  scope.exactlyOne(entry, ['network', 'bridge']);
  const { bridge, network = '', filter, mac, address } = entry;
  if (network === 'user' && !bridge && (filter ?? address ?? mac))
    scope.at('network').fault('is "user", which takes no address, mac or filter; write it as plain user');
  const keys = scope.document.keys(entry);
  for (const key of bridge && keys.includes('address') ? [] : (['gateway', 'dns'] as const)) {
    if (entry[key]) scope.at(key).fault('goes only with an address on a bridge; take it out', 'key');
  }
  const addressed =
    address && (bridge ? { fixed: readStatic(entry, scope) } : { address: readReserved(entry, scope) });
  const nic = {
    type: bridge ? 'bridge' : 'network',
    source: bridge ?? network,
    ...defined({ filter, mac, ...addressed }),
  };
  places.set(nic, scope);
  return nic;
}
