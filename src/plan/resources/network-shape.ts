// What a declared network looks like, and whether a host can have it.
import { cached, remembered } from '../../model/collections.js';
import { addressesOf, fileKey, type Fleet, unfitAddress } from '../../model/fleet.js';
import { formatAddress, formatCidr, holds, overlap, parseGateways, type Span } from '../../model/ipv4.js';
import { type CloneId, isOwnedUuid } from '../../model/names.js';
import type { Declared, Document, SimpleNetwork } from '../../model/resources.js';
import type { HostFacts } from '../facts.js';
import { cloneKey } from '../parts.js';
import { isRefusal, type Refusal, refusal, relayed } from '../refusal.js';
import { unreadableInput } from '../storage/sources.js';
import { overlapWithHost } from './host-ranges.js';

export type Shape = SimpleNetwork | Document;

export function shapeOf({ inputs }: HostFacts, { from }: Declared & { kind: 'network' }): Shape | Refusal {
  if ('subnet' in from) return from;
  const input = inputs.get(fileKey(from));
  return input?.kind === 'document' ? input : unreadableInput(input);
}

export function subnetsOf(network: SimpleNetwork | Pick<Document, 'gateways'>): Span[] {
  return 'subnet' in network ? [network.subnet] : parseGateways(network.gateways).map(({ subnet }) => subnet);
}

const declaredShapes = remembered((facts: HostFacts) =>
  facts.fleet.resources.flatMap((one) => {
    const shape = one.kind === 'network' ? shapeOf(facts, one) : undefined;
    return shape && !isRefusal(shape) ? { name: one.name, shape, subnets: subnetsOf(shape) } : [];
  }),
);

const addressesByNetwork = remembered(({ templates }: Fleet) => {
  const fixed = new Map<string, Map<number, CloneId>>();
  for (const { name: template, clones } of templates) {
    for (const { number, settings } of clones) {
      for (const { network, address } of addressesOf(settings, number))
        cached(fixed, network, () => new Map()).set(address, { template, number });
    }
  }
  return fixed;
});

/** The fixed addresses on a network, each with its clone. They are the fleet's, on whichever host. */
export const fixedAddresses = (fleet: Fleet, name: string): ReadonlyMap<number, CloneId> =>
  addressesByNetwork(fleet).get(name) ?? new Map();

/** Whether the host is known to lack this bridge, and no network, made or declared, brings it. */
export function lacksBridge(facts: HostFacts, name: string): boolean {
  const { bridges, networks } = facts.state;
  if (!bridges || bridges.includes(name)) return false;
  const bringers = [...networks, ...declaredShapes(facts).map(({ shape }) => shape)];
  return !bringers.some((one) => 'bridge' in one && one.bridge === name);
}

function misfit({ gateways, hosts = [] }: Document, clone: string, address: number): string | undefined {
  const all = parseGateways(gateways);
  const gateway = all.find(({ subnet }) => holds(subnet, address)) ?? all[0];
  if (!gateway) return `is given to ${clone}, but the network has no IPv4 range`;
  return hosts.includes(formatAddress(address))
    ? `gives ${clone} ${formatAddress(address)}, which the network's XML gives to another host; choose another`
    : unfitAddress(clone, address, gateway.subnet, gateway.address);
}

/** The loader has judged the addresses on a network with a `cidr`. It does not read XML files. */
function unfitAddresses({ fleet }: HostFacts, name: string, document: Document): Refusal | undefined {
  for (const [address, clone] of fixedAddresses(fleet, name)) {
    const why = misfit(document, cloneKey(clone), address);
    if (why) return relayed('unsupported', `an address on network ${name} ${why}`);
  }
  return undefined;
}

function overlapping(facts: HostFacts, name: string, shape: Shape, starts: boolean): Refusal | undefined {
  const ours = subnetsOf(shape);
  const clash = (other: string, theirs: readonly Span[]): string | undefined => {
    const span = other !== name && theirs.find((one) => ours.some((subnet) => overlap(subnet, one)));
    return span ? `network ${name} overlaps ${formatCidr(span)} of network ${other}` : undefined;
  };
  for (const other of declaredShapes(facts)) {
    const what = clash(other.name, other.subnets);
    if (what) return refusal('unsupported', what, 'choose another range');
  }
  for (const other of starts ? facts.state.networks : []) {
    const what = other.active && clash(other.name, subnetsOf(other));
    if (!what) continue;
    const isOurs = isOwnedUuid(other.uuid, facts.fleet.name, 'network', other.name);
    return refusal(
      'conflict',
      what,
      isOurs ? `${other.name} must give it up in an earlier apply` : 'choose another range',
    );
  }
  // A range that it runs with already is only warned of.
  const running = facts.state.networks.find((one) => one.name === name && one.active);
  const present = running ? subnetsOf(running).map(formatCidr) : [];
  const added = ours.filter((subnet) => !present.includes(formatCidr(subnet)));
  const found = overlapWithHost(facts, name, added);
  return found?.own ? refusal('conflict', found.cause, 'choose another range') : undefined;
}

/** Why the host cannot have this network. What else the host has matters only to one that `starts`. */
export function unfitNetwork(
  facts: HostFacts,
  name: string,
  shape: Shape,
  starts: boolean,
): Refusal | undefined {
  if ('subnet' in shape) {
    if (!facts.state.session) return overlapping(facts, name, shape, starts);
    return refusal(
      'unsupported',
      `network ${name} needs qemu:///system`,
      "a session daemon cannot make a bridge, so use the system's or take the network out",
    );
  }
  if (starts && shape.hostBridge && lacksBridge(facts, shape.hostBridge)) {
    const cause = `network ${name} needs the bridge ${shape.hostBridge}, which the host does not have`;
    return refusal('missing', cause, 'make it there first');
  }
  return unfitAddresses(facts, name, shape) ?? overlapping(facts, name, shape, starts);
}
