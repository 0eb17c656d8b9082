// The network configuration of a seed whose template names none.
import type { StaticAddress } from '../../model/nics.js';

export interface SeedInterface {
  readonly mac: string;
  /** Without one, it asks for an address by DHCP. */
  readonly fixed?: StaticAddress;
}

type NamedInterface = SeedInterface & { readonly name: string };

/**
 * cloud-init renames each card, since before 22.4 only netplan finds one by its MAC address alone.
 * A second entry that binds by name would leave NetworkManager two profiles for the card to choose from.
 */
export function networkConfig(interfaces: readonly SeedInterface[]): object {
  if (interfaces.length === 0) return { config: 'disabled' };
  const named = interfaces.map((one, index) => ({ ...one, name: `eth${index}` }));
  // Only version 2 has `dhcp-identifier`, but only version 1 has a gateway that suits every renderer.
  return named.every(({ fixed }) => fixed)
    ? { version: 1, config: named.map(version1) }
    : { version: 2, ethernets: Object.fromEntries(named.map((one) => [one.name, version2(one)])) };
}

function version1({ name, mac, fixed }: NamedInterface): object {
  const { address, gateway, dns } = fixed ?? {};
  const subnet = { type: 'static', address, gateway, dns_nameservers: dns };
  return { type: 'physical', name, mac_address: mac, subnets: [subnet] };
}

function version2({ name, mac, fixed }: NamedInterface): object {
  const card = { match: { macaddress: mac }, 'set-name': name };
  // By default the image's machine-id names a guest to DHCP, and that is the same in every clone.
  if (!fixed) return { ...card, dhcp4: true, 'dhcp-identifier': 'mac' };
  const { address, gateway, dns } = fixed;
  return {
    ...card,
    addresses: [address],
    // `gateway4` is deprecated, and before cloud-init 25.3 only netplan understands `to: default`.
    routes: gateway && [{ to: '0.0.0.0/0', via: gateway }],
    // cloud-init 23.4 and later take an empty list for an error.
    nameservers: dns?.length ? { addresses: dns } : undefined,
  };
}
