// The domain XML that stands beside an image, as it is for one clone.
import { parseFile } from '../../host/xml/parse.js';
import { remembered } from '../../model/collections.js';
import type { Settings } from '../../model/fleet.js';
import { setHardware } from '../../model/hardware.js';
import { children, type Element, find } from '../../model/xml.js';

/** With the fleet file's hardware put in, which may take an interface, the TPM or the firmware away. */
export const definitionOf = remembered(({ hardware }: Settings, xml: string, label: string): Element => {
  const domain = parseFile(xml, label, 'domain');
  setHardware(domain, hardware);
  return domain;
});

/** Firmware that is able to check signatures checks none unless it has keys. */
export function hasSecureBoot(domain: Element | undefined): boolean {
  const features = children(find(domain, 'os', 'firmware'), 'feature').map(({ attributes }) => attributes);
  const answers = ['enrolled-keys', 'secure-boot'].map(
    (wanted) => features.find(({ name }) => name === wanted)?.enabled,
  );
  return (
    !answers.includes('no') && [...answers, find(domain, 'os', 'loader')?.attributes.secure].includes('yes')
  );
}
