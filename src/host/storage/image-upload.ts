// Making a base of an image on this machine.
import { type FileHandle, open } from 'node:fs/promises';
import { streamChunkSize } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error, whyUnreadable } from '../../model/errors.js';
import type { LocalImage } from '../../model/fleet.js';
import { BadQcow2 } from '../../model/qcow2.js';
import type { Host } from '../host.js';
import type { VolumeSpec } from '../xml/storage.js';
import { longestRun, type PlainDisk, plainDisk, type Run } from './plain-disk.js';
import { Qcow2Writer } from './qcow2-writer.js';
import type { Filling } from './sealing.js';
import { type Progress, uploadChunks } from './upload.js';
import { writeVolume } from './volumes.js';

/** A whole number of disk blocks, so that holes stay holes. */
const chunkSize = streamChunkSize & ~4095;

/** What lies past the file's end reads as zeroes. */
async function readInto(file: FileHandle, buffer: Buffer, at: number): Promise<Buffer> {
  let filled = 0;
  for (let got = 1; got > 0 && filled < buffer.length; filled += got)
    got = (await file.read(buffer, filled, buffer.length - filled, at + filled)).bytesRead;
  return buffer.fill(0, filled);
}

/** Each run is read while the one before it is being sent. */
async function* withData(file: FileHandle, disk: PlainDisk): AsyncIterable<readonly [Run, Buffer]> {
  let [buffer, spare] = [Buffer.allocUnsafe(longestRun), Buffer.allocUnsafe(longestRun)];
  let read: readonly [Run, Buffer] | undefined;
  for await (const run of disk.runs()) {
    [buffer, spare] = [spare, buffer];
    const reading = readInto(file, buffer.subarray(0, run.length), run.at);
    reading.catch(() => undefined);
    if (read) yield read;
    read = [run, await reading];
  }
  if (read) yield read;
}

/** Writes the base while it is uploaded, which spares the host a copy. None of the image's own tables get into it. */
async function uploadAsBase(
  host: Host,
  file: FileHandle,
  disk: PlainDisk,
  { path, mode }: { readonly path: string; readonly mode: VolumeSpec['mode'] },
  progress: Progress,
): Promise<void> {
  const writer = new Qcow2Writer(disk.capacity);
  async function* chunks(): AsyncIterable<Buffer> {
    yield writer.header();
    let done = 0;
    for await (const [{ first, length }, data] of withData(file, disk)) {
      yield* writer.add(first, data);
      progress((done += length), disk.bytes);
    }
    yield* writer.end();
  }
  // Its size is not known yet, and it has no runs of zeroes to skip.
  await uploadChunks(host, path, { format: 'qcow2', size: 0, mode }, chunks(), () => undefined);
  await writeVolume(host, path, writer.header());
}

async function* chunksOf(file: FileHandle, size: number): AsyncIterable<Buffer> {
  const buffer = Buffer.allocUnsafe(chunkSize);
  for (let at = 0; at < size; at += chunkSize)
    yield readInto(file, buffer.subarray(0, Math.min(chunkSize, size - at)), at);
}

/** The caller must make sure afterwards that the file has not changed. */
export async function uploadImage(
  host: Host,
  { path, image }: LocalImage,
  filling: Filling,
  progress: Progress,
): Promise<void> {
  const file = await open(path).catch((error: unknown) => {
    throw new Qq2Error(Exit.source, `${path} ${whyUnreadable(error)}`, { cause: error });
  });
  try {
    const read = (at: number, length: number): Promise<Buffer> =>
      readInto(file, Buffer.allocUnsafe(length), at);
    const disk = await plainDisk({ size: image.size, read }, image.format);
    if (disk)
      return await filling.write(disk.capacity, (base) => uploadAsBase(host, file, disk, base, progress));
    await uploadChunks(host, filling.upload, image, chunksOf(file, image.size), progress);
    await filling.copyFrom(filling.upload);
  } catch (error) {
    throw error instanceof BadQcow2
      ? new Qq2Error(Exit.source, `${path} ${error.message}; fetch it again`)
      : error;
  } finally {
    await file.close();
  }
}
