import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { formatBytes } from '../model/units.js';

/** Where a fleet's text files come from: the disk, or a revision in git. */
export type ReadFile = (path: string, limit: number) => Promise<Buffer>;

/** An accented letter is one code point or, from a Mac, two. This is the spelling that exists, if any does. */
export function asOnDisk(path: string): string {
  if (path.normalize('NFC') === path.normalize('NFD') || existsSync(path)) return path;
  const folder = asOnDisk(dirname(path));
  const spellings = ['NFC', 'NFD'].map((form) => join(folder, basename(path).normalize(form)));
  return spellings.find((spelling) => existsSync(spelling)) ?? path;
}

/** Reads one byte past the limit at most, so that a wrong path to an image or a device costs nothing. */
export const readFromDisk: ReadFile = async (path, limit) => {
  const file = await open(asOnDisk(path));
  try {
    const buffer = Buffer.allocUnsafe(limit + 1);
    let length = 0;
    for (let got = 1; got > 0 && length <= limit; length += got) {
      got = (await file.read(buffer, length, buffer.length - length, null)).bytesRead;
    }
    return buffer.subarray(0, length);
  } finally {
    await file.close();
  }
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

export async function readText(path: string, limit: number, read: ReadFile = readFromDisk): Promise<string> {
  const bytes = await read(path, limit);
  if (bytes.length > limit) throw new BadText(`is larger than the limit of ${formatBytes(limit)}`);
  return decodeText(bytes);
}
