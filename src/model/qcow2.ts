// The qcow2 format, as far as it says where in a file a disk's bytes are.
import { chunks } from './collections.js';
import { GiB, KiB, MiB, roundUp } from './units.js';

/** A file, wherever it is. `read` is asked only for bytes that lie within `size`. */
export interface Bytes {
  readonly size: number;
  read(offset: number, length: number): Promise<Buffer>;
  /** Whether a stretch has only zeroes, where there is a faster way to know than `read`. */
  isBlank?(offset: number, length: number): Promise<boolean>;
}

export interface Range {
  readonly at: number;
  readonly length: number;
}

/** The message follows the file's name. */
export class BadQcow2 extends Error {}

const cutOff = (): BadQcow2 => new BadQcow2('is cut off: its tables point past its end');
const damaged = (): BadQcow2 => new BadQcow2('is damaged: its tables make no sense');

export const sector = 512;
/** QEMU opens no file that goes beyond these. */
const most = { l1: 32 * MiB, refcounts: 8 * MiB, snapshots: 65_536, snapshotTable: 64 * MiB, name: 1023 };
/** Enough to map 8 TiB with the usual clusters. Tables beyond that are taken on trust. */
const mostTableBytes = GiB;
/** One more read costs about as much as this many bytes. */
const worthOneRead = 64 * KiB;
const backingFormatExtension = 0xe2792aca;

export interface Qcow2 {
  readonly file: Bytes;
  readonly capacity: number;
  readonly cluster: number;
  /** The size of an L2 entry: 16 bytes where clusters have subclusters. */
  readonly entry: 8 | 16;
  readonly l1: Range;
  readonly refcounts: Range;
  readonly snapshots: { readonly at: number; readonly count: number };
  readonly backing?: { readonly name: string; readonly format?: string };
  readonly compression: 'deflate' | 'other';
  readonly encrypted: boolean;
  /** Its data is in another file, or it has a feature that came after this was written. */
  readonly external: boolean;
}

/** As `Promise.all`, but a failure leaves no read under way for a connection to be closed on. */
export const allEnded = <T>(reads: readonly Promise<T>[]): Promise<T[]> =>
  Promise.allSettled(reads).then(() => Promise.all(reads));

/** Neighbours are fetched in one read. As in QEMU, what lies past the end reads as zeroes. */
export async function readRanges(file: Bytes, ranges: readonly Range[]): Promise<Buffer[]> {
  const spans: { at: number; end: number; parts: (Range & { index: number })[] }[] = [];
  for (const range of ranges.map((one, index) => ({ ...one, index })).sort((a, b) => a.at - b.at)) {
    let span = spans.at(-1);
    if (!span || range.at > span.end + worthOneRead) spans.push((span = { at: range.at, end: 0, parts: [] }));
    span.end = Math.max(span.end, range.at + range.length);
    span.parts.push(range);
  }
  const results: Buffer[] = [];
  for (const some of chunks(spans, 8)) {
    const reads = some.map(async ({ at, end, parts }) => {
      const there = Math.min(end, file.size) - at;
      const got = there > 0 ? await file.read(at, there) : Buffer.alloc(0);
      const bytes = got.length < end - at ? Buffer.concat([got], end - at) : got;
      for (const part of parts)
        results[part.index] = bytes.subarray(part.at - at, part.at - at + part.length);
    });
    await allEnded(reads);
  }
  return results;
}

export async function readRange(file: Bytes, range: Range): Promise<Buffer> {
  return (await readRanges(file, [range]))[0] as Buffer;
}

const wordAt = (bytes: Buffer, at: number): number =>
  bytes.readUInt32BE(at) * 2 ** 32 + bytes.readUInt32BE(at + 4);

/** A table's entry without its flags. */
export const offsetAt = (table: Buffer, at: number): number =>
  (table.readUInt32BE(at) & 0xffffff) * 2 ** 32 + ((table.readUInt32BE(at + 4) & ~511) >>> 0);

function backingOf(head: Buffer, extensionsAt: number): Qcow2['backing'] {
  const [at, length] = [wordAt(head, 8), head.readUInt32BE(16)];
  if (at === 0 || length === 0) return undefined;
  if (length > most.name || at + length > head.length) throw damaged();
  let format;
  for (let next = extensionsAt; next + 8 <= at && head.readUInt32BE(next) !== 0;) {
    const size = head.readUInt32BE(next + 4);
    if (head.readUInt32BE(next) === backingFormatExtension)
      format = head.toString('latin1', next + 8, next + 8 + size);
    next += 8 + roundUp(size, 8);
  }
  return { name: head.toString('utf8', at, at + length), format };
}

/** Undefined for a file of another format. */
export async function openQcow2(file: Bytes): Promise<Qcow2 | undefined> {
  let head = await readRange(file, { at: 0, length: 4 * KiB });
  const [version, clusterBits] = [head.readUInt32BE(4), head.readUInt32BE(20)];
  if (head.toString('latin1', 0, 4) !== 'QFI\xfb' || version === 1) return undefined;
  if (file.size < sector) throw cutOff();
  if ((version !== 2 && version !== 3) || clusterBits < 9 || clusterBits > 21) throw damaged();
  const cluster = 2 ** clusterBits;
  if (wordAt(head, 8) + most.name > head.length) head = await readRange(file, { at: 0, length: cluster });
  const [features, headerLength] = version === 3 ? [wordAt(head, 72), head.readUInt32BE(100)] : [0, 72];
  const image: Qcow2 = {
    file,
    capacity: Math.floor(wordAt(head, 24) / sector) * sector,
    cluster,
    entry: features & 16 ? 16 : 8,
    l1: { at: wordAt(head, 40), length: head.readUInt32BE(36) * 8 },
    refcounts: { at: wordAt(head, 48), length: head.readUInt32BE(56) * cluster },
    snapshots: { at: wordAt(head, 64), count: head.readUInt32BE(60) },
    backing: backingOf(head, headerLength),
    compression: features & 8 ? 'other' : 'deflate',
    encrypted: head.readUInt32BE(32) !== 0,
    external: (features & 4) !== 0 || features >= 32,
  };
  const { l1, refcounts, snapshots, capacity } = image;
  if (l1.length > most.l1 || refcounts.length > most.refcounts || snapshots.count > most.snapshots)
    throw damaged();
  if ((l1.length / 8) * tableSpan(image) < capacity) throw damaged();
  return image;
}

/** How much of the disk one L2 table maps. */
export const tableSpan = ({ cluster, entry }: Qcow2): number => (cluster / entry) * cluster;

/** Where the data of a compressed cluster is, up to the end of its last sector. Undefined for any other. */
export function packedAt({ cluster }: Qcow2, table: Buffer, at: number): Range | undefined {
  const high = table.readUInt32BE(at);
  if (!(high & 0x40000000)) return undefined;
  // The larger the clusters, the more of the offset's upper bits count sectors instead.
  const split = 2 ** 38 / cluster;
  const start = (high % split) * 2 ** 32 + table.readUInt32BE(at + 4);
  const sectors = Math.floor((high & 0x3fffffff) / split) + 1;
  return { at: start, length: sectors * sector - (start % sector) };
}

/** The least length of a file that holds what this entry of an L2 table points to. */
function lengthFor(image: Qcow2, table: Buffer, at: number): number {
  const packed = packedAt(image, table, at);
  if (packed) return Math.max(packed.at, packed.at + packed.length - sector) + 1;
  const start = offsetAt(table, at);
  if (start === 0) return 0;
  // QEMU itself leaves the last cluster short, as when it preallocates, but only ever by whole sectors.
  if (image.file.size % sector === 0) return start + 1;
  const subclusters = image.entry === 16 ? 32 - Math.clz32(table.readUInt32BE(at + 12)) : 32;
  return start + Math.max(1, (subclusters * image.cluster) / 32);
}

function assertWithin(file: Bytes, { at, length }: Range): void {
  if (length > 0 && at + length > file.size) throw cutOff();
}

async function snapshotTables({ file, snapshots }: Qcow2): Promise<Range[]> {
  const tables: Range[] = [];
  let [read, readAt]: [Buffer, number] = [Buffer.alloc(0), 0];
  for (let { at } = snapshots; tables.length < snapshots.count;) {
    if (at + 40 > readAt + read.length)
      [read, readAt] = [await readRange(file, { at, length: worthOneRead }), at];
    const entry = read.subarray(at - readAt);
    const length = 40 + entry.readUInt32BE(36) + entry.readUInt16BE(12) + entry.readUInt16BE(14);
    assertWithin(file, { at, length });
    const l1 = { at: wordAt(entry, 0), length: entry.readUInt32BE(8) * 8 };
    if (l1.length > most.l1 || at - snapshots.at > most.snapshotTable) throw damaged();
    tables.push(l1);
    at += roundUp(length, 8);
  }
  return tables;
}

/** Throws `BadQcow2` if the file is shorter than its tables say. It reads the tables, and no data. */
export async function assertWhole(image: Qcow2): Promise<void> {
  const { file, cluster, entry } = image;
  // Tables do not overlap, so a sound file's are together no larger than it is.
  let left = Math.min(file.size, mostTableBytes);
  async function* read(tables: readonly Range[]): AsyncGenerator<Buffer> {
    for (const table of tables) assertWithin(file, table);
    const largest = tables.reduce((length, table) => Math.max(length, table.length), worthOneRead);
    for (const some of chunks(tables, Math.ceil((8 * MiB) / largest))) {
      if (left <= 0) return;
      for (const { length } of some) left -= length;
      yield* await readRanges(file, some);
    }
  }
  async function clustersIn(tables: readonly Range[]): Promise<Range[]> {
    const found = new Set<number>();
    for await (const table of read(tables)) {
      for (let at = 0; at < table.length; at += 8) {
        const start = offsetAt(table, at);
        if (start === 0) continue;
        assertWithin(file, { at: start, length: cluster });
        if (found.size < 2 ** 18) found.add(start);
      }
    }
    return [...found].sort((a, b) => b - a).map((at) => ({ at, length: cluster }));
  }

  const l1 = [image.l1, ...(await snapshotTables(image))];
  const [, l2 = []] = await allEnded([clustersIn([image.refcounts]), clustersIn(l1)]);
  for await (const table of read(image.external ? [] : l2)) {
    for (let at = 0; at < table.length; at += entry)
      if (lengthFor(image, table, at) > file.size) throw cutOff();
  }
}
