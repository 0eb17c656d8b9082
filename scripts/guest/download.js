import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, run, SetupError } from '../setup/run.js';

// In each, Debian's name comes before Ubuntu's. Ubuntu 22.04 has its UEFI loader inside systemd.
const KERNELS = ['linux-image-cloud-amd64', 'linux-image-virtual'];
const UEFI_LOADERS = ['systemd-boot-efi', 'systemd'];

/** Unpacks the guest's packages under `work`, installing nothing, and returns the folder that holds them. */
export function downloadPackages(work, extra = []) {
  const debs = join(work, 'debs');
  const tree = join(work, 'packages');
  mkdirSync(debs);
  try {
    download([], debs, extra);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    // The machine's package lists may be absent or name a withdrawn kernel, and only root can refresh them.
    download(privateLists(join(work, 'apt')), debs, extra);
  }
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

function privateLists(folder) {
  const config = join(folder, 'apt.conf');
  mkdirSync(join(folder, 'lists/partial'), { recursive: true });
  // The hooks would refresh the machine's own caches.
  writeFileSync(config, '#clear APT::Update::Post-Invoke;\n#clear APT::Update::Post-Invoke-Success;\n');
  const apt = ['-c', config, '-o', `Dir::State::lists=${folder}/lists`, '-o', `Dir::Cache=${folder}`];
  // One broken third-party source fails the update, yet leaves the lists that matter here.
  attempt('apt-get', [...apt, '-qq', '-o', 'Acquire::Languages=none', 'update']);
  return apt;
}
