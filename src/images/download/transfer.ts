import { createHash, type Hash } from 'node:crypto';
import { type FileHandle, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import type { Checksum } from '../../model/checksum.js';
import type { TransferStage } from '../../model/outcome.js';
import { BadImage } from '../image-header.js';
import type { Codec } from '../packing/decode.js';
import { chunksOf } from '../packing/input.js';
import { type UnpackOptions, writeSparsely } from '../packing/unpack.js';
import { decoded, encodingsOf } from './encoding.js';
import { DownloadFault, type Patience, RetryableFault, retrying, statusFault } from './faults.js';
import type { Reply } from './http.js';

export interface DownloadOptions extends Patience, UnpackOptions {
  /** In bytes as served, and once more while those are unpacked. `total` is 0 when the server does not say. */
  readonly onProgress?: (done: number, total: number, stage: TransferStage) => void;
}

/** Asks for the file, with these headers. */
type Get = <T>(headers: Readonly<Record<string, string>>, read: (reply: Reply) => Promise<T>) => Promise<T>;

/** With a size, no more than that is taken from the server. */
type Expected = Checksum & { readonly size?: number };

export class WrongChecksum extends DownloadFault {}

/** A file that is being downloaded, with the hash of what it holds so far. */
class Part {
  size = 0;
  private hash: Hash;

  constructor(
    private readonly file: FileHandle,
    private readonly algorithm: Checksum['algorithm'],
  ) {
    this.hash = createHash(algorithm);
  }

  get hex(): string {
    return this.hash.copy().digest('hex');
  }

  count(chunk: Uint8Array): void {
    this.hash.update(chunk);
    this.size += chunk.length;
  }

  async append(chunk: Buffer): Promise<void> {
    await this.file.appendFile(chunk);
    this.count(chunk);
  }

  async empty(): Promise<void> {
    await this.file.truncate(0);
    [this.hash, this.size] = [createHash(this.algorithm), 0];
  }
}

/** What If-Range may carry: a weak ETag is not allowed there. */
function validatorOf({ headers }: Reply): string {
  return headers.etag?.startsWith('"') ? headers.etag : (headers['last-modified'] ?? '');
}

interface Received {
  /** Whether bytes from more than one reply are in the file. */
  readonly pieced: boolean;
  readonly encodings: readonly Codec[];
}

/** Appends to `part` what it lacks of the file. */
async function complete(
  get: Get,
  part: Part,
  note: string,
  { size }: Expected,
  options: DownloadOptions,
): Promise<Received> {
  let validator = /^[ -~]+$/.exec(await readFile(note, 'latin1').catch(() => ''))?.[0];

  async function receive(reply: Reply): Promise<Received> {
    const { status, headers } = reply;
    const range = /^bytes (\d+)-\d+\/(\d+|\*)$/.exec(headers['content-range'] ?? '');
    if (status === 416 || (status === 206 && Number(range?.[1]) !== part.size)) {
      await part.empty();
      throw new RetryableFault('the server did not send the part that was asked for');
    }
    if (status === 200) {
      await part.empty();
      validator = validatorOf(reply);
      await writeFile(note, validator, { encoding: 'latin1', mode: 0o600 });
    } else if (status !== 206) throw statusFault(reply);
    const pieced = part.size > 0;
    const total = Number(status === 200 ? headers['content-length'] : range?.[2]) || size || 0;
    options.onProgress?.(part.size, total, 'downloading');
    for await (const chunk of reply.body) {
      await part.append(chunk);
      options.onProgress?.(part.size, total, 'downloading');
      if (size !== undefined && part.size > size) return { pieced, encodings: [] };
    }
    if (part.size < total) throw new RetryableFault('the server sent only a part');
    return { pieced, encodings: encodingsOf(headers) };
  }

  const rest = (): Record<string, string> =>
    part.size === 0 ? {} : { range: `bytes=${part.size}-`, ...(validator && { 'if-range': validator }) };
  return retrying(
    () => get(rest(), receive),
    options,
    () => part.size,
  );
}

/**
 * A Content-Encoding may name the file's own packing, or one that the server added. Only the checksum tells which.
 * Replaces the file at `path` by what it decodes to, if that has the checksum.
 */
async function decodeInPlace(
  path: string,
  encodings: readonly Codec[],
  { algorithm, hex }: Checksum,
  options: DownloadOptions,
): Promise<boolean> {
  const draft = `${path}.decoded`;
  const hash = createHash(algorithm);
  try {
    await writeSparsely(decoded(chunksOf(path), encodings), draft, hash, options);
    if (hash.digest('hex') !== hex) return false;
    await rename(draft, path);
    return true;
  } catch (error) {
    if (error instanceof BadImage) return false;
    throw error;
  } finally {
    await rm(draft, { force: true });
  }
}

/** Makes the file at `path`, which may hold a beginning already, the bytes that have `checksum`. */
export async function transfer(
  get: Get,
  checksum: Expected,
  path: string,
  options: DownloadOptions,
): Promise<void> {
  const file = await open(path, 'a', 0o600);
  const part = new Part(file, checksum.algorithm);
  try {
    for await (const chunk of chunksOf(path)) {
      options.signal?.throwIfAborted();
      part.count(chunk);
    }
    if (part.hex === checksum.hex) return;
    for (let first = true; ; first = false) {
      const { pieced, encodings } = await complete(get, part, `${path}.validator`, checksum, options);
      if (part.hex === checksum.hex) return;
      if (encodings.length > 0 && (await decodeInPlace(path, encodings, checksum, options))) return;
      // The beginning may be damaged, or be of a file that the server has since replaced.
      if (pieced && first) {
        await part.empty();
        continue;
      }
      await rm(path);
      throw new WrongChecksum(
        `its ${checksum.algorithm} is ${part.hex}, not ${checksum.hex}; ` +
          'check that the URL and the checksum are of the same release, or try --pull once the SUMS file has caught up',
      );
    }
  } finally {
    await file.close();
  }
}
