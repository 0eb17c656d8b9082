import { posix } from 'node:path';
import { unescape } from 'node:querystring';
import { Readable } from 'node:stream';
import type { Checksum } from '../../model/checksum.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { quote } from '../../model/text.js';
import { BadImage } from '../image-header.js';
import { decoded, encodingsOf } from './encoding.js';
import { fail, retrying, shownUrl, statusFault } from './faults.js';
import { bytesOf, exchange, type Reply } from './http.js';

interface Entry extends Checksum {
  /** Empty when the hash stands alone. */
  readonly path: string;
}

const bsdLine = /^SHA(?:2-)?(?:256|512) ?\((?<path>.+)\) ?= ?(?<hex>[0-9a-f]+)$/i;
const gnuLine = /^(?<hex>[0-9a-f]+)(?:[ \t]+\*?(?<path>.+))?$/is;

/** The signature is not checked, but what stands outside it is no part of the list. */
function signedLines(lines: readonly string[]): readonly string[] {
  const start = lines.indexOf('-----BEGIN PGP SIGNED MESSAGE-----');
  const end = lines.indexOf('-----BEGIN PGP SIGNATURE-----', start);
  return start < 0 || end < 0 ? lines : lines.slice(start + 1, end).map((line) => line.replace(/^- /, ''));
}

function entriesOf(text: string): Entry[] {
  return signedLines(text.split('\n').map((line) => line.trim())).flatMap((line): Entry[] => {
    const { hex = '', path = '' } = (bsdLine.exec(line) ?? gnuLine.exec(line))?.groups ?? {};
    if (hex.length !== 64 && hex.length !== 128) return [];
    return [{ algorithm: hex.length === 64 ? 'sha256' : 'sha512', hex: hex.toLowerCase(), path }];
  });
}

/** Whether `path` is `name` with a build's numbers added, or put in the place of "latest" or "current". */
function isBuildOf(name: string, path: string): boolean {
  const wordsOf = (text: string): string[] => text.toLowerCase().split(/[-_.]/);
  const words = wordsOf(posix.basename(path));
  let at = 0;
  return (
    posix.extname(name) === posix.extname(path) &&
    wordsOf(name).every((word) => /^(latest|current)$/.test(word) || (at = words.indexOf(word, at) + 1) > 0)
  );
}

/** Whether the list is named after the file, as disk.img.sha256 is. */
function isListOf(name: string, sumsName: string): boolean {
  return unescape(posix.basename(sumsName)).replace(/\.(sha|check|digest)\w*(\.txt|\.asc)?$/i, '') === name;
}

/** The checksum that the text of a SUMS file gives for the file `name`; the stronger, if it gives both. */
export function findChecksum(text: string, name: string, sumsName: string): Checksum {
  const entries = entriesOf(text);
  const single = new Set(entries.map(({ path }) => path)).size === 1;
  const found = [
    entries.filter(({ path }) => path === name || path === `./${name}`),
    entries.filter(({ path }) => path.endsWith(`/${name}`)),
    // `sha256sum <file` calls the file "-".
    entries.filter(({ path }) => single && (path === '' || path === '-')),
    // Not just any single entry: if a host has the base with its checksum, no download would show the mistake.
    entries.filter(({ path }) => single && (isListOf(name, sumsName) || isBuildOf(name, path))),
  ].find((matches) => matches.length > 0);
  const best = found?.find(({ algorithm }) => algorithm === 'sha512') ?? found?.[0];
  const refuse = (what: string): Qq2Error =>
    new Qq2Error(
      Exit.source,
      `${sumsName} has ${what} for ${quote(name)}; check both URLs, or give the checksum itself`,
    );
  if (!found || !best) throw refuse('no SHA-256 or SHA-512 checksum');
  if (new Set(found.map(({ hex }) => hex)).size > new Set(found.map(({ algorithm }) => algorithm)).size) {
    throw refuse('several different checksums');
  }
  return { algorithm: best.algorithm, hex: best.hex };
}

async function textOf(reply: Reply): Promise<string> {
  if (reply.status !== 200) throw statusFault(reply);
  const what = 'list of checksums';
  const served = await bytesOf(reply.body, what);
  const bytes = await bytesOf(decoded(Readable.from([served]), encodingsOf(reply.headers)), what).catch(
    (error) => {
      // Some servers label plain text as encoded.
      if (error instanceof BadImage) return served;
      throw error;
    },
  );
  // PowerShell writes UTF-16.
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
}

/** Looks the image up, by the file name in its URL, in the SUMS file at `sumsUrl`. */
export async function checksumFromSums(
  sumsUrl: string,
  imageUrl: string,
  signal?: AbortSignal,
): Promise<Checksum> {
  try {
    const text = await retrying(() => exchange(sumsUrl, { signal, staySecure: true }, textOf), { signal });
    const image = URL.parse(imageUrl);
    return findChecksum(text, unescape(posix.basename(image?.host ? image.pathname : '')), shownUrl(sumsUrl));
  } catch (error) {
    return fail(`download ${shownUrl(sumsUrl)}`, error, signal);
  }
}
