import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { streamChunkSize } from '../libvirt-rpc/index.js';
import { Exit, Qq2Error, whyUnreadable } from '../model/errors.js';
import type { ImageFile } from '../model/fleet.js';
import type { Host } from './host.js';
import { createVolume, deleteVolume, volumeAt } from './volumes.js';

export type Progress = (done: number, total: number) => void;

/** A whole number of disk blocks, so that holes stay holes. */
const chunkSize = streamChunkSize & ~4095;
const zeroes = Buffer.alloc(chunkSize);

/** Sends a local image into a new volume, and fails unless what was sent is what was planned. */
export async function uploadImage(
  host: Host,
  file: string,
  image: ImageFile,
  path: string,
  progress: Progress,
): Promise<void> {
  const source = await open(file).catch((error: unknown) => {
    throw new Qq2Error(Exit.source, `${file} ${whyUnreadable(error)}`, { cause: error });
  });
  try {
    await deleteVolume(host, path);
    // The daemon may not look at the file again before it is copied, so it is told the format now.
    await createVolume(host, path, {
      format: image.format,
      capacity: image.format === 'raw' ? image.size : 512,
    });
    const sparse = image.format === 'raw';
    const stream = await host.virt.storageVolUpload(
      await volumeAt(host, path),
      0,
      0,
      sparse ? ['sparseStream'] : [],
    );
    const hash = createHash('sha256');
    const buffer = Buffer.allocUnsafe(chunkSize);
    try {
      let hole = 0;
      for (let at = 0, got = 1; got > 0; at += got) {
        got = (await source.read(buffer, 0, chunkSize, at)).bytesRead;
        const chunk = buffer.subarray(0, got);
        hash.update(chunk);
        if (sparse && chunk.equals(zeroes)) hole += got;
        else {
          if (hole > 0) await stream.skip(hole);
          hole = 0;
          await stream.write(chunk);
        }
        progress(at + got, image.size);
      }
      await stream.finish();
    } catch (error) {
      await stream.abort();
      throw error;
    }
    if (hash.digest('hex') !== image.sha256) {
      throw new Qq2Error(
        Exit.source,
        `${file} changed while it was being read; apply again once it is complete`,
      );
    }
  } finally {
    await source.close();
  }
}
