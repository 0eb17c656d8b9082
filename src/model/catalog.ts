// The cloud images that `image: { os }` names.
export interface CatalogImage {
  readonly name: string;
  readonly title: string;
  /** The folder that the distribution's mirrors copy, with no final slash. The two paths are below it. */
  readonly origin: string;
  readonly image: string;
  readonly sums: string;
  /** The account that cloud-init gives the keys to. */
  readonly user: string;
  readonly firmware: 'bios' | 'uefi';
}

export const catalog: readonly CatalogImage[] = [
  {
    name: 'debian-13',
    title: 'Debian 13 (trixie)',
    origin: 'https://cloud.debian.org/images/cloud',
    image: 'trixie/latest/debian-13-genericcloud-amd64.qcow2',
    sums: 'trixie/latest/SHA512SUMS',
    user: 'debian',
    firmware: 'bios',
  },
];
