import { createHash } from 'node:crypto';
import { constants, type FileHandle, mkdir, open, readFile, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ImageFile } from '../model/fleet.js';
import { digest } from '../model/names.js';
import { assertWhole, BadQcow2, type Bytes, openQcow2 } from '../model/qcow2.js';
import { MiB } from '../model/units.js';
import { BadImage, headerLength, imageFormat, packingOf } from './image-header.js';

export interface LocalImage {
  readonly path: string;
  readonly image: ImageFile;
}

export function cachePath(...names: readonly string[]): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'qq2', ...names);
}

async function sha256Of(file: FileHandle): Promise<string> {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(MiB);
  for (let at = 0, got = 1; got > 0; at += got) {
    got = (await file.read(buffer, 0, buffer.length, at)).bytesRead;
    hash.update(buffer.subarray(0, got));
  }
  return hash.digest('hex');
}

async function checkTables(file: Bytes): Promise<void> {
  try {
    const image = await openQcow2(file);
    if (image) await assertWhole(image);
  } catch (error) {
    throw error instanceof BadQcow2 ? new BadImage(`${error.message}; fetch it again`) : error;
  }
}

/**
 * Identifies an image by its content. A sound file's digest is remembered until the file changes, and whoever
 * has just written the file may pass it as `written`. A packed file is described as it is, and counts as raw.
 */
export async function inspectImage(path: string, written?: string): Promise<ImageFile> {
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stat = await file.stat({ bigint: true });
    if (!stat.isFile())
      throw new BadImage(stat.isDirectory() ? 'is a folder, not a file' : 'is not a plain file');
    const size = Number(stat.size);
    const read: Bytes['read'] = async (offset, length) => {
      const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    };
    const header = await read(0, headerLength);
    const packed = packingOf(header);
    const kind = packed ? { format: 'raw' as const, packed } : { format: imageFormat(header, size) };

    const note = cachePath('digests', digest(path));
    const identity = [stat.dev, stat.ino, stat.size, stat.mtimeNs, stat.ctimeNs].join();
    const [known, remembered, verdict] = (await readFile(note, 'utf8').catch(() => '')).split(' ');
    const noted = known === identity && remembered?.length === 64 ? remembered : undefined;
    if (noted && verdict === 'whole') return { sha256: noted, ...kind, size };

    await checkTables({ size, read });
    const sha256 = written ?? noted ?? (await sha256Of(file));
    // A file written within the clock's last tick could change again and keep its times.
    if (Date.now() - Number(stat.ctimeMs) > 2000) {
      await mkdir(dirname(note), { recursive: true })
        .then(() => writeFile(note, `${identity} ${sha256} whole`))
        .catch(() => undefined);
    }
    return { sha256, ...kind, size };
  } finally {
    await file.close();
  }
}
