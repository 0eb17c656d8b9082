import { cpSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { run } from '../setup/run.js';
import { initramfs, kernel, packaged } from './files.js';

const SECTOR = 512;
const MIB = 1024 * 1024;
const BOOT = { start: MIB, size: 31 * MIB, type: 0xef, active: true };
const ROOT = { start: 32 * MIB, type: 0x83, active: false };

const KERNEL_OPTIONS = [
  'console=ttyS0,115200 quiet',
  // On a busy host an emulated timer looks broken, and the kernel would panic or change clocks.
  'no_timer_check tsc=reliable',
  // Work that is slow under emulation and of no use to a throwaway guest.
  'cryptomgr.notests mitigations=off',
  // The emulator translates a library again for every new address that it is loaded at.
  'norandmaps',
].join(' ');

/**
 * Writes a raw disk under `work` and returns its path. SYSLINUX (BIOS) and systemd-boot (UEFI) share one FAT
 * partition and one kernel. Every tool here writes at an offset into a plain file, so nothing is mounted.
 * `folder` becomes a root filesystem of `mebibytes` and `inodes`; `modules` are loaded beside the usual ones.
 */
export function writeDisk(tree, work, { folder, mebibytes, inodes, modules = [] }) {
  const disk = join(work, 'disk.raw');
  const root = { ...ROOT, size: mebibytes * MIB };
  writeFileSync(disk, bootSector(readFileSync(packaged(tree, 'lib/SYSLINUX/mbr.bin')), [BOOT, root]));
  truncateSync(disk, root.start + root.size);
  writeBootPartition(tree, work, disk, modules);
  writeRootPartition(folder, disk, mebibytes, inodes);
  return disk;
}

function bootSector(code, partitions) {
  const sector = Buffer.alloc(SECTOR);
  code.copy(sector);
  sector.write('qq2g', 440);
  for (const [index, { start, size, type, active }] of partitions.entries()) {
    const entry = sector.subarray(446 + 16 * index);
    const useLba = [0xfe, 0xff, 0xff];
    entry.set([active ? 0x80 : 0, ...useLba, type, ...useLba]);
    entry.writeUInt32LE(start / SECTOR, 8);
    entry.writeUInt32LE(size / SECTOR, 12);
  }
  sector.writeUInt16LE(0xaa55, 510);
  return sector;
}

function writeBootPartition(tree, work, disk, modules) {
  const folder = join(work, 'boot');
  const files = {
    vmlinuz: readFileSync(kernel(tree)),
    initrd: initramfs(tree, join(work, 'initramfs'), modules),
    'syslinux.cfg': `default guest\nlabel guest\nlinux /vmlinuz\ninitrd /initrd\nappend ${KERNEL_OPTIONS}\n`,
    'loader/entries/guest.conf': `linux /vmlinuz\ninitrd /initrd\noptions ${KERNEL_OPTIONS}\n`,
  };
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
  cpSync(packaged(tree, 'lib/systemd/boot/efi/systemd-bootx64.efi'), join(folder, 'EFI/BOOT/BOOTX64.EFI'));

  const image = ['-i', `${disk}@@${BOOT.start}`];
  const geometry = ['-T', BOOT.size / SECTOR, '-H', BOOT.start / SECTOR, '-h', 64, '-s', 32, '-c', 8];
  run('mformat', [...image, ...geometry.map(String), '::']);
  run('mcopy', [...image, '-s', ...readdirSync(folder), '::'], { cwd: folder });
  run(packaged(tree, 'bin/syslinux'), ['--install', '--offset', String(BOOT.start), disk]);
}

function writeRootPartition(folder, disk, mebibytes, inodes) {
  // Tables left for the kernel to initialise would be written into every clone's overlay.
  const extended = `offset=${ROOT.start},nodiscard,lazy_itable_init=0,root_owner=0:0`;
  const format = [
    '-q',
    '-F',
    '-t',
    'ext4',
    '-b',
    '4096',
    '-N',
    `${inodes}`,
    '-L',
    'qq2-root',
    '-E',
    extended,
  ];
  run('mke2fs', [...format, '-d', folder, disk, `${mebibytes}M`]);
}
