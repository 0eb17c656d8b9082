import { createHash, type Hash } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { ImageFile } from '../../model/fleet.js';
import { formatBytes, GiB, KiB } from '../../model/units.js';
import { inspectImage } from '../image-file.js';
import { BadImage } from '../image-header.js';
import type { Chunks } from './input.js';

export interface UnpackOptions {
  readonly signal?: AbortSignal;
  /** The most bytes that an image may unpack to. */
  readonly limit?: number;
}

const zeros = Buffer.alloc(64 * KiB);
let busy = false;

async function fill(file: FileHandle, chunks: Chunks, hash: Hash, options: UnpackOptions): Promise<void> {
  const { signal, limit = 128 * GiB } = options;
  let at = 0;
  for await (const chunk of chunks) {
    if (at + chunk.length > limit) {
      throw new BadImage(`unpacks to more than the limit of ${formatBytes(limit)}; unpack it yourself`);
    }
    for (let start = 0; start < chunk.length; start += zeros.length) {
      signal?.throwIfAborted();
      const piece = chunk.subarray(start, start + zeros.length);
      hash.update(piece);
      // A long run of zeros needs no I/O, and would keep timers and signals waiting.
      if (zeros.subarray(0, piece.length).equals(piece)) await nextTurn();
      else {
        // A nearly full disk takes a part without complaint.
        for (let done = 0; done < piece.length;)
          done += (await file.write(piece, done, null, at + done)).bytesWritten;
      }
      at += piece.length;
    }
  }
  await file.truncate(at);
}

/** Writes and hashes what a decoder gives, leaving holes where it is all zeros, as most of a raw disk is. */
export async function writeSparsely(
  chunks: Chunks,
  path: string,
  hash: Hash,
  options: UnpackOptions,
): Promise<void> {
  // One at a time, because each decoder may hold 64 MiB.
  while (busy) await sleep(20, undefined, { signal: options.signal });
  busy = true;
  let file;
  try {
    file = await open(path, 'w', 0o600);
    await fill(file, chunks, hash, options);
  } finally {
    busy = false;
    await file?.close();
  }
}

/** Writes the image that a decoder gives, and inspects it. */
export async function unpackImage(chunks: Chunks, path: string, options: UnpackOptions): Promise<ImageFile> {
  const hash = createHash('sha256');
  await writeSparsely(chunks, path, hash, options);
  const image = await inspectImage(path, hash.digest('hex'));
  if (image.packed)
    throw new BadImage(`is packed twice, the inner time with ${image.packed}; unpack it yourself`);
  return image;
}
