import { derivedMac } from '../../model/macs.js';
import { declaredMacs, matchInterfaces, readNic } from '../../model/nics.js';
import { devices, el, type Element, find, put, remove } from '../../model/xml.js';

export const macOf = (node: Element | undefined): string | undefined => find(node, 'mac')?.attributes.address;

/** Gives the interfaces that lack a MAC those of `macs` that no other has, in order. */
export function restoreMacs(domain: Element, macs: readonly string[]): void {
  const interfaces = devices(domain, 'interface');
  const free = macs.filter((mac) => !interfaces.some((node) => macOf(node) === mac));
  for (const [index, node] of interfaces.filter((one) => !macOf(one)).entries())
    if (free[index]) put(node, el('mac', { address: free[index] }));
}

/**
 * Gives each interface that lacks one a MAC: the one it had in `former`, or one derived from `seed`, so
 * that a clone that was undefined comes back with the MACs that its guest knows. 40 bits of it vary,
 * because under libvirt's own 24 two of a thousand clones collide three times in a hundred.
 */
export function assignMacs(domain: Element, seed: string, former?: Element): void {
  const interfaces = devices(domain, 'interface');
  const earlier = matchInterfaces(interfaces.map(readNic), former ? devices(former, 'interface') : []);
  const spokenFor = [...interfaces.map(macOf), ...(former ? declaredMacs(former) : [])];
  const inherited = earlier.map(macOf).map((mac) => (spokenFor.includes(mac) ? undefined : mac));
  const macs = interfaces.map((node, index) => macOf(node) ?? inherited[index]);
  for (const [index, node] of interfaces.entries()) {
    for (let n = index; !macs[index]; n++) {
      const mac = derivedMac(seed, n);
      if (!macs.includes(mac)) macs[index] = mac;
    }
    if (!macOf(node)) put(node, el('mac', { address: macs[index] }));
  }
}

export const macsOf = (domain: Element): string[] =>
  devices(domain, 'interface').flatMap((node) => macOf(node) ?? []);

/** Without a state, each link is up, as by default. */
export function setLinks(domain: Element, state?: 'up' | 'down'): void {
  for (const node of devices(domain, 'interface')) {
    if (state) put(node, el('link', { state }));
    else remove(node, 'link');
  }
}
