// What a domain's XML says, in the model's terms.
import { posix } from 'node:path';
import { readHardware } from '../../model/hardware.js';
import type { Disk, Feature, Machine } from '../../model/state.js';
import { devices, type Element, find, textOf } from '../../model/xml.js';
import { parse } from './parse.js';
import { scan } from './scan.js';

export function readDisk(node: Element): Disk {
  const { type = 'file', device = 'disk' } = node.attributes;
  const source = find(node, 'source');
  const { file, dev, pool, volume } = source?.attributes ?? {};
  const path = file ?? dev ?? volume;
  const present = path !== undefined || type === 'network' || type === 'nvme' || type === 'vhostuser';
  const encrypted = find(node, 'encryption') ?? find(source, 'encryption');
  return {
    target: find(node, 'target')?.attributes.dev ?? '',
    path: path && posix.normalize(path),
    pool,
    format: find(node, 'driver')?.attributes.type ?? 'raw',
    serial: textOf(node, 'serial'),
    secret: find(encrypted, 'secret')?.attributes.uuid,
    own: present && device !== 'cdrom' && !find(node, 'readonly') && !find(node, 'shareable'),
    unsupported: type !== 'file' && type !== 'volume' ? `a ${type} disk` : encrypted && 'encrypted',
  };
}

function featuresOf(domain: Element): Feature[] {
  return devices(domain).flatMap(({ name, attributes }): Feature[] =>
    name === 'audio' ? ['audio'] : name === 'watchdog' && attributes.model === 'itco' ? ['itco'] : [],
  );
}

export function readMachine(domain: Element): Machine {
  const disks = devices(domain, 'disk');
  const backing: string[] = [];
  for (const disk of disks) {
    for (let layer = find(disk, 'backingStore'); layer; layer = find(layer, 'backingStore')) {
      const file = find(layer, 'source')?.attributes.file;
      if (file) backing.push(posix.normalize(file));
    }
  }
  const nvram = find(domain, 'os', 'nvram');
  return {
    hardware: readHardware(domain),
    disks: disks.map(readDisk),
    macs: devices(domain, 'interface').map((node) => find(node, 'mac')?.attributes.address ?? ''),
    nvram: find(nvram, 'source')?.attributes.file ?? (textOf(nvram) || undefined),
    backing,
    features: featuresOf(domain),
  };
}

export const agentChannel = (domain: Element): Element | undefined =>
  devices(domain, 'channel').find(
    (node) => find(node, 'target')?.attributes.name === 'org.qemu.guest_agent.0',
  );

/** Of a running guest: whether something in it has opened the guest agent's port. */
export function agentOf(domain: Element): 'connected' | 'silent' | 'absent' {
  const channel = find(agentChannel(domain), 'target')?.attributes;
  return !channel ? 'absent' : channel.state === 'connected' ? 'connected' : 'silent';
}

/** Most of a domain's XML, and nothing that `readMachine` or a tag needs. */
const unread = new Set([
  'controller',
  'serial',
  'console',
  'channel',
  'input',
  'video',
  'memballoon',
  'rng',
  'redirdev',
  'sound',
]);

/** As much of a domain's XML from libvirt as `readMachine` and `tagOf` read. It must never be defined again. */
export function parseOutline(xml: string): Element {
  return scan(xml, unread) ?? parse(xml);
}
