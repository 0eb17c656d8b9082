// A domain's XML as a qq2clone template. Its comments and all that is not named here stay.
import { parseXml } from '@rgrove/parse-xml';
import {
  devices,
  type Element,
  ensure,
  find,
  remove,
  serialize,
  setAttributes,
  setText,
} from '../../model/xml.js';
import { setNvram } from './disks.js';
import { readDisk } from './machine.js';
import { findTag } from './tag.js';

function edit(xml: string, change: (domain: Element) => void): string {
  const domain = parseXml(xml.trimStart(), { preserveComments: true }).root as Element;
  change(domain);
  return `${serialize(domain).replace(/\n[ \t]+(?=\n)/g, '')}\n`;
}

/** Without the UUID, by which defining the template would overwrite the domain that it came from. */
export function named(xml: string, name: string): string {
  return edit(xml, (domain) => {
    const tag = findTag(domain);
    if (tag) remove(find(domain, 'metadata'), tag);
    remove(domain, 'uuid');
    setText(ensure(domain, 'name'), name);
  });
}

/** `bases` holds sealed files by target device, or `nvram`. */
export function pointedAt(xml: string, bases: ReadonlyMap<string, string>): string {
  return edit(xml, (domain) => {
    for (const disk of devices(domain, 'disk')) {
      const file = bases.get(readDisk(disk).target);
      if (!file) continue;
      setAttributes(disk, { type: 'file' });
      setAttributes(ensure(disk, 'driver'), { type: 'qcow2' });
      setAttributes(ensure(disk, 'source'), { file, pool: undefined, volume: undefined });
      remove(disk, 'backingStore');
    }
    const nvram = bases.get('nvram');
    if (nvram) setNvram(domain, nvram);
  });
}
