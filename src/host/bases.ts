import { posix } from 'node:path';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Checksum, ImageFile } from '../model/fleet.js';
import { type BaseFile, baseName } from '../model/names.js';
import { fingerprint, isActive } from '../model/state.js';
import type { Part } from '../model/steps.js';
import type { BaseRef } from '../model/tag.js';
import { Passing } from './failures.js';
import type { Host } from './host.js';
import { observeDomains, withPaths } from './observe-domains.js';
import { listPools } from './observe-pools.js';
import { poolNamed } from './pools.js';
import { type Progress, uploadImage } from './upload.js';
import { createMarker, createVolume, deleteVolume, inspectVolume, type VolumeFacts } from './volumes.js';

export async function basePaths(
  host: Host,
  fleet: string,
  pool: string,
  id: string,
): Promise<(file: BaseFile) => string> {
  const { path } = await poolNamed(host, pool);
  return (file) => posix.join(path, baseName(fleet, id, file));
}

const diskFormat = ({ file }: VolumeFacts): string => (file.format === 'iso' ? 'raw' : file.format);

/** A part that is on the host, as it is now. Undefined for NVRAM that does not exist yet. */
async function identify(
  host: Host,
  { slot, from, id: planned, use }: Part,
): Promise<{ id: string; format: string } | undefined> {
  const facts = await inspectVolume(host, from.path);
  if (!facts && slot === 'nvram') return undefined;
  if (!facts)
    throw new Qq2Error(
      Exit.source,
      `the disk ${from.path} does not exist on the host, or the daemon may not read it`,
    );
  const format = diskFormat(facts);
  const declared = from.kind === 'host' ? from.format : undefined;
  if ((declared ?? format) !== format || (format !== 'raw' && format !== 'qcow2')) {
    throw new Qq2Error(
      Exit.source,
      `${from.path} looks like ${format}; it must be qcow2 or raw, and declared as what it is`,
    );
  }
  const id = use === 'sealed' && planned ? planned : fingerprint(from.path, facts.file);
  if (planned && id !== planned)
    throw new Qq2Error(Exit.source, `${from.path} has changed since the plan; plan again`);
  return { id, format };
}

export async function assertIdle(host: Host, path: string): Promise<void> {
  const [{ domains }, pools] = await Promise.all([observeDomains(host, () => false), listPools(host, false)]);
  const writer = domains
    .map((domain) => withPaths(domain, pools))
    .find(
      ({ power, inEffect }) =>
        isActive(power) && inEffect?.disks.some((disk) => disk.own && disk.path === path),
    );
  if (writer) throw new Qq2Error(Exit.source, `${path} is in use by ${writer.name}; shut it down first`);
}

/** Copies a volume flat and read-only. A copy that is there already is not known to be whole, and is made again. */
export async function copySealed(host: Host, source: string, path: string, format: string): Promise<void> {
  await deleteVolume(host, path);
  if (!(await createVolume(host, path, { format, readOnly: true }, source)))
    throw new Passing(`${path} is being made by another run`);
}

export interface Transfers {
  readonly progress: Progress;
  /** Fetches and verifies an image, into a local file. */
  readonly download: (url: string, checksum: Checksum) => Promise<{ path: string; image: ImageFile }>;
}

interface Sealing {
  readonly fleet: string;
  readonly pool: string;
  readonly part: Part;
  /** The base is whole, and only its marker is missing. */
  readonly trusted: boolean;
}

/** Makes the base of a part. The marker comes last, so a base that lacks it was never used. */
export async function seal(
  host: Host,
  { fleet, pool, part, trusted }: Sealing,
  { progress, download }: Transfers,
): Promise<void> {
  const { from, slot } = part;
  const source = from.kind === 'host' ? await identify(host, part) : { id: part.id ?? '', format: 'qcow2' };
  if (!source) return;
  const pathOf = await basePaths(host, fleet, pool, source.id);
  const base = pathOf(slot === 'nvram' ? 'nvram' : 'qcow2');
  if ((await inspectVolume(host, base)) && (trusted || (await inspectVolume(host, pathOf('sealed-v1'))))) {
    return createMarker(host, pathOf('sealed-v1'));
  }

  await deleteVolume(host, pathOf('sealed-v1'));
  try {
    if (from.kind === 'host') {
      await assertIdle(host, from.path);
      await copySealed(host, from.path, base, slot === 'nvram' ? source.format : 'qcow2');
      await assertIdle(host, from.path);
      await identify(host, { ...part, id: source.id });
    } else {
      // An unprivileged daemon cannot write to a read-only file, and libvirt cannot change a file's mode.
      const { path, image } = from.kind === 'url' ? await download(from.path, from.checksum) : from;
      await uploadImage(host, path, image, pathOf('upload'), progress);
      await copySealed(host, pathOf('upload'), base, 'qcow2');
      await deleteVolume(host, pathOf('upload'));
    }
  } catch (error) {
    // Mostly the pool is full, and others need the room. If this fails too, the next apply cleans up.
    await Promise.allSettled([deleteVolume(host, pathOf('upload')), deleteVolume(host, base)]);
    throw error;
  }
  await createMarker(host, pathOf('sealed-v1'));
}

interface Base extends BaseRef {
  readonly capacity: number;
}

/** What a part's overlays are to be backed by. Undefined for NVRAM that the source does not have yet. */
export function baseOf(host: Host, fleet: string, pool: string, part: Part): Promise<Base | undefined> {
  const { use, slot, from } = part;
  return host.remember(`base ${pool} ${use} ${part.id} ${from.path}`, async () => {
    const id = use === 'copy' && part.id ? part.id : (await identify(host, part))?.id;
    if (id === undefined) return undefined;
    const pathOf = await basePaths(host, fleet, pool, id);
    const path = use === 'copy' ? pathOf(slot === 'nvram' ? 'nvram' : 'qcow2') : from.path;
    const facts = await inspectVolume(host, path);
    if (!facts || (use === 'copy' && !(await inspectVolume(host, pathOf('sealed-v1'))))) {
      throw new Qq2Error(Exit.source, `the base ${path} is gone or incomplete; apply again to make it`);
    }
    return { path, id, format: diskFormat(facts), inPlace: use === 'in-place', capacity: facts.capacity };
  });
}
