// How an image in an OCI registry is named. The grammar is that of Docker and Podman.
import { type Checksum, formatDigest, parseDigest } from './checksum.js';

export interface OciReference {
  /** A host, with its port if it has one. */
  readonly registry: string;
  readonly repository: string;
  /** Beside a digest it is only a reminder. */
  readonly tag?: string;
  readonly digest?: Checksum;
}

export const dockerHub = 'docker.io';

export const withoutHubAlias = (name: string): string =>
  name.replace(/^(index|registry-1)\.(?=docker\.io(\/|$))/, '');

const hostPattern = /^([a-z0-9]([a-z0-9.-]*[a-z0-9])?|\[[0-9a-f:]+\])(:\d{1,5})?$/i;
const partPattern = /^[a-z0-9]+((\.|__?|-+)[a-z0-9]+)*$/;

const withoutTransport = (text: string): string => text.replace(/^docker:\/\//, '');

/** Without one, a reference means Docker Hub. */
export const namesRegistry = (text: string): boolean =>
  /^(localhost|[^/]*[.:][^/]*)\//.test(withoutTransport(text));

/** The reference, or what is wrong with it as the end of a sentence. That never repeats the text, which may hold a password. */
export function parseReference(given: string): OciReference | string {
  const text = withoutTransport(given);
  if (text.includes('://')) return 'is a URL; leave out its scheme, as in registry.example.org/lab/web:v1';
  if (/@.*\//.test(text)) return 'holds a login; take that out, and use `docker login` or `podman login`';
  const [, name = '', tag, pin] = /^(.*?)(?::([^:/@]*))?(?:@(.*))?$/s.exec(text) ?? [];
  const parts = name.split('/');
  const host = namesRegistry(name) ? (parts.shift() ?? '').toLowerCase() : dockerHub;
  const registry = withoutHubAlias(host);
  if (!hostPattern.test(registry) || !URL.canParse(`https://${registry}`))
    return 'begins with no host name; write it as registry.example.org/lab/web:v1';
  if (name.length > 255 || !parts.every((part) => partPattern.test(part)))
    return 'has no valid repository; that takes lower-case letters and digits, with . _ - or / between them';
  if (tag !== undefined && !/^\w[\w.-]{0,127}$/.test(tag))
    return 'has no valid tag; that takes up to 128 letters, digits, _, . and -';
  const digest = parseDigest(pin);
  if (pin !== undefined && !digest)
    return 'has no valid digest; after the @ write sha256: and 64 lower-case hex digits';
  const repository = [...(registry === dockerHub && parts.length === 1 ? ['library'] : []), ...parts].join(
    '/',
  );
  return { registry, repository, ...(digest ? { tag, digest } : { tag: tag ?? 'latest' }) };
}

/** For the name of a file that may have been meant as a reference. */
export const ociHint = (name: string): string | undefined =>
  namesRegistry(name) && /[:@][^/]*$/.test(name) && typeof parseReference(name) !== 'string'
    ? `for an image in a registry, write { oci: "${name}" }`
    : undefined;

export function formatReference({ registry, repository, tag, digest }: OciReference): string {
  return `${registry}/${repository}${tag ? `:${tag}` : ''}${digest ? `@${formatDigest(digest)}` : ''}`;
}

export type PinnedReference = OciReference & { readonly digest: Checksum };

/** Without the tag, since Podman's and KubeVirt's libraries refuse a reference that has both. */
export const pinned = ({ registry, repository }: OciReference, digest: Checksum): PinnedReference => ({
  registry,
  repository,
  digest,
});
