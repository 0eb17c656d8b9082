import { posix } from 'node:path';
import { groupBy } from '../model/collections.js';
import { cloneName, type CloneVolumeName, parseBaseName, parseVolumeName } from '../model/names.js';
import type { Clone, Volume } from '../model/state.js';
import { overlaysOf, type OwnedVolume } from '../model/tag.js';
import type { Draft } from './draft.js';
import { poolOf } from './host-view.js';

type LeftVolume = Volume & CloneVolumeName;

/** The volumes of a clone whose domain somebody undefined. */
export interface Leftover {
  readonly template: string;
  readonly number: number;
  /** Overlays come last, since they are what the others are known by. */
  readonly volumes: readonly LeftVolume[];
}

export const cloneKey = (template: string, number: number): string => `${template}:${number}`;

/**
 * A volume is taken for a clone's when it has the clone's name, no domain uses it, and it is, or stands
 * beside, an overlay on one of the fleet's bases or on a disk that the template uses in place.
 */
export function findLeftovers(
  draft: Draft,
  usedInPlace: (template: string, path: string) => boolean,
): Map<string, Leftover> {
  const { fleet, view } = draft;
  const leftovers = new Map<string, Leftover>();
  for (const pool of view.state.pools) {
    const unused = pool.volumes.flatMap((volume): LeftVolume[] => {
      const name = view.users.has(volume.path) ? undefined : parseVolumeName(fleet.name, volume.name);
      return name ? [{ ...volume, ...name }] : [];
    });
    for (const [key, volumes] of groupBy(unused, ({ template, number }) => cloneKey(template, number))) {
      const { template, number } = volumes[0];
      const overlays = volumes.filter(({ role, file }) => {
        if (role !== 'overlay' || !file?.backing) return false;
        return (
          parseBaseName(posix.basename(file.backing))?.fleet === fleet.name ||
          usedInPlace(template, file.backing)
        );
      });
      const hidden = view.state.unreadable.some(
        ({ name }) => name === cloneName(fleet.name, template, number),
      );
      if (overlays.length === 0 || hidden || leftovers.has(key)) continue;
      leftovers.set(key, {
        template,
        number,
        volumes: [...volumes.filter(({ role }) => role !== 'overlay'), ...overlays],
      });
    }
  }
  return leftovers;
}

/** Reverting to a snapshot brings back the tag of that time, which lacks the data disks added since. */
export function withStrays({ view, fleet }: Draft, clone: Clone): Clone {
  const { tag, snapshots } = clone;
  const pool = snapshots ? poolOf(view, overlaysOf(tag)[0]?.path ?? '') : undefined;
  const strays = (pool?.volumes ?? []).flatMap(({ name, path, file }): OwnedVolume[] => {
    const parsed =
      view.users.has(path) || file?.format !== 'qcow2' ? undefined : parseVolumeName(fleet.name, name);
    const ours = parsed?.role === 'data' && parsed.template === tag.template && parsed.number === tag.number;
    return ours ? [{ role: 'data', slot: parsed.slot, path, pending: false, stray: true }] : [];
  });
  return strays.length > 0 ? { ...clone, tag: { ...tag, volumes: [...tag.volumes, ...strays] } } : clone;
}
