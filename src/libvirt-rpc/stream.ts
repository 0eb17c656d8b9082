import { Readable } from 'node:stream';
import type { Call } from './call.js';
import { ProtocolError } from './errors.js';
import { decodeError, type Message, Status, Type } from './message.js';
import { XdrWriter } from './xdr.js';

/** The most that every daemon takes in one message. */
export const streamChunkSize = 262_120;

/** What a stream needs of its connection. */
interface StreamLink {
  /** Resolves once the payload has left this process, and so may be reused. */
  send(type: number, status: number, payload?: Uint8Array): Promise<void>;
  /** Says that the backlog has shrunk, so that reading from the daemon may go on. */
  flow(): void;
  release(): void;
}

/** A byte stream opened by a call. Both directions have back-pressure. */
export class Stream {
  /** What the daemon sends. A download that was opened as sparse comes without its holes. */
  readonly input: Readable;
  private readonly outcome: Promise<Error | undefined>;
  private settle!: (failure: Error | undefined) => void;
  private failure: Error | undefined;
  private open = true;
  private full = false;

  constructor(
    private readonly call: Call,
    private readonly link: StreamLink,
  ) {
    this.input = new Readable({ highWaterMark: 2 ** 20, read: () => this.drain() });
    // An upload never reads its input; it learns of a failure from `write` and `finish`.
    this.input.on('error', () => undefined).on('close', () => this.drain());
    this.outcome = new Promise((resolve) => (this.settle = resolve));
  }

  /** The bytes that wait for a reader who has fallen behind. */
  get backlog(): number {
    return this.full ? this.input.readableLength : 0;
  }

  async write(data: Uint8Array): Promise<void> {
    for (let at = 0; at < data.length; at += streamChunkSize) {
      await this.send(Type.stream, data.subarray(at, at + streamChunkSize));
    }
  }

  /** Skips zeroes, on a stream that was opened as sparse. */
  async skip(length: number): Promise<void> {
    const hole = new XdrWriter();
    hole.hyper(length);
    hole.uint(0);
    await this.send(Type.hole, hole.bytes());
  }

  /** Ends the stream. Only when this resolves has the daemon taken all that was written. */
  async finish(): Promise<void> {
    await this.close(Status.ok);
    const failure = await this.outcome;
    if (failure) throw failure;
  }

  async abort(): Promise<void> {
    await this.close(Status.error);
    this.end(undefined);
  }

  /** The whole of a short download. */
  async readAll(): Promise<Buffer> {
    const chunks = (await this.input.toArray()) as Buffer[];
    await this.finish();
    return Buffer.concat(chunks);
  }

  receive({ type, status, payload }: Message): void {
    if (status === Status.error) this.end(decodeError(payload, this.call));
    else if (status === Status.ok) this.end(undefined);
    else if (type === Type.hole && this.call.name === 'storageVolDownload') return;
    else if (type !== Type.stream) throw new ProtocolError('libvirt sent a hole that was not asked for');
    else if (!this.open || this.input.destroyed) return;
    else if (payload.length === 0) this.input.push(null);
    else this.full = !this.input.push(payload);
  }

  end(failure: Error | undefined): void {
    this.open = false;
    this.failure ??= failure;
    this.link.release();
    if (failure) this.input.destroy(failure);
    else this.input.push(null);
    this.settle(failure);
  }

  private drain(): void {
    this.full = false;
    this.link.flow();
  }

  private async send(type: number, payload: Uint8Array): Promise<void> {
    if (this.open) await this.link.send(type, Status.more, payload);
    if (this.failure) throw this.failure;
  }

  private async close(status: number): Promise<void> {
    if (!this.open) return;
    this.open = false;
    // The daemon's last word comes after whatever it has sent already.
    this.drain();
    await this.link.send(Type.stream, status);
  }
}
