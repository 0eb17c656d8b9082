// What a template's clones are made from.
import { noSuchOs, osNamed } from '../model/catalog-names.js';
import type { CatalogImage } from '../model/catalog.js';
import type { Source } from '../model/fleet.js';
import { parseReference } from '../model/oci.js';
import { quote } from '../model/text.js';
import type { ImageEntry, TemplateEntry } from './generated/fleet-file.js';
import type { Scope } from './scope.js';

export function readOs({ image }: TemplateEntry, scope: Scope): CatalogImage | undefined {
  const name = typeof image === 'object' ? image.os : undefined;
  if (name === undefined) return undefined;
  const os = osNamed(name);
  return os ?? scope.at('image', 'os').fault(`is ${quote(name)}; ${noSuchOs(name)}`);
}

function download(url: string, checksum: string): Source {
  const [algorithm, hex = ''] = checksum.toLowerCase().split(':');
  const isLiteral = algorithm === 'sha256' || algorithm === 'sha512';
  return { kind: 'url', url, checksum: isLiteral ? { algorithm, hex } : { sums: checksum } };
}

/** The keys that each way to name an image may have. Beside another, `os` only says what the image is. */
const companions = {
  volume: ['pool', 'os'],
  url: ['checksum', 'os'],
  oci: ['os'],
  os: ['mirror', 'checksum'],
};

function readImage(image: string | ImageEntry, os: CatalogImage | undefined, scope: Scope): Source {
  if (typeof image === 'string') {
    if (/^https?:\/\//.test(image)) scope.fault('is a URL; write it as { url: URL, checksum: "sha256:…" }');
    if (/^(docker|oci):\/\//.test(image))
      scope.fault('is in a registry; write it as { oci: REGISTRY/REPOSITORY:TAG }');
    return { kind: 'file', path: scope.file(image), label: image };
  }
  const keys = scope.document.keys(image);
  const way = (['url', 'volume', 'oci', 'os'] as const).find((key) => keys.includes(key));
  if (way !== 'os') scope.exactlyOne(image, [...(way ? [] : ['os']), 'volume', 'url', 'oci']);
  for (const [stray, owner] of Object.entries({ pool: 'volume', checksum: 'url', mirror: 'os' })) {
    if (way && keys.includes(stray) && !companions[way].includes(stray))
      scope.at(stray).fault(`goes only with "${owner}"; take it out`, 'key');
  }
  const { url, oci, checksum, volume = '', pool, mirror } = image;
  for (const [key, value] of Object.entries({ url, mirror }))
    if (value !== undefined && !URL.canParse(value)) scope.at(key).fault('is not a URL');

  if (way === 'os' && os) {
    const root = mirror?.replace(/\/+$/, '') ?? os.origin;
    return download(`${root}/${os.image}`, checksum ?? `${root}/${os.sums}`);
  }
  if (oci !== undefined) {
    const reference = parseReference(oci);
    if (typeof reference !== 'string') return { kind: 'oci', reference };
    scope.at('oci').fault(reference);
  }
  if (url === undefined) return { kind: 'volume', volume, pool };
  if (!keys.includes('checksum'))
    scope.fault('has no checksum; give "sha256:…", "sha512:…" or the URL of a SUMS file');
  return download(url, checksum ?? '');
}

export function readSource(entry: TemplateEntry, os: CatalogImage | undefined, scope: Scope): Source {
  const keys = scope.document.keys(entry);
  const hasBoth = keys.includes('image') && keys.includes('xml');
  scope.exactlyOne(entry, hasBoth ? ['image', 'domain'] : ['image', 'domain', 'xml']);
  const { image, xml, domain = '' } = entry;
  if (image === undefined)
    return xml === undefined
      ? { kind: 'domain', domain }
      : { kind: 'xml', path: scope.at('xml').file(xml), label: xml };
  const source = readImage(image, os, scope.at('image'));
  if (entry.copy === false && source.kind !== 'volume') {
    scope
      .at('copy')
      .fault('is false, which needs a disk on the host; use image: { volume: NAME }, domain or xml');
  }
  return source;
}
