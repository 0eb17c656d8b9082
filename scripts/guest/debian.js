// Builds .cache/debian.qcow2, a Debian with systemd, cloud-init, sshd and the guest agent, unless it is current.
import { join } from 'node:path';
import { checkout, main, run, SetupError } from '../setup/run.js';
import { build, isCurrent } from './cache.js';
import { writeDisk } from './disk.js';
import { downloadPackages } from './download.js';

const RELEASE = 'bookworm';

// The kernel and boot loader are the small guest's, which saves building an initramfs with Debian's tools.
const PACKAGES = [
  'systemd-sysv',
  'udev',
  // Without it logind, which answers the power button, does not start.
  'dbus',
  'cloud-init',
  'netplan.io',
  'openssh-server',
  'qemu-guest-agent',
  'sudo',
];

const UNREAD = [
  '/usr/share/doc',
  '/usr/share/man',
  '/usr/share/locale',
  '/usr/share/i18n',
  '/lib/udev/hwdb.d',
];

function bootstrap(folder) {
  run(
    'mmdebstrap',
    [
      // Its mounts then end with it, so none is left inside a folder that is about to be deleted.
      '--mode=unshare',
      '--variant=essential',
      `--include=${PACKAGES.join()}`,
      '--dpkgopt=force-unsafe-io',
      ...UNREAD.map((path) => `--dpkgopt=path-exclude=${path}/*`),
      // With a configuration in place that names only this key, the package makes no slow RSA key.
      '--setup-hook=mkdir -p "$1/etc/ssh" && echo "HostKey /etc/ssh/ssh_host_ed25519_key" >"$1/etc/ssh/sshd_config"',
      // Ahead of the real one on dpkg's PATH. debian.sh compiles only the Python that a boot runs.
      '--essential-hook=ln -s /bin/true "$1/usr/sbin/py3compile"',
      '--customize-hook=chroot "$1" sh -eu <debian.sh',
      RELEASE,
      folder,
    ],
    { cwd: join(checkout, 'scripts/guest') },
  );
}

const debian = {
  name: 'debian',
  unused: /^(agent|root\/|image\.js|build\.js)/,
  // Compressing takes longer than it saves, and slows every boot.
  compress: false,
  write(work) {
    const folder = join(work, 'root');
    bootstrap(folder);
    const layout = { folder, mebibytes: 992, inodes: 32768, modules: ['isofs'] };
    return writeDisk(downloadPackages(work), work, layout);
  },
};

main(() => {
  if (isCurrent(debian)) return;
  if (process.getuid() !== 0) {
    throw new SetupError('only root can build the Debian guest; run "sudo node scripts/guest/debian.js"', 10);
  }
  build(debian);
});
