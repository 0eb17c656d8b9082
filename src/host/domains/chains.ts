// AppArmor lets QEMU open the files that a helper finds by reading each disk's header, and the helper may not
// read every file. It reads none of a disk whose definition names its whole backing chain.
import { LibvirtError } from '../../libvirt-rpc/index.js';
import { Qq2Error } from '../../model/errors.js';
import type { OwnedVolume, Tag } from '../../model/tag.js';
import type { Host } from '../host.js';
import { readAnyFile } from '../storage/probe.js';
import type { Layer } from '../xml/disks.js';

/** libvirt's own limit. */
const deepest = 200;

/** By the helper's profile: a file with a known ending, unless it is hidden or in `bin`, as in a home. */
const helperMayRead = (path: string): boolean =>
  /\.(img|raw|qcow2?|iso)$/.test(path) && !/\/(\.|bin\/)/.test(path);

/** A file and all that lies under it. Undefined unless each of them is a file that could be read. */
async function readChain(host: Host, fleet: string, top: Layer, depth = 0): Promise<Layer[] | undefined> {
  if (depth > deepest || top.path.startsWith('/dev/')) return undefined;
  const file = await readAnyFile(host, fleet, top.path).catch((error: unknown) =>
    error instanceof LibvirtError || error instanceof Qq2Error ? undefined : Promise.reject(error as Error),
  );
  // A raw file is backed by nothing, whatever its first bytes say.
  if (file && top.format === 'raw') return [top];
  if (file?.format !== top.format) return undefined;
  if (!file.backing) return [top];
  const under = await readChain(
    host,
    fleet,
    { path: file.backing, format: file.backingFormat ?? 'raw' },
    depth + 1,
  );
  return under && [top, ...under];
}

async function layersUnder(
  host: Host,
  fleet: string,
  { role, base }: OwnedVolume,
): Promise<Layer[] | undefined> {
  // Another kind of volume is copied from its base.
  if (!base || role !== 'overlay') return [];
  const top = { path: base.path, format: base.format };
  // A sealed base is flat.
  return base.inPlace ? host.remember(`chain ${base.path}`, () => readChain(host, fleet, top)) : [top];
}

/**
 * By path, what lies under each of a clone's disks that the helper could not follow. Other disks are left to
 * libvirt, since a chain in a definition goes stale when somebody rebases the disk by hand.
 */
export async function chainsToName(
  host: Host,
  { fleet, volumes }: Pick<Tag, 'fleet' | 'volumes'>,
): Promise<Map<string, Layer[]>> {
  // A session daemon confines no guest.
  const disks = host.target.session ? [] : volumes.filter(({ role }) => role !== 'nvram');
  const chains = new Map<string, Layer[]>();
  for (const disk of disks) {
    // What lies under a disk that somebody has worked on is not in the tag.
    if (disk.borrowed || disk.formerBase || disk.formerPaths) continue;
    const layers = await layersUnder(host, fleet, disk);
    if (layers && ![disk, ...layers].every(({ path }) => helperMayRead(path))) chains.set(disk.path, layers);
  }
  return chains;
}
