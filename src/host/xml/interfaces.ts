import { describeNic, type Nic } from '../../model/hardware.js';
import { digest } from '../../model/names.js';
import { devices, readNic } from './machine.js';
import { append, el, type Element, ensure, find, put, remove, setAttributes } from './tree.js';

export const macOf = (node: Element | undefined): string | undefined => find(node, 'mac')?.attributes.address;

/** For each wanted NIC, the interface that is on the same network, or else one that is left over. */
function match(nics: readonly Nic[], interfaces: readonly Element[]): (Element | undefined)[] {
  const free = [...interfaces];
  const take = (index: number): Element | undefined => (index < 0 ? undefined : free.splice(index, 1)[0]);
  const place = (nic: Nic): string => describeNic({ ...nic, filter: undefined });
  return nics
    .map((nic) => take(free.findIndex((node) => place(readNic(node)) === place(nic))))
    .map((node) => node ?? take(0));
}

/** Makes the interfaces these, in this order. One that can be kept keeps its MAC, model and slot. */
export function setNetworks(domain: Element, nics: readonly Nic[]): void {
  const kept = match(nics, devices(domain, 'interface'));
  const parent = ensure(domain, 'devices');
  remove(parent, 'interface');
  for (const [index, { type, source, filter }] of nics.entries()) {
    const node = append(parent, kept[index] ?? el('interface', {}, el('model', { type: 'virtio' })));
    const was = readNic(node);
    if (!kept[index] || was.type !== type || was.source !== source) {
      setAttributes(node, { type });
      remove(node, 'source', 'target', 'virtualport', 'vlan', 'backend', 'ip', 'portForward');
      if (type !== 'user') append(node, el('source', { [type]: source }));
    }
    if (filter === undefined) remove(node, 'filterref');
    else if (filter !== was.filter) put(node, el('filterref', { filter }));
  }
}

/**
 * Gives each interface that lacks one a MAC: the one it had in `former`, or one derived from `seed`, so
 * that a clone that was undefined comes back with the MACs that its guest knows. 40 bits of it vary,
 * because under libvirt's own 24 two of a thousand clones collide three times in a hundred.
 */
export function assignMacs(domain: Element, seed: string, former?: Element): void {
  const interfaces = devices(domain, 'interface');
  const earlier = match(interfaces.map(readNic), former ? devices(former, 'interface') : []);
  const macs = interfaces.map((node, index) => macOf(node) ?? macOf(earlier[index]));
  for (const [index, node] of interfaces.entries()) {
    for (let n = index; !macs[index]; n++) {
      const mac = `52${digest(seed, n).slice(0, 10).replace(/../g, ':$&')}`;
      if (!macs.includes(mac)) macs[index] = mac;
    }
    if (!macOf(node)) put(node, el('mac', { address: macs[index] }));
  }
}
