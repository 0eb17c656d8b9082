import type { SecretRef } from '../../libvirt-rpc/generated/remote.js';
import { el, serialize } from '../../model/xml.js';
const volumeUsage = 1;

export const secretRef = (uuid: string, usageId: string): SecretRef => ({
  uuid,
  usageType: volumeUsage,
  usageId,
});

/** Any user of the host may read the description. Only a `readable` value is given out, and only to those who may write. */
export function secretXml(
  { uuid, usageId }: SecretRef,
  description: string,
  { ephemeral = false, readable = false } = {},
): string {
  return serialize(
    el(
      'secret',
      { ephemeral: ephemeral ? 'yes' : 'no', private: readable ? 'no' : 'yes' },
      el('uuid', {}, uuid),
      el('description', {}, description),
      el('usage', { type: 'volume' }, el('volume', {}, usageId)),
    ),
  );
}
