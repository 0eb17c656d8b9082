// A network configuration as cloud-init takes it: version 1 or 2, with or without `network:` around it.
import { isIP, SocketAddress } from 'node:net';
import { type Document, isScalar, visit } from 'yaml';
import { isBlank, parseCloudYaml } from './cloud-yaml.js';
import { faultAt, type SeedContent, seedTextOf } from './seed-text.js';
import type { BadText } from './text-file.js';

const fieldsOf = (value: unknown): Record<string, unknown> =>
  typeof value === 'object' && value !== null ? (value as Record<string, unknown>) : {};
const itemsOf = (value: unknown): unknown[] => Object.values(fieldsOf(value));

function addressesOfVersion1({ config }: Record<string, unknown>): unknown[] {
  return itemsOf(config)
    .map(fieldsOf)
    .filter(({ type, name }) => type !== 'loopback' && name !== 'lo')
    .flatMap(({ subnets }) => itemsOf(subnets).map(fieldsOf))
    .flatMap(({ type, address }) => (type === 'static' || type === 'static6' ? [address] : []));
}

function addressesOfVersion2(network: Record<string, unknown>): unknown[] {
  const entries = ['ethernets', 'bonds', 'vlans', 'wifis', 'bridges'].flatMap((kind) =>
    Object.entries(fieldsOf(network[kind])).flatMap(([name, device]) => {
      const staysInGuest = name === 'lo' || (kind === 'bridges' && !itemsOf(fieldsOf(device).interfaces)[0]);
      return staysInGuest ? [] : itemsOf(fieldsOf(device).addresses);
    }),
  );
  // An address with options is a mapping's key.
  return entries.flatMap((entry) => (typeof entry === 'string' ? entry : Object.keys(fieldsOf(entry))));
}

/** In one spelling each, and without their prefixes. */
function fixedAddressesOf(network: Record<string, unknown>): string[] {
  const entries = (network.version === 1 ? addressesOfVersion1 : addressesOfVersion2)(network);
  const addresses = entries.flatMap((entry) => {
    const [address = ''] = typeof entry === 'string' ? entry.split('/') : [];
    if (!isIP(address)) return [];
    return new SocketAddress({ address, family: isIP(address) === 4 ? 'ipv4' : 'ipv6' }).address;
  });
  return [...new Set(addresses)];
}

/** YAML 1.1 reads 52:54:00:12:34:56 as a number in base 60. */
function numericMac(text: string, document: Document): BadText | undefined {
  let fault: BadText | undefined;
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || !/^mac_?address$/.test(key.source ?? '') || !isScalar(value)) return;
      if (value.type !== 'PLAIN' || value.tag || !/^[1-9]\d(:[0-5]\d){5}$/.test(value.source ?? '')) return;
      const message = 'has a MAC address that cloud-init takes for a number; put it in quotes';
      fault ??= faultAt(text, value.range?.[0] ?? 0, message);
    },
  });
  return fault;
}

function check(text: string): Omit<SeedContent, 'bytes'> {
  const { document, fault } = parseCloudYaml(text);
  if (!document || isBlank(document)) return { fault };
  let top;
  try {
    top = document.toJS() as unknown;
  } catch {
    // Its aliases expand too far to be looked into.
    return {};
  }
  const isWrapped = 'network' in fieldsOf(top);
  const inner = isWrapped ? fieldsOf(top).network : top;
  const network = fieldsOf(inner);
  if (network.config === 'disabled' || (typeof inner === 'object' && itemsOf(inner).length === 0)) return {};
  if (network.version === 2 || (network.version === 1 && network.config))
    return { fixedAddresses: fixedAddressesOf(network), fault: numericMac(text, document) };

  const path = isWrapped ? ['network'] : [];
  const [offset = 0] = [[...path, 'version'], path].flatMap(
    (at) => (fieldsOf(document.getIn(at, true)).range as number[] | undefined) ?? [],
  );
  const fix = 'write "version: 2" beside "ethernets", or "version: 1" beside "config", with no quotes';
  return { fault: faultAt(text, offset, `is no network configuration that cloud-init knows: ${fix}`) };
}

export function readNetworkConfig(bytes: Buffer): SeedContent {
  const { text, fault } = seedTextOf(bytes);
  const content = fault
    ? { bytes, fault }
    : { bytes: Buffer.from(text), ...check(text.replace(/\r\n?/g, '\n')) };
  return { fixedAddresses: [], ...content };
}
