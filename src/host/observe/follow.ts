// A clone's definition says where its disks are. Block jobs, snapshots and moved folders change that, and leave
// the tag as it was. This works out what the tag would have to say.
import { basename, dirname, join } from 'node:path/posix';
import { cloneName, parseBaseName, volumeName } from '../../model/names.js';
import { type Clone, fingerprint, isPlaceOf, sourceRecord, type Volume } from '../../model/state.js';
import { type BaseRef, folderOf, isMadeFrom, type OwnedVolume, ownFilesOf } from '../../model/tag.js';

/** What the pools show, by path. */
type Listing = ReadonlyMap<string, Volume>;

const isBase = (path: string): boolean => parseBaseName(basename(path)) !== undefined;

/** The file that the definition has in a volume's place. A seed has no place, only a name. */
function fileInPlaceOf({ name, machine, tag }: Clone, volume: OwnedVolume): string | undefined {
  // libvirt's own default stands for a path that the definition does not show.
  if (volume.role === 'nvram')
    return basename(machine.nvram ?? '').startsWith(`${name}_VARS.`) ? undefined : machine.nvram;
  const files = machine.disks.map(({ path }) => path);
  if (files.includes(volume.path)) return volume.path;
  const file =
    machine.disks.find((disk) => disk.own && isPlaceOf(volume, disk))?.path ??
    files.find((path = '') => basename(path) === basename(volume.path));
  return tag.volumes.some(({ path }) => path === file) ? undefined : file;
}

/** A file and those under it, down to the volume's base. */
function chainFrom(listing: Listing, top: string, { base }: OwnedVolume): string[] {
  const chain = [top];
  for (let at; (at = listing.get(chain.at(-1) ?? '')?.file?.backing); chain.push(at))
    if (chain.includes(at) || isBase(at) || basename(at) === basename(base?.path ?? '')) break;
  return chain;
}

/** Whether there is proof that a file in a volume's place is the clone's own, and not one that was lent to it. */
function isOwn(listing: Listing, { tag, snapshotFiles }: Clone, volume: OwnedVolume, path: string): boolean {
  const known = ownFilesOf(volume);
  const { file } = listing.get(path) ?? {};
  if (known.includes(path)) return true;
  if (file && snapshotFiles?.includes(path)) return true;
  // Otherwise it may be a copy, unless the original is gone.
  if (known.some((one) => listing.has(one))) return false;
  const name = volumeName(cloneName(tag.fleet, tag.template, tag.number), volume.role, volume.slot);
  const isOnItsBase = !!volume.base && !volume.base.inPlace && file?.backing === volume.base.path;
  return isOnItsBase || [name, ...known.map((one) => basename(one))].includes(basename(path));
}

/** A source's id depends on its path, so one that has only moved gets the id of its new place. */
function movedBase(listing: Listing, base: BaseRef, path: string): BaseRef {
  const file = base.inPlace ? listing.get(path)?.file : undefined;
  const same = file && isMadeFrom(base, fingerprint(base.path, file));
  return { ...base, path, ...(same && sourceRecord(path, file)) };
}

/** The overlay with the base that it is on now, as far as the pools show that. */
function withBase(listing: Listing, overlay: OwnedVolume): OwnedVolume {
  const { path, base, formerBase } = overlay;
  const was = base ?? formerBase;
  const bottom = listing.get(chainFrom(listing, path, { ...overlay, base: was }).at(-1) ?? '')?.file;
  // A disk that was just written as a copy is listed as raw.
  if (!was || !bottom || (bottom.format !== 'qcow2' && !overlay.borrowed)) return overlay;
  const { backing = '' } = bottom;
  if (backing === base?.path) return overlay;
  if (basename(backing) === basename(was.path))
    return { ...overlay, base: movedBase(listing, was, backing), formerBase: undefined };
  // It keeps its id, since work on a disk is no reason to replace the clone.
  if (isBase(backing))
    return {
      ...overlay,
      base: { ...was, path: backing, format: 'qcow2', inPlace: false },
      formerBase: undefined,
    };
  return base ? { ...overlay, base: undefined, formerBase: base } : overlay;
}

function withFile(listing: Listing, clone: Clone, volume: OwnedVolume): OwnedVolume {
  const top = volume.pending ? undefined : fileInPlaceOf(clone, volume);
  if (top === undefined || (top === volume.path && !volume.borrowed && !volume.formerPaths)) return volume;
  const chain = chainFrom(listing, top, volume);
  // An external snapshot leaves the volume where it is, under the files that the guest writes to.
  const own =
    !volume.borrowed && chain.includes(volume.path)
      ? volume.path
      : chain.findLast((path) => isOwn(listing, clone, volume, path));
  const [path, borrowed] = [own ?? top, own === undefined || undefined];
  const left = ownFilesOf(volume).filter((one) => one !== path && listing.has(one));
  if (
    path === volume.path &&
    borrowed === volume.borrowed &&
    left.length === (volume.formerPaths?.length ?? 0)
  )
    return volume;
  return { ...volume, path, borrowed, formerPaths: left.length > 0 ? left : undefined, unsynced: undefined };
}

/** The clone with a tag that says where its files are now, or the same clone if its tag does. */
export function followDisks(listing: Listing, clone: Clone): Clone {
  const { tag } = clone;
  if (tag.phase !== 'live') return clone;
  const volumes = tag.volumes.map((volume) => {
    const found = withFile(listing, clone, volume);
    return found.role === 'overlay' && !found.pending ? withBase(listing, found) : found;
  });
  if (volumes.every((volume, index) => volume === tag.volumes[index])) return clone;
  const folder = folderOf({ ...tag, volumes });
  const moved = (path: string | undefined): string | undefined =>
    path && (listing.has(path) || dirname(path) !== folderOf(tag) ? path : join(folder, basename(path)));
  return {
    ...clone,
    staleTag: true,
    tag: { ...tag, volumes, stateFile: moved(tag.stateFile), ownerFile: moved(tag.ownerFile) },
  };
}
