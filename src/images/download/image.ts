import { readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Checksum } from '../../model/checksum.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { ImageFile, LocalImage } from '../../model/fleet.js';
import { cachePath } from '../cache.js';
import { inspectImage } from '../image-file.js';
import { BadImage } from '../image-header.js';
import { decode } from '../packing/decode.js';
import { chunksOf } from '../packing/input.js';
import { unpackImage } from '../packing/unpack.js';
import { inWorkspace } from '../workspace.js';
import { DownloadFault, fail, shownUrl } from './faults.js';
import { exchange } from './http.js';
import { type DownloadOptions, transfer } from './transfer.js';

/** An image is named by its content once unpacked, which is how damage to it shows. */
const nameOf = (image: ImageFile): string => `${image.sha256}.img`;

async function cachedIn(folder: string): Promise<LocalImage | undefined> {
  for (const name of await readdir(folder).catch(() => [])) {
    if (!name.endsWith('.img')) continue;
    const path = join(folder, name);
    const image = await inspectImage(path).catch(() => undefined);
    if (image && nameOf(image) === name) return { path, image };
  }
  return undefined;
}

/** A verified image file in a workspace, which may be packed. */
export interface Served {
  readonly path: string;
  readonly sha256?: string;
}

export type Downloaded = LocalImage & { readonly cached?: true };

async function unpackInto(folder: string, served: Served, options: DownloadOptions): Promise<LocalImage> {
  const unpacked = `${served.path}.unpacked`;
  try {
    const found = await inspectImage(served.path, served.sha256);
    const { packed } = found;
    let done = 0;
    const chunks = chunksOf(served.path, ({ length }) =>
      options.onProgress?.((done += length), found.size, 'unpacking'),
    );
    const image = packed ? await unpackImage(decode(packed, chunks), unpacked, options) : found;
    const path = join(folder, nameOf(image));
    await rename(packed ? unpacked : served.path, path);
    return { path, image };
  } finally {
    // What was served stays when it is refused, so that refusing it again takes no second download.
    await rm(unpacked, { force: true });
  }
}

/** The unpacked image that the cache has under `key`. `fetch` gets it unless a sound copy is there. */
export async function cachedImage(
  key: string,
  label: string,
  fetch: (workspace: string) => Promise<Served>,
  options: DownloadOptions,
): Promise<Downloaded> {
  try {
    const folder = cachePath('downloads', key);
    const earlier = await cachedIn(folder);
    if (earlier) return { ...earlier, cached: true };
    return await inWorkspace(folder, async (workspace) =>
      unpackInto(folder, await fetch(workspace), options),
    );
  } catch (error) {
    if (error instanceof BadImage) throw new Qq2Error(Exit.source, `${label} ${error.message}`);
    return fail(`download ${label}`, error, options.signal);
  }
}

/** The image at `url`, verified and in the cache. */
export async function downloadImage(
  url: string,
  given: Checksum,
  options: DownloadOptions = {},
): Promise<Downloaded> {
  const checksum = { ...given, hex: given.hex.toLowerCase() };
  const { algorithm, hex } = checksum;
  if (!/^[0-9a-f]+$/.test(hex))
    fail(`download ${shownUrl(url)}`, new DownloadFault('its checksum is not hexadecimal; correct it'));
  const fetch = async (workspace: string): Promise<Served> => {
    const path = join(workspace, 'served');
    await transfer((headers, read) => exchange(url, { ...options, headers }, read), checksum, path, options);
    return { path, sha256: algorithm === 'sha256' ? hex : undefined };
  };
  return cachedImage(`${algorithm}-${hex}`, shownUrl(url), fetch, options);
}
