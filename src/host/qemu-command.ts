import { el, serialize } from '../model/xml.js';
import type { Host } from './host.js';

/** What the daemon would run for a bare domain named qq2. No other call tells a client the daemon's folders. */
export function qemuCommandLine({ virt }: Host, firmware?: 'efi'): Promise<string> {
  const os = el('os', { firmware }, el('type', { arch: 'x86_64', machine: firmware && 'q35' }, 'hvm'));
  const content = [el('name', {}, 'qq2'), el('memory', {}, '65536'), os, el('features', {}, el('acpi'))];
  return virt.connectDomainXMLToNative('qemu-argv', serialize(el('domain', { type: 'qemu' }, ...content)));
}
