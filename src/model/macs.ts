// The MACs that qq2 gives a clone. One that is removed and made again has the same, and so finds its leases.
import { type CloneId, digest } from './names.js';

/** The same fleet on two hosts of one LAN must not have the same MACs. */
export function macSeed(hostname: string, poolUuid: string, fleet: string, clone: CloneId): string {
  return [hostname, poolUuid, fleet, clone.template, clone.number].join();
}

export const derivedMac = (seed: string, index: number): string =>
  `52${digest(seed, index).slice(0, 10).replace(/../g, ':$&')}`;
