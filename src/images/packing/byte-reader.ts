import { cutOff } from './input.js';

/** Takes a stream in pieces of the sizes that its reader wants. It throws `Damaged` if that ends too soon. */
export class ByteReader {
  private held: Uint8Array = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Uint8Array>) {}

  async isAtEnd(): Promise<boolean> {
    while (this.held.length === 0) {
      const next = await this.chunks.next();
      if (next.done) return true;
      this.held = next.value;
    }
    return false;
  }

  /** The next `size` bytes as they arrive, or without a size all that remain. */
  async *stream(size = Infinity): AsyncGenerator<Uint8Array> {
    for (let left = size; left > 0;) {
      if (await this.isAtEnd()) {
        if (size === Infinity) return;
        throw cutOff();
      }
      const piece = this.held.subarray(0, Math.min(left, this.held.length));
      this.held = this.held.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }

  async read(size: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(size);
    let at = 0;
    for await (const piece of this.stream(size)) {
      bytes.set(piece, at);
      at += piece.length;
    }
    return bytes;
  }

  async skip(size: number): Promise<void> {
    for (const pieces = this.stream(size); !(await pieces.next()).done;);
  }

  /** Waits for the end, which is where a failure of the source shows. */
  finish(): Promise<void> {
    return this.skip(Infinity);
  }
}
