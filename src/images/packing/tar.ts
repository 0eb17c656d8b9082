// The tar format. A name need not be UTF-8, so names here are strings of bytes, one to a character.
import { MiB } from '../../model/units.js';
import type { ByteReader } from './byte-reader.js';
import { Damaged, Unsupported } from './input.js';

export interface Entry {
  readonly kind: keyof typeof flags | 'other';
  readonly name: string;
  readonly mode: number;
  /** Of the content that follows the header. */
  readonly size: number;
  /** What a link points to. */
  readonly target?: string;
  /** The number of its user and of its group. It is written, and not read. */
  readonly owner?: number;
}

const block = 512;
const flags = { file: '0', hardLink: '1', link: '2', folder: '5' } as const;
const kinds = Object.keys(flags) as (keyof typeof flags)[];
const fields = {
  name: [0, 100],
  mode: [100, 108],
  user: [108, 116],
  group: [116, 124],
  size: [124, 136],
  time: [136, 148],
  checksum: [148, 156],
  flag: [156, 157],
  target: [157, 257],
  magic: [257, 265],
  prefix: [345, 500],
} as const;
const field = (header: Buffer, name: keyof typeof fields): Buffer => header.subarray(...fields[name]);

export const bytesOf = (name: string): Buffer => Buffer.from(name, 'latin1');
export const padding = (size: number): Buffer => Buffer.alloc((block - (size % block)) % block);
export const endOfArchive = Buffer.alloc(2 * block);

function checksumOf(header: Buffer): number {
  const [from, to] = fields.checksum;
  return header.reduce((sum, byte, at) => sum + (at >= from && at < to ? 0x20 : byte), 0);
}

function writeNumber(to: Buffer, value: number): void {
  const octal = value.toString(8).padStart(to.length - 1, '0');
  if (octal.length < to.length) return void to.write(octal);
  // GNU's form for 8 GiB and more.
  to[0] = 0x80;
  to.writeBigUInt64BE(BigInt(value), to.length - 8);
}

function oneHeader(flag: string, { name, mode, size, target = '', owner = 0 }: Omit<Entry, 'kind'>): Buffer {
  const header = Buffer.alloc(block);
  const texts = { name, flag, target, magic: 'ustar  ' };
  for (const key of ['name', 'flag', 'target', 'magic'] as const)
    field(header, key).write(texts[key], 'latin1');
  const numbers = { mode, size, user: owner, group: owner, time: 0 };
  for (const key of ['mode', 'size', 'user', 'group', 'time'] as const)
    writeNumber(field(header, key), numbers[key]);
  writeNumber(field(header, 'checksum'), checksumOf(header));
  return header;
}

/** With no time. Long names are in GNU's form, which BusyBox and the BSDs read too. */
export function headerOf(entry: Entry & { readonly kind: keyof typeof flags }): Buffer {
  const long = (flag: string, text = ''): Buffer[] => {
    const size = text.length + 1;
    if (size <= fields.name[1]) return [];
    return [oneHeader(flag, { name: '././@LongLink', mode: 0, size }), bytesOf(`${text}\0`), padding(size)];
  };
  return Buffer.concat([
    ...long('K', entry.target),
    ...long('L', entry.name),
    oneHeader(flags[entry.kind], entry),
  ]);
}

const damaged = (): Damaged => new Damaged('a bad header');
/** Its content is a map and the pieces between its holes, which must not pass for the file. */
const sparse = (): Unsupported => new Unsupported('a sparse file');

const textOf = (bytes: Buffer): string => bytes.toString('latin1').split('\0', 1)[0] ?? '';

function checked(value: number): number {
  if (!Number.isSafeInteger(value) || value < 0) throw damaged();
  return value;
}

const numberOf = (bytes: Buffer): number =>
  checked(bytes[0] === 0x80 ? parseInt(bytes.toString('hex', 1), 16) : Number(`0o0${textOf(bytes).trim()}`));

/** POSIX's records of the form `LENGTH KEY=VALUE\n`. */
function* recordsIn(text: string): Generator<[string, string]> {
  for (let rest = text; rest;) {
    const length = parseInt(rest);
    const [, key, value = ''] = /^\d+ ([^=]+)=(.*)\n$/s.exec(rest.slice(0, length)) ?? [];
    if (!key) throw damaged();
    if (key.startsWith('GNU.sparse.')) throw sparse();
    if (['path', 'linkpath', 'size'].includes(key)) yield [key, value];
    rest = rest.slice(length);
  }
}

/**
 * The caller takes each entry's `size` bytes from the reader before it asks for the next.
 * An archive that is known to be `whole` may end after any entry, as some tools leave a container's layers.
 */
export async function* entriesIn(reader: ByteReader, { whole = false } = {}): AsyncGenerator<Entry> {
  const extended = new Map<string, string>();
  const hasEnded = async (): Promise<boolean> => whole && (await reader.isAtEnd());
  while (!(await hasEnded())) {
    const header = await reader.read(block);
    if (header.every((byte) => byte === 0)) return;
    if (numberOf(field(header, 'checksum')) !== checksumOf(header)) throw damaged();
    const text = (name: keyof typeof fields): string => textOf(field(header, name));
    const flag = text('flag') || flags.file;
    if (flag === 'S') throw sparse();
    let size = numberOf(field(header, 'size'));
    if ('LKxg'.includes(flag)) {
      if (size > MiB) throw damaged();
      const content = await reader.read(size);
      if (flag === 'x') for (const record of recordsIn(content.toString('latin1'))) extended.set(...record);
      else if (flag !== 'g') extended.set(flag === 'L' ? 'path' : 'linkpath', textOf(content));
    } else {
      const prefix = text('magic') === 'ustar' && text('prefix') ? `${text('prefix')}/` : '';
      const kind = kinds.find((one) => flags[one] === flag) ?? 'other';
      size = kind === 'file' ? checked(Number(extended.get('size') ?? size)) : 0;
      yield {
        kind,
        name: extended.get('path') ?? prefix + text('name'),
        mode: numberOf(field(header, 'mode')),
        size,
        target: extended.get('linkpath') ?? text('target'),
      };
      extended.clear();
    }
    if (!(await hasEnded())) await reader.read(padding(size).length);
  }
}
