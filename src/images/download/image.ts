import { readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Checksum, ImageFile, LocalImage } from '../../model/fleet.js';
import { cachePath, inspectImage } from '../image-file.js';
import { BadImage } from '../image-header.js';
import { decode } from '../packing/decode.js';
import { chunksOf } from '../packing/input.js';
import { unpackImage } from '../packing/unpack.js';
import { inWorkspace } from '../workspace.js';
import { DownloadFault, fail, shownUrl } from './faults.js';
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

function fetchInto(
  folder: string,
  url: string,
  checksum: Checksum,
  options: DownloadOptions,
): Promise<LocalImage> {
  return inWorkspace(folder, async (workspace) => {
    const served = join(workspace, 'served');
    const unpacked = join(workspace, 'unpacked');
    await transfer(url, checksum, served, options);
    try {
      const found = await inspectImage(served, checksum.algorithm === 'sha256' ? checksum.hex : undefined);
      const { packed } = found;
      let done = 0;
      const chunks = chunksOf(served, ({ length }) => options.onProgress?.((done += length), found.size));
      const image = packed ? await unpackImage(decode(packed, chunks), unpacked, options) : found;
      const path = join(folder, nameOf(image));
      await rename(packed ? unpacked : served, path);
      return { path, image };
    } finally {
      // What was served stays when it is refused, so that refusing it again takes no second download.
      await rm(unpacked, { force: true });
    }
  });
}

/** The verified and unpacked image in the cache, fetched from `url` unless a sound copy is there. */
export async function downloadImage(
  url: string,
  { algorithm, hex }: Checksum,
  options: DownloadOptions = {},
): Promise<LocalImage & { readonly cached?: true }> {
  try {
    if (!/^[0-9a-f]+$/i.test(hex)) throw new DownloadFault('its checksum is not hexadecimal; correct it');
    const checksum = { algorithm, hex: hex.toLowerCase() };
    const folder = cachePath('downloads', `${algorithm}-${checksum.hex}`);
    const earlier = await cachedIn(folder);
    return earlier ? { ...earlier, cached: true } : await fetchInto(folder, url, checksum, options);
  } catch (error) {
    if (error instanceof BadImage) throw new Qq2Error(Exit.source, `${shownUrl(url)} ${error.message}`);
    return fail(url, error, options.signal);
  }
}
