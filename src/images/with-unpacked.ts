import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { errnoOf, Exit, messageOf, Qq2Error, whyUnreadable } from '../model/errors.js';
import type { ImageFile, LocalImage } from '../model/fleet.js';
import { cachePath } from './cache.js';
import { inspectImage } from './image-file.js';
import { BadImage } from './image-header.js';
import { decode } from './packing/decode.js';
import { chunksOf } from './packing/input.js';
import { unpackImage, type UnpackOptions } from './packing/unpack.js';
import { inScratch } from './workspace.js';

interface Options extends UnpackOptions {
  /** In bytes of the packed file. */
  readonly onProgress?: (done: number, total: number, stage: 'unpacking') => void;
}

/** Calls `use` with an unpacked copy of a local image that lasts until it is done. */
export async function withUnpacked<T>(
  path: string,
  { packed, sha256, size }: Required<Pick<ImageFile, 'packed' | 'sha256' | 'size'>>,
  options: Options,
  use: (unpacked: LocalImage) => Promise<T>,
): Promise<T> {
  const cache = cachePath('unpacked');
  const refusal = (what: string): Qq2Error => new Qq2Error(Exit.source, `the image ${path} ${what}`);
  const changed = refusal('has changed since the plan was made; apply again');
  const now = await inspectImage(path).catch((error: unknown) => {
    throw refusal(error instanceof BadImage ? error.message : whyUnreadable(error));
  });
  if (now.sha256 !== sha256) throw changed;

  // The file may also change while it is read.
  const hash = createHash('sha256');
  let done = 0;
  const chunks = chunksOf(path, (chunk) => {
    hash.update(chunk);
    options.onProgress?.((done += chunk.length), size, 'unpacking');
  });
  let unpacked: ImageFile | undefined;
  try {
    return await inScratch(cache, async (folder) => {
      const copy = join(folder, 'image');
      unpacked = await unpackImage(decode(packed, chunks), copy, options);
      if (hash.digest('hex') !== sha256) throw changed;
      return use({ path: copy, image: unpacked });
    });
  } catch (error) {
    // What `use` throws is its caller's to judge.
    if (unpacked) throw error;
    options.signal?.throwIfAborted();
    if (error instanceof BadImage) throw refusal(error.message);
    if (!errnoOf(error)) throw error;
    throw refusal(
      `cannot be unpacked into ${cache}: ${messageOf(error)}; make room there, or set XDG_CACHE_HOME`,
    );
  }
}
