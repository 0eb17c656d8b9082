import { readHardware } from '../../model/hardware.js';
import { isPlaceOf } from '../../model/state.js';
import type { OwnedVolume, Tag } from '../../model/tag.js';
import {
  append,
  copy,
  devices,
  el,
  type Element,
  ensure,
  find,
  put,
  remove,
  setAttributes,
  setText,
} from '../../model/xml.js';
import { busOf, freePlace, usualBus } from './buses.js';
import { readDisk, readMachine } from './machine.js';
import { encryption } from './storage.js';

/** Always a plain file with its format stated, which AppArmor's helper needs. */
function pointAt(disk: Element, path: string, format: string, secret?: string): void {
  setAttributes(disk, { type: 'file' });
  setAttributes(ensure(disk, 'driver'), { name: 'qemu', type: format });
  remove(disk, 'backingStore', 'mirror', 'auth', 'encryption');
  put(disk, el('source', { file: path }, secret && encryption(secret)));
}

/** On these two buses only a CD-ROM can be read-only. */
const needsCdrom = (bus: string | undefined): boolean => bus === 'sata' || bus === 'ide';

function newDisk(
  domain: Element,
  { role, slot, path, secret }: OwnedVolume,
  all: readonly OwnedVolume[],
): void {
  const target =
    role === 'overlay'
      ? { dev: slot, bus: slot.startsWith('sd') ? 'sata' : undefined }
      : freePlace(domain, usualBus(domain, all));
  const disk = el(
    'disk',
    { device: role === 'seed' && needsCdrom(target.bus) ? 'cdrom' : 'disk' },
    el('driver', { discard: role === 'seed' ? undefined : 'unmap' }),
    el('target', target),
    role === 'data' && el('serial', {}, slot),
    role === 'seed' && el('readonly'),
  );
  pointAt(disk, path, role === 'seed' ? 'raw' : 'qcow2', secret);
  append(ensure(domain, 'devices'), disk);
}

/** The disk that a volume is attached as. After an external snapshot it is on another file. */
function diskOf(domain: Element, { role, slot, path }: OwnedVolume): Element | undefined {
  const disks = devices(domain, 'disk');
  return (
    disks.find((node) => readDisk(node).path === path) ??
    disks.find((node) => isPlaceOf({ role, slot }, readDisk(node)))
  );
}

/** Puts a seed that somebody ejected back into the first empty drive that is not the source's. */
export function reinsertSeed(domain: Element, { volumes, inherited = [] }: Tag): void {
  const seed = volumes.find(({ role }) => role === 'seed');
  if (!seed || diskOf(domain, seed) || !needsCdrom(usualBus(domain, volumes))) return;
  const drive = devices(domain, 'disk').find(
    (node) =>
      node.attributes.device === 'cdrom' &&
      Object.keys(find(node, 'source')?.attributes ?? {}).length === 0 &&
      !inherited.includes(readDisk(node).target),
  );
  if (drive) pointAt(drive, seed.path, 'raw');
}

export function sharedTargets(domain: Element): string[] {
  return devices(domain, 'disk')
    .map(readDisk)
    .flatMap(({ own, target }) => (own ? [] : target));
}

/** Puts overlays in the place of a source's own disks. */
export function redirectDisks(domain: Element, volumes: readonly OwnedVolume[]): void {
  for (const volume of volumes.filter(({ role }) => role === 'overlay')) {
    const disk = diskOf(domain, volume);
    if (!disk) newDisk(domain, volume, volumes);
    else pointAt(disk, volume.path, 'qcow2', volume.secret);
    // A data disk is known by its serial number, which a source that is itself a clone has too.
    const { serial } = disk ? readDisk(disk) : {};
    if (volumes.some(({ role, slot }) => role === 'data' && slot === serial)) remove(disk, 'serial');
  }
}

/**
 * Brings over from a clone's former definition the disks that hold data which stays: those of its
 * volumes that are kept, and those that a user attached. Returns the tag of the new definition.
 */
export function carryDisks(domain: Element, former: Element, tag: Tag): Tag {
  const inherited = sharedTargets(domain);
  for (const node of devices(former, 'disk')) {
    const { path = '', target, own } = readDisk(node);
    const fromSource = !own && [...inherited, ...(tag.inherited ?? [])].includes(target);
    const volume = tag.volumes.find((one) => diskOf(former, one) === node);
    if (tag.discard.includes(path) || volume?.pending || (fromSource && !volume)) continue;
    const overlay = volume?.role === 'overlay' ? diskOf(domain, volume) : undefined;
    if (overlay) {
      pointAt(overlay, path, readDisk(node).format, readDisk(node).secret);
      continue;
    }
    const disk = copy(node);
    remove(disk, 'address', 'boot');
    const clashes = devices(domain, 'disk').some((other) => readDisk(other).target === target);
    if (clashes) setAttributes(ensure(disk, 'target'), freePlace(domain, busOf(disk) ?? 'virtio'));
    append(ensure(domain, 'devices'), disk);
  }
  return { ...tag, inherited };
}

export function detachVolumes(domain: Element, volumes: readonly OwnedVolume[]): void {
  remove(find(domain, 'devices'), ...volumes.flatMap((volume) => diskOf(domain, volume) ?? []));
}

export function needsNvram(domain: Element): boolean {
  return (
    readHardware(domain).firmware === 'uefi' && find(domain, 'os', 'loader')?.attributes.stateless !== 'yes'
  );
}

export function setNvram(domain: Element, path: string): void {
  setText(setAttributes(ensure(ensure(domain, 'os'), 'nvram'), { type: undefined }), path);
}

/** Attaches whichever of a clone's volumes are not attached. */
export function attachVolumes(domain: Element, volumes: readonly OwnedVolume[]): void {
  for (const volume of volumes) {
    if (volume.role !== 'nvram') {
      if (!diskOf(domain, volume)) newDisk(domain, volume, volumes);
    } else if (needsNvram(domain)) setNvram(domain, volume.path);
  }
}

/** Points disks and NVRAM at the same files in another place. */
export function relocateVolumes(domain: Element, paths: ReadonlyMap<string, string>): void {
  for (const node of devices(domain, 'disk')) {
    const { path = '', format, secret } = readDisk(node);
    const moved = paths.get(path);
    if (moved) pointAt(node, moved, format, secret);
  }
  const nvram = paths.get(readMachine(domain).nvram ?? '');
  if (nvram) setNvram(domain, nvram);
}

export interface Layer {
  readonly path: string;
  readonly format: string;
}

/** An empty element ends a chain. */
function backingStore([top, ...rest]: readonly Layer[]): Element {
  if (!top) return el('backingStore');
  const file = [el('format', { type: top.format }), el('source', { file: top.path })];
  return el('backingStore', { type: 'file' }, ...file, backingStore(rest));
}

/** Gives these disks, by path, their backing chains, unless they name one. Says whether it gave any. */
export function nameChains(domain: Element, chains: ReadonlyMap<string, readonly Layer[]>): boolean {
  let named = false;
  for (const disk of chains.size > 0 ? devices(domain, 'disk') : []) {
    const chain = chains.get(readDisk(disk).path ?? '');
    if (!chain || find(disk, 'backingStore')) continue;
    append(disk, backingStore(chain));
    named = true;
  }
  return named;
}
