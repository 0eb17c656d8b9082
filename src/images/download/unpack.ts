import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { errnoOf, messageOf } from '../../model/errors.js';
import { BadImage } from '../image-header.js';

const chunkSize = 64 * 1024;

export async function isGzip(path: string): Promise<boolean> {
  return (await buffer(createReadStream(path, { end: 2 }))).toString('latin1') === '\x1f\x8b\x08';
}

/** Unpacks `from` into `to`, leaving holes where it is all zeros, as most of a raw disk is. */
export async function gunzipSparsely(from: string, to: string, signal?: AbortSignal): Promise<void> {
  const zeros = Buffer.alloc(chunkSize);
  const file = await open(to, 'w');
  async function write(chunks: AsyncIterable<Buffer>): Promise<void> {
    let at = 0;
    for await (const chunk of chunks) {
      let done = chunk.equals(zeros.subarray(0, chunk.length)) ? chunk.length : 0;
      // A nearly full disk takes a part without complaint.
      while (done < chunk.length) done += (await file.write(chunk, done, null, at + done)).bytesWritten;
      at += chunk.length;
    }
    await file.truncate(at);
  }
  try {
    await pipeline(createReadStream(from), createGunzip({ chunkSize }), write, { signal });
  } catch (error) {
    if (!errnoOf(error)?.startsWith('Z_')) throw error;
    throw new BadImage(`is a damaged gzip file (${messageOf(error)}); use another copy`);
  } finally {
    await file.close();
  }
}
