// cloud-init's NoCloud data source: a small disk labelled `cidata`.
import { streamChunkSize } from '../../libvirt-rpc/index.js';
import { hostName } from '../../model/names.js';
import type { Seed } from '../../model/steps.js';
import type { Tag } from '../../model/tag.js';
import { devices } from '../../model/xml.js';
import { type CloneRef, currentDefinition } from '../domains/clone.js';
import type { Host } from '../host.js';
import { macOf } from '../xml/interfaces.js';
import { noteUpload } from './blank-disks.js';
import { flush } from './flush.js';
import { isoImage } from './iso9660.js';
import { networkConfig } from './network-config.js';
import { createVolume, deleteVolume, writeVolume } from './volumes.js';

/** JSON is YAML, and in it a name or a key cannot be taken for anything else. */
const json = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value, undefined, 2)}\n`);

function seedFiles(
  { fleet, template, number, uuid, instance = '0' }: Tag,
  seed: Seed,
  macs: readonly string[],
): Map<string, Uint8Array> {
  const metaData = {
    'instance-id': `qq2-${uuid}-${instance}`,
    'local-hostname': hostName(template, number),
    ...(seed.sshKeys.length > 0 && { 'public-keys': seed.sshKeys }),
    qq2: { fleet, template, number },
  };
  const network =
    seed.networkConfig ??
    json(networkConfig(macs.map((mac, index) => ({ mac, fixed: seed.nics?.[index]?.fixed }))));
  return new Map([
    ['meta-data', json(metaData)],
    ['network-config', network],
    ['user-data', seed.userData ?? Buffer.alloc(0)],
  ]);
}

/** The instance id lasts as long as the clone's overlays, so a seed that is written again sets nothing up anew. */
export async function writeSeed(host: Host, clone: CloneRef, path: string, seed: Seed): Promise<void> {
  const { domain, tag } = await currentDefinition(host, clone);
  const macs = devices(domain, 'interface').flatMap((node) => macOf(node) ?? []);
  const image = isoImage('cidata', seedFiles(tag, seed, macs));
  await deleteVolume(host, path);
  await createVolume(host, path, { format: 'raw', capacity: image.length });
  await noteUpload(host, path);
  await writeVolume(host, path, image);
  // A large one may reach the disk in pieces, and would then pass for whole.
  if (image.length > streamChunkSize) await flush(host, clone.fleet, path);
}
