import { KiB, roundUp } from '../../model/units.js';

export const cluster = 64 * KiB;
export const perTable = cluster / 8;
/** With QEMU's usual counts of 16 bits. */
const perRefcountBlock = cluster / 2;
const blank = Buffer.alloc(cluster);

/** An entry for a cluster that nothing else refers to. */
function pointAt(table: Buffer, index: number, place: number): void {
  table.writeBigUInt64BE((1n << 63n) | BigInt(place * cluster), index * 8);
}

/** Lays a qcow2 file out from its start to its end: the header, each table after its data, and then the counts. */
export class Qcow2Writer {
  private readonly l1: Buffer;
  private readonly tables: number;
  private table: { readonly index: number; readonly entries: Buffer } | undefined;
  /** In clusters. */
  private length = 1;
  private places = { l1: 0, refcounts: 0, refcountClusters: 0 };

  constructor(private readonly capacity: number) {
    this.tables = Math.ceil(capacity / cluster / perTable);
    this.l1 = Buffer.alloc(roundUp(this.tables * 8, cluster));
  }

  /** The first cluster. It says where the tables are only after `end`, so it is written twice. */
  header(): Buffer {
    const { l1, refcounts, refcountClusters } = this.places;
    const header = Buffer.alloc(cluster);
    header.write('QFI\xfb', 'latin1');
    const words = { 4: 3, 20: Math.log2(cluster), 36: this.tables, 56: refcountClusters, 96: 4, 100: 104 };
    for (const [at, value] of Object.entries(words)) header.writeUInt32BE(value, Number(at));
    for (const [at, value] of Object.entries({
      24: this.capacity,
      40: l1 * cluster,
      48: refcounts * cluster,
    }))
      header.writeBigUInt64BE(BigInt(value), Number(at));
    return header;
  }

  /** What follows in the file for these clusters, which must come in order and under one table. */
  *add(first: number, data: Buffer): Iterable<Buffer> {
    const index = Math.floor(first / perTable);
    if (this.table?.index !== index) yield* this.endTable();
    let from = 0;
    for (let at = 0; at <= data.length; at += cluster) {
      if (at < data.length && !data.subarray(at, at + cluster).equals(blank)) {
        this.table ??= { index, entries: Buffer.alloc(cluster) };
        pointAt(this.table.entries, (first % perTable) + at / cluster, this.length++);
        continue;
      }
      if (from < at) yield data.subarray(from, at);
      from = at + cluster;
    }
  }

  *end(): Iterable<Buffer> {
    yield* this.endTable();
    const l1 = this.length;
    const firstBlock = l1 + this.l1.length / cluster;
    yield this.l1;
    // The counts count themselves too.
    let blocks = 1;
    const total = (): number => firstBlock + blocks + Math.ceil(blocks / perTable);
    while (blocks * perRefcountBlock < total()) blocks++;
    const table = Buffer.alloc(roundUp(blocks * 8, cluster));
    for (let block = 0; block < blocks; block++) {
      table.writeBigUInt64BE(BigInt((firstBlock + block) * cluster), block * 8);
      const counted = Math.min(perRefcountBlock, total() - block * perRefcountBlock);
      yield Buffer.alloc(cluster).fill(Buffer.of(0, 1), 0, counted * 2);
    }
    yield table;
    this.places = { l1, refcounts: firstBlock + blocks, refcountClusters: table.length / cluster };
  }

  private *endTable(): Iterable<Buffer> {
    if (!this.table) return;
    pointAt(this.l1, this.table.index, this.length++);
    yield this.table.entries;
    this.table = undefined;
  }
}
