// The disks that a declared clone left behind when somebody undefined it. With its tag gone, they have to be told
// from copies of them, from another fleet's, and from files that have since taken their place.
import { basename, dirname, join } from 'node:path/posix';
import { groupBy, remembered } from '../../model/collections.js';
import type { Template } from '../../model/fleet.js';
import {
  type CloneId,
  cloneName,
  type CloneVolumeName,
  hasAmbiguousName,
  ownerFileName,
  parseBaseName,
  parseVolumeName,
  qq2cloneFleet,
} from '../../model/names.js';
import { qq2Command } from '../../model/shell.js';
import { clonesOf, type Volume } from '../../model/state.js';
import { type HostFacts, howToAccept, isAccepted, templatesByName } from '../facts.js';
import { cloneKey } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { chainOf, isIn, poolAt } from '../storage/files.js';
import { isFormerStorage, storagePool } from '../storage/pools.js';
import { partsOf, sourceOf } from '../storage/sources.js';
import { successorsOf } from './successors.js';

export type NamedVolume = Volume & CloneVolumeName;

export interface Leftover extends CloneId {
  /** One for each of its places. Overlays come last, since they are what the others are known by. */
  readonly volumes: readonly NamedVolume[];
  /** Why they may not be its own, or not hold its latest data, with the files that may. */
  readonly doubt?: Refusal & { readonly paths: readonly string[] };
}

/** By `cloneKey`: the volumes, in any pool, that have the name of a clone's and that no domain uses. */
export const namedAfterClones = remembered(({ fleet, users, volumes, spellings }: HostFacts) => {
  const seen = new Set<string>();
  const unused = [...volumes.values()].flatMap((volume) => {
    const name = users.has(volume.path) ? undefined : parseVolumeName(fleet.name, volume.name);
    if (!name || seen.has(volume.path)) return [];
    for (const path of spellings(volume.path)) seen.add(path);
    return { ...volume, ...name };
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

export const isUsedInPlace = (facts: HostFacts, of: Template, path = ''): boolean =>
  partsOf(sourceOf(facts, of)).some(({ from }) => from.kind === 'host' && from.path === path);

function isStored(facts: HostFacts, path: string): boolean {
  const storage = storagePool(facts);
  return !isRefusal(storage) && facts.spellings(path).some((one) => isIn(one, storage.path));
}

/** `vda` and the like, and not the `bak` of a copy. */
const isTarget = (slot: string): boolean => /^(x?v|[shf])d[a-z]{1,3}$/.test(slot);

/** How sure it is that a file which has the name of a clone's overlay is that overlay. */
function standingOf(facts: HostFacts, of: Template, overlay: NamedVolume): 'sure' | 'unsure' | undefined {
  const { path, slot, template, number, file } = overlay;
  const { name: fleet } = facts.fleet;
  if (isAccepted(facts, path)) return 'sure';
  if (!file?.backing || !isTarget(slot) || isMarkedAsOthers(facts, path)) return undefined;
  const isOnOwnBase = parseBaseName(basename(file.backing))?.fleet === fleet;
  // qq2 makes an overlay beside its base, and a copy of the pool goes on naming the original.
  if (
    isOnOwnBase &&
    (isStored(facts, path) || facts.spellings(path).some((one) => isIn(one, dirname(file.backing ?? ''))))
  )
    return 'sure';
  // After a commit, a template of qq2clone no longer names the disk that its older clones are on.
  const mayBeOnSource = fleet === qq2cloneFleet && !parseBaseName(basename(file.backing));
  if (!isUsedInPlace(facts, of, file.backing) && !mayBeOnSource) return undefined;
  const pool = poolAt(facts, dirname(path));
  const isAtHome = isStored(facts, path) || (pool && isFormerStorage(facts, pool));
  const owner = join(dirname(path), ownerFileName(cloneName(fleet, template, number), fleet));
  const isNamed = isOnOwnBase || !hasAmbiguousName(fleet, template) || facts.volumes.has(owner);
  return isAtHome && isNamed ? 'sure' : 'unsure';
}

/** The first of these narrowings that leaves anything. */
function best<T>(items: readonly T[], ...wishes: readonly ((item: T) => boolean)[]): readonly T[] {
  return wishes.map((wish) => items.filter(wish)).find(({ length }) => length > 0) ?? [];
}

/** For each of a clone's places, the files that are most likely to have been in it. */
function candidatesOf(
  facts: HostFacts,
  of: Template,
  named: readonly NamedVolume[],
): (readonly NamedVolume[])[] {
  const accepted = ({ path }: NamedVolume): boolean => isAccepted(facts, path);
  const isSure = (one: NamedVolume): boolean => standingOf(facts, of, one) === 'sure';
  const places = [...groupBy(named, ({ role, slot }) => `${role} ${slot}`).values()];
  const overlays = places
    .filter(([{ role }]) => role === 'overlay')
    .map((files) =>
      best(
        files,
        accepted,
        (one) => isSure(one) && isStored(facts, one.path),
        isSure,
        (one) => standingOf(facts, of, one) !== undefined,
      ),
    )
    .filter(({ length }) => length > 0);
  const home = overlays[0]?.[0]?.path;
  // A replacement in new storage leaves the data disks behind. A folder with another overlay is a copy.
  const isLeftBehind = ({ role, path }: NamedVolume): boolean =>
    role === 'data' &&
    !isMarkedAsOthers(facts, path) &&
    !named.some((one) => one.role === 'overlay' && isTarget(one.slot) && isIn(one.path, dirname(path)));
  const others = places
    .filter(([{ role, slot, number }]) =>
      role === 'data' ? of.clones[number - 1]?.settings.disks.has(slot) : role !== 'overlay',
    )
    .map((files) =>
      home
        ? best(files, accepted, ({ path }) => isIn(path, dirname(home)), isLeftBehind)
        : files.filter(accepted),
    );
  return [...others.filter(({ length }) => length > 0), ...overlays];
}

/** Why a file may not be the one that its clone last wrote to. `rival` has as good a claim to its place. */
function doubtAbout(
  facts: HostFacts,
  of: Template,
  disk: NamedVolume,
  rival?: NamedVolume,
): Leftover['doubt'] {
  const { path, role } = disk;
  const successors = successorsOf(facts, disk);
  const [newer] = successors;
  const paths = [...successors, rival ?? disk].map((one) => one.path);
  const doubt = (kind: Refusal['refused'], cause: string, fix: string): Leftover['doubt'] => ({
    ...refusal(kind, `its domain was undefined, and ${cause}`, fix),
    paths,
  });
  if (isAccepted(facts, path)) return undefined;
  if (newer) {
    const take = newer.isNamed ? howToAccept(facts, newer.path) : `move it to ${path}`;
    if (chainOf(facts, newer.path).includes(path))
      return doubt(
        'in-use',
        `its disk ${path} backs ${newer.path}`,
        `if that is its snapshot, ${take}; if not, remove or flatten it`,
      );
    const cause = `${newer.path} is newer than its disk ${path}, as after a snapshot or a block job`;
    return doubt(
      'conflict',
      cause,
      `if the newer file has its data, ${take}; if the older has, ${howToAccept(facts, path)}`,
    );
  }
  if (rival) {
    const fix = `choose one, as with ${qq2Command(facts.fleet, 'apply', '--accept-disk', path)}`;
    return doubt('conflict', `both ${path} and ${rival.path} may be its disk`, fix);
  }
  if (role !== 'overlay' || standingOf(facts, of, disk) === 'sure') return undefined;
  const otherwise = isStored(facts, path) ? 'rename it' : 'use --replace, which leaves it alone';
  const fix = `if it is its own, ${howToAccept(facts, path)}; if not, ${otherwise}`;
  return doubt('conflict', `${path} may be its disk, a copy, or another fleet's`, fix);
}

function leftoverOf(
  facts: HostFacts,
  of: Template,
  named: readonly [NamedVolume, ...NamedVolume[]],
): Leftover | [] {
  const [{ template, number }] = named;
  const found = candidatesOf(facts, of, named).flatMap(([disk, rival]) => {
    if (!disk) return [];
    const chosen = successorsOf(facts, disk).find(({ isNamed, path }) => isNamed && isAccepted(facts, path));
    return { volume: { ...disk, ...chosen }, doubt: chosen ? undefined : doubtAbout(facts, of, disk, rival) };
  });
  const doubts = found.flatMap(({ doubt }) => doubt ?? []);
  const doubt = doubts[0] && { ...doubts[0], paths: doubts.flatMap(({ paths }) => paths) };
  return found.length > 0 ? { template, number, volumes: found.map(({ volume }) => volume), doubt } : [];
}

/** By `cloneKey`, for any number of a template that is declared. */
export const leftoversOn = remembered((facts: HostFacts) => {
  const { fleet, state } = facts;
  const existing = new Set(clonesOf(state, fleet.name).map(({ tag }) => cloneKey(tag)));
  const leftovers = [...namedAfterClones(facts)].flatMap(([key, named]) => {
    const [{ template, number }] = named;
    const of = templatesByName(fleet).get(template);
    const hidden = state.unreadable.some(({ name }) => name === cloneName(fleet.name, template, number));
    return of && !hidden && !existing.has(key) ? leftoverOf(facts, of, named) : [];
  });
  return new Map(leftovers.map((one) => [cloneKey(one), one]));
});

/** The file that says whose a leftover is, if it has one. */
export function ownerFileOf({ fleet, volumes }: HostFacts, leftover: Leftover): string | undefined {
  const name = ownerFileName(cloneName(fleet.name, leftover.template, leftover.number), fleet.name);
  const path = join(dirname(leftover.volumes.at(-1)?.path ?? ''), name);
  return volumes.has(path) ? path : undefined;
}

/** All that a clone may come back with. */
export function filesOfLeftover(facts: HostFacts, leftover: Leftover): string[] {
  const paths = [
    ownerFileOf(facts, leftover) ?? [],
    leftover.doubt?.paths ?? [],
    leftover.volumes.map(({ path }) => path),
  ];
  return paths
    .flat()
    .flatMap((path) => chainOf(facts, path))
    .flatMap(facts.spellings);
}
