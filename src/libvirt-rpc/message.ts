import type { Call } from './call.js';
import { LibvirtError, ProtocolError } from './errors.js';
import { errorCodes } from './generated/error-codes.js';
import { XdrReader } from './xdr.js';

export const Program = {
  remote: 0x20008086,
  qemu: 0x20008087,
  keepalive: 0x6b656570,
  admin: 0x06900690,
} as const;
export const Type = { call: 0, reply: 1, event: 2, stream: 3, hole: 6 } as const;
export const Status = { ok: 0, error: 1, more: 2 } as const;

const headerSize = 28;
/** libvirt's own limit. */
const maxMessageSize = 32 * 2 ** 20 + 4;

export interface Header {
  readonly program: number;
  readonly procedure: number;
  readonly type: number;
  readonly serial: number;
  readonly status: number;
}

export interface Message extends Header {
  readonly payload: Buffer;
}

export function encodeHeader(header: Header, payloadSize: number): Buffer {
  const { program, procedure, type, serial, status } = header;
  const buffer = Buffer.allocUnsafe(headerSize);
  [headerSize + payloadSize, program, 1, procedure, type, serial, status].forEach((word, index) => {
    buffer.writeUInt32BE(word, index * 4);
  });
  return buffer;
}

export function decodeError(payload: Buffer, call: Call): LibvirtError {
  const reader = new XdrReader(payload);
  const code = reader.int();
  reader.int();
  const message = reader.optional(() => reader.string()) ?? `libvirt error ${code}`;
  const errno = code === errorCodes.systemError ? errnoAfterMessage(reader) : undefined;
  return new LibvirtError(code, message.trim(), call.name, call.object, errno);
}

/** Between them stand a level, a domain and three strings. */
function errnoAfterMessage(reader: XdrReader): number {
  reader.int();
  reader.optional(() => [reader.string(), reader.uuid(), reader.int()]);
  for (let strings = 0; strings < 3; strings++) reader.optional(() => reader.string());
  return reader.int();
}

/** Cuts a byte stream into messages. */
export class Deframer {
  private chunks: Buffer[] = [];
  private held = 0;
  private wanted = 4;

  push(chunk: Buffer): Message[] {
    this.chunks.push(chunk);
    this.held += chunk.length;
    if (this.held < this.wanted) return [];

    let bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    const messages: Message[] = [];
    for (this.wanted = 4; bytes.length >= 4; this.wanted = 4) {
      this.wanted = bytes.readUInt32BE(0);
      if (this.wanted < headerSize || this.wanted > maxMessageSize) {
        throw new ProtocolError(
          /^[\s -~]+$/.test(bytes.toString('latin1', 0, 8))
            ? 'the other end sent text, which libvirt never does; check the port, and that logging in prints nothing'
            : `the other end announced a message of ${this.wanted} bytes; is it libvirt?`,
        );
      }
      if (bytes.length < this.wanted) break;
      messages.push({
        program: bytes.readUInt32BE(4),
        procedure: bytes.readUInt32BE(12),
        type: bytes.readUInt32BE(16),
        serial: bytes.readUInt32BE(20),
        status: bytes.readUInt32BE(24),
        payload: bytes.subarray(headerSize, this.wanted),
      });
      bytes = bytes.subarray(this.wanted);
    }
    this.chunks = bytes.length > 0 ? [bytes] : [];
    this.held = bytes.length;
    return messages;
  }
}
