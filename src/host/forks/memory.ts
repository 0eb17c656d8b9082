// A parent's sealed memory, and what ties a fork's disks to it.
import { Exit, Qq2Error } from '../../model/errors.js';
import { besideBase, digest, parentDiskId } from '../../model/names.js';
import { fingerprint } from '../../model/state.js';
import type { OwnedVolume, Tag } from '../../model/tag.js';
import type { Host } from '../host.js';
import { observePlatform } from '../observe/platform.js';
import { basePaths } from '../storage/bases.js';
import { emptyImage } from '../storage/emptied.js';
import { inspectVolume, readStart } from '../storage/volumes.js';
import { longestHeader, readSaveHeader, type SaveHeader } from './save-image.js';

export const platformOf = (host: Host): Promise<string> =>
  host.remember('platform', () => observePlatform(host));

export const isDisk = ({ role }: OwnedVolume): boolean => role === 'overlay' || role === 'data';

export async function fingerprintOf(host: Host, path: string): Promise<string | undefined> {
  const file = (await inspectVolume(host, path))?.file;
  return file && fingerprint(path, file);
}

/** The header of the memory that has this fingerprint. */
export function headerOf(host: Host, path: string, memory: string): Promise<SaveHeader> {
  return host.remember(`header ${memory}`, async () =>
    readSaveHeader(await readStart(host, path, longestHeader)),
  );
}

/** Where a parent's disk is sealed, given the volume that a clone of the parent's recipe has in its place. */
export async function parentDiskPath(
  host: Host,
  fleet: string,
  pool: string,
  memory: string,
  { role, slot, base }: OwnedVolume,
): Promise<string> {
  const id = parentDiskId(base?.id ?? '', memory, role, slot);
  return (await basePaths(host, fleet, pool, id))('qcow2');
}

async function assertSealed(host: Host, path: string): Promise<string> {
  const [own, marker] = await Promise.all(
    [path, besideBase(path, 'sealed-v1')].map((one) => fingerprintOf(host, one)),
  );
  if (own && marker) return own;
  throw new Qq2Error(Exit.source, `its parent's ${path} is gone or incomplete; apply again to make it`);
}

/** The volumes of a new clone, to be made from its parent's disks and not from its source's. */
export async function onParent(
  host: Host,
  fleet: string,
  pool: string,
  id: string,
  cold: readonly OwnedVolume[],
): Promise<Pick<Tag, 'volumes' | 'fork'>> {
  const file = (await basePaths(host, fleet, pool, id))('memory');
  const memory = await assertSealed(host, file);
  const rebased = async (volume: OwnedVolume): Promise<OwnedVolume> => {
    if (!isDisk(volume)) return volume;
    const path = await parentDiskPath(host, fleet, pool, memory, volume);
    await assertSealed(host, path);
    // It keeps its source's id, which is what says whether the clone is outdated.
    return { ...volume, base: { id, ...volume.base, path, format: 'qcow2', inPlace: false } };
  };
  return {
    volumes: await Promise.all(cold.map(rebased)),
    fork: { memory, platform: await platformOf(host) },
  };
}

/** A digest of a fork's disks as they are now. Undefined if a guest has written to them, or they are not all there. */
export async function untouchedDisks(
  host: Host,
  volumes: readonly OwnedVolume[],
): Promise<string | undefined> {
  const marks: string[] = [];
  for (const { role, path } of volumes.filter(isDisk)) {
    const file = (await inspectVolume(host, path))?.file;
    if (!file || (role === 'overlay' && file.size >= emptyImage)) return undefined;
    marks.push(`${path} ${file.size} ${file.modified}`);
  }
  return digest(...marks);
}
