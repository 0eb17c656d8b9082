import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

/** What the other ways need to make clones like `model`: its XML and its overlay's under new names, also as files. */
export function copiesOf(virsh, model, count, folder) {
  const domain = virsh('dumpxml', '--inactive', model).replace(/<mac [^>]*>/g, '');
  const [, uuid] = /<uuid>(.*?)</.exec(domain);
  const [, disk] = /^\s*vda\s+(.+)$/m.exec(virsh('domblklist', model));
  const overlay = virsh('vol-dumpxml', disk);
  const [, capacity] = /<capacity.*?>(\d+)/.exec(overlay);
  const [, base] = /<backingStore>\s*<path>(.*?)</.exec(overlay);

  return Array.from({ length: count }, (_, index) => {
    const name = `copy-${index + 1}`;
    const volume = basename(disk).replace(model, name);
    const domainXml = domain.replaceAll(model, name).replaceAll(uuid, randomUUID());
    const volumeXml = `<volume><name>${volume}</name><capacity>${capacity}</capacity><allocation>0</allocation>
      <target><format type='qcow2'/><compat>1.1</compat><permissions><mode>0600</mode></permissions></target>
      <backingStore><path>${base}</path><format type='qcow2'/></backingStore></volume>`;
    writeFileSync(join(folder, `${name}.xml`), domainXml);
    writeFileSync(join(folder, `${volume}.xml`), volumeXml);
    return { name, volume, domainXml, volumeXml, capacity, base };
  });
}
