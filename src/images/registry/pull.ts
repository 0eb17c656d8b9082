// From a containerDisk in a registry to an image in the cache.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { formatDigest } from '../../model/checksum.js';
import { formatReference, type PinnedReference } from '../../model/oci.js';
import { cachedImage, type Downloaded, type Served } from '../download/image.js';
import { type DownloadOptions, transfer, WrongChecksum } from '../download/transfer.js';
import { packingOf } from '../image-header.js';
import { decode } from '../packing/decode.js';
import { type Chunks, chunksOf } from '../packing/input.js';
import { writeSparsely } from '../packing/unpack.js';
import { DiskSearch } from './container-disk.js';
import { type Blob, lacking, layersOf, tampered } from './manifests.js';
import { Repository } from './repository.js';

async function fetchLayer(
  repository: Repository,
  { digest, size }: Blob,
  path: string,
  options: DownloadOptions,
) {
  const name = formatDigest(digest);
  const question = { tolerated: [416], missing: lacking(`blob ${name}`) };
  await transfer(
    (headers, read) => repository.ask(`blobs/${name}`, { ...question, headers }, read),
    { ...digest, size },
    path,
    options,
  ).catch((error: unknown) => {
    throw error instanceof WrongChecksum ? tampered(digest) : error;
  });
}

/** Tools often mislabel a layer's packing, so only its content tells. */
async function* tarOf(path: string, size: number, { onProgress, signal }: DownloadOptions): Chunks {
  let [packed, done]: [ReturnType<typeof packingOf>, number] = [undefined, 0];
  for await (const start of chunksOf(path)) {
    packed = packingOf(Buffer.from(start.subarray(0, 6)));
    break;
  }
  const chunks = chunksOf(path, ({ length }) => {
    signal?.throwIfAborted();
    onProgress?.((done += length), size, 'unpacking');
  });
  yield* packed ? decode(packed, chunks) : chunks;
}

/** The disk of a containerDisk in the cache, pulled unless a sound copy is there. */
export function pullImage(reference: PinnedReference, options: DownloadOptions = {}): Promise<Downloaded> {
  const { digest } = reference;
  const pull = async (workspace: string): Promise<Served> => {
    const repository = new Repository(reference, 'pull', options);
    const [search, path] = [new DiskSearch(), join(workspace, 'disk')];
    let sha256: string | undefined;
    for (const layer of (await layersOf(repository, digest)).reverse()) {
      if (!search.isOpen) break;
      const file = join(workspace, layer.digest.hex);
      await fetchLayer(repository, layer, file, options);
      await search.read(tarOf(file, layer.size, options), async (content) => {
        const hash = createHash('sha256');
        await writeSparsely(content, path, hash, options);
        sha256 = hash.digest('hex');
      });
    }
    search.assertFound();
    return { path, sha256 };
  };
  return cachedImage(`oci-${digest.algorithm}-${digest.hex}`, formatReference(reference), pull, options);
}
