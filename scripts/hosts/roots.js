// Builds the other hosts that the tests run on, from Debian's packages, into .cache/hosts. Needs root.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEMO, debianNames, TESTS } from '../setup/packages.js';
import { attempt, checkout, run, say, SetupError } from '../setup/run.js';

const scripts = join(checkout, 'scripts/hosts');

/** A chroot has all that the demo and the tests need, since both run inside it. */
const chroot = (release) => ({
  release,
  variant: 'apt',
  packages: [
    ...debianNames({ ...DEMO, ...TESTS }, release),
    'procps',
    'nftables',
    'ca-certificates',
    'docker-registry',
  ],
});

const HOSTS = {
  'debian-11': { ...chroot('bullseye'), hook: 'debian-11.sh' },
  'debian-13': chroot('trixie'),
  // Debian packages only the monolithic daemon, so the modular ones are compiled from its source package.
  modular: {
    release: 'trixie',
    variant: 'apt',
    packages:
      `libvirt-daemon-system libvirt-clients qemu-system-x86 qemu-utils dnsmasq-base iptables iproute2 tini
      procps xz-utils meson gcc libc6-dev pkgconf libglib2.0-dev libgnutls28-dev libxml2-dev libxml2-utils xsltproc
      libjson-c-dev libtirpc-dev libnl-3-dev libnl-route-3-dev libpcap-dev python3-docutils`.split(/\s+/),
    hook: 'modular.sh',
  },
  stock: {
    release: 'trixie',
    variant: 'important',
    // What a server has after `apt install libvirt-daemon-system`, with the Recommends that matter,
    // and what the git-ops guide needs.
    packages: `linux-image-amd64 systemd-sysv dbus libpam-systemd polkitd apparmor auditd openssh-server
      libvirt-daemon-system libvirt-clients qemu-system-x86 qemu-utils ovmf swtpm swtpm-tools dnsmasq-base
      netcat-openbsd git nodejs`.split(/\s+/),
    finish: 'stock.sh',
  },
};

export const CHROOTS = Object.keys(HOSTS).filter((name) => name !== 'stock');

/** The folder of a host, which is built first unless it is current. Its files are in `root` or `disk.raw`. */
export function hostFolder(name) {
  const host = HOSTS[name];
  const folder = join(checkout, '.cache/hosts', name);
  const own = host.finish ?? host.hook;
  const script = own ? readFileSync(join(scripts, own), 'utf8') : '';
  const recipe = createHash('sha256')
    .update(JSON.stringify([host, script]))
    .digest('hex');
  const stamp = join(folder, 'recipe');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === recipe) return folder;
  if (process.getuid() !== 0) throw new SetupError(`only root can build the host ${name}; use sudo`, 10);

  say(`building the host ${name}, .cache/hosts/${name}`);
  const draft = `${folder}.draft`;
  for (const stale of [folder, draft]) rmSync(stale, { recursive: true, force: true });
  // Closed to others, because it holds setuid programs that get no updates.
  mkdirSync(draft, { recursive: true, mode: 0o700 });
  bootstrap(host, join(draft, 'root'));
  if (host.finish) run('bash', [join(scripts, host.finish)], { cwd: draft });
  writeFileSync(join(draft, 'recipe'), recipe);
  renameSync(draft, folder);
  return folder;
}

function bootstrap({ release, variant, packages, hook }, root) {
  run(
    'mmdebstrap',
    [
      // Its mounts then end with it, so none is left inside a folder that may be deleted.
      '--mode=unshare',
      `--variant=${variant}`,
      `--include=${packages.join()}`,
      '--dpkgopt=force-unsafe-io',
      ...['doc', 'locale'].map((name) => `--dpkgopt=path-exclude=/usr/share/${name}/*`),
      '--aptopt=APT::Sandbox::User "root"',
      // Compiling ansible's Python ahead of time takes longer than all the rest.
      '--essential-hook=ln -s /bin/true "$1/usr/sbin/py3compile"',
      ...(hook ? [`--customize-hook=chroot "$1" sh -eu <${hook}`] : []),
      release,
      root,
      ...debianMirror(),
    ],
    { cwd: scripts },
  );
}

/** The one that this machine uses, if it is a Debian. */
function debianMirror() {
  const uris = attempt('apt-get', ['indextargets', '--format', '$(REPO_URI)', 'Label: Debian']).stdout ?? '';
  return uris.split('\n').filter(Boolean).slice(0, 1);
}
