// Whether a guest would read the same from two disks, found out with as little reading as their tables allow.
import { groupBy } from './collections.js';
import {
  allEnded,
  type Bytes,
  offsetAt,
  packedAt,
  type Qcow2,
  type Range,
  readRange,
  readRanges,
  sector,
  tableSpan,
} from './qcow2.js';
import { KiB, MiB, roundUp } from './units.js';

/** A disk, or what one is backed by. A file that two disks share must be the same object in both. */
export interface Layer {
  readonly kind: 'layer';
  readonly capacity: number;
  /** How many files it is made of. */
  readonly depth: number;
  /** What it has from one offset to another, below its capacity. It is fastest when asked in order. */
  runs(from: number, to: number): AsyncIterable<Run> | Iterable<Run>;
}

export type Unpack = (packed: Buffer, length: number) => Buffer;

/** The disk's byte at an offset is at that offset plus `shift`: in the file, or in the cluster once unpacked. */
interface Data {
  readonly kind: 'data';
  readonly file: Bytes;
  readonly shift: number;
  readonly packed?: Range & { unpack(bytes: Buffer): Buffer };
}

const zeroes = { kind: 'zeroes' } as const;
type Content = Data | typeof zeroes;
type Run = { readonly from: number; to: number; readonly has: Content | Layer };

export function rawLayer(file: Bytes): Layer {
  const has: Data = { kind: 'data', file, shift: 0 };
  const capacity = roundUp(file.size, sector);
  return { kind: 'layer', capacity, depth: 1, runs: (from, to) => [{ from, to, has }] };
}

const isSame = (a: Run['has'], b: Run['has']): boolean =>
  a === b ||
  (a.kind === 'data' &&
    b.kind === 'data' &&
    a.file === b.file &&
    a.shift === b.shift &&
    !a.packed &&
    !b.packed);

export function qcow2Layer(image: Qcow2, backing: Layer | undefined, unpack: Unpack): Layer {
  const { file, cluster, entry, capacity } = image;
  const [span, below] = [tableSpan(image), backing ?? zeroes];
  const unit = entry === 16 ? cluster / 32 : cluster;
  let l1: Buffer | undefined;
  let l2: { index: number; table: Buffer } | undefined;

  /** What the disk has at an offset, and the size of the aligned block for which that holds. */
  function lookUp(table: Buffer, offset: number): [Run['has'], number] {
    const at = Math.floor((offset % span) / cluster) * entry;
    const start = offset - (offset % cluster);
    const range = packedAt(image, table, at);
    if (range) {
      const packed = { ...range, unpack: (bytes: Buffer) => unpack(bytes, cluster) };
      return [{ kind: 'data', file, shift: -start, packed }, cluster];
    }
    const host = offsetAt(table, at);
    const data: Data = { kind: 'data', file, shift: host - start };
    if (entry === 8) return [table.readUInt32BE(at + 4) & 1 ? zeroes : host ? data : below, cluster];
    const [zeroed, allocated] = [table.readInt32BE(at + 8), table.readInt32BE(at + 12)];
    const bit = 1 << ((offset - start) / unit);
    const isUniform = [zeroed, allocated].every((bits) => bits === 0 || bits === -1);
    return [zeroed & bit ? zeroes : allocated & bit ? data : below, isUniform ? cluster : unit];
  }

  async function* runs(from: number, to: number): AsyncGenerator<Run> {
    l1 ??= await readRange(file, image.l1);
    let run: Run | undefined;
    for (let at = from; at < to;) {
      const index = Math.floor(at / span);
      const tableAt = offsetAt(l1, index * 8);
      if (tableAt && l2?.index !== index)
        l2 = { index, table: await readRange(file, { at: tableAt, length: cluster }) };
      const [has, block] = tableAt && l2 ? lookUp(l2.table, at) : [below, span];
      if (!run || !isSame(run.has, has)) {
        if (run) yield run;
        run = { from: at, to: at, has };
      }
      at = run.to = Math.min(to, at - (at % block) + block);
    }
    if (run) yield run;
  }
  return { kind: 'layer', capacity, depth: 1 + (backing?.depth ?? 0), runs };
}

/** A part of the disks that has to be read to be compared. */
interface Doubt {
  readonly from: number;
  readonly to: number;
  readonly sides: readonly Data[];
}

const depthOf = (has: Run['has']): number => (has.kind === 'layer' ? has.depth : 0);

/** The deeper side is looked into first, so that both arrive at a shared backing file together. */
async function* doubts(a: Run['has'], b: Run['has'], from: number, to: number): AsyncGenerator<Doubt> {
  if (from >= to || isSame(a, b)) return;
  const [deeper, other] = depthOf(a) >= depthOf(b) ? [a, b] : [b, a];
  if (deeper.kind !== 'layer') {
    yield { from, to, sides: [a, b].filter((has) => has.kind === 'data') };
    return;
  }
  // A backing file may be smaller than the disk.
  const end = Math.max(from, Math.min(to, deeper.capacity));
  for await (const run of end > from ? deeper.runs(from, end) : [])
    yield* doubts(run.has, other, run.from, run.to);
  yield* doubts(zeroes, other, end, to);
}

/** The first is small, since disks that differ mostly do so at once. */
function* batches(all: readonly Doubt[]): Generator<Doubt[]> {
  let [batch, size]: [Doubt[], number] = [[], 128 * KiB];
  let room = size;
  for (const doubt of all) {
    for (let { from } = doubt; from < doubt.to;) {
      const to = Math.min(doubt.to, from + room);
      batch.push({ ...doubt, from, to });
      [room, from] = [room - (to - from), to];
      if (room > 0 && batch.length < 256) continue;
      yield batch;
      batch = [];
      room = size = Math.min(2 * size, 8 * MiB);
    }
  }
  yield batch;
}

async function agree(batch: readonly Doubt[]): Promise<boolean> {
  const wanted = batch.flatMap((doubt) => doubt.sides.map((side) => ({ doubt, ...side })));
  const reads = [...groupBy(wanted, ({ file }) => file)].map(async ([file, parts]) => {
    const ranges = parts.map(
      ({ doubt: { from, to }, shift, packed }) => packed ?? { at: from + shift, length: to - from },
    );
    const got = await readRanges(file, ranges);
    return parts.map((part, index) => ({ ...part, bytes: got[index] as Buffer }));
  });
  return [...groupBy((await allEnded(reads)).flat(), ({ doubt }) => doubt)].every(([{ from, to }, parts]) => {
    const [one, other = Buffer.alloc(to - from)] = parts.map(({ bytes, shift, packed }) =>
      packed ? packed.unpack(bytes).subarray(from + shift, to + shift) : bytes,
    );
    return one?.equals(other);
  });
}

async function settle(all: readonly Doubt[]): Promise<boolean> {
  const rest: Doubt[] = [];
  for (const doubt of all) {
    const [side, other] = doubt.sides;
    const length = doubt.to - doubt.from;
    // Most of a raw or a preallocated disk is such a stretch, and a hole in its file.
    if (other || !side?.file.isBlank || side.packed || length < MiB) rest.push(doubt);
    else if (!(await side.file.isBlank(doubt.from + side.shift, length))) return false;
  }
  // Data that only one side has is the likeliest to differ.
  for (const batch of batches(rest.sort((a, b) => a.sides.length - b.sides.length)))
    if (!(await agree(batch))) return false;
  return true;
}

export async function sameLayers(a: Layer, b: Layer): Promise<boolean> {
  if (a.capacity !== b.capacity) return false;
  const held: Doubt[] = [];
  for await (const doubt of doubts(a, b, 0, a.capacity))
    if (held.push(doubt) === 50_000 && !(await settle(held.splice(0)))) return false;
  return settle(held);
}
