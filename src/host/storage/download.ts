// Reading a whole volume for a reader that may be slow, or stop half-way.
import type { VolumeRef } from '../../libvirt-rpc/index.js';
import { MiB } from '../../model/units.js';
import type { Host } from '../host.js';
import { volumeAt } from './volumes.js';

const pieceSize = 4 * MiB;

async function readPiece({ virt }: Host, volume: VolumeRef, at: number, into: Buffer): Promise<Buffer> {
  const stream = await virt.storageVolDownload(volume, at, into.length);
  let filled = 0;
  for await (const chunk of stream.input as AsyncIterable<Buffer>) filled += chunk.copy(into, filled);
  await stream.finish();
  return into.subarray(0, filled);
}

/**
 * Each piece is a stream of its own that is read to its end: one that waits holds up the whole connection, and one
 * that is broken off can crash the daemon. A piece is valid until the next is asked for.
 */
export async function* piecesOf(host: Host, path: string, size: number): AsyncIterable<Buffer> {
  const volume = await volumeAt(host, path);
  let [buffer, spare] = [Buffer.allocUnsafe(pieceSize), Buffer.allocUnsafe(pieceSize)];
  let ready: Buffer | undefined;
  for (let at = 0; at < size; at += pieceSize) {
    [buffer, spare] = [spare, buffer];
    const reading = readPiece(host, volume, at, buffer.subarray(0, size - at));
    const ended = reading.catch(() => undefined);
    try {
      if (ready) yield ready;
    } finally {
      await ended;
    }
    ready = await reading;
  }
  if (ready) yield ready;
}
