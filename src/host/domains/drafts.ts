// What a recipe makes of a guest, before anything of that exists: its XML, and the list of its volumes.
import { posix } from 'node:path';
import { unless } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Hardware, setHardware } from '../../model/hardware.js';
import { macSeed } from '../../model/macs.js';
import { type CloneId, cloneName, volumeName, type VolumeRole } from '../../model/names.js';
import type { Origin, Recipe } from '../../model/steps.js';
import type { OwnedVolume } from '../../model/tag.js';
import { copy, type Element } from '../../model/xml.js';
import type { Host } from '../host.js';
import { hasKvm } from '../observe/host.js';
import { poolHolding, poolNamed } from '../resources/pools.js';
import { baseOf } from '../storage/bases.js';
import { readSource } from '../xml/blueprint.js';
import { needsNvram } from '../xml/disks.js';
import { setIdentity } from '../xml/identity.js';
import { parse, parseFile } from '../xml/parse.js';
import { plainMachine } from '../xml/plain.js';
import type { CloneRef } from './clone.js';

function originXml(host: Host, origin: Origin): Promise<Element> {
  return host.remember(
    `origin ${origin.kind === 'plain' ? '' : origin.kind === 'xml' ? origin.xml : origin.domain}`,
    async () => {
      if (origin.kind === 'plain') return plainMachine(await hasKvm(host), host.client.version);
      if (origin.kind === 'xml') return parseFile(origin.xml, 'the template', 'domain');
      const ref = await unless(host.virt.domainLookupByName(origin.domain), 'noDomain');
      const shown = ref && readSource(parse(await host.virt.domainGetXMLDesc(ref, ['inactive'])));
      if (!ref || shown?.blueprint?.definition !== origin.definition) {
        throw new Qq2Error(Exit.source, `domain ${origin.domain} has changed since the plan; plan again`);
      }
      return parse(await host.virt.domainGetXMLDesc(ref, ['inactive', 'secure']));
    },
  );
}

/** The origin's XML with the clone's identity and hardware. Its disks are still the source's. */
export async function draftFrom(
  host: Host,
  clone: CloneRef,
  name: string,
  origin: Origin,
  hardware: Partial<Hardware>,
): Promise<Element> {
  const domain = copy(await originXml(host, origin));
  setIdentity(domain, name, clone.uuid);
  setHardware(domain, hardware);
  return domain;
}

export function volumeIn(
  folder: string,
  { fleet, template, number }: CloneRef,
  role: VolumeRole,
  slot: string = role,
): OwnedVolume {
  const path = posix.join(folder, volumeName(cloneName(fleet, template, number), role, slot));
  // libvirt makes a missing NVRAM file itself, at the guest's first start.
  return { role, slot, path, pending: role !== 'nvram' };
}

/** The volumes that a recipe calls for. Those in `kept` are there already. */
export async function volumesFor(
  host: Host,
  clone: CloneRef,
  recipe: Recipe,
  domain: Element,
  kept: readonly OwnedVolume[],
): Promise<OwnedVolume[]> {
  const { path: folder } = await poolNamed(host, recipe.pool);
  const has = (role: VolumeRole, slot: string): boolean =>
    kept.some((one) => one.role === role && one.slot === slot);
  const volumes: OwnedVolume[] = [];
  for (const part of recipe.parts) {
    const role = part.slot === 'nvram' ? 'nvram' : 'overlay';
    // A clone that comes back has no claim on today's base, and gets blank NVRAM if it lost its own.
    const skipped =
      role === 'nvram'
        ? !needsNvram(domain) || kept.some((one) => one.role === 'overlay')
        : has(role, part.slot);
    const found = skipped ? undefined : await baseOf(host, clone.fleet, recipe.pool, part);
    if (!found) continue;
    const { capacity, ...base } = found;
    const size = Math.max(capacity, part === recipe.parts[0] ? (recipe.diskSize ?? 0) : 0);
    volumes.push({
      ...volumeIn(folder, clone, role, part.slot),
      base,
      size,
      secret: role === 'overlay' ? recipe.secret : undefined,
      pending: true,
    });
  }
  for (const [name, size] of recipe.disks)
    if (!has('data', name))
      volumes.push({ ...volumeIn(folder, clone, 'data', name), size, secret: recipe.secret });
  // A seed is never added to disks that have booted: its new instance id would set the guest up again.
  if (recipe.seed && !kept.some(({ role }) => role === 'overlay'))
    volumes.push(volumeIn(folder, clone, 'seed'));
  const order = (volume: OwnedVolume): number =>
    volume.role === 'overlay'
      ? recipe.parts.findIndex(({ slot }) => slot === volume.slot)
      : recipe.parts.length;
  return [...kept, ...volumes].sort((a, b) => order(a) - order(b));
}

/** What the MACs of a guest whose files are in this folder are derived from. */
export async function macSeedOf(
  host: Host,
  folder: string,
  guest: CloneId & { fleet: string },
): Promise<string> {
  const hostname = await host.remember('hostname', () => host.virt.connectGetHostname());
  const pool = await poolHolding(host, posix.join(folder, guest.template));
  return macSeed(hostname, pool.uuid, guest.fleet, guest);
}
