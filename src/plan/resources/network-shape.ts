// What a declared network looks like, and whether a host can have it.
import { addressesOf, fileKey, type Fleet, unfitAddress } from '../../model/fleet.js';
import { formatAddress, formatCidr, holds, overlap, parseGateways, type Span } from '../../model/ipv4.js';
import { isOwnedUuid } from '../../model/names.js';
import type { Declared, Document, SimpleNetwork } from '../../model/resources.js';
import type { Obstacle } from '../draft.js';
import type { Pass } from '../pass.js';
import { isObstacle, unreadableInput } from '../sources.js';

export type Shape = SimpleNetwork | Document;

export function shapeOf({ inputs }: Pass, { from }: Declared & { kind: 'network' }): Shape | Obstacle {
  if ('subnet' in from) return from;
  const input = inputs.get(fileKey(from));
  return input?.kind === 'document' ? input : unreadableInput(input);
}

function declaredShapes(pass: Pass): { name: string; shape: Shape }[] {
  return pass.fleet.resources.flatMap((one) => {
    const shape = one.kind === 'network' ? shapeOf(pass, one) : undefined;
    return shape && !isObstacle(shape) ? { name: one.name, shape } : [];
  });
}

export function subnetsOf(network: SimpleNetwork | Pick<Document, 'gateways'>): Span[] {
  return 'subnet' in network ? [network.subnet] : parseGateways(network.gateways).map(({ subnet }) => subnet);
}

/** The fixed addresses on a network, each with its clone. They are the fleet's, on whichever host. */
export function fixedAddresses({ templates }: Fleet, name: string): Map<number, string> {
  const fixed = new Map<number, string>();
  for (const template of templates) {
    for (const { number, settings } of template.clones) {
      for (const { network, address } of addressesOf(settings, number))
        if (network === name) fixed.set(address, `${template.name}:${number}`);
    }
  }
  return fixed;
}

/** Whether the host is known to lack this bridge, and no network, made or declared, brings it. */
export function lacksBridge(pass: Pass, name: string): boolean {
  const { bridges, networks } = pass.view.state;
  if (!bridges || bridges.includes(name)) return false;
  const bringers = [...networks, ...declaredShapes(pass).map(({ shape }) => shape)];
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
function unfitAddresses({ fleet }: Pass, name: string, document: Document): Obstacle | undefined {
  for (const [address, clone] of fixedAddresses(fleet, name)) {
    const why = misfit(document, clone, address);
    if (why) return { kind: 'unsupported', message: `an address on network ${name} ${why}` };
  }
  return undefined;
}

function overlapping(pass: Pass, name: string, shape: Shape, starts: boolean): Obstacle | undefined {
  const ours = subnetsOf(shape);
  const clash = (other: string, theirs: readonly Span[]): string | undefined => {
    const span = other !== name && theirs.find((one) => ours.some((subnet) => overlap(subnet, one)));
    return span ? `network ${name} overlaps ${formatCidr(span)} of network ${other}` : undefined;
  };
  for (const other of declaredShapes(pass)) {
    const what = clash(other.name, subnetsOf(other.shape));
    if (what) return { kind: 'unsupported', message: `${what}; choose another range` };
  }
  for (const other of starts ? pass.view.state.networks : []) {
    const what = other.active && clash(other.name, subnetsOf(other));
    if (!what) continue;
    const fix = isOwnedUuid(other.uuid, pass.fleet.name, 'network', other.name)
      ? ', which must give it up in an earlier apply'
      : '; choose another range';
    return { kind: 'conflict', message: what + fix };
  }
  return undefined;
}

/** Why the host cannot have this network. What else the host has matters only to one that `starts`. */
export function unfitNetwork(pass: Pass, name: string, shape: Shape, starts: boolean): Obstacle | undefined {
  if ('subnet' in shape) {
    const message = `network ${name} needs qemu:///system; a session daemon cannot make a bridge`;
    return pass.view.state.session
      ? { kind: 'unsupported', message }
      : overlapping(pass, name, shape, starts);
  }
  if (starts && shape.hostBridge && lacksBridge(pass, shape.hostBridge)) {
    const message = `network ${name} needs the bridge ${shape.hostBridge}, which the host does not have; make it there first`;
    return { kind: 'missing', message };
  }
  return unfitAddresses(pass, name, shape) ?? overlapping(pass, name, shape, starts);
}
