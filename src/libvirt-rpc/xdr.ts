import { ProtocolError } from './errors.js';
import { decodeText, encodeText } from './text.js';

/** libvirt's typed parameters, in the order of their type numbers. */
const paramTypes = ['int', 'uint', 'hyper', 'uhyper', 'double', 'bool', 'string'] as const;

type TypedParam =
  | { readonly type: 'int' | 'uint' | 'hyper' | 'uhyper' | 'double'; readonly value: number }
  | { readonly type: 'bool'; readonly value: boolean }
  | { readonly type: 'string'; readonly value: string };

/** A list, not a map: a field may be repeated. */
export type TypedParams = readonly (TypedParam & { readonly field: string })[];

export function paramValue(params: TypedParams, field: string): TypedParam['value'] | undefined {
  return params.find((param) => param.field === field)?.value;
}

const padded = (length: number): number => length + (-length & 3);

/** Writes XDR (RFC 4506) into a buffer that grows as needed. */
export class XdrWriter {
  private buffer = Buffer.allocUnsafe(256);
  private length = 0;

  private reserve(bytes: number): number {
    const at = this.length;
    this.length += bytes;
    if (this.length > this.buffer.length) {
      const grown = Buffer.allocUnsafe(this.length * 2);
      this.buffer.copy(grown, 0, 0, at);
      this.buffer = grown;
    }
    return at;
  }

  int(value: number): void {
    const at = this.reserve(4);
    this.buffer.writeInt32BE(value, at);
  }

  uint(value: number): void {
    const at = this.reserve(4);
    this.buffer.writeUInt32BE(value, at);
  }

  hyper(value: number): void {
    const at = this.reserve(8);
    this.buffer.writeBigInt64BE(BigInt(value), at);
  }

  uhyper(value: number): void {
    const at = this.reserve(8);
    this.buffer.writeBigUInt64BE(BigInt(value), at);
  }

  double(value: number): void {
    const at = this.reserve(8);
    this.buffer.writeDoubleBE(value, at);
  }

  bool(value: boolean): void {
    this.uint(value ? 1 : 0);
  }

  uuid(value: string): void {
    const at = this.reserve(16);
    if (this.buffer.write(value.replaceAll('-', ''), at, 16, 'hex') !== 16) {
      throw new TypeError(`not a UUID: ${value}`);
    }
  }

  opaque(value: Uint8Array): void {
    this.uint(value.length);
    const at = this.reserve(padded(value.length));
    this.buffer.fill(0, at + value.length, this.length).set(value, at);
  }

  string(value: string): void {
    this.opaque(encodeText(value));
  }

  optional<T>(value: T | undefined, write: (value: T) => void): void {
    this.bool(value !== undefined);
    if (value !== undefined) write(value);
  }

  array<T>(values: readonly T[], write: (value: T) => void): void {
    this.uint(values.length);
    for (const value of values) write(value);
  }

  params(params: TypedParams): void {
    this.array(params, (param) => {
      this.string(param.field);
      this.int(paramTypes.indexOf(param.type) + 1);
      if (param.type === 'string') this.string(param.value);
      else if (param.type === 'bool') this.bool(param.value);
      else this[param.type](param.value);
    });
  }

  bytes(): Buffer {
    return this.buffer.subarray(0, this.length);
  }
}

/** Reads XDR, and throws `ProtocolError` on whatever does not fit. 64-bit values are exact up to 2^53. */
export class XdrReader {
  private at = 0;

  constructor(private readonly buffer: Buffer) {}

  private take(bytes: number): number {
    if (bytes > this.buffer.length - this.at)
      throw new ProtocolError('libvirt sent a message that ends early');
    this.at += bytes;
    return this.at - bytes;
  }

  int(): number {
    return this.buffer.readInt32BE(this.take(4));
  }

  uint(): number {
    return this.buffer.readUInt32BE(this.take(4));
  }

  hyper(): number {
    return this.int() * 2 ** 32 + this.uint();
  }

  uhyper(): number {
    return this.uint() * 2 ** 32 + this.uint();
  }

  double(): number {
    return this.buffer.readDoubleBE(this.take(8));
  }

  bool(): boolean {
    return this.uint() !== 0;
  }

  uuid(): string {
    const at = this.take(16);
    const hex = this.buffer.toString('hex', at, at + 16);
    return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-${hex.slice(12, 16)}-${hex.slice(16, 20)}-${hex.slice(20)}`;
  }

  opaque(): Buffer {
    const length = this.uint();
    const at = this.take(padded(length));
    return this.buffer.subarray(at, at + length);
  }

  string(): string {
    return decodeText(this.opaque());
  }

  optional<T>(read: () => T): T | undefined {
    return this.bool() ? read() : undefined;
  }

  array<T>(read: () => T): T[] {
    // Grown item by item: a false count then runs out of message, not of memory.
    const values: T[] = [];
    for (let left = this.uint(); left > 0; left--) values.push(read());
    return values;
  }

  params(): TypedParams {
    return this.array(() => {
      const field = this.string();
      const type = paramTypes[this.int() - 1];
      if (type === undefined) throw new ProtocolError('libvirt sent a parameter of an unknown type');
      if (type === 'string') return { field, type, value: this.string() };
      if (type === 'bool') return { field, type, value: this.bool() };
      return { field, type, value: this[type]() };
    });
  }
}
