// Files copied from one host to another, through this machine.
import { Exit, Qq2Error } from '../../model/errors.js';
import type { StepOf } from '../../model/steps.js';
import type { Host } from '../host.js';
import { basePaths } from '../storage/bases.js';
import { qcow2HeadSize, repoint } from '../storage/qcow2.js';
import { sealBase } from '../storage/sealing.js';
import { type Progress, uploadChunks } from '../storage/upload.js';
import { inspectVolume, readStart, volumeAt } from '../storage/volumes.js';

async function* download(host: Host, path: string, backing?: string): AsyncGenerator<Buffer> {
  const volume = await volumeAt(host, path);
  if (backing !== undefined) {
    const head = await readStart(host, path, qcow2HeadSize);
    repoint(head, backing);
    yield head;
  }
  const stream = await host.virt.storageVolDownload(volume, backing === undefined ? 0 : qcow2HeadSize, 0);
  try {
    yield* stream.input as AsyncIterable<Buffer>;
    await stream.finish();
  } finally {
    await stream.abort();
  }
}

interface Copying {
  readonly path: string;
  readonly toPath: string;
  readonly format: string;
  /** Where the base of an overlay is on the other host. */
  readonly backing?: string;
  /** Its content is to be overwritten anyway, so it may change meanwhile. */
  readonly placeholder?: boolean;
}

/** Copies a file byte for byte, and fails if it was written to meanwhile. False if there is none. */
export async function copyFile(
  from: Host,
  to: Host,
  { path, toPath, format, backing, placeholder }: Copying,
  progress: Progress,
): Promise<boolean> {
  const before = (await inspectVolume(from, path))?.file;
  if (!before) return false;
  await uploadChunks(to, toPath, { format, size: before.size }, download(from, path, backing), progress);
  const [after, copy] = await Promise.all([inspectVolume(from, path), inspectVolume(to, toPath)]);
  if ((!placeholder && after?.file.modified !== before.modified) || (copy?.file.size ?? 0) < before.size) {
    throw new Qq2Error(Exit.libvirt, `${path} changed while it was being copied; apply again`);
  }
  return true;
}

/** Seals a base on `to` that has the content of one on `from`. */
export async function fetchBase(
  from: Host,
  to: Host,
  fleet: string,
  { base, pool, id, kept, trusted }: StepOf<'fetch'>,
  progress: Progress,
): Promise<void> {
  const path = (await basePaths(to, fleet, pool, id))('qcow2');
  await sealBase(to, { fleet, path, kept, trusted }, async ({ upload, copyFrom }) => {
    if (!(await copyFile(from, to, { path: base.path, toPath: upload, format: base.format }, progress)))
      throw new Qq2Error(Exit.source, `the base ${base.path} is gone from ${from.name}`);
    await copyFrom(upload);
  });
}
