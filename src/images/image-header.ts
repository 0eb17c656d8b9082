import type { ImageFile } from '../model/fleet.js';

/** An image that cannot be a base. The message follows the image's name. */
export class BadImage extends Error {}

/** A placeholder for an image that is kept elsewhere. */
export class NotFetched extends BadImage {}

export const headerLength = 1024;

const convert = 'convert it with `qemu-img convert -O qcow2`';

const packings: readonly (readonly [hex: RegExp, packed: ImageFile['packed']])[] = [
  [/^1f8b08/, 'gzip'],
  [/^fd377a585a00/, 'xz'],
  // pzstd begins with a frame that is to be skipped.
  [/^(28b52ffd|5.2a4d18)/, 'zstd'],
  [/^425a68/, 'bzip2'],
];

/** What a file that begins with `header` is packed with, of the kinds that qq2 unpacks. */
export function packingOf(header: Buffer): ImageFile['packed'] {
  return packings.find(([hex]) => hex.test(header.toString('hex', 0, 6)))?.[1];
}

/** Files that would pass for raw disks and never boot, by the bytes that give them away. */
const lookalikes: readonly (readonly [at: number, magic: string, what: string, fix: string])[] = [
  [0, '\x04\x22\x4d\x18', 'packed with lz4', 'unpack it'],
  [0, 'PK\x03\x04', 'a zip archive', 'unpack it'],
  [0, '7z\xbc\xaf\x27\x1c', 'a 7z archive', 'unpack it'],
  [257, 'ustar', 'a tar archive', 'unpack it'],
  [0, 'KDMV', 'a VMDK image', convert],
  [0, '# Disk DescriptorFile', 'a VMDK image', convert],
  [64, '\x7f\x10\xda\xbe', 'a VDI image', convert],
  [0, 'vhdxfile', 'a VHDX image', convert],
  [0, 'conectix', 'a VHD image', convert],
  [0, 'QED\0', 'a QED image', convert],
  [0, 'LUKS\xba\xbe', 'encrypted', 'decrypt it'],

  [0, '<!DOCTYPE', 'a web page', 'download the image again'],
  [0, '<!doctype', 'a web page', 'download the image again'],
  [0, '<html', 'a web page', 'download the image again'],
];

function checkQcow2(header: Buffer, size: number): void {
  const cutOff = new BadImage('is a qcow2 file that is cut off or damaged; fetch it again');
  if (header.length < 104) throw cutOff;
  const version = header.readUInt32BE(4);
  if (version !== 2 && version !== 3) throw new BadImage(`is qcow version ${version}; ${convert}`);
  // Either would have the host read a file that the image chooses.
  if (header.readBigUInt64BE(8) !== 0n) throw new BadImage(`names a backing file; ${convert}`);
  if (version === 3 && header.readBigUInt64BE(72) & 4n) throw new BadImage(`names a data file; ${convert}`);
  if (header.readUInt32BE(32) !== 0) throw new BadImage('is encrypted; decrypt it');
  const clusterBits = header.readUInt32BE(20);
  const tables = [header.readBigUInt64BE(40), header.readBigUInt64BE(48)];
  if (clusterBits < 9 || clusterBits > 21 || tables.some((offset) => offset >= size)) throw cutOff;
}

/** The format of an image that begins with `header` and is `size` bytes long. */
export function imageFormat(header: Buffer, size: number): ImageFile['format'] {
  const has = (at: number, magic: string): boolean =>
    header.toString('latin1', at, at + magic.length) === magic;
  if (size === 0) throw new BadImage('is empty');
  if (has(0, 'version https://git-lfs')) throw new NotFetched('is a Git LFS pointer; run `git lfs pull`');
  if (has(0, 'QFI\xfb')) {
    checkQcow2(header, size);
    return 'qcow2';
  }
  for (const [at, magic, what, fix] of lookalikes)
    if (has(at, magic)) throw new BadImage(`is ${what}; ${fix}`);
  if (size < 512) throw new BadImage(`is only ${size} bytes long, so it is no disk image`);
  return 'raw';
}
