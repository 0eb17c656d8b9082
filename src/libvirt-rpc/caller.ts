import type { Call } from './call.js';
import { NeedsNewerLibvirt } from './errors.js';
import type { Stream } from './stream.js';
import type { XdrReader, XdrWriter } from './xdr.js';

export type Encode = (writer: XdrWriter) => void;
export type Decode<T> = (reader: XdrReader) => T;

/** What the generated procedures run on. */
export interface Caller {
  readonly version: number;
  call<T>(call: Call, encode: Encode, decode: Decode<T>): Promise<T>;
  stream(call: Call, encode: Encode): Promise<Stream>;
}

type FlagSet = Readonly<Record<string, readonly [bit: number, since: number]>>;

/** Flag names. One that ends in `?` is left out for a daemon too old to know it. */
export type Flags<S extends FlagSet> = readonly `${keyof S & string}${'' | '?'}`[];

export function flagBits<S extends FlagSet>(set: S, flags: Flags<S>, version: number): number {
  let bits = 0;
  for (const flag of flags) {
    const optional = flag.endsWith('?');
    const [bit, since] = set[optional ? flag.slice(0, -1) : flag] as FlagSet[string];
    if (since <= version) bits |= bit;
    else if (!optional) throw new NeedsNewerLibvirt(`the flag "${flag}"`, since, version);
  }
  return bits;
}
