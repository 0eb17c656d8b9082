// Domains and disks that a user made by hand, and a reader of what virsh says about any domain.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { qemuImg, writePattern } from './lab.js';

export const sha256 = (path) => createHash('sha256').update(fs.readFileSync(path)).digest('hex');

/** A 16 MiB disk that the daemon may use, starting with `byte` if one is given. */
export function makeDisk(daemon, path, { format = 'qcow2', backing, byte } = {}) {
  fs.mkdirSync(dirname(path), { recursive: true });
  qemuImg('create', '-f', format, ...(backing ? ['-b', backing, '-F', 'qcow2'] : []), path, '16M');
  if (byte !== undefined) writePattern(path, byte, format);
  daemon.own(dirname(path));
  return path;
}

/** An active pool on a new folder, which is returned. */
export function makePool(daemon, name) {
  const folder = join(daemon.poolDir, name);
  daemon.virsh('pool-define-as', name, 'dir', '--target', folder);
  daemon.virsh('pool-start', name, '--build');
  return folder;
}

export const diskXml = (path, target = 'vda', format = 'qcow2', extra = '') =>
  `<disk type='file'><driver type='${format}'/><source file='${path}'/><target dev='${target}'/>${extra}</disk>`;

export const domainXml = (name, devices = '', top = '') =>
  `<domain type='qemu'><name>${name}</name><memory unit='MiB'>32</memory>${top}
     ${top.includes('<os') ? '' : "<os><type arch='x86_64' machine='q35'>hvm</type></os>"}
     <devices>${devices}</devices>
   </domain>`;

export function define(daemon, xml) {
  const file = join(daemon.dir, 'definition.xml');
  fs.writeFileSync(file, xml);
  daemon.virsh('define', file);
}

/** `inspect(daemon, name)('devices/disk/source/@file')` lists the values at that path of a domain's XML. */
export function inspect(daemon, name, ...flags) {
  const { root } = parseXml(daemon.virsh('dumpxml', name, ...flags));
  const step = (nodes, part) =>
    nodes.flatMap((node) =>
      part.startsWith('@')
        ? (node.attributes[part.slice(1)] ?? [])
        : node.children.filter((child) => child.name === part),
    );
  return (path) =>
    path
      .split('/')
      .reduce(step, [root])
      .map((value) => (typeof value === 'string' ? value : value.text.trim()));
}
