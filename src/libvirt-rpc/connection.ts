import type { Call } from './call.js';
import type { Caller, Decode, Encode } from './caller.js';
import { ConnectionLost, NeedsNewerLibvirt, ProtocolError } from './errors.js';
import {
  decodeError,
  Deframer,
  encodeHeader,
  type Header,
  type Message,
  Program,
  Status,
  Type,
} from './message.js';
import { StreamEnds } from './stream-ends.js';
import { Stream } from './stream.js';
import type { Link } from './transports/link.js';
import { XdrReader, XdrWriter } from './xdr.js';

/** Waits are counted in keepalive ticks, so a laptop that slept does not mistake that for silence. */
export interface Timing {
  readonly tickMs: number;
  /** The daemon is given up after this many ticks without a byte from it. */
  readonly silentTicks: number;
  /** The deadline of a call, by its kind. */
  readonly callTicks: number;
  readonly longCallTicks: number;
}

export const defaultTiming: Timing = { tickMs: 5000, silentTicks: 6, callTicks: 60, longCallTicks: 17_280 };

const [ping, pong] = [1, 2];
const nothing = new Uint8Array();
/** With this many calls under way the daemon reads no more, and so answers no keepalive. */
const daemonSlots = 5;
const maxBacklog = 64 * 2 ** 20;

interface Pending {
  readonly call: Call;
  ticksLeft: number;
  resolve(payload: Buffer): void;
  reject(error: Error): void;
}

/** One socket to a daemon: pipelined calls, streams, events and keepalives. */
export class Connection implements Caller {
  /** Until the daemon has said, every call is tried. */
  version = Infinity;
  onEvent: (procedure: number, reader: XdrReader) => void = () => undefined;
  /** Resolves, with the reason, when the connection is over. */
  readonly ended: Promise<Error>;

  readonly ends = new StreamEnds(() => this.pending.size);

  private readonly pending = new Map<number, Pending>();
  private readonly streams = new Map<number, Stream>();
  private readonly timer: NodeJS.Timeout;
  private announceEnd!: (reason: Error) => void;
  private endReason: Error | undefined;
  private serial = 0;
  private silence = 0;

  constructor(
    private readonly socket: Link,
    private readonly program: number = Program.remote,
    private readonly timing: Timing = defaultTiming,
  ) {
    this.ended = new Promise((resolve) => (this.announceEnd = resolve));
    this.timer = setInterval(() => this.tick(), timing.tickMs).unref();
    const deframer = new Deframer();
    socket.on('data', (chunk: Buffer) => {
      this.silence = 0;
      try {
        for (const message of deframer.push(chunk)) this.receive(message);
        this.flow();
      } catch (error) {
        this.close(error as Error);
      }
    });
    socket.on('error', (cause) => {
      this.close(new ConnectionLost(`the connection to libvirt broke: ${cause.message}`, { cause }));
    });
    const closed = (): void => this.close(new ConnectionLost('libvirt closed the connection'));
    socket.on('end', closed).on('close', closed);
  }

  /** Some calls wait unread, because the daemon is still working on as many as it takes at a time. */
  get crowded(): boolean {
    return this.pending.size > daemonSlots;
  }

  async call<T>(call: Call, encode: Encode, decode: Decode<T>): Promise<T> {
    return decode(new XdrReader(await this.request(call, encode, ++this.serial)));
  }

  async stream(call: Call, encode: Encode): Promise<Stream> {
    const serial = ++this.serial;
    const { program } = this;
    // Registered before the call, because data can arrive in the same read as the reply.
    const stream = new Stream(call, {
      send: (type, status, payload = nothing) =>
        new Promise((sent) => {
          const send = (): void =>
            this.send({ program, procedure: call.number, type, serial, status }, payload, () => {
              // On a slow link a keepalive waits behind the data, but data that leaves is a sign of life too.
              if (payload.length > 2 ** 16) this.silence = 0;
              sent();
            });
          if (status === Status.more) send();
          else this.ends.end(serial, send);
        }),
      flow: () => this.flow(),
      release: () => {
        this.streams.delete(serial);
        this.flow();
      },
    });
    this.streams.set(serial, stream);
    try {
      await this.request(call, encode, serial);
    } catch (error) {
      stream.end(error as Error);
      throw error;
    }
    return stream;
  }

  close(reason: Error = new ConnectionLost('the connection to libvirt was closed')): void {
    if (this.endReason) return;
    this.endReason = reason;
    clearInterval(this.timer);
    this.socket.destroy();
    for (const pending of this.pending.values()) pending.reject(reason);
    this.pending.clear();
    for (const stream of this.streams.values()) stream.end(reason);
    this.ends.close();
    this.announceEnd(reason);
  }

  private request(call: Call, encode: Encode, serial: number): Promise<Buffer> {
    return new Promise((resolve, reject) => {
      if (call.since > this.version) throw new NeedsNewerLibvirt(call.name, call.since, this.version);
      const writer = new XdrWriter();
      encode(writer);
      const ticksLeft = call.kind === 'long' ? this.timing.longCallTicks : this.timing.callTicks;
      this.ends.call(() => {
        if (this.endReason) return reject(this.endReason);
        this.pending.set(serial, { call, ticksLeft, resolve, reject });
        this.flow();
        const program = call.program ? Program[call.program] : this.program;
        this.send(
          { program, procedure: call.number, type: Type.call, serial, status: Status.ok },
          writer.bytes(),
        );
      });
    });
  }

  /** A download's slow reader stops the socket. A reply waits behind its data, so then more is let in. */
  private flow(): void {
    const limit = this.pending.size > 0 ? maxBacklog : 0;
    if ([...this.streams.values()].some(({ backlog }) => backlog > limit)) this.socket.pause();
    else this.socket.resume();
  }

  private send(header: Header, payload: Uint8Array, sent?: () => void): void {
    if (this.endReason) return sent?.();
    // All that is sent in one turn of the event loop leaves in one write.
    if (this.socket.writableCorked === 0) {
      this.socket.cork();
      process.nextTick(() => this.socket.uncork());
    }
    this.socket.write(encodeHeader(header, payload.length));
    this.socket.write(payload, sent);
  }

  private keepalive(procedure: number): void {
    this.send(
      { program: Program.keepalive, procedure, type: Type.event, serial: 0, status: Status.ok },
      nothing,
    );
  }

  private receive(message: Message): void {
    if (message.program === Program.keepalive) {
      if (message.procedure === ping) this.keepalive(pong);
      return;
    }
    if (message.program !== this.program && message.program !== Program.qemu)
      throw new ProtocolError('the other end speaks another protocol');
    if (message.type === Type.event) return this.onEvent(message.procedure, new XdrReader(message.payload));

    // A stream's failure can come as a reply, long after the call that opened it was answered.
    const pending = message.type === Type.reply ? this.pending.get(message.serial) : undefined;
    if (pending) {
      if (message.procedure !== pending.call.number) {
        throw new ProtocolError(`libvirt answered ${pending.call.name} with the reply to another call`);
      }
      if (message.status === Status.ok) pending.resolve(message.payload);
      else pending.reject(decodeError(message.payload, pending.call));
      this.pending.delete(message.serial);
      this.ends.advance();
    } else if (message.serial > this.serial) {
      throw new ProtocolError('libvirt answered a call that was never made');
    } else {
      this.streams.get(message.serial)?.receive(message);
      if (message.status !== Status.more) this.ends.answered(message.serial);
    }
  }

  private tick(): void {
    const { tickMs, silentTicks, callTicks } = this.timing;
    // Then it is not the daemon that keeps us waiting.
    if (this.socket.isPaused() || this.socket.isPrompting?.()) {
      this.silence = 0;
      return;
    }
    const patience = silentTicks * (this.pending.size >= daemonSlots ? 4 : 1);
    if (++this.silence > patience) {
      return this.close(new ConnectionLost(`libvirt has not answered for ${(patience * tickMs) / 1000} s`));
    }
    for (const pending of this.pending.values()) {
      if (--pending.ticksLeft >= 0) continue;
      // The daemon still holds one of this connection's few slots for the call, so the connection goes too.
      const waited = pending.call.kind === 'long' ? 'a day' : `${(callTicks * tickMs) / 1000} s`;
      return this.close(new ConnectionLost(`libvirt has not finished ${pending.call.name} after ${waited}`));
    }
    this.keepalive(ping);
    this.ends.giveUp();
  }
}
