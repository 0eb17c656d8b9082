// Where in an image file a disk's data lies.
import {
  type Bytes,
  offsetAt,
  openQcow2,
  packedAt,
  type Qcow2,
  readRange,
  sector,
} from '../../model/qcow2.js';
import { GiB, MiB, roundUp } from '../../model/units.js';
import { cluster, perTable } from './qcow2-writer.js';

export const longestRun = MiB;
/** It keeps the tables that are held in memory small. */
const largestDisk = 65_536 * GiB;

/** Clusters that follow each other both on the disk and in the file. */
export interface Run {
  readonly first: number;
  readonly at: number;
  length: number;
}

/** A disk whose data lies in its file as it is. */
export interface PlainDisk {
  readonly capacity: number;
  /** How many bytes its runs have together. */
  readonly bytes: number;
  readonly runs: () => AsyncIterable<Run> | Iterable<Run>;
}

function* rawRuns(size: number): Iterable<Run> {
  for (let at = 0; at < size; at += longestRun)
    yield { first: at / cluster, at, length: roundUp(Math.min(longestRun, size - at), cluster) };
}

/** A cluster that is compressed, or whose place makes no sense, has the place NaN. */
async function* qcow2Runs(image: Qcow2): AsyncIterable<Run> {
  const l1 = await readRange(image.file, image.l1);
  const clusters = Math.ceil(image.capacity / cluster);
  const placeOf = (table: Buffer, at: number): number =>
    offsetAt(table, at) % cluster === 0 ? offsetAt(table, at) : NaN;
  for (let first = 0; first < clusters; first += perTable) {
    const tableAt = placeOf(l1, (first / perTable) * 8);
    if (Number.isNaN(tableAt)) yield { first, at: NaN, length: 0 };
    if (!tableAt) continue;
    const table = await readRange(image.file, { at: tableAt, length: cluster });
    let run: Run | undefined;
    for (let index = 0; index < Math.min(perTable, clusters - first); index++) {
      const isZero = table.readUInt8(index * 8 + 7) & 1;
      const at = packedAt(image, table, index * 8) ? NaN : isZero ? 0 : placeOf(table, index * 8);
      if (run && at === run.at + run.length && run.length < longestRun) run.length += cluster;
      else {
        if (run) yield run;
        run = at === 0 ? undefined : { first: first + index, at, length: cluster };
      }
    }
    if (run) yield run;
  }
}

/** Undefined for an image that is better left to qemu-img: a compressed one is far smaller to send as it is. */
export async function plainDisk(file: Bytes, format: 'raw' | 'qcow2'): Promise<PlainDisk | undefined> {
  const image = format === 'qcow2' ? await openQcow2(file) : undefined;
  if (format === 'qcow2' && (image?.cluster !== cluster || image.entry !== 8 || image.external))
    return undefined;
  const capacity = image?.capacity ?? roundUp(file.size, sector);
  if (capacity === 0 || capacity > largestDisk) return undefined;
  const runs: PlainDisk['runs'] = () => (image ? qcow2Runs(image) : rawRuns(file.size));
  let bytes = 0;
  for await (const { at, length } of runs()) {
    if (Number.isNaN(at)) return undefined;
    bytes += length;
  }
  return { capacity, bytes, runs };
}
