import { formatSize } from './units.js';

/** libvirt keeps two figures for memory and for CPUs: what a guest starts with, and its ceiling. */
export interface Amount {
  readonly now: number;
  readonly most: number;
}

export interface Nic {
  /** libvirt's interface type: `network`, `bridge`, `user`, or whatever else a source has. */
  readonly type: string;
  /** The network, bridge or device that it is on; empty for `user`. */
  readonly source: string;
  readonly filter?: string;
  /** In a fleet file: the fixed IPv4 address of clone 1. It is the network's affair, not the domain's. */
  readonly address?: number;
}

/** The part of a domain's definition that a fleet file can set. Nothing else is ever compared. */
export interface Hardware {
  /** In bytes, rounded up to whole MiB as QEMU does. */
  readonly memory: Amount;
  readonly vcpus: Amount;
  readonly networks: readonly Nic[];
  readonly firmware: 'bios' | 'uefi';
  readonly tpm: boolean;
  /** `none`, or the types of its displays joined by `+`. */
  readonly graphics: string;
}

export const hardwareFields = ['memory', 'vcpus', 'networks', 'firmware', 'tpm', 'graphics'] as const;
export type HardwareField = (typeof hardwareFields)[number];

export const exactly = (amount: number): Amount => ({ now: amount, most: amount });

export function describeNic({ type, source, filter }: Nic): string {
  const where = type === 'network' ? source : `${type} ${source}`.trim();
  return filter ? `${where} (filter ${filter})` : where;
}

function describeAmount({ now, most }: Amount, format: (amount: number) => string): string {
  return now === most ? format(most) : `${format(now)} of ${format(most)}`;
}

/** One field in words. Equal words mean equal hardware. */
export function describeField(hardware: Hardware, field: HardwareField): string {
  switch (field) {
    case 'memory':
      return describeAmount(hardware.memory, formatSize);
    case 'vcpus':
      return describeAmount(hardware.vcpus, String);
    case 'networks':
      return `[${hardware.networks.map(describeNic).join(', ')}]`;
    default:
      return String(hardware[field]);
  }
}

export function differingFields(a: Hardware, b: Hardware): HardwareField[] {
  return hardwareFields.filter((field) => describeField(a, field) !== describeField(b, field));
}
