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

// docs/catalog.md says what each entry was checked against.
// Fedora and Alpine publish only numbered builds. A released entry must keep its build: another one
// has another checksum, which would make every user's clones outdated.
export const catalog: readonly CatalogImage[] = [
  {
    name: 'debian-12',
    title: 'Debian 12 (bookworm)',
    origin: 'https://cloud.debian.org/images/cloud',
    image: 'bookworm/latest/debian-12-genericcloud-amd64.qcow2',
    sums: 'bookworm/latest/SHA512SUMS',
    user: 'debian',
    firmware: 'bios',
  },
  {
    name: 'debian-13',
    title: 'Debian 13 (trixie)',
    origin: 'https://cloud.debian.org/images/cloud',
    image: 'trixie/latest/debian-13-genericcloud-amd64.qcow2',
    sums: 'trixie/latest/SHA512SUMS',
    user: 'debian',
    firmware: 'bios',
  },
  {
    name: 'ubuntu-22.04',
    title: 'Ubuntu 22.04 LTS (jammy)',
    origin: 'https://cloud-images.ubuntu.com',
    image: 'releases/jammy/release/ubuntu-22.04-server-cloudimg-amd64.img',
    sums: 'releases/jammy/release/SHA256SUMS',
    user: 'ubuntu',
    firmware: 'bios',
  },
  {
    name: 'ubuntu-24.04',
    title: 'Ubuntu 24.04 LTS (noble)',
    origin: 'https://cloud-images.ubuntu.com',
    image: 'releases/noble/release/ubuntu-24.04-server-cloudimg-amd64.img',
    sums: 'releases/noble/release/SHA256SUMS',
    user: 'ubuntu',
    firmware: 'bios',
  },
  {
    name: 'ubuntu-26.04',
    title: 'Ubuntu 26.04 LTS (resolute)',
    origin: 'https://cloud-images.ubuntu.com',
    image: 'releases/resolute/release/ubuntu-26.04-server-cloudimg-amd64.img',
    sums: 'releases/resolute/release/SHA256SUMS',
    user: 'ubuntu',
    firmware: 'bios',
  },
  // Not download.fedoraproject.org: it redirects to any mirror, and a checksum file must stay on https.
  {
    name: 'fedora-44',
    title: 'Fedora 44',
    origin: 'https://dl.fedoraproject.org/pub/fedora/linux',
    image: 'releases/44/Cloud/x86_64/images/Fedora-Cloud-Base-Generic-44-1.7.x86_64.qcow2',
    sums: 'releases/44/Cloud/x86_64/images/Fedora-Cloud-44-1.7-x86_64-CHECKSUM',
    user: 'fedora',
    firmware: 'bios',
  },
  {
    name: 'fedora-45',
    title: 'Fedora 45',
    origin: 'https://dl.fedoraproject.org/pub/fedora/linux',
    image: 'releases/45/Cloud/x86_64/images/Fedora-Cloud-Base-Generic-45-1.4.x86_64.qcow2',
    sums: 'releases/45/Cloud/x86_64/images/Fedora-Cloud-45-1.4-x86_64-CHECKSUM',
    user: 'fedora',
    firmware: 'bios',
  },
  {
    name: 'almalinux-9',
    title: 'AlmaLinux 9',
    origin: 'https://repo.almalinux.org/almalinux',
    image: '9/cloud/x86_64/images/AlmaLinux-9-GenericCloud-latest.x86_64.qcow2',
    sums: '9/cloud/x86_64/images/CHECKSUM',
    user: 'almalinux',
    firmware: 'bios',
  },
  {
    name: 'almalinux-10',
    title: 'AlmaLinux 10',
    origin: 'https://repo.almalinux.org/almalinux',
    image: '10/cloud/x86_64/images/AlmaLinux-10-GenericCloud-latest.x86_64.qcow2',
    sums: '10/cloud/x86_64/images/CHECKSUM',
    user: 'almalinux',
    firmware: 'bios',
  },
  {
    name: 'rocky-9',
    title: 'Rocky Linux 9',
    origin: 'https://dl.rockylinux.org/pub/rocky',
    image: '9/images/x86_64/Rocky-9-GenericCloud-Base.latest.x86_64.qcow2',
    sums: '9/images/x86_64/Rocky-9-GenericCloud-Base.latest.x86_64.qcow2.CHECKSUM',
    user: 'rocky',
    firmware: 'bios',
  },
  {
    name: 'rocky-10',
    title: 'Rocky Linux 10',
    origin: 'https://dl.rockylinux.org/pub/rocky',
    image: '10/images/x86_64/Rocky-10-GenericCloud-Base.latest.x86_64.qcow2',
    sums: '10/images/x86_64/Rocky-10-GenericCloud-Base.latest.x86_64.qcow2.CHECKSUM',
    user: 'rocky',
    firmware: 'bios',
  },
  {
    name: 'centos-stream-9',
    title: 'CentOS Stream 9',
    origin: 'https://cloud.centos.org/centos',
    image: '9-stream/x86_64/images/CentOS-Stream-GenericCloud-9-latest.x86_64.qcow2',
    sums: '9-stream/x86_64/images/CHECKSUM',
    user: 'cloud-user',
    firmware: 'bios',
  },
  {
    name: 'centos-stream-10',
    title: 'CentOS Stream 10',
    origin: 'https://cloud.centos.org/centos',
    image: '10-stream/x86_64/images/CentOS-Stream-GenericCloud-10-latest.x86_64.qcow2',
    sums: '10-stream/x86_64/images/CHECKSUM',
    user: 'cloud-user',
    firmware: 'bios',
  },
  {
    name: 'alpine-3.23',
    title: 'Alpine Linux 3.23',
    origin: 'https://dl-cdn.alpinelinux.org/alpine',
    image: 'v3.23/releases/cloud/nocloud_alpine-3.23.4-x86_64-uefi-cloudinit-r0.qcow2',
    sums: 'v3.23/releases/cloud/nocloud_alpine-3.23.4-x86_64-uefi-cloudinit-r0.qcow2.sha512',
    user: 'alpine',
    firmware: 'uefi',
  },
  {
    name: 'alpine-3.24',
    title: 'Alpine Linux 3.24',
    origin: 'https://dl-cdn.alpinelinux.org/alpine',
    image: 'v3.24/releases/cloud/generic_alpine-3.24.1-x86_64-bios-cloudinit-r0.qcow2',
    sums: 'v3.24/releases/cloud/generic_alpine-3.24.1-x86_64-bios-cloudinit-r0.qcow2.sha512',
    user: 'alpine',
    firmware: 'bios',
  },
  {
    name: 'arch',
    title: 'Arch Linux',
    origin: 'https://geo.mirror.pkgbuild.com',
    image: 'images/latest/Arch-Linux-x86_64-cloudimg.qcow2',
    sums: 'images/latest/Arch-Linux-x86_64-cloudimg.qcow2.SHA256',
    user: 'arch',
    firmware: 'bios',
  },
  {
    name: 'opensuse-leap-16.0',
    title: 'openSUSE Leap 16.0',
    origin: 'https://download.opensuse.org',
    image: 'distribution/leap/16.0/appliances/Leap-16.0-Minimal-VM.x86_64-Cloud.qcow2',
    sums: 'distribution/leap/16.0/appliances/Leap-16.0-Minimal-VM.x86_64-Cloud.qcow2.sha256',
    user: 'sles',
    firmware: 'bios',
  },
  {
    name: 'opensuse-tumbleweed',
    title: 'openSUSE Tumbleweed',
    origin: 'https://download.opensuse.org',
    image: 'tumbleweed/appliances/openSUSE-Tumbleweed-Minimal-VM.x86_64-Cloud.qcow2',
    sums: 'tumbleweed/appliances/openSUSE-Tumbleweed-Minimal-VM.x86_64-Cloud.qcow2.sha256',
    user: 'opensuse',
    firmware: 'bios',
  },
];
