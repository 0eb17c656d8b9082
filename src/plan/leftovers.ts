import { posix } from 'node:path';
import { groupBy } from '../model/collections.js';
import { cloneName, type CloneVolumeName, parseBaseName, parseVolumeName } from '../model/names.js';
import type { Volume } from '../model/state.js';
import type { Draft } from './draft.js';

export type LeftVolume = Volume & CloneVolumeName;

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
