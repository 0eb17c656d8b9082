// From a tag to a digest, and from a digest to the layers of the image for x86-64.
import { createHash } from 'node:crypto';
import { type Checksum, formatDigest, parseDigest } from '../../model/checksum.js';
import { formatReference, type OciReference } from '../../model/oci.js';
import { listOf, quote } from '../../model/text.js';
import { DownloadFault, fail, type Patience, retrying } from '../download/faults.js';
import { bytesOf } from '../download/http.js';
import { BadImage } from '../image-header.js';
import { unfit } from './container-disk.js';
import { fieldsOf, itemsOf, jsonFields, textOf } from './json.js';
import { Repository } from './repository.js';

export const mediaTypes = {
  index: 'application/vnd.oci.image.index.v1+json',
  manifest: 'application/vnd.oci.image.manifest.v1+json',
  config: 'application/vnd.oci.image.config.v1+json',
  layer: 'application/vnd.oci.image.layer.v1.tar+gzip',
} as const;

export const acceptingManifests = {
  accept: [
    mediaTypes.index,
    mediaTypes.manifest,
    'application/vnd.docker.distribution.manifest.list.v2+json',
    'application/vnd.docker.distribution.manifest.v2+json',
  ].join(', '),
};

export const platform = { architecture: 'amd64', os: 'linux' } as const;

export interface Blob {
  readonly digest: Checksum;
  readonly size: number;
}

export const digestOf = (bytes: Uint8Array, algorithm: Checksum['algorithm'] = 'sha256'): Checksum => ({
  algorithm,
  hex: createHash(algorithm).update(bytes).digest('hex'),
});

export const lacking = (what: string): string =>
  `the registry has no ${what}; it may have been deleted there, so push the image again or name another`;

function fetchWhole(repository: Repository, place: string, missing: string): Promise<Buffer> {
  const question = { headers: place.startsWith('manifests/') ? acceptingManifests : {}, missing };
  return retrying(
    () => repository.ask(place, question, ({ body }) => bytesOf(body, 'manifest')),
    repository.patience,
  );
}

/** The digest that a tag stands for now. */
export async function resolveTag(reference: OciReference, patience: Patience = {}): Promise<Checksum> {
  const { tag = '', repository: name } = reference;
  const repository = new Repository(reference, 'pull', patience);
  const place = `manifests/${tag}`;
  const missing = `the registry has no tag ${quote(tag)} in ${name}; check both names, or push the image`;
  // Docker Hub counts a GET against its rate limit, and a HEAD not. But only a GET is told why it is refused.
  const question = {
    method: 'HEAD',
    headers: acceptingManifests,
    missing,
    tolerated: [400, 403, 405, 412],
  } as const;
  try {
    const told = await retrying(
      () =>
        repository.ask(place, question, ({ status, headers }) =>
          status === 200 ? parseDigest(headers['docker-content-digest']) : undefined,
        ),
      patience,
    );
    return told ?? digestOf(await fetchWhole(repository, place, missing));
  } catch (error) {
    return fail(`look up ${formatReference(reference)}`, error, patience.signal);
  }
}

const malformed = (): BadImage =>
  new BadImage('has a manifest that is neither OCI nor Docker schema 2; push it again with a current tool');

async function fetchJson(repository: Repository, kind: 'manifests' | 'blobs', digest: Checksum) {
  const name = formatDigest(digest);
  const missing = lacking(`${kind === 'blobs' ? 'blob' : 'manifest'} ${name}`);
  const bytes = await fetchWhole(repository, `${kind}/${name}`, missing);
  if (digestOf(bytes, digest.algorithm).hex !== digest.hex) throw tampered(digest);
  const fields = jsonFields(bytes);
  if (!fields) throw malformed();
  return fields;
}

export const tampered = (digest: Checksum): DownloadFault =>
  new DownloadFault(
    `what the registry sent as ${formatDigest(digest)} does not match that digest; push the image again`,
  );

function blobOf(descriptor: unknown): Blob {
  const { digest: text, size } = fieldsOf(descriptor);
  const digest = parseDigest(text);
  if (!digest || typeof size !== 'number' || !Number.isSafeInteger(size) || size < 0) throw malformed();
  return { digest, size };
}

function otherMachines(architectures: readonly string[]): BadImage {
  const has = listOf([...new Set(architectures)].filter((name) => name !== 'unknown').map(quote));
  const fix = 'name an image for amd64, or build it with --platform linux/amd64';
  return new BadImage(`is ${has ? `for ${has}` : 'an empty index'}, and qq2 runs images as x86-64; ${fix}`);
}

/** Of an index: the first entry for x86-64, or else one that is for no machine in particular. */
function choose(entries: readonly Readonly<Record<string, unknown>>[]): { digest: Checksum; fits: boolean } {
  const architectures = entries.map((entry) => textOf(fieldsOf(entry.platform).architecture));
  const entry = entries[architectures.indexOf(platform.architecture)] ?? entries[architectures.indexOf('')];
  if (!entry) throw otherMachines(architectures);
  return { digest: blobOf(entry).digest, fits: architectures.includes(platform.architecture) };
}

/** Indexes may be nested, but no tool goes deeper than two. */
const deepestIndex = 4;

/** The layers of the image, lowest first. All that leads to them is checked against `digest`. */
export async function layersOf(repository: Repository, digest: Checksum): Promise<Blob[]> {
  let manifest = await fetchJson(repository, 'manifests', digest);
  let fits = false;
  for (let depth = 0; manifest.manifests && depth < deepestIndex; depth++) {
    const chosen = choose(itemsOf(manifest.manifests));
    fits ||= chosen.fits;
    manifest = await fetchJson(repository, 'manifests', chosen.digest);
  }
  if (manifest.schemaVersion !== 2 || !manifest.config) throw malformed();

  const layers = itemsOf(manifest.layers);
  const odd = layers
    .map(({ mediaType }) => textOf(mediaType))
    .find((type) => !/\.tar([.+](gzip|zstd))?$/.test(type));
  if (odd !== undefined) throw unfit(`has a layer of the type ${quote(odd)}`);
  // An index that says what the image is for is believed. The config may rather say what it was built on.
  const config = fits ? {} : await fetchJson(repository, 'blobs', blobOf(manifest.config).digest);
  const architecture = textOf(config.architecture);
  if (architecture && architecture !== platform.architecture) throw otherMachines([architecture]);
  return layers.map(blobOf);
}
