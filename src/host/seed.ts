// cloud-init's NoCloud data source: a small disk labelled `cidata`.
import { randomUUID } from 'node:crypto';
import { hostName } from '../model/names.js';
import type { Seed } from '../model/steps.js';
import { type CloneRef, currentDefinition } from './clone.js';
import type { Host } from './host.js';
import { isoImage } from './iso9660.js';
import { createVolume, deleteVolume, volumeAt } from './volumes.js';
import { macOf } from './xml/interfaces.js';
import { devices } from './xml/machine.js';

/** JSON is YAML, and in it a name or a key cannot be taken for anything else. */
const json = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value, undefined, 2)}\n`);

/** By default the image's machine-id names a guest to DHCP, and that is the same in every clone. */
function dhcpByMac(macs: readonly string[]): Buffer {
  const ethernets = macs.map(
    (macaddress, index) =>
      [`nic${index}`, { match: { macaddress }, dhcp4: true, 'dhcp-identifier': 'mac' }] as const,
  );
  return json({ version: 2, ethernets: Object.fromEntries(ethernets) });
}

function seedFiles(
  { fleet, template, number }: CloneRef,
  seed: Seed,
  macs: readonly string[],
): Map<string, Uint8Array> {
  const metaData = {
    'instance-id': `qq2-${randomUUID()}`,
    'local-hostname': hostName(template, number),
    ...(seed.sshKeys.length > 0 && { 'public-keys': seed.sshKeys }),
    qq2: { fleet, template, number },
  };
  const network = seed.networkConfig ?? (macs.length > 0 ? dhcpByMac(macs) : json({ config: 'disabled' }));
  return new Map([
    ['meta-data', json(metaData)],
    ['network-config', network],
    ['user-data', seed.userData ?? Buffer.alloc(0)],
  ]);
}

/** Written once for a clone's overlays, so that its instance id lasts as long as they do. */
export async function writeSeed(host: Host, clone: CloneRef, path: string, seed: Seed): Promise<void> {
  const { domain } = await currentDefinition(host, clone);
  const image = isoImage(
    'cidata',
    seedFiles(
      clone,
      seed,
      devices(domain, 'interface').flatMap((node) => macOf(node) ?? []),
    ),
  );
  await deleteVolume(host, path);
  await createVolume(host, path, { format: 'raw', capacity: image.length });
  const stream = await host.virt.storageVolUpload(await volumeAt(host, path), 0, image.length);
  await stream.write(image);
  await stream.finish();
}
