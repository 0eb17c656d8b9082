// The files that may have been a clone's, once its tag is gone. They have to be told from copies of them, and from
// another fleet's.
import { basename, dirname, join } from 'node:path/posix';
import { groupBy, remembered } from '../../model/collections.js';
import type { Template } from '../../model/fleet.js';
import {
  cloneName,
  type CloneVolumeName,
  hasAmbiguousName,
  ownerFileName,
  parseBaseName,
  parseVolumeName,
  qq2cloneFleet,
  snapshottedDisk,
} from '../../model/names.js';
import { type Volume } from '../../model/state.js';
import { type HostFacts, isAccepted } from '../facts.js';
import { cloneKey } from '../parts.js';
import { isRefusal } from '../refusal.js';
import { isIn, poolAt } from '../storage/files.js';
import { isFormerStorage, storagePool } from '../storage/pools.js';
import { partsOf, sourceOf } from '../storage/sources.js';

export interface NamedVolume extends Volume, CloneVolumeName {
  /** It has the name that libvirt gives to a snapshot of that disk. */
  readonly isSnapshot?: boolean;
}

function isStored(facts: HostFacts, path: string): boolean {
  const storage = storagePool(facts);
  return !isRefusal(storage) && isIn(path, storage.path);
}

/** Whether a file is where qq2 makes files, or once did. */
function isAtHome(facts: HostFacts, path: string): boolean {
  const pool = poolAt(facts, dirname(path));
  return isStored(facts, path) || (!!pool && isFormerStorage(facts, pool));
}

/** By `cloneKey`: the volumes, in any pool, that are named after one of a clone's and that no domain uses. */
export const namedAfterClones = remembered((facts: HostFacts) => {
  const { fleet, users, volumes, spellings } = facts;
  const unused = [...volumes.values()].flatMap((volume): NamedVolume | [] => {
    if (users.has(volume.path)) return [];
    const exact = parseVolumeName(fleet.name, volume.name);
    const disk = exact ? undefined : snapshottedDisk(volume.name);
    const name = exact ?? parseVolumeName(fleet.name, disk ?? '');
    // Of two pools that show one file, the fleet's own counts.
    const all = spellings(volume.path).toSorted();
    const isFirst = volume.path === (all.find((path) => isStored(facts, path)) ?? all[0]);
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

export const stemOf = (path: string): string => path.replace(/\.[^/]*$/, '');

export const isMarkedAsOthers = (facts: HostFacts, path: string): boolean =>
  ownersOn(facts)
    .get(stemOf(path))
    ?.some(({ fleet }) => fleet !== facts.fleet.name) ?? false;

/** `vda` and the like, and not the `bak` of a copy. */
const isTarget = (slot: string): boolean => /^(x?v|[shf])d[a-z]{1,3}$/.test(slot);

/** Whether a base is a copy of one in the fleet's storage, as in a backup of the whole pool. */
function isCopiedBase(facts: HostFacts, path: string): boolean {
  const storage = storagePool(facts);
  const original = isRefusal(storage) ? undefined : facts.volumes.get(join(storage.path, basename(path)));
  return original?.file?.modified === facts.volumes.get(path)?.file?.modified;
}

function isOnSource(facts: HostFacts, of: Template, backing: string): boolean {
  const parts = partsOf(sourceOf(facts, of));
  // After a commit, a template of qq2clone no longer names the disk that its older clones are on.
  const wasCommitted = facts.fleet.name === qq2cloneFleet && parts.some(({ use }) => use === 'sealed');
  return (
    parts.some(({ from }) => from.path === backing) || (wasCommitted && !parseBaseName(basename(backing)))
  );
}

/** How sure it is that a file which has the name of a clone's overlay is that overlay. */
function standingOf(facts: HostFacts, of: Template, overlay: NamedVolume): 'sure' | 'unsure' | undefined {
  const { path, template, number, file: { backing } = {} } = overlay;
  const { name: fleet } = facts.fleet;
  // A flattened overlay shows nothing. In the fleet's storage, its name is a conflict anyway.
  if (!backing) return isAtHome(facts, path) && !isStored(facts, path) ? 'unsure' : undefined;
  const isOnOwnBase = parseBaseName(basename(backing))?.fleet === fleet;
  // qq2 makes an overlay beside its base, and a copy of the pool goes on naming the original.
  const isBesideBase = isIn(path, dirname(backing)) && !isCopiedBase(facts, backing);
  if (isOnOwnBase && (isStored(facts, path) || isBesideBase)) return 'sure';
  if (!isOnSource(facts, of, backing)) return undefined;
  const owner = join(dirname(path), ownerFileName(cloneName(fleet, template, number), fleet));
  const isNamed = isOnOwnBase || !hasAmbiguousName(fleet, template) || facts.volumes.has(owner);
  return isAtHome(facts, path) && isNamed ? 'sure' : 'unsure';
}

/** The files with the best claim to one of a clone's places. */
export interface Candidates {
  readonly files: readonly [NamedVolume, ...NamedVolume[]];
  /** Nothing but their name speaks for them. */
  readonly unsure: boolean;
  /** They stand where a new clone's would. */
  readonly inTheWay: boolean;
}

type Wish = (file: NamedVolume) => boolean;

/** For each of a clone's places that any file has a claim to. Overlays come last. */
export function candidatesOf(facts: HostFacts, of: Template, named: readonly NamedVolume[]): Candidates[] {
  const accepted: Wish = ({ path }) => isAccepted(facts, path);
  const possible = named.filter((one) => {
    const { role, slot, number, path } = one;
    if (role === 'data' && !of.clones[number - 1]?.settings.disks.has(slot)) return false;
    return accepted(one) || (!isMarkedAsOthers(facts, path) && (role !== 'overlay' || isTarget(slot)));
  });
  const exact = possible.filter(({ isSnapshot }) => !isSnapshot);
  const places = [...groupBy(possible, ({ role, slot }) => `${role} ${slot}`).values()];
  /** The files that meet the first wish that any does. */
  const choose = (
    files: readonly NamedVolume[],
    sure: readonly Wish[],
    unsure: readonly Wish[],
  ): Candidates[] => {
    const isPulled: Wish = ({ isSnapshot, path, file }) =>
      !!isSnapshot &&
      file?.format === 'qcow2' &&
      !file.backing &&
      isAtHome(facts, path) &&
      !files.some((one) => !one.isSnapshot && isAtHome(facts, one.path));
    const exactly = [...sure, ...unsure].map(
      (wish): Wish =>
        (one) =>
          !one.isSnapshot && wish(one),
    );
    const met = [accepted, ...exactly, isPulled].map((wish) => files.filter(wish));
    const at = met.findIndex(({ length }) => length > 0);
    const [first, ...rest] = met[at] ?? [];
    if (!first) return [];
    const inTheWay = !first.isSnapshot && isStored(facts, first.path);
    return [{ files: [first, ...rest], unsure: at > sure.length, inTheWay }];
  };

  const isSure: Wish = (one) => standingOf(facts, of, one) === 'sure';
  // A clone that was removed leaves nothing at home, so with a disk there, its overlay has to be somewhere.
  const wasUndefined = exact.some(({ role, path }) => role === 'data' && isAtHome(facts, path));
  const overlays = places
    .filter(([{ role }]) => role === 'overlay')
    .flatMap((files) =>
      choose(
        files,
        [(one) => isSure(one) && isStored(facts, one.path), isSure],
        [(one) => !!standingOf(facts, of, one), ({ path }) => wasUndefined && !isStored(facts, path)],
      ),
    );
  const home = overlays[0]?.files[0].path;
  const isBeside: Wish = ({ path }) => home !== undefined && isIn(path, dirname(home));
  // A replacement in new storage leaves the data disks behind. A folder with another overlay is a copy.
  const isLeftBehind: Wish = ({ role, path }) =>
    home !== undefined &&
    role === 'data' &&
    !exact.some((one) => one.role === 'overlay' && isIn(one.path, dirname(path)));
  const others = places
    .filter(([{ role }]) => role !== 'overlay')
    .flatMap((files) =>
      choose(files, [isBeside, (one) => isLeftBehind(one) && isAtHome(facts, one.path), isLeftBehind], []),
    );
  return [...others, ...overlays];
}
