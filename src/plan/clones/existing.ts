// What a host has of the fleet's clones: their domains, and the disks of those that somebody undefined.
import { posix } from 'node:path';
import { groupBy, remembered } from '../../model/collections.js';
import {
  type CloneId,
  cloneName,
  type CloneVolumeName,
  parseBaseName,
  parseVolumeName,
} from '../../model/names.js';
import { type Clone, clonesOf, type Pool, type Volume } from '../../model/state.js';
import { folderOf, type OwnedVolume } from '../../model/tag.js';
import { type HostFacts, templatesByName } from '../facts.js';
import { cloneKey } from '../parts.js';
import { poolAt } from '../storage/files.js';
import { partsOf, sourceOf } from '../storage/sources.js';

/** The volumes of a clone whose domain is gone. */
export interface Leftover extends CloneId {
  /** Overlays come last, since they are what the others are known by. */
  readonly volumes: readonly (Volume & CloneVolumeName)[];
}

/** The volumes that have the name of a clone's and that no domain uses, for each pool and clone. */
const unusedVolumes = remembered(({ fleet, users }: HostFacts, pool: Pool) => {
  const unused = pool.volumes.flatMap((volume) => {
    const name = users.has(volume.path) ? undefined : parseVolumeName(fleet.name, volume.name);
    return name ? { ...volume, ...name } : [];
  });
  return groupBy(unused, cloneKey);
});

/** Reverting to a snapshot brings back the tag of that time, which lacks the data disks added since. */
function withStrays(facts: HostFacts, clone: Clone): Clone {
  const { tag, snapshots } = clone;
  const pool = snapshots && poolAt(facts, folderOf(tag));
  const strays = ((pool && unusedVolumes(facts, pool).get(cloneKey(tag))) || [])
    .filter(({ role, file }) => role === 'data' && file?.format === 'qcow2')
    .map(({ role, slot, path }): OwnedVolume => ({ role, slot, path, pending: false, stray: true }));
  return strays.length > 0 ? { ...clone, tag: { ...tag, volumes: [...tag.volumes, ...strays] } } : clone;
}

/** By `cloneKey`. Two domains have one key only if somebody copied a tag. */
export const clonesOn = remembered((facts: HostFacts) =>
  groupBy(
    clonesOf(facts.state, facts.fleet.name).map((clone) => withStrays(facts, clone)),
    ({ tag }) => cloneKey(tag),
  ),
);

/**
 * By `cloneKey`. An unused volume is taken for a clone's when it is, or stands beside, an overlay on one of
 * the fleet's bases or on a disk that the template uses in place.
 */
export function findLeftovers(
  facts: HostFacts,
  usedInPlace: (template: string, path: string) => boolean,
): Map<string, Leftover> {
  const { fleet, state } = facts;
  const leftovers = new Map<string, Leftover>();
  for (const [key, volumes] of state.pools.flatMap((pool) => [...unusedVolumes(facts, pool)])) {
    const [{ template, number }] = volumes;
    const overlays = volumes.filter(
      ({ role, file }) =>
        role === 'overlay' &&
        file?.backing &&
        (parseBaseName(posix.basename(file.backing))?.fleet === fleet.name ||
          usedInPlace(template, file.backing)),
    );
    const hidden = state.unreadable.some(({ name }) => name === cloneName(fleet.name, template, number));
    if (overlays.length === 0 || hidden || leftovers.has(key) || clonesOn(facts).has(key)) continue;
    const others = volumes.filter(({ role }) => role !== 'overlay');
    leftovers.set(key, { template, number, volumes: [...others, ...overlays] });
  }
  return leftovers;
}

export const leftoversOn = remembered((facts: HostFacts) =>
  findLeftovers(facts, (name, path) => {
    const template = templatesByName(facts.fleet).get(name);
    return (
      !!template &&
      partsOf(sourceOf(facts, template)).some(({ use, from }) => use !== 'copy' && from.path === path)
    );
  }),
);
