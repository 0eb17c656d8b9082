// The formats that Node's own zlib decodes.
import type { Transform } from 'node:stream';
import { crc32, createBrotliDecompress, createInflate, createInflateRaw, type Zlib } from 'node:zlib';
import { messageOf } from '../../model/errors.js';
import { KiB } from '../../model/units.js';
import { type Chunks, Damaged, type Input } from './input.js';

const options = { chunkSize: 64 * KiB };

/** Decodes one stream, and leaves `input` at the first byte after it. */
async function* through(engine: Transform & Zlib, input: Input): Chunks {
  let release = (): void => undefined;
  // A write that meets the stream's end, or an error, may never be answered.
  engine.on('close', () => release());
  async function feed(): Promise<void> {
    for (let more = true; more && !engine.destroyed;) {
      const [bytes, before] = [await input.ahead(), engine.bytesWritten];
      if (bytes.length === 0 || engine.destroyed) break;
      await new Promise<unknown>((resolve) => engine.write(bytes, (release = () => resolve(null))));
      input.skip(engine.bytesWritten - before);
      more = engine.bytesWritten - before === bytes.length;
    }
  }
  const feeding = feed().finally(() => engine.end());
  feeding.catch(() => undefined);
  try {
    yield* engine;
  } catch (error) {
    throw new Damaged(messageOf(error));
  } finally {
    // A failure to read is the cause of whatever the engine then complains of.
    await feeding;
  }
}

const gzipMagic = Buffer.of(0x1f, 0x8b);
const gzipFlags = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

async function skipGzipHeader(input: Input): Promise<void> {
  const header = await input.take(10);
  const flags = header.readUInt8(3);
  if (header.readUIntBE(0, 3) !== 0x1f8b08 || flags & gzipFlags.reserved) throw new Damaged('a bad header');
  if (flags & gzipFlags.extra) await input.take((await input.take(2)).readUInt16LE());
  for (const text of [gzipFlags.name, gzipFlags.comment]) while (flags & text && (await input.take(1))[0]);
  if (flags & gzipFlags.headerCrc) await input.take(2);
}

/** Node's Gunzip fails at bytes that follow the last member, such as the signature of an OpenWrt image. */
export async function* gzip(input: Input): Chunks {
  for (let more = true; more;) {
    await skipGzipHeader(input);
    let [crc, size] = [0, 0];
    for await (const chunk of through(createInflateRaw(options), input)) {
      crc = crc32(chunk, crc);
      size += chunk.length;
      yield chunk;
    }
    const trailer = await input.take(8);
    if (trailer.readUInt32LE(0) !== crc || trailer.readUInt32LE(4) !== size % 2 ** 32) {
      throw new Damaged('its checksum is wrong');
    }
    const next = (await input.ahead(2)).subarray(0, 2);
    more = next.length > 0 && next.equals(gzipMagic.subarray(0, next.length));
  }
}

export const deflate = (input: Input): Chunks => through(createInflate(options), input);
export const brotli = (input: Input): Chunks => through(createBrotliDecompress(options), input);
