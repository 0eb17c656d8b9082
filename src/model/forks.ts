import type { Settings } from './fleet.js';

/** What in these settings cannot be had together with a fork, and why. */
export function whyUnforkable({
  hardware,
  encrypt,
}: Pick<Settings, 'hardware' | 'encrypt'>): string | undefined {
  if (hardware.tpm) return 'a TPM, whose keys every fork would share';
  if (encrypt) return "`encrypt`, since the parent's memory and disks are stored in the clear";
  if (hardware.networks?.some(({ fixed }) => fixed))
    return 'a static address on a bridge, which a guest takes only at its first boot';
  return undefined;
}
