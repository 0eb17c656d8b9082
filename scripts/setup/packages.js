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
  'libvirt-daemon-driver-interface': null,
  'libvirt-dev': null,
  'ansible-core': 'ansible-inventory',
  bzip2: 'bzip2',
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
  'qemu-system-modules-spice': null,
  skopeo: 'skopeo',
  swtpm: 'swtpm',
  'swtpm-tools': 'swtpm_setup',
  tmux: 'tmux',
  virtinst: 'virt-install',
  zsh: 'zsh',
};

/** Inside libvirt-daemon on these releases, not packages of their own. */
const BUNDLED = {
  'libvirt-daemon-driver-interface': null,
  'libvirt-daemon-driver-secret': null,
  'libvirt-daemon-driver-storage': null,
};
/** These have SPICE inside QEMU's own packages as well. */
const OLDER = { ...BUNDLED, 'qemu-system-modules-spice': null };

/** What a release calls a package instead; null where it has none. */
const RENAMED = {
  bullseye: {
    ...OLDER,
    'ansible-core': 'ansible',
    'dbus-daemon': 'dbus',
    polkitd: 'policykit-1',
    swtpm: null,
    'swtpm-tools': null,
  },
  bookworm: OLDER,
  jammy: OLDER,
  noble: BUNDLED,
};

/** The packages of one of the lists above, as a release of Debian or Ubuntu names them. */
export function debianNames(wanted, release) {
  const renamed = RENAMED[release] ?? {};
  return Object.keys(wanted).flatMap((name) => (name in renamed ? (renamed[name] ?? []) : name));
}
