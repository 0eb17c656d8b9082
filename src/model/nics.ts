// A domain's network interfaces.
import { declaredNote, noteDeclared } from './declared.js';
import { append, devices, el, type Element, ensure, find, put, remove, setAttributes } from './xml.js';

/** An IPv4 address that a guest sets for itself. */
export interface StaticAddress {
  /** With its prefix, as in 192.0.2.10/24. */
  readonly address: string;
  readonly gateway?: string;
  readonly dns?: readonly string[];
}

export interface Nic {
  /** libvirt's interface type: `network`, `bridge`, `user`, or whatever else a source has. */
  readonly type: string;
  /** The network, bridge or device that it is on; empty for `user`. */
  readonly source: string;
  readonly filter?: string;
  /** In a fleet file: the fixed IPv4 address of clone 1. It is the network's affair, not the domain's. */
  readonly address?: number;
  /** Only where the fleet file chose it. */
  readonly mac?: string;
  /** In a fleet file, on a bridge. It is the seed's affair, not the domain's. */
  readonly fixed?: StaticAddress;
}

export function describeNic({ type, source, filter, mac }: Nic): string {
  const where = type === 'network' ? source : `${type} ${source}`.trim();
  const asides = [filter && `filter ${filter}`, mac && `mac ${mac}`].filter(Boolean);
  return asides.length > 0 ? `${where} (${asides.join(', ')})` : where;
}

export function readNic(node: Element): Nic {
  const { network, bridge, dev, name, path } = find(node, 'source')?.attributes ?? {};
  const filter = find(node, 'filterref')?.attributes.filter;
  // A running guest shows what its network turned out to be, such as a bridge, as its type.
  const type = network === undefined ? (node.attributes.type ?? 'user') : 'network';
  const source = type === 'user' ? '' : (network ?? bridge ?? dev ?? name ?? path ?? '');
  return filter ? { type, source, filter } : { type, source };
}

export const declaredMacs = (domain: Element): string[] =>
  declaredNote(domain)?.attributes.macs?.split(' ') ?? [];

export function readNetworks(domain: Element): Nic[] {
  const declared = declaredMacs(domain);
  return devices(domain, 'interface').map((node) => {
    const mac = declared.find((one) => one === find(node, 'mac')?.attributes.address);
    return mac ? { ...readNic(node), mac } : readNic(node);
  });
}

/** For each wanted NIC, the interface that is on the same network, or else one that is left over. */
export function matchInterfaces(
  nics: readonly Nic[],
  interfaces: readonly Element[],
): (Element | undefined)[] {
  const free = [...interfaces];
  const take = (index: number): Element | undefined => (index < 0 ? undefined : free.splice(index, 1)[0]);
  const place = (nic: Nic): string => describeNic({ ...nic, filter: undefined, mac: undefined });
  return nics
    .map((nic) => take(free.findIndex((node) => place(readNic(node)) === place(nic))))
    .map((node) => node ?? take(0));
}

/** Makes the interfaces these, in this order. One that can be kept keeps its MAC, model and slot. */
export function setNetworks(domain: Element, nics: readonly Nic[]): void {
  const kept = matchInterfaces(nics, devices(domain, 'interface'));
  const parent = ensure(domain, 'devices');
  const macs = nics.flatMap(({ mac }) => mac ?? []);
  // The file may have given such a MAC to another interface, or to another clone.
  const spokenFor = [...declaredMacs(domain), ...macs];
  remove(parent, 'interface');
  for (const [index, { type, source, filter, mac }] of nics.entries()) {
    const node = append(parent, kept[index] ?? el('interface', {}, el('model', { type: 'virtio' })));
    const was = readNic(node);
    if (!kept[index] || was.type !== type || was.source !== source) {
      setAttributes(node, { type });
      remove(node, 'source', 'target', 'virtualport', 'vlan', 'backend', 'ip', 'portForward');
      if (type !== 'user') append(node, el('source', { [type]: source }));
    }
    if (filter === undefined) remove(node, 'filterref');
    else if (filter !== was.filter) put(node, el('filterref', { filter }));
    if (mac) put(node, el('mac', { address: mac }));
    else if (spokenFor.includes(find(node, 'mac')?.attributes.address ?? '')) remove(node, 'mac');
  }
  noteDeclared(domain, 'macs', macs.join(' '));
}
