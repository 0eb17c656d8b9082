import { createHash } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { constants, type FileHandle, open, readFile, stat as statOf } from 'node:fs/promises';
import { Exit, Qq2Error } from '../model/errors.js';
import type { ImageFile, LocalImage } from '../model/fleet.js';
import { digest } from '../model/names.js';
import { assertWhole, BadQcow2, type Bytes, openQcow2 } from '../model/qcow2.js';
import { MiB } from '../model/units.js';
import { cachePath, keepNote } from './cache.js';
import { BadImage, headerLength, imageFormat, packingOf } from './image-header.js';

/** Each piece is read while the one before it is hashed. */
async function sha256Of(file: FileHandle): Promise<string> {
  const hash = createHash('sha256');
  let [piece, spare] = [Buffer.allocUnsafe(MiB), Buffer.allocUnsafe(MiB)];
  for (let at = 0, got = 0; ; at += got) {
    const reading = file.read(spare, 0, MiB, at);
    hash.update(piece.subarray(0, got));
    got = (await reading).bytesRead;
    if (got === 0) return hash.digest('hex');
    [piece, spare] = [spare, piece];
  }
}

const identityOf = ({ dev, ino, size, mtimeNs, ctimeNs }: BigIntStats): string =>
  [dev, ino, size, mtimeNs, ctimeNs].join();

/** A file that was written within its clock's last tick could change again and keep its times. */
function hasSettled({ ctimeMs, ctimeNs }: BigIntStats): boolean {
  const tickMs = ctimeNs % 1_000_000n === 0n ? 2000 : 50;
  return Date.now() - Number(ctimeMs) > tickMs;
}

/** By path, what its note in the cache says. The cache may be read-only. */
const notes = new Map<string, string>();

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
    const [identity, settled] = [identityOf(stat), hasSettled(stat)];
    const [known, remembered, verdict] = (
      await readFile(note, 'utf8').catch(() => notes.get(path) ?? '')
    ).split(' ');
    const noted = known === identity && remembered?.length === 64 ? remembered : undefined;
    if (noted && verdict === 'whole') return { sha256: noted, ...kind, size };

    await checkTables({ size, read });
    const sha256 = written ?? noted ?? (await sha256Of(file));
    if (settled) {
      const text = `${identity} ${sha256} whole`;
      notes.set(path, text);
      await keepNote(note, text);
    }
    return { sha256, ...kind, size };
  } finally {
    await file.close();
  }
}

/** Fails unless the file is this image throughout `use`. It is hashed again only if its times leave a doubt. */
export async function whileUnchanged({ path, image }: LocalImage, use: () => Promise<void>): Promise<void> {
  const identity = (): Promise<string | undefined> =>
    statOf(path, { bigint: true }).then(identityOf, () => undefined);
  const before = await identity();
  const check = async (): Promise<void> => {
    const now = await inspectImage(path).catch(() => undefined);
    if (now?.sha256 !== image.sha256 || (await identity()) !== before)
      throw new Qq2Error(
        Exit.source,
        `${path} changed while it was being read; apply again once it is complete`,
      );
  };
  await check();
  // A failure that a change has caused is best told as that.
  await use().finally(check);
}
