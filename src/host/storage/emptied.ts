// Files that a power cut emptied. Syncing each seed and each new disk would take longer than making it, so
// they are left to the host's cache. One that never reached the disk is recognised here, and made again.
// So is a seed that somebody deleted, since it holds nothing but what the fleet file says.
import { posix } from 'node:path';
import { unlessRefused } from '../../libvirt-rpc/index.js';
import type { Volume } from '../../model/state.js';
import type { OwnedVolume, Tag } from '../../model/tag.js';
import { KiB, MiB } from '../../model/units.js';
import type { Host } from '../host.js';
import { inspectVolume, readStart, type VolumeFacts } from './volumes.js';

/** A whole qcow2 file has three clusters, and then its first table. */
export const blankImage = 192 * KiB;
/** No qcow2 file that holds data is as small as this. */
export const emptyImage = 320 * KiB;
/** A qcow2 file is known by its first bytes, and a seed by those at 32 KiB. */
const headSize = 36 * KiB;

const formatOf = ({ role }: OwnedVolume): string => (role === 'seed' ? 'iso' : 'qcow2');

/** Whether a file lacks even its header. */
export async function isEmptied(host: Host, volume: OwnedVolume, { file }: VolumeFacts): Promise<boolean> {
  if (file.size === 0) return true;
  if (file.format === formatOf(volume)) return volume.unsynced !== undefined && file.size <= blankImage;
  // The daemon may merely not have looked at it since it was written.
  return (await readStart(host, volume.path, headSize)).every((byte) => byte === 0);
}

/** What a listing shows is enough to clear nearly every file: without a header, its capacity is its length. */
function mayBeEmptied(volume: OwnedVolume, { capacity = 0, allocation = 0, file }: Volume): boolean {
  if (volume.role === 'seed') return file?.format !== 'iso';
  return capacity < MiB || allocation < blankImage;
}

async function judge(host: Host, volume: OwnedVolume): Promise<OwnedVolume> {
  const facts = await inspectVolume(host, volume.path);
  if (!facts) return volume.role === 'seed' ? { ...volume, hollow: true, pending: true } : volume;
  if (!(await isEmptied(host, volume, facts))) return volume;
  // A disk that was written to later may have held data, or be the start of a restore.
  const neverUsed = volume.role === 'seed' || Number(facts.file.modified) <= Number(volume.unsynced);
  return { ...volume, hollow: true, pending: neverUsed };
}

interface Listing {
  /** By path. */
  readonly volumes: ReadonlyMap<string, Volume>;
  /** The folders whose files it holds. */
  readonly folders: ReadonlySet<string>;
}

/** The tag with its emptied volumes marked, or the same tag if it has none. */
export async function withEmptiedMarked(host: Host, tag: Tag, listed?: Listing): Promise<Tag> {
  const suspects = tag.volumes.filter((volume) => {
    const { role, path, pending, borrowed, unsynced } = volume;
    if (pending || borrowed || (role === 'nvram' && !unsynced)) return false;
    if (!listed) return true;
    const known = listed.volumes.get(path);
    if (known) return mayBeEmptied(volume, known);
    return role === 'seed' && tag.phase === 'live' && listed.folders.has(posix.dirname(path));
  });
  if (suspects.length === 0) return tag;
  // A file that cannot be read, as on a read-only connection, is unknown.
  const volumes = await Promise.all(
    tag.volumes.map(
      async (volume) => (suspects.includes(volume) && (await unlessRefused(judge(host, volume)))) || volume,
    ),
  );
  return volumes.some(({ hollow }) => hollow) ? { ...tag, volumes } : tag;
}
