// Which addresses of a declared network DHCP may hand out.
import { remembered, sum } from '../../model/collections.js';
import { leaseLimit } from '../../model/dhcp.js';
import type { Fleet } from '../../model/fleet.js';
import { formatAddress, holds, parseSpan, sizeOf, type Span, without } from '../../model/ipv4.js';
import { formatMac, parseMac } from '../../model/macs.js';
import { cloneName, hostName } from '../../model/names.js';
import type { Network, Reservation } from '../../model/resources.js';
import type { HostFacts } from '../facts.js';
import { fixedAddresses, type Shape } from './network-shape.js';

/** By network: how many interfaces the file gives a dynamic address there. */
const dynamicCounts = remembered(({ templates }: Fleet) => {
  const counts = new Map<string, number>();
  for (const { settings } of templates.flatMap(({ clones }) => clones)) {
    for (const { type, source, address } of settings.hardware.networks ?? [])
      if (type === 'network' && address === undefined) counts.set(source, (counts.get(source) ?? 0) + 1);
  }
  return counts;
});

/**
 * All but the host's address and the fixed ones, so that no other guest is leased one of those. Where that
 * would make `leaseLimit` too low for the clones, the fixed ones stay in, and only reservations guard them.
 */
export function dynamicRanges(fleet: Fleet, name: string, { first, last }: Span): Span[] {
  const [whole, fixed] = [{ first: first + 2, last: last - 1 }, fixedAddresses(fleet, name)];
  const rest = without(whole, fixed.keys());
  const clients = fixed.size + (dynamicCounts(fleet).get(name) ?? 0);
  return clients > leaseLimit(sum(rest.map(sizeOf))) ? [whole] : rest;
}

export function rangesOf(fleet: Fleet, name: string, shape: Shape): Span[] {
  return 'subnet' in shape
    ? dynamicRanges(fleet, name, shape.subnet)
    : (shape.ranges ?? []).flatMap((range) => parseSpan(range) ?? []);
}

/**
 * A clone's reservation needs its MAC, and so is made after the clone. Until then one with a made-up MAC
 * stands in, where a clone with a dynamic address could boot first and be leased the fixed one.
 */
export function standIns(facts: HostFacts, name: string, shape: Shape, found?: Network): Reservation[] {
  const { fleet, domains } = facts;
  if (!dynamicCounts(fleet).has(name)) return [];
  const ranges = rangesOf(fleet, name, shape);
  const reserved = new Set(found?.reservations.flatMap((one) => [one.name, one.address]));
  return [...fixedAddresses(fleet, name)].flatMap(([fixed, { template, number }]) => {
    if (!ranges.some((span) => holds(span, fixed)) || domains.has(cloneName(fleet.name, template, number)))
      return [];
    const mac = formatMac(parseMac('52:00:00:00:00:00') + fixed);
    const standIn = { name: hostName(template, number), address: formatAddress(fixed), mac };
    return reserved.has(standIn.name) || reserved.has(standIn.address) ? [] : standIn;
  });
}
