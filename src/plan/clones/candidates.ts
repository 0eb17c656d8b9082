// The files that are named after a clone, and that no tag names.
import { basename, dirname, join } from 'node:path/posix';
import { groupBy, remembered } from '../../model/collections.js';
import type { Template } from '../../model/fleet.js';
import {
  besideBase,
  type CloneId,
  cloneName,
  type CloneVolumeName,
  hasAmbiguousName,
  ownerFileName,
  parseBaseName,
  parseVolumeName,
  qq2cloneFleet,
  stemOf,
} from '../../model/names.js';
import { isLater, type Volume } from '../../model/state.js';
import { fileOwner } from '../../model/users.js';
import { type HostFacts, isAccepted } from '../facts.js';
import { cloneKey } from '../parts.js';
import { isRefusal } from '../refusal.js';
import { isIn } from '../storage/files.js';
import { isOwnBase } from '../storage/ownership.js';
import { isStored, storagePool } from '../storage/pools.js';
import { partsOf, sourceOf } from '../storage/sources.js';

export interface NamedVolume extends Volume, CloneVolumeName {
  /** It has the name that libvirt gives to a snapshot of that disk. */
  readonly isSnapshot?: boolean;
}

/** libvirt names a snapshot's file after the disk, with the snapshot's name as its ending. This undoes that. */
const snapshottedDisk = ({ name, file }: Volume): string =>
  file?.format === 'qcow2' ? name.replace(/\.[^.]+$/, '.qcow2') : '';

/** By `cloneKey`: the volumes, in any pool, that are named after one of a clone's and that no domain uses. */
export const namedAfterClones = remembered((facts: HostFacts) => {
  const { fleet, users, volumes, spellings } = facts;
  const unused = [...volumes.values()].flatMap((volume): NamedVolume | [] => {
    if (users.has(volume.path)) return [];
    const exact = parseVolumeName(fleet.name, volume.name);
    const name = exact ?? parseVolumeName(fleet.name, snapshottedDisk(volume));
    // Of two pools that show one file, the fleet's own counts.
    const [all, storage] = [spellings(volume.path).toSorted(), storagePool(facts)];
    const stored = isRefusal(storage) ? undefined : all.find((path) => isIn(path, storage.path));
    const isFirst = volume.path === (stored ?? all[0]);
    return name && isFirst ? { ...volume, ...name, isSnapshot: !exact } : [];
  });
  return groupBy(unused, cloneKey);
});

/** By the path of a clone's files up to their first dot: the fleets that its owner files name. */
const ownersOn = remembered(({ volumes }: HostFacts) => {
  const files = [...volumes.keys()].flatMap((path) => {
    const [, stem, fleet] = /^(.+)\.of-([\w-]+)$/.exec(path) ?? [];
    return stem ? { stem, fleet } : [];
  });
  return groupBy(files, ({ stem }) => stem);
});

export const isMarkedAsOthers = (facts: HostFacts, path: string): boolean =>
  ownersOn(facts)
    .get(stemOf(path))
    ?.some(({ fleet }) => fleet !== fileOwner(facts.fleet)) ?? false;

/** The file beside `path` that says that the clone is this fleet's, if there is one. */
export function ownerFileBeside(
  { fleet, volumes }: HostFacts,
  { template, number }: CloneId,
  path: string,
): string | undefined {
  const owner = join(dirname(path), ownerFileName(cloneName(fleet.name, template, number), fileOwner(fleet)));
  return volumes.has(owner) ? owner : undefined;
}

/** `vda` and the like, and not the `bak` of a copy. */
const isTarget = (slot: string): boolean => /^(x?v|[shf])d[a-z]{1,3}$/.test(slot);

function isOnSource(facts: HostFacts, of: Template, backing: string): boolean {
  const parts = partsOf(sourceOf(facts, of));
  // After a commit, a template of qq2clone no longer names the disk that its older clones are on.
  const wasCommitted = facts.fleet.name === qq2cloneFleet && parts.some(({ use }) => use === 'sealed');
  return (
    parts.some(({ from }) => from.path === backing) || (wasCommitted && !parseBaseName(basename(backing)))
  );
}

/** Whether a file has a clone's own name in the fleet's storage and, if it is an overlay, lies on what the clone would. */
export function isOwnFile(facts: HostFacts, of: Template, named: NamedVolume): boolean {
  const { path, role, template, isSnapshot, file: { backing = '' } = {} } = named;
  if (isSnapshot || !isStored(facts, path)) return false;
  if (role !== 'overlay' || isOwnBase(facts, backing)) return true;
  const isNamed = !hasAmbiguousName(facts.fleet.name, template) || !!ownerFileBeside(facts, named, path);
  return !!backing && isOnSource(facts, of, backing) && isNamed;
}

/** Whether an overlay cannot be what a guest last ran on: its base has been deleted since, or was copied with it. */
export function isPlainlyCopy(facts: HostFacts, { path, file }: NamedVolume): boolean {
  if (!file?.backing || !parseBaseName(basename(file.backing))) return false;
  const [{ volumes }, storage, name] = [facts, storagePool(facts), basename(file.backing)];
  const beside = join(dirname(path), name);
  const originals = [file.backing, ...(isRefusal(storage) ? [] : [join(storage.path, name)])];
  const wasCopied = volumes.has(beside) && originals.some((one) => one !== beside && volumes.has(one));
  const sealed = volumes.get(besideBase(file.backing, 'sealed-v1'))?.file?.modified;
  return !volumes.has(file.backing) || wasCopied || (!!sealed && isLater(sealed, file.modified));
}

/** Those of the files named after a clone that can be one of its volumes. */
export function candidatesOf(facts: HostFacts, of: Template, named: readonly NamedVolume[]): NamedVolume[] {
  const isOnOthersBase = (backing = ''): boolean =>
    !!parseBaseName(basename(backing)) && !isOwnBase(facts, backing) && !isOnSource(facts, of, backing);
  return named.filter((one) => {
    const { role, slot, number, path } = one;
    if (role === 'data' && !of.clones[number - 1]?.settings.disks.has(slot)) return false;
    // Among the users of qq2clone, accepting a file does not make it one's own.
    if (isAccepted(facts, path) && !facts.fleet.user) return true;
    return (
      !isMarkedAsOthers(facts, path) &&
      (role !== 'overlay' ||
        ((isTarget(slot) || isAccepted(facts, path)) && !isOnOthersBase(one.file?.backing)))
    );
  });
}
