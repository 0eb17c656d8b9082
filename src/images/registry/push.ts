// Publishing a disk as a containerDisk.
import { createHash, type Hash } from 'node:crypto';
import { type Checksum, formatDigest } from '../../model/checksum.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { formatReference, type OciReference } from '../../model/oci.js';
import { DownloadFault, fail, type Patience, retrying } from '../download/faults.js';
import type { Body } from '../download/http.js';
import { gzipped } from '../packing/gzip-blocks.js';
import type { Chunks } from '../packing/input.js';
import { layerOf } from './container-disk.js';
import { acceptingManifests, type Blob, digestOf, mediaTypes, platform } from './manifests.js';
import { Repository } from './repository.js';

/** An image file that can be read more than once. */
export interface DiskFile {
  readonly name: string;
  readonly size: number;
  readonly read: () => Chunks;
}

export interface PushOptions extends Patience {
  /** In bytes of the disk. It is read once to learn the layer's digest, and again if the registry lacks that. */
  readonly onProgress?: (stage: 'reading' | 'uploading', done: number, total: number) => void;
}

export interface Pushed {
  /** Of the manifest. */
  readonly digest: Checksum;
  /** The size of the layer, and whether the registry lacked it. */
  readonly size: number;
  readonly uploaded: boolean;
}

async function* tapped(chunks: Chunks, tap: (chunk: Uint8Array) => void): Chunks {
  for await (const chunk of chunks) {
    tap(chunk);
    yield chunk;
  }
}

const checksumOf = (hash: Hash): Checksum => ({ algorithm: 'sha256', hex: hash.digest('hex') });

const descriptorOf = (mediaType: string, { digest, size }: Blob): object => ({
  mediaType,
  digest: formatDigest(digest),
  size,
});

const changed = ({ name }: DiskFile): Qq2Error =>
  new Qq2Error(Exit.source, `${name} changed while it was being read; push again once it is complete`);

/** One push. It lasts as long as its token, which every step shares. */
export class Publisher {
  private readonly repository: Repository;

  constructor(
    private readonly reference: OciReference,
    private readonly options: PushOptions = {},
  ) {
    this.repository = new Repository(reference, 'pull,push', options);
  }

  /** Finds out early, and without storing anything, that the registry is not there or refuses the login. */
  checkLogin(): Promise<void> {
    const { repository } = this;
    // Some registries let a login push that may not read manifests, and answer it with 403.
    const question = {
      method: 'HEAD',
      headers: acceptingManifests,
      tolerated: [400, 403, 404, 405],
    } as const;
    const check = async (): Promise<void> => {
      await repository.ask(this.tagged, question, () => undefined);
      if (!repository.isAnonymous) return;
      // One that lets everybody read says only at an upload that it wants a login.
      const { href } = await this.beginUpload();
      await repository.ask(href, { method: 'DELETE' }, () => undefined).catch(() => undefined);
    };
    return this.explained(() => retrying(check, this.options));
  }

  /** The tag moves last, so a push that fails leaves it as it was. */
  push(disk: DiskFile): Promise<Pushed> {
    return this.explained(async () => {
      const [plain, packed] = [createHash('sha256'), createHash('sha256')];
      let size = 0;
      for await (const chunk of gzipped(tapped(this.tarOf(disk, 'reading'), (part) => plain.update(part)))) {
        packed.update(chunk);
        size += chunk.length;
      }
      const layer = { digest: checksumOf(packed), size };
      const uploaded = await this.upload(layer, {
        length: size,
        chunks: () => this.packedAgain(disk, layer),
      });

      const config = Buffer.from(
        JSON.stringify({
          ...platform,
          // Some container runtimes make no container of an image that has no command. KubeVirt runs its own.
          config: { Entrypoint: ['no-entrypoint'] },
          rootfs: { type: 'layers', diff_ids: [formatDigest(checksumOf(plain))] },
        }),
      );
      const configBlob = { digest: digestOf(config), size: config.length };
      await this.upload(configBlob, config);
      const manifest = Buffer.from(
        JSON.stringify({
          schemaVersion: 2,
          mediaType: mediaTypes.manifest,
          config: descriptorOf(mediaTypes.config, configBlob),
          layers: [descriptorOf(mediaTypes.layer, layer)],
        }),
      );
      return { digest: await this.tag(manifest), size, uploaded };
    });
  }

  private get tagged(): string {
    return `manifests/${this.reference.tag}`;
  }

  private explained<T>(work: () => Promise<T>): Promise<T> {
    const doing = `push to ${formatReference(this.reference)}`;
    return work().catch((error: unknown) => fail(doing, error, this.options.signal));
  }

  private async *tarOf(disk: DiskFile, stage: 'reading' | 'uploading'): Chunks {
    let done = 0;
    const count = ({ length }: Uint8Array): void => {
      this.options.signal?.throwIfAborted();
      done += length;
      this.options.onProgress?.(stage, done, disk.size);
    };
    yield* layerOf(tapped(disk.read(), count), disk.size);
    if (done !== disk.size) throw changed(disk);
  }

  /** The last chunk is held back until all is known to match, so the registry never has a whole wrong blob. */
  private async *packedAgain(disk: DiskFile, { digest, size }: Blob): Chunks {
    const hash = createHash('sha256');
    let [held, sent]: [Uint8Array | undefined, number] = [undefined, 0];
    for await (const chunk of gzipped(this.tarOf(disk, 'uploading'))) {
      if ((sent += chunk.length) > size) throw changed(disk);
      if (held) yield held;
      hash.update((held = chunk));
    }
    if (!held || checksumOf(hash).hex !== digest.hex) throw changed(disk);
    yield held;
  }

  private beginUpload(): Promise<URL> {
    const missing = `the registry has no repository ${this.reference.repository}; create it there first`;
    const question = { method: 'POST', body: Buffer.alloc(0), missing } as const;
    return this.repository.ask('blobs/uploads/', question, ({ headers: { location }, url }) => {
      const place = location === undefined ? null : URL.parse(location, url.href);
      if (!place) throw new DownloadFault('the registry names no place to upload to; check the reference');
      return place;
    });
  }

  /** False if the registry has the blob already. */
  private upload({ digest }: Blob, body: Body): Promise<boolean> {
    const { repository } = this;
    const name = formatDigest(digest);
    return retrying(async () => {
      const question = { method: 'HEAD', tolerated: [404] } as const;
      if (await repository.ask(`blobs/${name}`, question, ({ status }) => status === 200)) return false;
      const place = await this.beginUpload();
      // The rest of the query may be signed, so it stays byte for byte.
      place.search += `${place.search ? '&' : ''}digest=${encodeURIComponent(name)}`;
      const headers = { 'content-type': 'application/octet-stream' };
      return repository.ask(place.href, { method: 'PUT', headers, body }, () => true);
    }, this.options);
  }

  private async tag(manifest: Buffer): Promise<Checksum> {
    const digest = digestOf(manifest);
    const question = {
      method: 'PUT',
      headers: { 'content-type': mediaTypes.manifest },
      body: manifest,
    } as const;
    const stored = await retrying(
      () => this.repository.ask(this.tagged, question, ({ headers }) => headers['docker-content-digest']),
      this.options,
    );
    if (String(stored).startsWith('sha256:') && stored !== formatDigest(digest))
      throw new DownloadFault(
        'the registry has rewritten the manifest; use one that stores OCI images as they are',
      );
    return digest;
  }
}
