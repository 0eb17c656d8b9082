// KubeVirt's layout of a disk in a container image: the one file in /disk. No name in a layer is ever used as a path.
import { posix } from 'node:path';
import { quote } from '../../model/text.js';
import { BadImage } from '../image-header.js';
import { ByteReader } from '../packing/byte-reader.js';
import { type Chunks, Damaged, Unsupported } from '../packing/input.js';
import { bytesOf, endOfArchive, entriesIn, headerOf, padding } from '../packing/tar.js';

/** QEMU's user and group in KubeVirt's pods. */
const owner = 107;

/** The tar archive of the one layer. It has no time in it, so the same disk gives the same bytes. */
export async function* layerOf(disk: Chunks, size: number): Chunks {
  yield headerOf({ kind: 'folder', name: 'disk/', mode: 0o555, size: 0, owner });
  yield headerOf({ kind: 'file', name: 'disk/disk.img', mode: 0o444, size, owner });
  yield* disk;
  yield padding(size);
  yield endOfArchive;
}

export const unfit = (cause: string): BadImage =>
  new BadImage(`${cause}, so it is no containerDisk; make one with \`qq2 image push\``);
const shown = (path: string): string => quote(bytesOf(path).toString());

/** Finds the disk in an image's layers, which it must be given from the top down. */
export class DiskSearch {
  private found: string | undefined;
  /** What the layers above have replaced or deleted, each path with a final slash. */
  private readonly covered = new Set<string>();

  private isCovered(path: string): boolean {
    const parts = path.split('/');
    return parts.some((_, last) => this.covered.has(`${parts.slice(0, last + 1).join('/')}/`));
  }

  /** Whether a lower layer could still have a file in /disk. */
  get isOpen(): boolean {
    return !this.isCovered('/disk');
  }

  /** Calls `take` with the disk's content, if this layer has it. */
  async read(tar: Chunks, take: (content: Chunks) => Promise<void>): Promise<void> {
    const source = tar[Symbol.asyncIterator]();
    const reader = new ByteReader(source);
    const covers: string[] = [];
    try {
      for await (const { kind, name, size } of entriesIn(reader, { whole: true })) {
        const path = posix.resolve('/', name);
        const { dir, base } = posix.parse(path);
        const isWhiteout = base.startsWith('.wh.');
        if (isWhiteout)
          covers.push(base === '.wh..wh..opq' ? dir : posix.join(dir, base.slice('.wh.'.length)));
        else if (kind !== 'folder' && path === '/disk') covers.push(path);
        if (isWhiteout || kind === 'folder' || !path.startsWith('/disk/') || this.isCovered(path)) {
          await reader.skip(size);
          continue;
        }
        if (kind !== 'file') throw unfit(`has ${shown(path)}, which is no plain file`);
        if (this.found && this.found !== path)
          throw unfit(`has both ${shown(this.found)} and ${shown(path)}`);
        covers.push((this.found = path));
        await take(reader.stream(size));
      }
    } catch (error) {
      if (error instanceof Unsupported) throw unfit(`has a layer with ${error.message}`);
      throw error instanceof Damaged
        ? unfit(`has a layer that is no whole tar archive (${error.message})`)
        : error;
    } finally {
      await source.return?.();
    }
    for (const path of covers) this.covered.add(posix.join(path, '/'));
  }

  assertFound(): void {
    if (!this.found) throw unfit('has no file in /disk');
  }
}
