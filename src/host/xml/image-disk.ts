import { imageDisk } from '../../model/fleet.js';
import { devices, el, ensure, find, put, remove, serialize, setAttributes } from '../../model/xml.js';
import { freePlace } from './buses.js';
import { parseFile } from './parse.js';

/** A machine that stands beside an image, with `imageDisk` as its first writable disk. It gets one if it has none. */
export function withImageDisk(xml: string, label: string): string {
  const domain = parseFile(xml, label, 'domain');
  let disk = devices(domain, 'disk').find(
    (node) =>
      (node.attributes.device ?? 'disk') === 'disk' && !find(node, 'readonly') && !find(node, 'shareable'),
  );
  if (!disk)
    ensure(domain, 'devices').children.unshift((disk = el('disk', {}, el('driver', { discard: 'unmap' }))));
  if (!find(disk, 'target')) put(disk, el('target', freePlace(domain, 'virtio')));
  remove(setAttributes(disk, { type: 'file' }), 'backingStore', 'auth', 'encryption');
  put(disk, el('source', { file: imageDisk }));
  return serialize(domain);
}
