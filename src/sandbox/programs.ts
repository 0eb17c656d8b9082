import { existsSync } from 'node:fs';
import { machine } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { Exit, Qq2Error } from '../model/errors.js';
import { daemonMay } from './account.js';

/** PATH, and the sbin folder beside each bin folder: libvirtd lives there, off an ordinary user's PATH. */
export function searchPath(): string[] {
  const folders = (process.env.PATH ?? '/usr/bin:/bin').split(':').filter((folder) => isAbsolute(folder));
  return [...new Set([...folders, ...folders.map((folder) => folder.replace(/\/bin\/?$/, '/sbin'))])];
}

export function findProgram(name: string): string | undefined {
  return searchPath()
    .map((folder) => join(folder, name))
    .find((path) => existsSync(path) && daemonMay('execute', path));
}

/** The path of libvirtd, once it is certain that QEMU is there too. */
export function requirePrograms(): string {
  const libvirtd = findProgram('libvirtd');
  const emulator = `qemu-system-${machine()}`;
  const missing = [
    ...(libvirtd ? [] : ['libvirtd']),
    // Red Hat's only emulator is off PATH, where libvirt knows to look.
    ...(findProgram(emulator) || existsSync('/usr/libexec/qemu-kvm') ? [] : [emulator]),
    ...(findProgram('qemu-img') ? [] : ['qemu-img']),
  ];
  if (libvirtd && missing.length === 0) return libvirtd;
  const qemu = machine() === 'x86_64' ? 'qemu-system-x86' : 'qemu-system';
  throw new Qq2Error(
    Exit.missingProgram,
    `The sandbox needs ${missing.join(', ')}, not found on PATH. On Debian or Ubuntu, install the packages ` +
      `libvirt-daemon, libvirt-daemon-driver-qemu, ${qemu} and qemu-utils.`,
  );
}
