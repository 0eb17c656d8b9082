import { existsSync } from 'node:fs';
import { constants, type FileHandle, lstat, open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errnoOf } from '../model/errors.js';
import { formatBytes, KiB } from '../model/units.js';

/** Where a fleet's text files come from: the disk, or a revision in git. */
export type ReadFile = (path: string, limit: number) => Promise<Buffer>;

/** An accented letter is one code point or, from a Mac, two. This is the spelling that exists, if any does. */
export function asOnDisk(path: string): string {
  if (path.normalize('NFC') === path.normalize('NFD') || existsSync(path)) return path;
  const folder = asOnDisk(dirname(path));
  const spellings = ['NFC', 'NFD'].map((form) => join(folder, basename(path).normalize(form)));
  return spellings.find((spelling) => existsSync(spelling)) ?? path;
}

/** A pipe, a socket or a device. It has a `code`, as the system's own reasons for not reading a file do. */
export class NotPlainFile extends Error {
  readonly code = 'EFTYPE';
  override readonly message = 'it is not a plain file';
}

/**
 * Reads one byte past the limit at most, so that a wrong path to an image or a device costs nothing. It keeps only
 * what it has read. `read` fills a buffer from its start, and returns 0 at the end.
 */
async function collect(limit: number, read: (into: Buffer) => Promise<number>): Promise<Buffer> {
  const scratch = Buffer.allocUnsafe(64 * KiB);
  const chunks: Buffer[] = [];
  for (let left = limit + 1, got = 1; left > 0 && got > 0; left -= got) {
    got = await read(scratch.subarray(0, left));
    chunks.push(Buffer.from(scratch.subarray(0, got)));
  }
  return Buffer.concat(chunks);
}

const readInto = async (file: FileHandle, into: Buffer): Promise<number> =>
  (await file.read(into, 0, into.length, null)).bytesRead;

const readUpTo = (file: FileHandle, limit: number): Promise<Buffer> =>
  collect(limit, (into) => readInto(file, into));

/** Never waits for a writer, as a read from a pipe or a terminal would. */
export const readFromDisk: ReadFile = async (path, limit) => {
  let file;
  try {
    file = await open(asOnDisk(path), constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
    if ((await file.stat()).isFIFO()) throw new NotPlainFile();
    return await readUpTo(file, limit);
  } catch (error) {
    throw ['EAGAIN', 'ENXIO'].includes(errnoOf(error) ?? '') ? new NotPlainFile() : error;
  } finally {
    await file?.close();
  }
};

/** For a path on the command line, which may be a pipe that the shell has opened, as in `--state <(…)`. */
const readArgument: ReadFile = async (path, limit) => {
  if (!/^\/(dev\/stdin|(dev|proc\/self)\/fd\/(?![12]$)\d+)$/.test(path)) return readFromDisk(path, limit);
  const file = await open(path);
  return readUpTo(file, limit).finally(() => file.close());
};

const pipeWaitMs = 2000;

/** For a secret, which people keep off the disk by piping it. A named pipe is given a moment to get its value. */
export const readFileOrPipe: ReadFile = async (path, limit) => {
  const named = await lstat(path).catch(() => undefined);
  if (!named?.isFIFO()) return readArgument(path, limit);
  const file = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
  let waitsUntil = performance.now() + pipeWaitMs;
  return collect(limit, async (into) => {
    for (; ; await sleep(10)) {
      // Without a writer a read finds the end, and with one that has yet to write it fails.
      const got = await readInto(file, into).catch(() => undefined);
      if (got) waitsUntil = 0;
      if (got !== undefined && performance.now() > waitsUntil) return got;
    }
  }).finally(() => file.close());
};

/** A file that is not text which we can read. The message follows the file's name. */
export class BadText extends Error {
  constructor(
    message: string,
    readonly line = 1,
    readonly column = 1,
  ) {
    super(message);
  }
}

export function encodingOf(bytes: Buffer): string {
  const [a, b, c, d] = bytes;
  if ((a === 0 && b === 0) || (c === 0 && d === 0))
    throw new BadText('is UTF-32 or not text; save it as UTF-8');
  if ((a === 0xff && b === 0xfe) || b === 0) return 'utf-16le';
  if ((a === 0xfe && b === 0xff) || a === 0) return 'utf-16be';
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  return declared && !/^utf/i.test(declared) ? declared : 'utf-8';
}

/** Text in the encoding that the file marks, else UTF-8, without its byte-order mark and with \n line ends. */
export function decodeText(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  let decoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new BadText(`declares the unknown encoding ${encoding}; save it as UTF-8`);
  }
  try {
    return decoder.decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    const [good = ''] = new TextDecoder(encoding).decode(bytes).split('\uFFFD');
    const lines = good.split(/\r\n?|\n/);
    const message = `has a byte that is not ${encoding.toUpperCase()}; save the file as UTF-8`;
    throw new BadText(message, lines.length, (lines.at(-1)?.length ?? 0) + 1);
  }
}

export async function readText(path: string, limit: number, read: ReadFile = readArgument): Promise<string> {
  const bytes = await read(path, limit);
  if (bytes.length > limit) throw new BadText(`is larger than the limit of ${formatBytes(limit)}`);
  return decodeText(bytes);
}
