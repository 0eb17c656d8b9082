import { posix } from 'node:path';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { LocalImage } from '../../model/fleet.js';
import { type BaseFile, baseName } from '../../model/names.js';
import type { Remark } from '../../model/outcome.js';
import { isActive } from '../../model/power.js';
import { fingerprint, sourceRecord } from '../../model/state.js';
import type { SourcePart, StepOf } from '../../model/steps.js';
import type { BaseRef } from '../../model/tag.js';
import type { Host } from '../host.js';
import { observeDomains, withPaths } from '../observe/domains.js';
import { listPools } from '../observe/pools.js';
import { poolNamed } from '../resources/pools.js';
import { whyCutOff } from './content.js';
import { uploadImage } from './image-upload.js';
import { type Filling, sealBase } from './sealing.js';
import type { Progress } from './upload.js';
import { inspectVolume, type VolumeFacts } from './volumes.js';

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
  { slot, from, id: planned, use }: SourcePart,
): Promise<Pick<BaseRef, 'id' | 'size' | 'restoredId'> | undefined> {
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
  const cutOff = use === 'sealed' ? undefined : await whyCutOff(host, from.path);
  if (cutOff) throw new Qq2Error(Exit.source, `${cutOff}; put the whole image there, or name another source`);
  const record = use === 'sealed' && planned ? { id: planned } : sourceRecord(from.path, facts.file);
  if (planned && record.id !== planned)
    throw new Qq2Error(Exit.source, `${from.path} has changed since the plan; plan again`);
  return record;
}

async function assertIdle(host: Host, path: string): Promise<void> {
  const [{ domains }, pools] = await Promise.all([observeDomains(host, () => false), listPools(host, false)]);
  const writer = domains
    .map((domain) => withPaths(domain, pools))
    .find(
      ({ power, inEffect }) =>
        isActive(power) && inEffect?.disks.some((disk) => disk.own && disk.path === path),
    );
  if (writer) throw new Qq2Error(Exit.source, `${path} is in use by ${writer.name}; shut it down first`);
}

/** Copies a disk of the host to a base, and fails unless the disk has this fingerprint and no writer throughout. */
async function copyUnchanged(
  host: Host,
  source: string,
  expected: string,
  { copyFrom }: Filling,
): Promise<void> {
  const assertUnchanged = async (): Promise<void> => {
    await assertIdle(host, source);
    const file = (await inspectVolume(host, source))?.file;
    if (!file || fingerprint(source, file) !== expected)
      throw new Qq2Error(Exit.source, `${source} changed while it was being copied; run this again`);
  };
  await assertUnchanged();
  await copyFrom(source);
  await assertUnchanged();
}

/** Copies a disk to a base that exists nowhere else. */
export async function keep(
  host: Host,
  fleet: string,
  { source, fingerprint, path }: StepOf<'keep'>,
): Promise<void> {
  await sealBase(host, { fleet, path, kept: true }, (filling) =>
    copyUnchanged(host, source, fingerprint, filling),
  );
}

export interface Transfers {
  readonly progress: Progress;
  /**
   * Gives `use` an image as a plain local file, downloaded and unpacked if need be, and fails afterwards unless
   * that is what was planned. Says whether it was in the cache.
   */
  readonly withImage: (
    from: Exclude<SourcePart['from'], { kind: 'host' }>,
    use: (local: LocalImage) => Promise<void>,
  ) => Promise<{ cached: boolean }>;
}

/** Makes the base of a part. */
export async function seal(
  host: Host,
  fleet: string,
  { pool, part, trusted }: StepOf<'seal'>,
  { progress, withImage }: Transfers,
): Promise<Remark | undefined> {
  const { from, slot } = part;
  const id = from.kind === 'host' ? (await identify(host, part))?.id : part.id;
  if (id === undefined) return { instead: `not needed, since ${from.path} does not exist yet` };
  const path = (await basePaths(host, fleet, pool, part.baseId ?? id))(slot === 'nvram' ? 'nvram' : 'qcow2');
  let cached = false;
  const filled = await sealBase(host, { fleet, path, trusted }, async (filling) => {
    if (from.kind === 'host') return copyUnchanged(host, from.path, id, filling);
    ({ cached } = await withImage(from, (local) => uploadImage(host, local, filling, progress)));
  });
  if (!filled && !trusted) return { instead: 'it was there already' };
  return cached ? { instead: 'upload an earlier download' } : undefined;
}

interface Base extends BaseRef {
  readonly capacity: number;
}

/** What a part's overlays are to be backed by. Undefined for NVRAM that the source does not have yet. */
export function baseOf(host: Host, fleet: string, pool: string, part: SourcePart): Promise<Base | undefined> {
  const { use, slot, from } = part;
  return host.remember(`base ${pool} ${use} ${part.id} ${from.path}`, async () => {
    const { id, size, restoredId } = (use === 'copy' && part.id ? part : await identify(host, part)) ?? {};
    if (id === undefined) return undefined;
    const pathOf = await basePaths(host, fleet, pool, part.baseId ?? id);
    const path = use === 'copy' ? pathOf(slot === 'nvram' ? 'nvram' : 'qcow2') : from.path;
    const facts = await inspectVolume(host, path);
    if (!facts || (use === 'copy' && !(await inspectVolume(host, pathOf('sealed-v1'))))) {
      throw new Qq2Error(Exit.source, `the base ${path} is gone or incomplete; apply again to make it`);
    }
    const [format, inPlace] = [diskFormat(facts), use === 'in-place'];
    return { path, id, size, restoredId, format, inPlace, capacity: facts.capacity };
  });
}
