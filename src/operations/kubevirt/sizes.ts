// How large an object may be, and how user data is made to fit.
import { gzipSync } from 'node:zlib';
import type { IoK8sApiCoreV1Secret } from '@kubevirt-ui-ext/kubevirt-api/kubernetes';
import { isForCloudInit } from '../../fleet/user-data.js';
import { remembered, sum } from '../../model/collections.js';
import { KiB, MiB } from '../../model/units.js';
import { type Refusal, refusal } from '../../plan/refusal.js';

/**
 * `kubectl apply` copies an object, as JSON, into an annotation, and all annotations together may have 256 KiB.
 * The rest is room for a namespace, and for what Kustomize and Argo CD add.
 */
const largestApplied = 252 * KiB;

/** What fits into that as base64, beside a Secret's metadata. */
const largestUnpacked = ((largestApplied - 2 * KiB) * 3) / 4;

const packed = remembered((userData: Uint8Array): Uint8Array => {
  // The other readers of a seed, such as Ignition, may not unpack it.
  if (!isForCloudInit(userData)) return userData;
  const bytes = gzipSync(userData, { level: 9 });
  // The header's tenth byte names the system that packed it, and 255 names none.
  bytes[9] = 255;
  return bytes;
});

/** User data for a Secret that has `beside` bytes of other data. It stays readable for as long as it fits. */
export const fitted = (userData: Uint8Array, beside: number): Uint8Array =>
  userData.length + beside > largestUnpacked ? packed(userData) : userData;

export const fitsAnnotation = (manifest: object): boolean =>
  Buffer.byteLength(JSON.stringify(manifest)) <= largestApplied;

/** Why no cluster takes this object, however it is applied. */
export function overfullSecret({
  data = {},
}: Pick<IoK8sApiCoreV1Secret, 'metadata' | 'data'>): Refusal | undefined {
  const size = sum(Object.values(data).map((value) => Buffer.byteLength(value, 'base64')));
  return size > MiB
    ? refusal(
        'source',
        'its cloud-init files are too large, since a Secret holds 1 MiB',
        'shorten them, or have the user data #include a URL',
      )
    : undefined;
}
