// The library's own stream holds a block in an array of numbers, which takes 1 GB for a block of zeros.
import { setFlagsFromString } from 'node:v8';
import library from '@openpgp/unbzip2-stream/lib/bzip2.js';
import { messageOf } from '../../model/errors.js';
import { type Chunks, cutOff, Damaged, type Input } from './input.js';

const blockUnit = 100_000;
const largestBlock = 9 * blockUnit;
/** A symbol takes at most 20 bits, which leaves room for the block's tables. */
const largestPacked = 3 * largestBlock;
/** Five bytes of a block can stand for a run of 259. */
const largestUnpacked = (largestBlock / 5) * 259;

export async function* bzip2(input: Input): Chunks {
  // cli/tuning.ts turns this V8's optimiser off, which would make the decoder over ten times slower.
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--opt');
  const scratch = new Int32Array(largestBlock);
  const out = Buffer.allocUnsafe(largestUnpacked);
  let bytes: Buffer;
  let [at, length, held, heldBits] = [0, 0, 0, 0];
  const put = (byte: number): void => void (out[length++] = byte);
  const bits = (count: number | null): number => {
    if (count === null) return (heldBits = 0);
    if (count > 24) return (bits(count - 16) << 16) | bits(16);
    for (; heldBits < count; heldBits += 8) {
      if (at === bytes.length) throw cutOff();
      held = (held << 8) | (bytes[at++] as number);
    }
    heldBits -= count;
    return (held >>> heldBits) & ((1 << count) - 1);
  };
  /** The library cannot wait for input, so all that it may want is read first. */
  async function step<T>(decode: () => T): Promise<T> {
    bytes = await input.ahead(largestPacked);
    at = length = 0;
    try {
      return decode();
    } catch (error) {
      throw new Damaged(messageOf(error));
    } finally {
      input.skip(at);
    }
  }

  do {
    const size = blockUnit * (await step(() => library.header(bits)));
    for (let crc: number | null = 0; crc !== null;) {
      const before: number = crc;
      crc = await step(() => library.decompress(bits, put, scratch, size, before));
      yield out.subarray(0, length);
    }
  } while (!(await input.atEnd()));
}
