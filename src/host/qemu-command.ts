import { posix } from 'node:path';
import { Exit, Qq2Error } from '../model/errors.js';
import { el, serialize } from '../model/xml.js';
import type { Host } from './host.js';

/** What the daemon would run for a bare domain named qq2. No other call tells a client the daemon's folders. */
export function qemuCommandLine({ virt }: Host, firmware?: 'efi'): Promise<string> {
  const os = el('os', { firmware }, el('type', { arch: 'x86_64', machine: firmware && 'q35' }, 'hvm'));
  const content = [el('name', {}, 'qq2'), el('memory', {}, '65536'), os, el('features', {}, el('acpi'))];
  return virt.connectDomainXMLToNative('qemu-argv', serialize(el('domain', { type: 'qemu' }, ...content)));
}

/** The folders in which the daemon keeps managed saves, and a folder of TPM state for each domain. */
export async function stateFolders(host: Host): Promise<{ saves: string; tpms: string }> {
  const command = await host.remember('command line', () => qemuCommandLine(host));
  const [, folder] = /(?:"file":"|file=)(\/[^"]*?)(?:\/lib)?\/domain--1-qq2\/master-key/.exec(command) ?? [];
  if (!folder)
    throw new Qq2Error(
      Exit.libvirt,
      'the daemon does not tell where it keeps saved memory and TPM state; remove the clone without erasing it',
    );
  return { saves: `${folder}/save`, tpms: posix.join(folder, host.target.session ? 'swtpm' : '../swtpm') };
}
