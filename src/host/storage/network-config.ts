// The network configuration of a seed whose template names none.
import type { StaticAddress } from '../../model/nics.js';

export interface SeedInterface {
  readonly mac: string;
  /** Without one, it asks for an address by DHCP. */
  readonly fixed?: StaticAddress;
}

/** By default the image's machine-id names a guest to DHCP, and that is the same in every clone. */
export function networkConfig(interfaces: readonly SeedInterface[]): object {
  if (interfaces.length === 0) return { config: 'disabled' };
  const ethernets = interfaces.map(
    ({ mac: macaddress }, index) =>
      [`nic${index}`, { match: { macaddress }, dhcp4: true, 'dhcp-identifier': 'mac' }] as const,
  );
  return { version: 2, ethernets: Object.fromEntries(ethernets) };
}
