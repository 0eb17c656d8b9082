// What is in a disk, read through libvirt's downloads.
import { constants, type FileHandle, open } from 'node:fs/promises';
import { posix } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import { LibvirtError, type VolumeRef } from '../../libvirt-rpc/index.js';
import { type Layer, qcow2Layer, rawLayer, sameLayers } from '../../model/disk-content.js';
import { errnoOf, Qq2Error } from '../../model/errors.js';
import { assertWhole, BadQcow2, type Bytes, openQcow2, type Qcow2, type Range } from '../../model/qcow2.js';
import { MiB } from '../../model/units.js';
import type { Host } from '../host.js';
import { inspectVolume, volumeAt } from './volumes.js';

/** A pooled volume, or a file on this machine. */
export type DiskAt = { path: string; local?: true };

/** `format` is what the daemon took it for when it last read the pool. */
type DiskFile = Bytes & { readonly format?: string };

/** Told of the bytes that are fetched. It throws to stop the reading. */
type Spend = (bytes: number) => void;

/** Holes are not sent. Each piece is read to its end, since a stream that is broken off can crash the daemon. */
async function isBlank({ virt }: Host, volume: VolumeRef, range: Range, spend?: Spend): Promise<boolean> {
  for (let [done, piece] = [0, MiB / 4]; done < range.length; piece = Math.min(4 * piece, 256 * MiB)) {
    const length = Math.min(piece, range.length - done);
    const stream = await virt.storageVolDownload(volume, range.at + done, length, ['sparseStream']);
    let [fetched, blank] = [0, true];
    for await (const chunk of stream.input as AsyncIterable<Buffer>) {
      blank &&= chunk.equals(Buffer.alloc(chunk.length));
      fetched += chunk.length;
    }
    await stream.finish();
    if (!blank) return false;
    spend?.(fetched);
    done += length;
  }
  return true;
}

/** Undefined for a file that no active pool shows. */
async function openVolume(host: Host, path: string, spend?: Spend): Promise<DiskFile | undefined> {
  const facts = await inspectVolume(host, path).catch((error: unknown) => {
    if (!(error instanceof Qq2Error)) throw error;
  });
  if (!facts) return undefined;
  const volume = await volumeAt(host, path);
  return {
    size: facts.file.size,
    format: facts.file.format,
    async read(offset, length) {
      spend?.(length);
      return (await host.virt.storageVolDownload(volume, offset, length)).readAll();
    },
    isBlank: (offset, length) => isBlank(host, volume, { at: offset, length }, spend),
  };
}

/** A name such as `nbd:…` or `json:…` comes out as a path that no pool shows. */
function backingOf(path: string, { backing }: Qcow2): { path: string; format?: string } | undefined {
  return backing && { path: posix.resolve(posix.dirname(path), backing.name), format: backing.format };
}

/** Why a volume, or a pooled file that it is backed by, is not all there. */
export async function whyCutOff(host: Host, path: string): Promise<string | undefined> {
  const chain = new Set([path]);
  for (const each of chain) {
    try {
      const file = await openVolume(host, each);
      const image = file && (await openQcow2(file));
      if (!image) break;
      await assertWhole(image);
      const backing = backingOf(each, image);
      if (backing && backing.format !== 'raw') chain.add(backing.path);
    } catch (error) {
      if (error instanceof BadQcow2) return `${each} ${error.message}`;
      throw error;
    }
  }
  return undefined;
}

class CannotTell extends Error {}

/** Node 20 has no zstd, which is the only other compression. */
function unpack({ compression }: Qcow2, packed: Buffer, length: number): Buffer {
  const bytes = compression === 'deflate' && inflateRawSync(packed, { maxOutputLength: length });
  if (!bytes || bytes.length !== length) throw new CannotTell();
  return bytes;
}

/** Whether a guest would read the same bytes from both disks. Undefined if reading `budget` bytes cannot tell. */
export async function sameContent(
  host: Host,
  a: DiskAt,
  b: DiskAt,
  budget: number,
): Promise<boolean | undefined> {
  const handles: FileHandle[] = [];
  const layers = new Map<string, Layer | undefined>();
  let left = budget;
  const spend: Spend = (bytes) => {
    if ((left -= bytes) < 0) throw new CannotTell();
  };

  async function openLocal(path: string): Promise<DiskFile | undefined> {
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    const handle = await open(path, constants.O_RDONLY | constants.O_NONBLOCK);
    handles.push(handle);
    const stat = await handle.stat();
    const read: Bytes['read'] = async (offset, length) => {
      spend(length);
      const { buffer, bytesRead } = await handle.read(Buffer.allocUnsafe(length), 0, length, offset);
      return buffer.subarray(0, bytesRead);
    };
    return stat.isFile() ? { size: stat.size, read } : undefined;
  }

  async function layerAt({ path, local, format }: DiskAt & { format?: string }): Promise<Layer> {
    const key = `${local} ${format === 'raw'} ${path}`;
    const known = layers.get(key);
    if (known) return known;
    // A chain that leads back to itself.
    if (layers.has(key)) throw new CannotTell();
    layers.set(key, undefined);
    const file = await (local ? openLocal(path) : openVolume(host, path, spend));
    if (!file || !['raw', 'iso', 'qcow2'].includes(format ?? file.format ?? 'raw')) throw new CannotTell();
    const image = format === 'raw' ? undefined : await openQcow2(file);
    if (image ? image.encrypted || image.external : format === 'qcow2') throw new CannotTell();
    const backing = image && backingOf(path, image);
    const layer = image
      ? qcow2Layer(image, backing && (await layerAt(backing)), (...args) => unpack(image, ...args))
      : rawLayer(file);
    layers.set(key, layer);
    return layer;
  }

  try {
    return await sameLayers(await layerAt(a), await layerAt(b));
  } catch (error) {
    const isForeseen = [CannotTell, BadQcow2, LibvirtError].some((kind) => error instanceof kind);
    // A local file's errors and zlib's have a code.
    if (isForeseen || errnoOf(error)) return undefined;
    throw error;
  } finally {
    await Promise.all(handles.map((handle) => handle.close()));
  }
}
