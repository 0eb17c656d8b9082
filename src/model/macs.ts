import { type CloneId, digest } from './names.js';

/**
 * A clone that is removed and made again has the same MACs, and so finds its leases.
 * The same fleet on two hosts of one LAN must not have the same.
 */
export function macSeed(hostname: string, poolUuid: string, fleet: string, clone: CloneId): string {
  return [hostname, poolUuid, fleet, clone.template, clone.number].join();
}

export const derivedMac = (seed: string, index: number): string =>
  `52${digest(seed, index).slice(0, 10).replace(/../g, ':$&')}`;

/** A MAC in either case and with colons or hyphens, as a number. */
export const parseMac = (text: string): number => parseInt(text.replace(/[:-]/g, ''), 16);

export const formatMac = (mac: number): string =>
  mac
    .toString(16)
    .padStart(12, '0')
    .replace(/..(?!$)/g, '$&:');
