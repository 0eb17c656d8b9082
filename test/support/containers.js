// Container images, made without qq2's code.
import { gzipSync } from 'node:zlib';
import { checksumOf } from './web.js';

export const digestOf = (bytes) => `sha256:${checksumOf(bytes).hex}`;
const oci = 'application/vnd.oci.image';

/** Collects blobs by their digests. Each function returns the descriptor of what it has added. */
export function newStore() {
  const blobs = new Map();
  function blob(mediaType, content) {
    const bytes = Buffer.isBuffer(content) ? content : Buffer.from(JSON.stringify(content));
    blobs.set(digestOf(bytes), bytes);
    return { mediaType, digest: digestOf(bytes), size: bytes.length };
  }
  const document = (type, fields) => blob(type, { schemaVersion: 2, mediaType: type, ...fields });
  function image(tars, { architecture = 'amd64', pack = gzipSync, type = `${oci}.layer.v1.tar+gzip` } = {}) {
    const platform = { architecture, os: 'linux' };
    const rootfs = { type: 'layers', diff_ids: tars.map(digestOf) };
    const config = blob(`${oci}.config.v1+json`, { ...platform, config: {}, rootfs });
    const layers = tars.map((tar) => blob(type, pack(tar)));
    return { ...document(`${oci}.manifest.v1+json`, { config, layers }), platform };
  }
  return { blobs, blob, image, index: (manifests) => document(`${oci}.index.v1+json`, { manifests }) };
}
