// Making and changing a clone's definition. It is written, tagged, before any of its volumes.
import { randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { hasCode, unless } from '../../libvirt-rpc/index.js';
import { ended } from '../../model/claims.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { readHardware, setHardware } from '../../model/hardware.js';
import { cloneName, hasAmbiguousName, ownerFileName, parseBaseName } from '../../model/names.js';
import type { Recipe, Seed, StepOf, Update } from '../../model/steps.js';
import { definitionOf, folderOf, type OwnedVolume, pathsOf, type Tag } from '../../model/tag.js';
import { fileOwner } from '../../model/users.js';
import { copy, type Element, find, put, textOf } from '../../model/xml.js';
import { onParent } from '../forks/memory.js';
import type { Host } from '../host.js';
import { assertNamesFree, finish, withoutForeign } from '../storage/disks.js';
import { withEmptiedMarked } from '../storage/emptied.js';
import { taggedSeed } from '../storage/seed.js';
import { createMarker } from '../storage/volumes.js';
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
import { assignMacs, restoreMacs } from '../xml/interfaces.js';
import { readMachine } from '../xml/machine.js';
import { type CloneRef, currentDefinition, define } from './clone.js';
import { draftFrom, macSeedOf, volumeIn, volumesFor } from './drafts.js';
import { unnamedNvram } from './firmware.js';
import { stateOf } from './power.js';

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
  assignMacs(domain, await macSeedOf(host, folder, clone), former);
  await define(host, domain, tag);
  await finish(host, clone, tag, seed);
}

/** Overlays on the fleet's own bases show whose they are, and so does a name that can be read in one way only. */
function ownerFileFor(
  { fleet, template, number }: CloneRef,
  id: string | undefined,
  volumes: readonly OwnedVolume[],
): string | undefined {
  const [overlay, owner] = [volumes.find(({ role }) => role === 'overlay'), fileOwner({ name: fleet, id })];
  const isOnOwnBase = parseBaseName(posix.basename(overlay?.base?.path ?? ''))?.fleet === owner;
  if (!overlay || isOnOwnBase || (owner === fleet && !hasAmbiguousName(fleet, template))) return undefined;
  return posix.join(posix.dirname(overlay.path), ownerFileName(cloneName(fleet, template, number), owner));
}

type Made = Pick<
  Tag,
  'definition' | 'instance' | 'seed' | 'addresses' | 'fleetId' | 'volumes' | 'ownerFile' | 'parent' | 'fork'
>;

/** What a tag says of a clone that is made from a recipe, with the volumes in `kept`. */
async function madeFrom(
  host: Host,
  clone: CloneRef,
  recipe: Recipe,
  domain: Element,
  kept: readonly OwnedVolume[],
): Promise<Made> {
  const { origin, seed, fleetId, parent } = recipe;
  const cold = await volumesFor(host, clone, recipe, domain, kept);
  const { volumes = cold, fork } = parent ? await onParent(host, clone.fleet, recipe.pool, parent, cold) : {};
  const seeded = volumes.some(({ role }) => role === 'seed');
  return {
    ownerFile: ownerFileFor(clone, fleetId, volumes),
    definition: definitionOf(origin),
    instance: randomUUID().slice(0, 8),
    ...taggedSeed(seeded ? seed : undefined),
    fleetId,
    volumes,
    parent,
    fork,
  };
}

export async function createClone(
  host: Host,
  clone: CloneRef,
  { recipe, found = [], seeded, mayLackIdentity }: StepOf<'clone'>,
): Promise<void> {
  const { fleet, template, number, uuid } = clone;
  const name = cloneName(fleet, template, number);
  const domain = await draftFrom(host, clone, name, recipe.origin, recipe.hardware);
  const made = await madeFrom(host, clone, recipe, domain, found);
  const { volumes } = made;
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
  const tag: Tag = {
    ...identity,
    ...made,
    ...kept,
    ...(mayLackIdentity && { fork: {} }),
    phase: 'live',
    discard: [],
  };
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
  const made = await madeFrom(host, clone, recipe, domain, kept);
  const { volumes } = made;
  const disowned = pathsOf(found).filter((path) => !pathsOf(old).includes(path));
  const discard = doomed.filter((path) => !disowned.includes(path));
  const claim = old.claim && ended(old.claim);
  const draft: Tag = { ...old, ...made, claim, phase: 'replacing', discard };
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
      secret: update.secret,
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
    // The memory of its parent would bring the old hardware back.
    fork:
      old.fork && (origin || Object.keys(hardware).length > 0)
        ? { ...old.fork, memory: undefined }
        : old.fork,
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
