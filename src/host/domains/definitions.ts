// Making and changing a clone's definition. It is written, tagged, before any of its volumes.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { hasCode, unless } from '../../libvirt-rpc/index.js';
import { ended } from '../../model/claims.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { type Hardware, readHardware, setHardware } from '../../model/hardware.js';
import { macSeed } from '../../model/macs.js';
import {
  cloneName,
  hasAmbiguousName,
  ownerFileName,
  parseBaseName,
  volumeName,
  type VolumeRole,
} from '../../model/names.js';
import type { Origin, Recipe, Seed, StepOf, Update } from '../../model/steps.js';
import { definitionOf, folderOf, overlaysOf, type OwnedVolume, pathsOf, type Tag } from '../../model/tag.js';
import { copy, type Element, find, put, textOf } from '../../model/xml.js';
import type { Host } from '../host.js';
import { hasKvm } from '../observe/host.js';
import { poolHolding, poolNamed } from '../resources/pools.js';
import { baseOf } from '../storage/bases.js';
import { assertNamesFree, finish, withoutForeign } from '../storage/disks.js';
import { withEmptiedMarked } from '../storage/emptied.js';
import { taggedSeed } from '../storage/seed.js';
import { createMarker } from '../storage/volumes.js';
import { readSource } from '../xml/blueprint.js';
import {
  attachVolumes,
  carryDisks,
  detachVolumes,
  needsNvram,
  redirectDisks,
  reinsertSeed,
  setNvram,
  sharedTargets,
} from '../xml/disks.js';
import { setIdentity } from '../xml/identity.js';
import { assignMacs, restoreMacs } from '../xml/interfaces.js';
import { readMachine } from '../xml/machine.js';
import { parse, parseFile } from '../xml/parse.js';
import { plainMachine } from '../xml/plain.js';
import { type CloneRef, currentDefinition, define } from './clone.js';
import { unnamedNvram } from './firmware.js';
import { stateOf } from './power.js';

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
async function draftFrom(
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

function volumeIn(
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
async function volumesFor(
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

/** Attaches the tag's volumes, gives out MACs, defines the domain, and makes what is pending. */
async function commit(
  host: Host,
  clone: CloneRef,
  domain: Element,
  draft: Tag,
  { former, seed, attachSeed }: { former?: Element; seed?: Seed; attachSeed?: boolean },
): Promise<void> {
  const folder = folderOf(draft);
  const lacksNvram = needsNvram(domain) && !draft.volumes.some(({ role }) => role === 'nvram');
  // A clone keeps the NVRAM file that it was adopted with, or that libvirt chose for it.
  const staying = former && draft.phase === 'live' ? former : undefined;
  const unnamed = staying && (await unnamedNvram(host, staying));
  const inherited = unnamed ?? (staying && lacksNvram ? readMachine(staying).nvram : undefined);
  const tag: Tag = {
    ...draft,
    volumes: lacksNvram && !inherited ? [...draft.volumes, volumeIn(folder, clone, 'nvram')] : draft.volumes,
    hadTpm: draft.hadTpm || readHardware(domain).tpm,
  };
  // Under an external snapshot a seed is attached as another file, which the plan has followed.
  attachVolumes(
    domain,
    tag.volumes.filter(({ role }) => role !== 'seed' || !staying || attachSeed),
  );
  if (inherited && needsNvram(domain)) setNvram(domain, inherited);
  const hostname = await host.remember('hostname', () => host.virt.connectGetHostname());
  const pool = await poolHolding(host, posix.join(folder, clone.name));
  assignMacs(domain, macSeed(hostname, pool.uuid, clone.fleet, clone), former);
  await define(host, domain, tag);
  await finish(host, clone, tag, seed);
}

/** Overlays on the fleet's own bases show whose they are, and so does a name that can be read in one way only. */
function ownerFileFor(
  { fleet, template, number }: CloneRef,
  volumes: readonly OwnedVolume[],
): string | undefined {
  const overlay = volumes.find(({ role }) => role === 'overlay');
  const isOnOwnBase = parseBaseName(posix.basename(overlay?.base?.path ?? ''))?.fleet === fleet;
  if (!overlay || isOnOwnBase || !hasAmbiguousName(fleet, template)) return undefined;
  return posix.join(posix.dirname(overlay.path), ownerFileName(cloneName(fleet, template, number), fleet));
}

function madeFrom(
  clone: CloneRef,
  { origin, seed, spread }: Recipe,
  volumes: readonly OwnedVolume[],
): Pick<Tag, 'definition' | 'instance' | 'seed' | 'addresses' | 'spread' | 'volumes' | 'ownerFile'> {
  const seeded = volumes.some(({ role }) => role === 'seed');
  return {
    ownerFile: ownerFileFor(clone, volumes),
    definition: definitionOf(origin),
    instance: randomUUID().slice(0, 8),
    ...taggedSeed(seeded ? seed : undefined),
    spread,
    volumes,
  };
}

export async function createClone(
  host: Host,
  clone: CloneRef,
  { recipe, found = [], seeded }: StepOf<'clone'>,
): Promise<void> {
  const { fleet, template, number, uuid } = clone;
  const name = cloneName(fleet, template, number);
  const domain = await draftFrom(host, clone, name, recipe.origin, recipe.hardware);
  const volumes = await volumesFor(host, clone, recipe, domain, found);
  await assertNamesFree(host, clone, volumes);
  redirectDisks(domain, volumes);
  if (seeded) restoreMacs(domain, seeded.macs);
  const identity = {
    fleet,
    template,
    number,
    uuid,
    protect: recipe.protect,
    hadTpm: false,
    // Disks that it had before may have been used.
    spare: recipe.spare && found.length === 0,
    inherited: sharedTargets(domain),
  };
  const kept = seeded && { seed: seeded.seed, addresses: seeded.addresses };
  const tag: Tag = { ...identity, ...madeFrom(clone, recipe, volumes), ...kept, phase: 'live', discard: [] };
  try {
    await commit(host, clone, domain, tag, recipe);
  } catch (error) {
    const other =
      hasCode(error, 'operationFailed', 'domExist') &&
      (await unless(host.virt.domainLookupByName(name), 'noDomain'));
    if (!other || other.uuid === uuid) throw error;
    throw new Qq2Error(Exit.refused, `someone else has just made a domain named ${name}`, { cause: error });
  }
  if (tag.ownerFile && found.length > 0) await createMarker(host, tag.ownerFile);
  if (recipe.autostart) await host.virt.domainSetAutostart(clone, true);
}

export function assertUnprotected(tag: Tag): void {
  if (tag.protect) throw new Qq2Error(Exit.refused, 'it has been protected since the plan');
}

export async function replaceClone(
  host: Host,
  clone: CloneRef,
  { recipe, discard: doomed, wipe }: StepOf<'replace'>,
): Promise<void> {
  const { domain: former, tag: found } = await currentDefinition(host, clone);
  const old = await withEmptiedMarked(host, await withoutForeign(host, found));
  assertUnprotected(old);
  const domain = await draftFrom(
    host,
    clone,
    textOf(former, 'name') ?? clone.name,
    recipe.origin,
    recipe.hardware,
  );
  const kept = old.volumes.flatMap((volume) =>
    volume.role === 'data' && recipe.disks.has(volume.slot) && !doomed.includes(volume.path)
      ? { ...volume, dropped: undefined }
      : [],
  );
  detachVolumes(
    former,
    old.volumes.filter(({ role, slot }) => role === 'data' && !recipe.disks.has(slot)),
  );
  // So that its drive goes with it.
  reinsertSeed(former, old);
  const volumes = await volumesFor(host, clone, recipe, domain, kept);
  const disowned = pathsOf(found).filter((path) => !pathsOf(old).includes(path));
  const discard = doomed.filter((path) => !disowned.includes(path));
  const claim = old.claim && ended(old.claim);
  const draft: Tag = { ...old, ...madeFrom(clone, recipe, volumes), claim, phase: 'replacing', discard };
  redirectDisks(domain, volumes);
  const tag = wipe ? { ...draft, inherited: sharedTargets(domain) } : carryDisks(domain, former, draft);
  const holdsOldData = readMachine(domain).disks.some(
    ({ own, path }) => own && !volumes.some((one) => one.pending && one.path === path),
  );
  const spare = recipe.spare && !holdsOldData && !old.hadTpm;
  await commit(host, clone, domain, { ...tag, spare }, { former, seed: recipe.seed });
  await host.virt.domainSetAutostart(clone, recipe.autostart);
}

export async function updateClone(host: Host, clone: CloneRef, update: Update): Promise<void> {
  const { domain: former, tag: old } = await currentDefinition(host, clone);
  const { origin, hardware, discard, protect } = update;
  const folder = folderOf(old);
  const added = [...update.addDisks]
    .filter(([name]) => !old.volumes.some(({ role, slot }) => role === 'data' && slot === name))
    .map(([name, size]) => ({
      ...volumeIn(folder, clone, 'data', name),
      size,
      secret: overlaysOf(old)[0]?.secret,
    }));
  const removed = old.volumes.filter(
    ({ role, slot }) => role === 'data' && update.removeDisks.includes(slot),
  );
  const volumes = [...old.volumes, ...added]
    .filter((volume) => !removed.includes(volume))
    .map((volume) => ({
      ...volume,
      dropped: volume.role === 'data' && update.dropped.includes(volume.slot),
    }));
  const definition = origin ? definitionOf(origin) : old.definition;
  let tag: Tag = {
    ...old,
    protect,
    definition,
    volumes,
    discard: [...new Set([...old.discard, ...discard])],
  };
  if (removed.length > 0 && (await stateOf(host, clone)) !== 'off') {
    throw new Qq2Error(Exit.refused, 'it has been started since the plan, so its disks stay; plan again');
  }

  detachVolumes(former, removed);
  if (update.attachSeed) reinsertSeed(former, old);
  let domain = copy(former);
  if (origin) {
    domain = await draftFrom(host, clone, textOf(former, 'name') ?? clone.name, origin, hardware);
    redirectDisks(domain, volumes);
    tag = carryDisks(domain, former, tag);
    const generation = find(former, 'genid');
    if (generation && find(domain, 'genid')) put(domain, generation);
  } else setHardware(domain, hardware);
  await commit(host, clone, domain, tag, { former, attachSeed: update.attachSeed });
}
