import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { type FileHandle, open, readFile, rm, writeFile } from 'node:fs/promises';
import type { Checksum } from '../../model/fleet.js';
import { MiB } from '../../model/units.js';
import { DownloadFault, type Patience, RetryableFault, retrying } from './faults.js';
import { get, type Reply, statusFault } from './http.js';

export interface DownloadOptions extends Patience {
  /** In bytes as served. `total` is 0 when the server does not say. */
  readonly onProgress?: (done: number, total: number) => void;
}

async function hashOf(path: string, { algorithm }: Checksum, signal?: AbortSignal): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of createReadStream(path, { highWaterMark: MiB, signal }))
    hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** What If-Range may carry: a weak ETag is not allowed there. */
function validatorOf({ headers }: Reply): string {
  return headers.etag?.startsWith('"') ? headers.etag : (headers['last-modified'] ?? '');
}

/** Appends to `file` what it lacks of `url`, and says whether bytes from more than one reply are in it. */
async function complete(
  url: string,
  file: FileHandle,
  note: string,
  options: DownloadOptions,
): Promise<boolean> {
  let done = (await file.stat()).size;
  let validator = /^[ -~]+$/.exec(await readFile(note, 'latin1').catch(() => ''))?.[0];
  let pieced = false;
  const startOver = async (): Promise<void> => {
    await file.truncate(0);
    done = 0;
  };

  async function receive(reply: Reply): Promise<void> {
    const { status, headers } = reply;
    const range = /^bytes (\d+)-\d+\/(\d+|\*)$/.exec(headers['content-range'] ?? '');
    if (status === 416 || (status === 206 && Number(range?.[1]) !== done)) {
      await startOver();
      throw new RetryableFault('the server did not send the part that was asked for');
    }
    if (status === 200) {
      await startOver();
      validator = validatorOf(reply);
      await writeFile(note, validator, 'latin1');
    } else if (status !== 206) throw statusFault(status);
    pieced = done > 0;
    const total = Number(status === 200 ? headers['content-length'] : range?.[2]) || 0;
    options.onProgress?.(done, total);
    for await (const chunk of reply.body) {
      await file.appendFile(chunk);
      done += chunk.length;
      options.onProgress?.(done, total);
    }
    if (done < total) throw new RetryableFault('the server sent only a part');
  }

  const rest = (): Record<string, string> =>
    done === 0 ? {} : { range: `bytes=${done}-`, ...(validator && { 'if-range': validator }) };
  await retrying(
    () => get(url, { ...options, headers: rest() }, receive),
    options,
    () => done,
  );
  return pieced;
}

/** Makes the file at `path`, which may hold a beginning already, the bytes of `url` that have `checksum`. */
export async function transfer(
  url: string,
  checksum: Checksum,
  path: string,
  options: DownloadOptions,
): Promise<void> {
  const file = await open(path, 'a');
  const hash = (): Promise<string> => hashOf(path, checksum, options.signal);
  try {
    if ((await hash()) === checksum.hex) return;
    for (let first = true; ; first = false) {
      const pieced = await complete(url, file, `${path}.validator`, options);
      const actual = await hash();
      if (actual === checksum.hex) return;
      // The beginning may be damaged, or be of a file that the server has since replaced.
      if (pieced && first) {
        await file.truncate(0);
        continue;
      }
      await rm(path);
      throw new DownloadFault(
        `its ${checksum.algorithm} is ${actual}, not ${checksum.hex}; ` +
          'check that the URL and the checksum are of the same release',
      );
    }
  } finally {
    await file.close();
  }
}
