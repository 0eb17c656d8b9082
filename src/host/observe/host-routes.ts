// The address ranges that a host uses itself.
import { readRouteTable, unlessRefused } from '../../libvirt-rpc/index.js';
import { formatCidr, parseCidr } from '../../model/ipv4.js';
import type { Routes } from '../../model/state.js';
import { children } from '../../model/xml.js';
import type { Host } from '../host.js';
import { parse } from '../xml/parse.js';

/** Each address is a line such as `|-- 10.0.0.0`, and each of its routes one below such as `/24 link UNICAST`. */
function parseRouteTable(text: string): Routes {
  const [addresses, direct, routed] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const [, address = '', routes = ''] of text.matchAll(/\|-- ([\d.]+)((?:\s+\/.*)+)/g)) {
    for (const [, prefix, scope, type] of routes.matchAll(/\/(\d+) (\S+) (\w+)/g)) {
      if (type === 'LOCAL' && prefix === '32') addresses.add(address);
      else if (type === 'UNICAST') (scope === 'link' ? direct : routed).add(`${address}/${prefix}`);
    }
  }
  return { addresses: [...addresses], direct: [...direct], routed: [...routed] };
}

/** libvirt's netcf backend tells the addresses of the interfaces in the host's own configuration. udev tells none. */
async function askInterfaces({ virt }: Host): Promise<Routes | undefined> {
  const interfaces = (await unlessRefused(virt.connectListAllInterfaces())) ?? [];
  const texts = await Promise.all(interfaces.map((one) => unlessRefused(virt.interfaceGetXMLDesc(one))));
  const found = texts
    .flatMap((xml) => (xml ? children(parse(xml), 'protocol') : []))
    .flatMap((protocol) => children(protocol, 'ip'))
    .flatMap(({ attributes: { address = '', prefix = '32' } }) => {
      const subnet = parseCidr(`${address}/${prefix}`);
      return subnet && !address.startsWith('127.') ? { address, cidr: formatCidr(subnet) } : [];
    });
  if (found.length === 0) return undefined;
  return {
    addresses: found.map(({ address }) => address),
    direct: found.map(({ cidr }) => cidr),
    routed: [],
  };
}

export async function observeRoutes(host: Host): Promise<Routes | 'unseen'> {
  const table = await readRouteTable(host.target);
  return table === undefined ? ((await askInterfaces(host)) ?? 'unseen') : parseRouteTable(table);
}
