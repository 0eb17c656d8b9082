import { constants, open } from 'node:fs/promises';
import { MiB } from '../../model/units.js';

/** Bytes in order. A chunk may be overwritten once the next is asked for, so that no garbage piles up. */
export type Chunks = AsyncIterable<Uint8Array>;

/** Packed bytes that make no sense. The message says how, in a few words. */
export class Damaged extends Error {}

/** Packed bytes that may be sound, but that qq2 does not unpack. The message follows "packed with". */
export class Unsupported extends Error {}

export const cutOff = (): Damaged => new Damaged('it is cut off');

export async function* chunksOf(path: string, onChunk?: (chunk: Buffer) => void): Chunks {
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const buffer = Buffer.allocUnsafe(MiB);
    for (;;) {
      const chunk = buffer.subarray(0, (await file.read(buffer, 0, buffer.length)).bytesRead);
      if (chunk.length === 0) return;
      onChunk?.(chunk);
      yield chunk;
    }
  } finally {
    await file.close();
  }
}

/** A place in packed bytes, from which a decoder can look ahead. */
export class Input {
  private buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;

  constructor(private readonly source: AsyncIterator<Uint8Array>) {}

  /** At least `length` of the next bytes, or all that are left. They are valid until the next call. */
  async ahead(length = 1): Promise<Buffer> {
    while (this.end - this.start < length) {
      const next = await this.source.next();
      if (next.done) break;
      const [old, needed] = [this.buffer, this.end - this.start + next.value.length];
      if (needed > old.length) this.buffer = Buffer.allocUnsafe(length + next.value.length);
      this.buffer.set(next.value, old.copy(this.buffer, 0, this.start, this.end));
      [this.start, this.end] = [0, needed];
    }
    return this.buffer.subarray(this.start, this.end);
  }

  /** Like `ahead`, where the format does not let the bytes end. */
  async need(length = 1): Promise<Buffer> {
    const bytes = await this.ahead(length);
    if (bytes.length < length) throw cutOff();
    return bytes;
  }

  /** Exactly `length` bytes, which it moves past. */
  async take(length: number): Promise<Buffer> {
    const bytes = await this.need(length);
    this.skip(length);
    return bytes.subarray(0, length);
  }

  skip(length: number): void {
    this.start += length;
  }

  async atEnd(): Promise<boolean> {
    return (await this.ahead()).length === 0;
  }
}
