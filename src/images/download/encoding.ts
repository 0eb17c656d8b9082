// Some servers send a Content-Encoding though they were asked for none.
import type { IncomingHttpHeaders } from 'node:http';
import { type Codec, decode } from '../packing/decode.js';
import type { Chunks } from '../packing/input.js';

const codecs = new Map<string, Codec>([
  ['gzip', 'gzip'],
  ['x-gzip', 'gzip'],
  ['deflate', 'deflate'],
  ['br', 'brotli'],
  ['zstd', 'zstd'],
]);

/** The outermost first. What is no known encoding is ignored, since servers put all sorts there. */
export function encodingsOf(headers: IncomingHttpHeaders): Codec[] {
  const names = headers['content-encoding']?.toLowerCase().split(/\s*,\s*/) ?? [];
  return names.flatMap((name) => codecs.get(name) ?? []).reverse();
}

export function decoded(body: Chunks, encodings: readonly Codec[]): Chunks {
  return encodings.reduce((chunks, codec) => decode(codec, chunks), body);
}
