// The address ranges that a host uses itself. libvirt refuses a network only if it has exactly such a range.
import { remembered } from '../../model/collections.js';
import {
  formatCidr,
  holds,
  overlap,
  parseAddress,
  parseCidr,
  parseGateways,
  prefixOf,
  sizeOf,
  type Span,
} from '../../model/ipv4.js';
import type { HostFacts } from '../facts.js';

interface HostRange {
  readonly span: Span;
  readonly words: string;
  /** The host has an address in it. Otherwise it only has a route there. */
  readonly own: boolean;
}

/** Wider routes stand for the default one, as a VPN's two halves do. */
const widestPrefix = 8;

/** Its own ranges first. Those of libvirt's networks are left out, since they are judged as networks. */
const hostRanges = remembered(({ state: { routes, networks } }: HostFacts): HostRange[] => {
  if (!routes || routes === 'unseen') return [];
  const libvirts = parseGateways(networks.flatMap(({ active, gateways }) => (active ? gateways : [])));
  const spansOf = (cidrs: readonly string[]): Span[] =>
    cidrs
      .filter((cidr) => !libvirts.some(({ subnet }) => formatCidr(subnet) === cidr))
      .flatMap((cidr) => parseCidr(cidr) ?? [])
      .filter((span) => prefixOf(span) >= widestPrefix)
      .sort((a, b) => sizeOf(a) - sizeOf(b));
  const direct = spansOf(routes.direct);
  const own = routes.addresses.flatMap((text) => {
    const address = parseAddress(text);
    if (address === undefined || libvirts.some((one) => one.address === address)) return [];
    const span = direct.find((one) => holds(one, address)) ?? { first: address, last: address };
    return { span, words: `the host's own ${text}/${prefixOf(span)}`, own: true };
  });
  const routed = [...direct, ...spansOf(routes.routed)].map((span) => ({
    span,
    words: `the host's route to ${formatCidr(span)}`,
    own: false,
  }));
  return [...own, ...routed];
});

/** Says so if one of a network's subnets overlaps a range of the host. */
export function overlapWithHost(
  facts: HostFacts,
  name: string,
  subnets: readonly Span[],
): { readonly cause: string; readonly own: boolean } | undefined {
  for (const { span, words, own } of hostRanges(facts)) {
    const subnet = subnets.find((one) => overlap(one, span));
    if (subnet) return { cause: `network ${name} (${formatCidr(subnet)}) overlaps ${words}`, own };
  }
  return undefined;
}
