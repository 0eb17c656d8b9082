// Every name here is stored on hosts, and so is part of the format: see docs/formats.md.
import { createHash, randomUUID } from 'node:crypto';

/** The fleet that holds the clones made by the qq2clone program. */
export const qq2cloneFleet = 'qq2clone';

export function digest(...parts: readonly (string | number)[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 16);
}

export function cloneName(fleet: string, template: string, number: number): string {
  return fleet === qq2cloneFleet ? `${template}-${number}` : `${fleet}-${template}-${number}`;
}

export type VolumeRole = 'overlay' | 'data' | 'nvram' | 'seed';

/** `slot` is an overlay's target device, or a data disk's name. */
export function volumeName(clone: string, role: VolumeRole, slot: string): string {
  const endings = { overlay: `${slot}.qcow2`, data: `data-${slot}.qcow2`, nvram: 'nvram', seed: 'seed.iso' };
  return `${clone}.${endings[role]}`;
}

/** The empty file that names a clone's fleet, since `a-b-c-1` may be of the fleet `a` or of `a-b`. */
export const ownerFileName = (clone: string, fleet: string): string => `${clone}.of-${fleet}`;

export const hasAmbiguousName = (fleet: string, template: string): boolean =>
  fleet !== qq2cloneFleet && `${fleet}${template}`.includes('-');

/** Which clone of its fleet something is, or belongs to. */
export interface CloneId {
  readonly template: string;
  readonly number: number;
}

export interface CloneVolumeName extends CloneId {
  readonly role: VolumeRole;
  readonly slot: string;
}

export function parseVolumeName(fleet: string, name: string): CloneVolumeName | undefined {
  const prefix = fleet === qq2cloneFleet ? '' : `${fleet}-`;
  if (!name.startsWith(prefix)) return undefined;
  const pattern = /^(.+)-(0|[1-9]\d*)\.(?:data-([\w-]+)\.qcow2|([a-z]+)\.qcow2|(nvram)|seed\.iso)$/;
  const [, template, number, data, target, nvram] = pattern.exec(name.slice(prefix.length)) ?? [];
  if (template === undefined) return undefined;
  const role = data ? 'data' : target ? 'overlay' : nvram ? 'nvram' : 'seed';
  return { template, number: Number(number), role, slot: data ?? target ?? role };
}

/**
 * The files of one base. Volumes carry no metadata, so facts about a base are empty files beside it:
 * `sealed-v1` (it is complete), `kept` (it was committed, and exists nowhere else) and `held` (a disk
 * that no pool shows is backed by it). `upload` is there while the base is being made, and `accepted` once the
 * user has vouched for a kept base that was modified. A parent's `memory` has a `working` copy, which is
 * incomplete while `copying` is there.
 */
export const baseContents = ['qcow2', 'nvram', 'memory'] as const;
/** In the order in which they are deleted. The markers go last, since they are the proof that the rest is qq2's. */
export const baseFiles = [
  ...baseContents,
  ...(['working', 'copying', 'held', 'accepted', 'kept', 'upload', 'sealed-v1'] as const),
];
export type BaseFile = (typeof baseFiles)[number];

export function baseName(fleet: string, id: string, file: BaseFile): string {
  return `qq2-base.${fleet}.${id}.${file}`;
}

/** The ids under which a source's base may be filed. It takes the next when one has been written to. */
export const baseIdsOf = (id: string): string[] =>
  Array.from({ length: 16 }, (_, again) => (again === 0 ? id : digest('again', id, again)));

/** The path of another file of the same base. */
export function besideBase(path: string, file: BaseFile): string {
  return path.replace(/[^.]+$/, file);
}

export function parseBaseName(name: string): { fleet: string; id: string; file: BaseFile } | undefined {
  const [, fleet, id, ending] = /^qq2-base\.([\w-]+)\.([0-9a-f]{16})\.([\w-]+)$/.exec(name) ?? [];
  const file = baseFiles.find((known) => known === ending);
  return fleet && id && file ? { fleet, id, file } : undefined;
}

/** The domain in which a parent boots. The files that it has meanwhile are named after it, as a clone's are. */
export const parentName = (fleet: string, id: string): string => `qq2-parent.${fleet}.${id}`;

export function parseParentFile(name: string): { fleet: string; id: string } | undefined {
  const [, fleet, id] = /^qq2-parent\.([\w-]+)\.([0-9a-f]{16})\.[\w.-]+$/.exec(name) ?? [];
  return fleet && id ? { fleet, id } : undefined;
}

/**
 * The id of the base that one of a parent's disks is sealed as. Its first half says which source it came from.
 * The second comes from the fingerprint of the parent's memory, since no two boots leave the same disk.
 */
export const parentDiskId = (source: string, memory: string, role: VolumeRole, slot: string): string =>
  digest('forked', source).slice(0, 8) + digest(memory, `${role} ${slot}`).slice(0, 8);

export const isParentDiskOf = (id: string, source: string): boolean =>
  id.startsWith(digest('forked', source).slice(0, 8));

function ownerMark(fleet: string, kind: string, name: string): string {
  const hex = digest('owner', fleet, kind, name);
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(12, 15)}`;
}

/** A UUID for an object that has no metadata. Its first half says whose it is; the rest is random. */
export function ownedUuid(fleet: string, kind: string, name: string, random: string = randomUUID()): string {
  return ownerMark(fleet, kind, name) + random.slice(18);
}

export function isOwnedUuid(uuid: string, fleet: string, kind: string, name: string): boolean {
  return uuid.startsWith(ownerMark(fleet, kind, name));
}

/**
 * The bridge of a network that has an `ownedUuid`. libvirt would take the lowest free virbrN, without a lock, and so
 * give one name to networks that are defined at the same time.
 */
export const ownBridge = (uuid: string): string => `virbr-${uuid.slice(0, 8)}`;

/** What a clone calls itself, and what its network's DNS calls it: web-1. */
export function hostName(template: string, number: number): string {
  return `${template.toLowerCase().replace(/[^a-z0-9]+/g, '-')}-${number}`;
}

/** The number of the clone in which a template's next image is prepared. */
export const stagingNumber = 0;

/** A path up to the first dot of its name, which all files of a clone have in common. */
export const stemOf = (path: string): string => path.replace(/\.[^/]*$/, '');
