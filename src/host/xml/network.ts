import {
  formatAddress,
  formatSpan,
  holds,
  parseAddress,
  parseCidr,
  prefixOf,
  type Span,
} from '../../model/ipv4.js';
import type { Document, Network, Reservation, SimpleNetwork } from '../../model/resources.js';
import { digestOf } from './canonical.js';
import {
  append,
  children,
  el,
  type Element,
  ensure,
  find,
  parseFile,
  put,
  remove,
  setAttributes,
  textOf,
} from './tree.js';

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

/** Without what changes while a network is in use, or is changed on it without a restart. */
export function shapeDigest(network: Element, stamp: Stamp): string {
  const moving = [
    'network/metadata',
    'network@connections',
    'interface@connections',
    'dhcp/host',
    'dns/host',
  ];
  return digestOf(network, stamp.ranges ? [...moving, 'dhcp/range'] : moving);
}

const ipv4 = (network: Element): Element[] =>
  children(network, 'ip').filter(({ attributes }) => attributes.family !== 'ipv6');

function gatewaysOf(network: Element): string[] {
  return ipv4(network).flatMap(({ attributes: { address = '', prefix, netmask } }) => {
    const bits = prefix ?? (netmask ? 32 - Math.log2(2 ** 32 - (parseAddress(netmask) ?? 0)) : 24);
    return parseCidr(`${address}/${bits}`) ? `${address}/${bits}` : [];
  });
}

const dhcp = (network: Element, name: string): Element[] =>
  ipv4(network).flatMap((ip) => children(find(ip, 'dhcp'), name));
export const dhcpHosts = (network: Element): Element[] => dhcp(network, 'host');
export const dnsHosts = (network: Element): Element[] => children(find(network, 'dns'), 'host');
export const hasDns = (network: Element): boolean => find(network, 'dns')?.attributes.enable !== 'no';
export const rangesOf = (network: Element): string[] =>
  dhcp(network, 'range').map(({ attributes }) => `${attributes.start}-${attributes.end}`);

export const rangeElement = (range: string): Element =>
  el('range', { start: range.split('-')[0], end: range.split('-')[1] });

function reservationsIn(network: Element): Reservation[] {
  const names = new Set(dnsHosts(network).map((node) => `${node.attributes.ip} ${textOf(node, 'hostname')}`));
  const declared = stampOf(network).hosts?.split(' ') ?? [];
  return dhcpHosts(network).flatMap(({ attributes: { mac, ip: address, name } }) => {
    if (!mac || !address || !name || declared.includes(address)) return [];
    return hasDns(network) && !names.has(`${address} ${name}`)
      ? { mac, address, name, partial: true }
      : { mac, address, name };
  });
}

/** `running` is absent for a network that is not active. */
export function readNetwork(
  defined: Element,
  running: Element | undefined,
  libvirtVersion: number,
): Omit<Network, 'name' | 'uuid' | 'active' | 'autostart'> {
  const stamp = stampOf(defined);
  const now = running ?? defined;
  const [inDefinition, inEffect] = [defined, now].map(
    (one) => new Map(reservationsIn(one).map((entry) => [JSON.stringify(entry), entry])),
  );
  const reservations = [...new Map([...(inDefinition ?? []), ...(inEffect ?? [])])].map(
    ([key, entry]): Reservation => {
      return inDefinition?.has(key) && inEffect?.has(key) ? entry : { ...entry, partial: true };
    },
  );
  // Another libvirt may word the same network otherwise, which is no reason to restart it.
  const strayed =
    running && stamp.libvirt === String(libvirtVersion) && shapeDigest(running, stamp) !== stamp.running;
  const [ranges, definedRanges] = [rangesOf(now), rangesOf(defined)];
  return {
    definition: stamp.definition,
    drift: !stamp.definition
      ? undefined
      : strayed
        ? 'running'
        : shapeDigest(defined, stamp) !== stamp.defined
          ? 'defined'
          : undefined,
    mode: find(now, 'forward') ? (find(now, 'forward')?.attributes.mode ?? 'nat') : 'isolated',
    domain: find(now, 'domain')?.attributes.name,
    bridge: find(now, 'bridge')?.attributes.name,
    gateways: gatewaysOf(now),
    ranges:
      ranges.toSorted().join() === definedRanges.toSorted().join() ? ranges : [...ranges, ...definedRanges],
    reservations,
  };
}

export function readNetworkFile(xml: string, label: string): Document {
  const network = parseFile(xml, label, 'network');
  const definition = digestOf(network, ['network/name', 'network/uuid', 'network@connections']);
  return {
    xml,
    definition,
    gateways: gatewaysOf(network),
    bridge: find(network, 'bridge')?.attributes.name,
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
  const declared = [
    ...(stampOf(former).hosts?.split(' ') ?? []),
    ...(stampOf(network).hosts?.split(' ') ?? []),
  ];
  const gateways = gatewaysOf(network);
  const place = (node: Element): Element | undefined => {
    const { ip = '' } = node.attributes;
    return declared.includes(ip)
      ? undefined
      : ipv4(network)[
          gateways.findIndex((gateway) => holds(parseCidr(gateway) as Span, parseAddress(ip) ?? -1))
        ];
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
  const hosts = [...dhcpHosts(network), ...dnsHosts(network)]
    .flatMap(({ attributes }) => attributes.ip ?? [])
    .join(' ');
  setStamp(network, { hosts: hosts || undefined, ranges: 'subnet' in from ? 'dynamic' : undefined });
  if (!former) return network;

  const ownBridge = (one: Element): boolean =>
    ['nat', 'route', 'open'].includes(find(one, 'forward')?.attributes.mode ?? 'nat');
  for (const child of ownBridge(network) && ownBridge(former) ? ['bridge', 'mac'] : []) {
    const [key, old] = [child === 'mac' ? 'address' : 'name', find(former, child)];
    if (old) ensure(network, child).attributes[key] ??= old.attributes[key] ?? '';
  }
  carryHosts(network, former);
  return network;
}
