import { groupBy } from '../../model/collections.js';
import type { DhcpSetup } from '../../model/dhcp.js';
import {
  formatAddress,
  formatSpan,
  holds,
  parseAddress,
  parseCidr,
  parseGateways,
  prefixOf,
  type Span,
} from '../../model/ipv4.js';
import { ownBridge } from '../../model/names.js';
import type { Document, Network, Reservation, SimpleNetwork } from '../../model/resources.js';
import {
  append,
  children,
  copy,
  el,
  type Element,
  ensure,
  find,
  put,
  remove,
  setAttributes,
  textOf,
} from '../../model/xml.js';
import { digestOf } from './canonical.js';
import { parseFile } from './parse.js';

const namespace = 'urn:qq2:network';

/** What qq2 made a network from, and digests of what libvirt made of that: see docs/formats.md. */
export interface Stamp {
  readonly definition?: string;
  readonly defined?: string;
  readonly running?: string;
  readonly libvirt?: string;
  /** `dynamic` when qq2 works out the DHCP ranges. */
  readonly ranges?: string;
  /** The addresses of the hosts that its XML file lists. */
  readonly hosts?: string;
}

const findStamp = (network: Element): Element | undefined =>
  children(find(network, 'metadata')).find((node) => Object.values(node.attributes).includes(namespace));

export function stampOf(network: Element | undefined): Stamp {
  const { definition, defined, running, libvirt, ranges, hosts } =
    (network && findStamp(network))?.attributes ?? {};
  return { definition, defined, running, libvirt, ranges, hosts };
}

export function setStamp(network: Element, stamp: Stamp): void {
  const old = findStamp(network);
  if (old) remove(find(network, 'metadata'), old);
  append(ensure(network, 'metadata'), el('qq2:network', { 'xmlns:qq2': namespace, version: 1, ...stamp }));
}

const ipv4 = (network: Element): Element[] =>
  children(network, 'ip').filter(({ attributes }) => attributes.family !== 'ipv6');

function gatewayOf({ attributes: { address = '', prefix, netmask } }: Element): string | undefined {
  const bits = prefix ?? (netmask ? 32 - Math.log2(2 ** 32 - (parseAddress(netmask) ?? 0)) : 24);
  return parseCidr(`${address}/${bits}`) && `${address}/${bits}`;
}

const gatewaysOf = (network: Element): string[] => ipv4(network).flatMap((ip) => gatewayOf(ip) ?? []);

const dhcp = (network: Element, name: string): Element[] =>
  ipv4(network).flatMap((ip) => children(find(ip, 'dhcp'), name));
export const dhcpHosts = (network: Element): Element[] => dhcp(network, 'host');
export const dnsHosts = (network: Element): Element[] => children(find(network, 'dns'), 'host');
export const hasDns = (network: Element): boolean => find(network, 'dns')?.attributes.enable !== 'no';
export const rangesOf = (network: Element): string[] =>
  dhcp(network, 'range').map(({ attributes }) => `${attributes.start}-${attributes.end}`);

export const rangeElement = (range: string): Element =>
  el('range', { start: range.split('-')[0], end: range.split('-')[1] });

/** The addresses of the hosts that came from its XML file. */
const listedHosts = (network: Element): string[] => stampOf(network).hosts?.split(' ') ?? [];

const hostsOf = (network: Element): Element[] => [...dhcpHosts(network), ...dnsHosts(network)];
const addressesIn = (network: Element): string[] => [
  ...new Set(hostsOf(network).flatMap(({ attributes }) => attributes.ip ?? [])),
];

function modeOf(network: Element): string {
  const forward = find(network, 'forward');
  return forward ? (forward.attributes.mode ?? 'nat') : 'isolated';
}

/** In the other modes a network only points to a bridge or a device that the host has. */
const makesBridge = (network: Element): boolean =>
  ['isolated', 'none', 'nat', 'route', 'open'].includes(modeOf(network));

function bridgeOf(network: Element): Pick<Document, 'bridge' | 'hostBridge'> {
  const name = find(network, 'bridge')?.attributes.name;
  return makesBridge(network) ? { bridge: name } : { hostBridge: name };
}

export function dhcpSetupOf(network: Element): DhcpSetup | undefined {
  if (!makesBridge(network)) return undefined;
  const serves = (ip: Element): boolean => children(find(ip, 'dhcp')).length > 0;
  // Only one IPv4 address can have DHCP, and libvirt adds the first reservation to the first.
  const served = ipv4(network).find(serves) ?? ipv4(network)[0];
  return {
    hosts: dhcpHosts(network).flatMap(({ attributes: { mac, ip } }) =>
      ip ? { mac: mac?.toLowerCase(), address: ip } : [],
    ),
    gateway: served && gatewayOf(served),
    ipv6: children(network, 'ip').some((ip) => ip.attributes.family === 'ipv6' && serves(ip)) || undefined,
  };
}

/** Without what changes while a network is in use, or is changed on it without a restart. */
export function shapeDigest(original: Element, stamp: Stamp): string {
  const network = copy(original);
  const listed = stamp.hosts?.split(' ') ?? [];
  for (const parent of [find(network, 'dns'), ...ipv4(network).map((ip) => find(ip, 'dhcp'))]) {
    if (parent)
      parent.children = children(parent).filter(
        (one) => one.name !== 'host' || listed.includes(one.attributes.ip ?? ''),
      );
  }
  const moving = ['network/metadata', 'network@connections', 'interface@connections', 'address@connections'];
  return digestOf(network, stamp.ranges ? [...moving, 'dhcp/range'] : moving);
}

function reservationsIn(network: Element): Reservation[] {
  const names = new Set(dnsHosts(network).map((node) => `${node.attributes.ip} ${textOf(node, 'hostname')}`));
  const declared = listedHosts(network);
  return dhcpHosts(network).flatMap(({ attributes: { mac, ip: address, name } }) => {
    if (!mac || !address || !name || declared.includes(address)) return [];
    return hasDns(network) && !names.has(`${address} ${name}`)
      ? { mac, address, name, partial: true }
      : { mac, address, name };
  });
}

/** The reservations of both. One that only one of them has is partial. */
function reservationsOf(defined: Element, running: Element): Reservation[] {
  const all = [...reservationsIn(defined), ...reservationsIn(running)];
  return [...groupBy(all, (entry) => JSON.stringify(entry)).values()].map(([entry, twin]) =>
    twin ? entry : { ...entry, partial: true },
  );
}

function driftOf(defined: Element, running: Element | undefined, libvirtVersion: number): Network['drift'] {
  const stamp = stampOf(defined);
  if (!stamp.definition) return undefined;
  // Another libvirt may word the same network otherwise, which is no reason to restart it.
  const comparable = running && stamp.libvirt === String(libvirtVersion);
  if (comparable && shapeDigest(running, stamp) !== stamp.running) return 'running';
  return shapeDigest(defined, stamp) === stamp.defined ? undefined : 'defined';
}

/** `running` is absent for a network that is not active. */
export function readNetwork(
  defined: Element,
  running: Element | undefined,
  libvirtVersion: number,
): Omit<Network, 'name' | 'uuid' | 'active' | 'autostart'> {
  const now = running ?? defined;
  const [ranges, definedRanges] = [rangesOf(now), rangesOf(defined)];
  const agree = ranges.toSorted().join() === definedRanges.toSorted().join();
  return {
    definition: stampOf(defined).definition,
    drift: driftOf(defined, running, libvirtVersion),
    mode: modeOf(now),
    domain: find(now, 'domain')?.attributes.name,
    bridge: bridgeOf(now).bridge,
    gateways: gatewaysOf(now),
    ranges: agree ? ranges : [...ranges, ...definedRanges],
    reservations: reservationsOf(defined, now),
    dhcp: dhcpSetupOf(now),
  };
}

export function readNetworkFile(xml: string, label: string): Document {
  const network = parseFile(xml, label, 'network');
  return {
    xml,
    definition: digestOf(network, ['network/name', 'network/uuid', 'network@connections']),
    gateways: gatewaysOf(network),
    hosts: addressesIn(network),
    ranges: rangesOf(network),
    dhcp: dhcpSetupOf(network),
    ...bridgeOf(network),
    refs: [],
  };
}

function simpleNetwork({ mode, subnet, domain }: SimpleNetwork, ranges: readonly Span[]): Element {
  const pool = el('dhcp', {}, ...ranges.map((range) => rangeElement(formatSpan(range))));
  return el(
    'network',
    {},
    mode !== 'isolated' && el('forward', { mode }),
    domain && el('domain', { name: domain, localOnly: 'yes' }),
    el('ip', { address: formatAddress(subnet.first + 1), prefix: prefixOf(subnet) }, pool),
  );
}

/** Keeps the hosts that were added to the network since it was defined, where the new one has room for them. */
function carryHosts(network: Element, former: Element): void {
  const listed = [...listedHosts(former), ...listedHosts(network)];
  const subnets = parseGateways(gatewaysOf(network)).map(({ subnet }) => subnet);
  const place = ({ attributes: { ip = '' } }: Element): Element | undefined => {
    const index = subnets.findIndex((subnet) => holds(subnet, parseAddress(ip) ?? -1));
    return listed.includes(ip) ? undefined : ipv4(network)[index];
  };
  for (const node of dhcpHosts(former)) {
    const ip = place(node);
    if (ip) append(ensure(ip, 'dhcp'), node);
  }
  for (const node of dnsHosts(former))
    if (place(node) && hasDns(network)) append(ensure(network, 'dns'), node);
}

/** A network's definition. It keeps the bridge and the MAC of the `former` one, which guests remember. */
export function networkXml(
  name: string,
  uuid: string,
  from: SimpleNetwork | Document,
  ranges: readonly Span[],
  former?: Element,
): Element {
  const network = 'subnet' in from ? simpleNetwork(from, ranges) : parseFile(from.xml, name, 'network');
  setAttributes(network, { connections: undefined });
  put(network, el('name', {}, name));
  put(network, el('uuid', {}, uuid));
  const bridge = find(network, 'bridge');
  if (bridge?.attributes.name?.includes('%d')) setAttributes(bridge, { name: undefined });
  const hosts = addressesIn(network).join(' ');
  setStamp(network, { hosts: hosts || undefined, ranges: 'subnet' in from ? 'dynamic' : undefined });
  // The UUID begins alike on every host, so a guest that is moved finds its gateway at the MAC that it knows.
  if ('subnet' in from && !former)
    put(network, el('mac', { address: `52:54${uuid.slice(0, 8).replace(/../g, ':$&')}` }));
  if (former && makesBridge(network) && makesBridge(former)) {
    for (const [child, key] of Object.entries({ bridge: 'name', mac: 'address' })) {
      const old = find(former, child)?.attributes[key];
      if (old) ensure(network, child).attributes[key] ??= old;
    }
  }
  if (makesBridge(network)) ensure(network, 'bridge').attributes.name ??= ownBridge(uuid);
  if (former) carryHosts(network, former);
  return network;
}
