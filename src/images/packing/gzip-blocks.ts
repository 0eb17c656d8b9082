// Packing with gzip on several cores. Each block is a gzip member, and every reader of gzip joins those.
import { promisify } from 'node:util';
import { deflateRawSync, gzip } from 'node:zlib';
import { KiB, MiB } from '../../model/units.js';
import type { Chunks } from './input.js';

const blockSize = MiB;
/** As many as Node has threads for. */
const atOnce = 4;

/** Much of an image is packed already, and to try again would take most of the time. */
function isPacked(block: Buffer): boolean {
  return [0, 1, 2, 3].every((quarter) => {
    const sample = block.subarray((quarter * blockSize) / 4).subarray(0, 4 * KiB);
    return deflateRawSync(sample, { level: 1, windowBits: 12, memLevel: 4 }).length >= sample.length;
  });
}

const pack = (block: Buffer): Promise<Buffer> =>
  promisify(gzip)(block, { level: isPacked(block) ? 0 : 1, chunkSize: blockSize + 4 * KiB });

/** The same bytes give the same result, however they are cut into chunks. */
export async function* gzipped(chunks: Chunks): Chunks {
  const busy: { readonly block: Buffer; readonly packed: Promise<Buffer> }[] = [];
  let [block, filled]: [Buffer, number] = [Buffer.allocUnsafe(blockSize), 0];
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const piece = chunk.subarray(at, at + blockSize - filled);
      block.set(piece, filled);
      [at, filled] = [at + piece.length, filled + piece.length];
      if (filled < blockSize) continue;
      busy.push({ block, packed: pack(block) });
      const oldest = busy.length === atOnce ? busy.shift() : undefined;
      if (oldest) yield await oldest.packed;
      [block, filled] = [oldest?.block ?? Buffer.allocUnsafe(blockSize), 0];
    }
  }
  if (filled > 0) busy.push({ block, packed: pack(block.subarray(0, filled)) });
  for (const { packed } of busy) yield await packed;
}
