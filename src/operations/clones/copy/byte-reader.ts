import { Exit, Qq2Error } from '../../../model/errors.js';

/** Takes a guest's output in pieces of the sizes that its reader wants. */
export class ByteReader {
  private held: Buffer = Buffer.alloc(0);

  constructor(private readonly chunks: AsyncIterator<Buffer>) {}

  /** The next `size` bytes as they arrive, or without a size all that remain. */
  async *stream(size = Infinity): AsyncGenerator<Buffer> {
    for (let left = size; left > 0;) {
      if (this.held.length === 0) {
        const next = await this.chunks.next();
        if (next.done && size === Infinity) return;
        if (next.done)
          throw new Qq2Error(Exit.commandFailed, "the guest's output ended early, so nothing was copied");
        this.held = next.value;
      }
      const piece = this.held.subarray(0, Math.min(left, this.held.length));
      this.held = this.held.subarray(piece.length);
      left -= piece.length;
      yield piece;
    }
  }

  async read(size: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    for await (const piece of this.stream(size)) pieces.push(piece);
    return Buffer.concat(pieces);
  }

  /** Waits for the end, which is where a script's failure shows. */
  async finish(): Promise<void> {
    while (!(await this.chunks.next()).done);
  }
}
