// Each line is a Debian package and a program of its own, by which another distribution is checked.
// A package that has no such program says null.

/** What `npm run demo` needs. */
export const DEMO = {
  'libvirt-daemon': 'libvirtd',
  'libvirt-daemon-driver-qemu': null,
  'libvirt-daemon-driver-secret': null,
  'libvirt-daemon-driver-storage': null,
  'libvirt-clients': 'virsh',
  'qemu-system-x86': 'qemu-system-x86_64',
  'qemu-utils': 'qemu-img',
  tini: 'tini',
  // To build the guest.
  apt: 'apt-get',
  e2fsprogs: 'mke2fs',
  mtools: 'mformat',
  'xz-utils': 'xz',
  zstd: 'zstd',
};

/** What `npm test` needs as well. */
export const TESTS = {
  'libvirt-daemon-system': null,
  'libvirt-dev': null,
  'ansible-core': 'ansible-inventory',
  curl: 'curl',
  'debian-archive-keyring': null,
  'dbus-daemon': 'dbus-daemon',
  'dnsmasq-base': 'dnsmasq',
  fish: 'fish',
  genisoimage: 'isoinfo',
  git: 'git',
  iproute2: 'ip',
  iptables: 'iptables',
  jq: 'jq',
  'man-db': 'man',
  mmdebstrap: 'mmdebstrap',
  'netcat-openbsd': 'nc',
  'openssh-client': 'ssh',
  'openssh-server': 'sshd',
  openssl: 'openssl',
  ovmf: null,
  polkitd: 'pkttyagent',
  swtpm: 'swtpm',
  'swtpm-tools': 'swtpm_setup',
  tmux: 'tmux',
  virtinst: 'virt-install',
  zsh: 'zsh',
};

/** Debian 12 and Ubuntu 22.04 and 24.04 have these inside libvirt-daemon, not as packages of their own. */
export const BUNDLED = {
  releases: ['bookworm', 'jammy', 'noble'],
  packages: ['libvirt-daemon-driver-secret', 'libvirt-daemon-driver-storage'],
};
