// Whether the dnsmasq of one of libvirt's networks has addresses for the interfaces that ask.
import { sum } from './collections.js';
import { holds, parseAddress, parseSpan, sizeOf, withoutPrefix } from './ipv4.js';

/** What a network's XML says of DHCP, beside its ranges. */
export interface DhcpSetup {
  /** Every address that is set aside, whoever did that. */
  readonly hosts: readonly { readonly mac?: string; readonly address: string }[];
  /** The one of its `gateways` that DHCP is served on. */
  readonly gateway?: string;
  /** It has IPv6 ranges too, which raise `leaseLimit` by more than is known. */
  readonly ipv6?: true;
}

/** An IPv4 lease that has not ended. It outlives its guest, and libvirt has no call that ends one. */
export interface Lease {
  readonly mac: string;
  readonly address: string;
  /** In seconds since 1970, or 0 for never. */
  readonly expires: number;
}

export interface Dhcp extends DhcpSetup {
  readonly ranges: readonly string[];
  readonly leases: readonly Lease[];
}

/** An interface that asks for an address. */
export interface Asker {
  readonly mac?: string;
  readonly fixed?: string;
}

export interface Shortage {
  /** What is used up: the addresses in the ranges, or the number of leases of any address. */
  readonly of: 'addresses' | 'leases';
  readonly total: number;
  /** The leases that count against `total`, the first to end first. */
  readonly leases: readonly Lease[];
  /** How many askers need one more. */
  readonly wanted: number;
  /** How many of those get none. */
  readonly lacking: number;
}

/** libvirt lets dnsmasq keep as many leases as the ranges have addresses, and reserved ones count too. */
export const leaseLimit = (addressesInRanges: number): number => addressesInRanges || 1000;

const endOf = ({ expires }: Lease): number => expires || Number.MAX_SAFE_INTEGER;
export const byEnd = (a: Lease, b: Lease): number => endOf(a) - endOf(b);

/** A time of day and no duration, so that what says it stays true. */
export function formatEnd({ expires }: Lease): string {
  const minute = new Date(Math.ceil(expires / 60) * 60_000);
  return `${minute.toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

/** For an asker with a fixed address, the lease that keeps it from that. dnsmasq then gives it a dynamic one. */
export function leasesInTheWay(leases: readonly Lease[]): (asker: Asker) => Lease | undefined {
  const byAddress = new Map(leases.map((lease) => [lease.address, lease]));
  return ({ mac, fixed = '' }) => (byAddress.get(fixed)?.mac === mac ? undefined : byAddress.get(fixed));
}

export function shortageOf(dhcp: Dhcp, askers: readonly Asker[]): Shortage | undefined {
  const spans = dhcp.ranges.flatMap((range) => parseSpan(range) ?? []);
  const size = sum(spans.map(sizeOf));
  const isInRange = (address: string): boolean => {
    const number = parseAddress(address) ?? -1;
    return spans.some((span) => holds(span, number));
  };
  const setAside = new Set(
    [...dhcp.hosts.map(({ address }) => address), withoutPrefix(dhcp.gateway ?? '')].filter(isInRange),
  );
  const short = (of: Shortage['of'], total: number, leases: readonly Lease[], among: readonly Asker[]) => {
    const holders = new Set<string | undefined>(leases.map(({ mac }) => mac));
    const wanted = among.filter(({ mac }) => !holders.has(mac)).length;
    const lacking = wanted - Math.max(0, total - leases.length);
    return lacking > 0 ? { of, total, leases: leases.toSorted(byEnd), wanted, lacking } : undefined;
  };
  const inTheWay = leasesInTheWay(dhcp.leases);
  const dynamic = askers.filter((asker) => asker.fixed === undefined || inTheWay(asker));
  const dynamicLeases = dhcp.leases.filter(({ address }) => isInRange(address) && !setAside.has(address));
  const ofAddresses = short('addresses', size - setAside.size, dynamicLeases, dynamic);
  const ofLeases = dhcp.ipv6 ? undefined : short('leases', leaseLimit(size), dhcp.leases, askers);
  return (ofLeases?.lacking ?? 0) > (ofAddresses?.lacking ?? 0) ? ofLeases : ofAddresses;
}

/** As in "has 5 addresses to hand out". */
export function describeSupply({ of, total }: Shortage): string {
  return of === 'addresses'
    ? `has ${total} ${total === 1 ? 'address' : 'addresses'} to hand out`
    : `gives at most ${total} ${total === 1 ? 'lease' : 'leases'}, fixed addresses included`;
}
