import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withLists } from '../setup/apt.js';
import { attempt, run, SetupError } from '../setup/run.js';

// In each, Debian's name comes before Ubuntu's. Ubuntu 22.04 has its UEFI loader inside systemd.
const KERNELS = ['linux-image-cloud-amd64', 'linux-image-virtual'];
const UEFI_LOADERS = ['systemd-boot-efi', 'systemd'];

/** Unpacks the guest's packages under `work`, installing nothing, and returns the folder that holds them. */
export function downloadPackages(work, extra = []) {
  const debs = join(work, 'debs');
  const tree = join(work, 'packages');
  mkdirSync(debs);
  withLists(work, (apt) => download(apt, debs, extra));
  for (const deb of readdirSync(debs)) run('dpkg-deb', ['--extract', join(debs, deb), tree]);
  return tree;
}

function download(apt, debs, extra) {
  const show = (name) => attempt('apt-cache', [...apt, 'show', '--no-all-versions', name]).stdout ?? '';
  const offered = (names) => {
    const name = names.find((each) => /^Filename:/m.test(show(each)));
    if (name) return name;
    throw new SetupError(`apt offers no ${names.join(' or ')} for the guest; check "apt-get update"`, 11);
  };
  const dependencies = (name, pattern) => /^Depends:.*/m.exec(show(name))?.[0].match(pattern) ?? [];

  const images = dependencies(offered(KERNELS), /linux-image-\d[^\s,]+/g);
  const modules = images.flatMap((image) => dependencies(image, /linux-(modules|binary)-\d[^\s,]+/g));
  const names = [
    ...images,
    ...modules,
    offered(UEFI_LOADERS),
    'syslinux',
    'syslinux-common',
    'busybox-static',
    ...extra,
  ];
  run('apt-get', [...apt, 'download', ...names], { cwd: debs });
}
