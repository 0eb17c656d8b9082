// cloud-init's NoCloud data source: a small disk labelled `cidata`.
import { streamChunkSize } from '../../libvirt-rpc/index.js';
import { withoutPrefix } from '../../model/ipv4.js';
import { cloneName, hostName } from '../../model/names.js';
import type { Seed } from '../../model/steps.js';
import type { SeedRecord, Tag } from '../../model/tag.js';
import { KiB } from '../../model/units.js';
import type { Host } from '../host.js';
import { noteUpload } from './blank-disks.js';
import { flush } from './flush.js';
import { isoFiles, isoImage } from './iso9660.js';
import { networkConfig } from './network-config.js';
import { createVolume, deleteVolume, readStart, writeVolume } from './volumes.js';

/** JSON is YAML, and in it a name or a key cannot be taken for anything else. */
const json = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value, undefined, 2)}\n`);

/** cloud-init ignores this file. By its name it comes first, so the start of the seed holds it. */
const recordFile = 'made-by-qq2';

/** What a clone's tag says of its seed. */
export function taggedSeed(seed: Seed | undefined): Pick<Tag, 'seed' | 'addresses'> {
  const addresses = seed?.nics?.flatMap(({ source, fixed }) =>
    fixed ? { bridge: source, address: withoutPrefix(fixed.address) } : [],
  );
  return { seed: seed?.digest, addresses };
}

type Seeded = Pick<
  Tag,
  'fleet' | 'template' | 'number' | 'uuid' | 'instance' | 'parent' | 'seed' | 'addresses'
>;

function seedFiles(tag: Seeded, seed: Seed, macs: readonly string[]): Map<string, Uint8Array> {
  const { fleet, template, number, uuid, instance = '0', parent, addresses = [] } = tag;
  const metaData = {
    // To cloud-init a fork is its parent, or at its next boot it would set the guest up again, with new host keys.
    'instance-id': parent ? `qq2-parent-${parent}` : `qq2-${uuid}-${instance}`,
    'local-hostname': hostName(template, number),
    ...(seed.sshKeys.length > 0 && { 'public-keys': seed.sshKeys }),
    qq2: { fleet, template, number },
  };
  const network =
    seed.networkConfig ??
    json(networkConfig(macs.map((mac, index) => ({ mac, fixed: seed.nics?.[index]?.fixed }))));
  return new Map([
    [
      recordFile,
      json({ version: 1, clone: cloneName(fleet, template, number), seed: tag.seed, addresses, macs }),
    ],
    ['meta-data', json(metaData)],
    ['network-config', network],
    ['user-data', seed.userData ?? Buffer.alloc(0)],
  ]);
}

/** The instance id lasts as long as the clone's overlays, so a seed that is written again sets nothing up anew. */
export async function writeSeed(
  host: Host,
  tag: Seeded,
  macs: readonly string[],
  path: string,
  seed: Seed,
): Promise<void> {
  const image = isoImage('cidata', seedFiles(tag, seed, macs));
  await deleteVolume(host, path);
  await createVolume(host, path, { format: 'raw', capacity: image.length });
  await noteUpload(host, path);
  await writeVolume(host, path, image);
  // A large one may reach the disk in pieces, and would then pass for whole.
  if (image.length > streamChunkSize) await flush(host, tag.fleet, path);
}

/** The record in a seed of the clone with this name, or `none` if it has none. Undefined if it cannot be made out. */
export async function readSeedRecord(
  host: Host,
  name: string,
  path: string,
): Promise<SeedRecord | 'none' | undefined> {
  const files = isoFiles(await readStart(host, path, 64 * KiB));
  const file = files?.get(recordFile);
  if (!file) return files && 'none';
  try {
    const { version, clone, seed, addresses, macs } = JSON.parse(file.toString()) as Required<SeedRecord> & {
      version: unknown;
      clone: unknown;
    };
    const texts = [seed, ...macs, ...addresses.flatMap(({ bridge, address }) => [bridge, address])];
    // A copy of another clone's seed must not give this one that clone's MACs.
    const isOwn = version === 1 && clone === name && texts.every((text) => typeof text === 'string');
    return isOwn ? { seed, addresses, macs: [...macs] } : undefined;
  } catch {
    return undefined;
  }
}
