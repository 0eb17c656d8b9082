// Where a further disk goes in a domain.
import type { OwnedVolume } from '../../model/tag.js';
import { devices, type Element, find } from '../../model/xml.js';
import { readDisk } from './machine.js';

/** For each bus: the start of its disks' names, and how many of them libvirt puts on one controller. */
const buses = {
  virtio: ['vd', 0],
  sata: ['sd', 6],
  scsi: ['sd', 7],
  usb: ['sd', 0],
  ide: ['hd', 4],
} as const;

export type Bus = keyof typeof buses;

const isBus = (name: string): name is Bus => Object.hasOwn(buses, name);

/** Without a bus, libvirt goes by the disk's name. */
export function busOf(disk: Element): Bus | undefined {
  const { dev = '', bus } = find(disk, 'target')?.attributes ?? {};
  if (bus) return isBus(bus) ? bus : undefined;
  return (['virtio', 'scsi', 'ide'] as const).find((one) => dev.startsWith(buses[one][0]));
}

/** A bus that the guest has a driver for, since one of its source's disks is on it. */
export function usualBus(domain: Element, volumes: readonly OwnedVolume[]): Bus {
  const slots = volumes.flatMap(({ role, slot }) => (role === 'overlay' ? slot : []));
  const used = devices(domain, 'disk').flatMap(
    (disk) => (slots.includes(readDisk(disk).target) && busOf(disk)) || [],
  );
  return used.includes('virtio') ? 'virtio' : (used[0] ?? 'virtio');
}

/** a, …, z, aa, … */
const letters = (n: number): string =>
  (n < 26 ? '' : letters(Math.floor(n / 26) - 1)) + String.fromCharCode(97 + (n % 26));

/** libvirt works a disk's address out from its name, so a name is free only if that address is too. */
export function freePlace(domain: Element, bus: Bus): { dev: string; bus: Bus } {
  const [prefix, perController] = buses[bus];
  const taken = devices(domain, 'disk').flatMap((disk) => {
    const { type, controller = 0, bus: channel = 0, unit = 0 } = find(disk, 'address')?.attributes ?? {};
    const index = Number(controller) * perController + Number(channel) * 2 + Number(unit);
    return [readDisk(disk).target, type === 'drive' && busOf(disk) === bus && prefix + letters(index)];
  });
  let index = 0;
  while (taken.includes(prefix + letters(index))) index++;
  // A machine has one IDE controller.
  return bus === 'ide' && index >= perController
    ? freePlace(domain, 'sata')
    : { dev: prefix + letters(index), bus };
}
