// ISO 9660 (ECMA-119) with one directory, and Rock Ridge to carry the files' exact names.
import { byText, quote } from '../../model/text.js';

const sectorSize = 2048;
const sector = { volume: 16, terminator: 17, littlePaths: 18, bigPaths: 19, root: 20 } as const;
/** Readers look past the last file: Linux reads ahead, and blkid probes at fixed offsets. */
const paddingSectors = 32;

const folderMode = 0o040500;
const fileMode = 0o100400;
/** 1970-01-01 00:00 UTC, so that the same files always give the same image. */
const epoch = [70, 1, 1, 0, 0, 0, 0];

type Bytes = Uint8Array | readonly number[] | string;

const join = (...parts: readonly Bytes[]): Buffer => Buffer.concat(parts.map((part) => Buffer.from(part)));
const sectorsFor = (bytes: number): number => Math.ceil(bytes / sectorSize);

function big(value: number, width: number): Buffer {
  const bytes = Buffer.alloc(width);
  bytes.writeUIntBE(value, 0, width);
  return bytes;
}
const little = (value: number, width: number): Buffer => big(value, width).reverse();
const both = (value: number, width: number): Buffer => join(little(value, width), big(value, width));

function extension(signature: string, ...parts: readonly Bytes[]): Buffer {
  const body = join(...parts);
  return join(signature, [4 + body.length, 1], body);
}

const posix = (mode: number): Buffer =>
  extension('PX', ...[mode, mode === folderMode ? 2 : 1, 0, 0].map((field) => both(field, 4)));

function record(id: string, start: number, size: number, isFolder: boolean, ...extensions: Buffer[]): Buffer {
  const even = (bytes: Buffer): Buffer => (bytes.length % 2 ? join(bytes, [0]) : bytes);
  const place = join(both(start, 4), both(size, 4));
  const head = join([0, 0], place, epoch, [isFolder ? 2 : 0, 0, 0], both(1, 2), [id.length], id);
  const bytes = even(join(even(head), ...extensions));
  bytes.writeUInt8(bytes.length);
  return bytes;
}

const rootRecord = (id: string, ...extensions: Buffer[]): Buffer =>
  record(id, sector.root, sectorSize, true, ...extensions);

const pathTable = (number: typeof big): Buffer => join([1, 0], number(sector.root, 4), number(1, 2), [0, 0]);

function volumeDescriptor(label: string, sectors: number): Buffer {
  const noDate = `${'0'.repeat(16)}\0`;
  return join(
    '\x01CD001\x01\0',
    ' '.repeat(32),
    label.padEnd(32),
    Buffer.alloc(8),
    both(sectors, 4),
    Buffer.alloc(32),
    // Volume 1 of a set of 1.
    both(1, 2),
    both(1, 2),
    both(sectorSize, 2),
    both(pathTable(big).length, 4),
    little(sector.littlePaths, 4),
    Buffer.alloc(4),
    big(sector.bigPaths, 4),
    Buffer.alloc(4),
    rootRecord('\0'),
    // Four names of publishers and the like, and three of files.
    ' '.repeat(4 * 128 + 3 * 37),
    noDate.repeat(4),
    [1],
  );
}

/** A filesystem with `files` at its root, readable by root alone. Names are short and in lower case. */
export function isoImage(label: string, files: ReadonlyMap<string, Uint8Array>): Buffer {
  if (!/^[\w-]{1,32}$/.test(label)) throw new RangeError(`${quote(label)} cannot label an ISO 9660 image`);
  const rockRidge = extension('ER', [10, 0, 0, 1], 'RRIP_1991A');
  const records = [
    rootRecord('\0', extension('SP', [0xbe, 0xef, 0]), posix(folderMode), rockRidge),
    rootRecord('\x01', posix(folderMode)),
  ];
  const contents: [start: number, bytes: Uint8Array][] = [];
  let next = sector.root + 1;
  for (const [name, bytes] of [...files].sort(([a], [b]) => byText(a, b))) {
    if (!/^[a-z0-9_-]{1,30}$/.test(name)) throw new RangeError(`${quote(name)} cannot name an ISO 9660 file`);
    // The standard has no hyphen, but with it a reader that lacks Rock Ridge still finds the file.
    const id = `${name.toUpperCase()}.;1`;
    records.push(record(id, next, bytes.length, false, posix(fileMode), extension('NM', [0], name)));
    contents.push([next, bytes]);
    next += sectorsFor(bytes.length);
  }
  const root = join(...records);
  if (root.length > sectorSize) throw new RangeError(`${files.size} files are too many for one directory`);

  const sectors = next + paddingSectors;
  contents.push(
    [sector.volume, volumeDescriptor(label, sectors)],
    [sector.terminator, join([0xff], 'CD001\x01')],
    [sector.littlePaths, pathTable(little)],
    [sector.bigPaths, pathTable(big)],
    [sector.root, root],
  );
  const image = Buffer.alloc(sectors * sectorSize);
  for (const [start, bytes] of contents) image.set(bytes, start * sectorSize);
  return image;
}

/** The files of an image that `isoImage` made, as far as they are in these bytes. Undefined if it is no such image. */
export function isoFiles(image: Buffer): Map<string, Buffer> | undefined {
  const part = (start: number, size: number): Buffer => image.subarray(start * sectorSize).subarray(0, size);
  if (part(sector.volume, 6).toString('latin1') !== '\x01CD001') return undefined;
  const files = new Map<string, Buffer>();
  for (let rest = part(sector.root, sectorSize); rest.length > 33 && rest[0]; rest = rest.subarray(rest[0])) {
    const id = rest.toString('latin1', 33, 33 + rest.readUInt8(32));
    if (id.endsWith('.;1'))
      files.set(id.slice(0, -3).toLowerCase(), part(rest.readUInt32LE(2), rest.readUInt32LE(10)));
  }
  return files;
}
