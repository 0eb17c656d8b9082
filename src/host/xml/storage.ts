import { posix } from 'node:path';
import type { Pool, Volume } from '../../model/state.js';
import { bytesOf, el, type Element, find, serialize, textOf } from '../../model/xml.js';
import { parse } from './parse.js';

export function poolXml(name: string, uuid: string, path: string): string {
  const target = el('target', {}, el('path', {}, path));
  return serialize(el('pool', { type: 'dir' }, el('name', {}, name), el('uuid', {}, uuid), target));
}

export function readPool(xml: string): Pick<Pool, 'directory' | 'path' | 'capacity' | 'available'> {
  const pool = parse(xml);
  const path = textOf(pool, 'target', 'path');
  return {
    directory: ['dir', 'fs', 'netfs'].includes(pool.attributes.type ?? ''),
    path: path ? posix.resolve('/', path) : '',
    capacity: bytesOf(find(pool, 'capacity')) ?? 0,
    available: bytesOf(find(pool, 'available')) ?? 0,
  };
}

export interface VolumeSpec {
  readonly name: string;
  readonly format: string;
  /** Left out, it is that of the backing file, or of the volume that is copied. */
  readonly capacity?: number;
  readonly backing?: { readonly path: string; readonly format: string };
  /** Nobody else may read it. libvirt gives a file to QEMU's user when a guest needs it. */
  readonly mode?: '0600' | '0400';
  /** The UUID of the secret to encrypt it with. */
  readonly secret?: string;
}

export function encryption(uuid: string): Element {
  return el('encryption', { format: 'luks' }, el('secret', { type: 'passphrase', uuid }));
}

export function volumeXml({ name, format, capacity, backing, mode = '0600', secret }: VolumeSpec): string {
  const target = el(
    'target',
    {},
    el('format', { type: format }),
    // Without this libvirt makes the old format, which cannot discard or hold zeroes sparsely.
    format === 'qcow2' && el('compat', {}, '1.1'),
    el('permissions', {}, el('mode', {}, mode)),
    secret && encryption(secret),
  );
  return serialize(
    el(
      'volume',
      {},
      el('name', {}, name),
      capacity !== undefined && el('capacity', {}, String(capacity)),
      el('allocation', {}, '0'),
      target,
      backing && el('backingStore', {}, el('path', {}, backing.path), el('format', { type: backing.format })),
    ),
  );
}

function timeOf(layer: Element | undefined, which = 'mtime'): string | undefined {
  const [seconds, fraction = ''] = textOf(layer, 'timestamps', which)?.split('.') ?? [];
  return seconds && `${seconds}.${fraction.padEnd(9, '0')}`;
}

export function readVolume(xml: string): Required<Pick<Volume, 'capacity' | 'allocation' | 'file'>> {
  const volume = parse(xml);
  const folder = posix.dirname(textOf(volume, 'target', 'path') ?? '/');
  const backing = textOf(volume, 'backingStore', 'path');
  const allocation = bytesOf(find(volume, 'allocation')) ?? 0;
  const mode = parseInt(textOf(volume, 'target', 'permissions', 'mode') ?? '0', 8);
  return {
    capacity: bytesOf(find(volume, 'capacity')) ?? 0,
    allocation,
    file: {
      format: find(volume, 'target', 'format')?.attributes.type ?? 'raw',
      encrypted: find(volume, 'target', 'encryption') && true,
      public: (mode & 0o077) !== 0 || undefined,
      backing: backing && posix.resolve(folder, backing),
      backingFormat: find(volume, 'backingStore', 'format')?.attributes.type,
      size: bytesOf(find(volume, 'physical')) ?? allocation,
      modified: timeOf(find(volume, 'target')) ?? '0',
      changed: timeOf(find(volume, 'target'), 'ctime'),
      backingModified: timeOf(find(volume, 'backingStore')),
    },
  };
}
