// The xz decoder knows only CRCs. It is given the blocks of a stream with SHA-256 checks as if they had none.
import { createHash } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { type Chunks, Damaged, type Input } from './input.js';

/** Gives the decoder `bytes`, and returns what it makes of them. */
export type Feed = (bytes: Uint8Array) => Iterable<Uint8Array>;

const checks = { none: 0, sha256: 10 };
const sha256Length = 32;

const word = (value: number): number[] => [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
const crcOf = (bytes: number[]): number[] => word(crc32(Buffer.from(bytes)));
const paddingOf = (length: number): number[] => Array<number>(-length & 3).fill(0);
const varint = (value: number): number[] =>
  value < 128 ? [value] : [128 + (value % 128), ...varint(Math.floor(value / 128))];
const headerOf = (check: number): Buffer =>
  Buffer.of(0xfd, ...Buffer.from('7zXZ\0'), 0, check, ...crcOf([0, check]));

export async function hasSha256(input: Input): Promise<boolean> {
  return (await input.need(12)).subarray(0, 12).equals(headerOf(checks.sha256));
}

/** The header of a block and then each of its LZMA2 chunks, which state their lengths. */
async function* partsOfBlock(input: Input): Chunks {
  yield await input.take(4 * ((await input.need()).readUInt8() + 1));
  for (let control = 1; control !== 0;) {
    const next = await input.need(5);
    control = next.readUInt8();
    if (control === 0) yield await input.take(1);
    else if (control < 0x80) yield await input.take(3 + next.readUInt16BE(1) + 1);
    else yield await input.take((control < 0xc0 ? 5 : 6) + next.readUInt16BE(3) + 1);
  }
}

/** The only index and footer that a stream can have whose blocks have these packed and unpacked sizes. */
function endingOf(sizes: readonly number[]): Buffer {
  const index = [0, sizes.length / 2, ...sizes].flatMap(varint);
  index.push(...paddingOf(index.length));
  const footer = [...word(index.length / 4), 0, checks.sha256];
  return Buffer.from([...index, ...crcOf(index), ...crcOf(footer), ...footer, ...Buffer.from('YZ')]);
}

export async function* sha256Stream(input: Input, feed: Feed): Chunks {
  await input.take(12);
  yield* feed(headerOf(checks.none));
  const sizes = [];
  while ((await input.need())[0] !== 0) {
    const hash = createHash('sha256');
    let [packed, unpacked] = [0, 0];
    for await (const part of partsOfBlock(input)) {
      packed += part.length;
      for (const chunk of feed(part)) {
        hash.update(chunk);
        unpacked += chunk.length;
        yield chunk;
      }
    }
    yield* feed(await input.take(paddingOf(packed).length));
    if (!hash.digest().equals(await input.take(sha256Length))) throw new Damaged('its checksum is wrong');
    sizes.push(packed + sha256Length, unpacked);
  }
  const ending = endingOf(sizes);
  if (!ending.equals(await input.take(ending.length))) throw new Damaged('its index is wrong');
  // Words of zeros may pad a stream.
  while (!(await input.atEnd()) && (await input.need(4)).readUInt32LE() === 0) input.skip(4);
}
