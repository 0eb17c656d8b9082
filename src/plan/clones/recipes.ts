import { posix } from 'node:path';
import { remembered } from '../../model/collections.js';
import { describeSource, type Settings, type Template } from '../../model/fleet.js';
import { describeField, type Hardware, notableFields } from '../../model/hardware.js';
import { type CloneId, cloneName, volumeName } from '../../model/names.js';
import type { Nic } from '../../model/nics.js';
import type { Detail } from '../../model/plan.js';
import { secretUuid } from '../../model/resources.js';
import type { Recipe } from '../../model/steps.js';
import type { OwnedVolume } from '../../model/tag.js';
import { formatSize } from '../../model/units.js';
import { acceptCommand, type HostFacts, howToAccept } from '../facts.js';
import { cloneKey, merge, notice, type PlanPart, unsettled } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { unprovided, unusableNetwork } from '../resources/needs.js';
import { inPool, planBases, planPools, unsealable } from '../storage/bases.js';
import { parentOf, planParent, unforkable } from '../storage/parents.js';
import { storagePool, unmountedPools, type UsablePool } from '../storage/pools.js';
import { partsOf, type ResolvedSource, unreadableDomain } from '../storage/sources.js';
import type { NamedVolume } from './candidates.js';
import { type DeclaredClone, isPooled, nameOf } from './change.js';
import { unfitCpu, unfitSource, wantedHardware } from './hardware.js';
import { portInTheWay } from './ports.js';
import { seedOf } from './seeds.js';
import { successorsOf } from './successors.js';

/** A recipe that nothing is known to stand in the way of. Clones that are alike share one. */
export interface Prepared {
  readonly recipe: Recipe;
  readonly pool: UsablePool;
  readonly networks: readonly Nic[];
  readonly details: readonly Detail[];
  /** The making of its bases and pools. */
  readonly bases: PlanPart;
}

/** All that decides what a new clone is, so that a saved plan notices when any of it changes. */
function describeRecipe(
  of: Template,
  settings: Settings,
  recipe: Recipe,
  hardware: Partial<Hardware>,
): Detail[] {
  const { origin, parts, diskSize, disks, autostart, protect, pool } = recipe;
  const values = {
    source: describeSource(of.source),
    base: parts.map(({ id = 'unknown', use }) => (use === 'in-place' ? `${id} in place` : id)).join(', '),
    definition: origin.kind === 'plain' ? undefined : origin.definition,
    storage: pool,
    ...Object.fromEntries(notableFields(hardware).map((field) => [field, describeField(hardware, field)])),
    diskSize: diskSize === undefined ? undefined : formatSize(diskSize),
    ...Object.fromEntries([...disks].map(([name, size]) => [`disks.${name}`, formatSize(size)])),
    cloudInit: recipe.seed?.digest,
    encrypt: settings.encrypt,
    autostart: String(autostart),
    protect: String(protect),
    spare: recipe.spare ? 'true' : undefined,
  };
  return Object.entries(values).flatMap(([field, after]) => (after === undefined ? [] : [{ field, after }]));
}

export function cannotEncrypt(facts: HostFacts, secret: string): Refusal | undefined {
  const needed = facts.state.lacks?.encrypt;
  return needed
    ? refusal('unsupported', `\`encrypt\` needs libvirt ${needed}`, 'upgrade the host, or take it out')
    : unprovided(facts, 'secret', secret);
}

const prepared = remembered(
  (facts: HostFacts, of: Template, source: ResolvedSource, settings: Settings): Prepared | Refusal => {
    const { definition, disks } = source;
    const [pool, seed] = [storagePool(facts), seedOf(facts, settings)];
    if (isRefusal(definition)) return definition;
    if (isRefusal(disks)) return disks;
    if (isRefusal(pool)) return pool;
    if (isRefusal(seed)) return seed;
    const hardware = wantedHardware(facts, source, settings);
    const { networks = [] } = hardware;
    const { encrypt, diskSize, autostart, protect } = settings;
    const why =
      [pool, ...disks.pools].map(({ name }) => unprovided(facts, 'pool', name)).find(Boolean) ??
      (encrypt ? cannotEncrypt(facts, encrypt) : undefined) ??
      unmountedPools(facts).get(pool.path) ??
      unfitSource(source, settings, of.clones.length) ??
      unfitCpu(facts, source, settings) ??
      unsealable(facts, pool, disks) ??
      unusableNetwork(facts, networks) ??
      (settings.state === 'off' ? undefined : portInTheWay(facts, hardware));
    if (why) return why;
    const { origin } = definition;
    const recipe: Recipe = {
      pool: pool.name,
      origin,
      parts: disks.parts.map((part) => inPool(facts, pool, part)),
      hardware: origin.kind === 'plain' ? hardware : settings.hardware,
      diskSize,
      disks: settings.disks,
      seed,
      fleetId: facts.fleet.id,
      secret: encrypt && secretUuid(facts.fleet.name, encrypt),
      autostart,
      protect,
      spare: isPooled({ of, settings }),
    };
    const details = describeRecipe(of, settings, recipe, hardware);
    return { recipe, pool, networks, details, bases: planBases(facts, of, pool, disks) };
  },
);

const unseenSource = 'its clones are forked once a pool shows its source';

const preparedAsFork = remembered(
  (facts: HostFacts, of: Template, source: ResolvedSource, settings: Settings): Prepared | Refusal => {
    const cold = prepared(facts, of, source, settings);
    if (isRefusal(cold)) return cold;
    const why = unforkable(facts, source, settings);
    if (why) return why;
    const parent = parentOf(facts, of, source, settings);
    if (!parent) {
      const pools = planPools(facts, isRefusal(source.disks) ? [] : source.disks.pools);
      const cure = merge([
        pools,
        notice(facts, { template: of.name }, 'info', unseenSource),
        unsettled(facts),
      ]);
      return { ...refusal('source', unseenSource, 'apply again'), cure };
    }
    return {
      ...cold,
      recipe: { ...cold.recipe, parent: parent.id },
      details: [...cold.details, { field: 'parent', after: parent.id }],
      bases: planParent(facts, of, settings, parent, cold),
    };
  },
);

/** How to make a clone, or why it cannot be made. One that `keepsDisks` boots, since no parent's memory fits those. */
export const prepare = (
  { facts, of, source, settings }: DeclaredClone,
  keepsDisks = false,
): Prepared | Refusal => (of.forks && !keepsDisks ? preparedAsFork : prepared)(facts, of, source, settings);

export type VolumeSlot = Pick<OwnedVolume, 'role' | 'slot'>;

const slotsOf = remembered((source: ResolvedSource, settings: Settings): readonly VolumeSlot[] => [
  ...partsOf(source).flatMap(({ slot }) => (slot === 'nvram' ? [] : { role: 'overlay' as const, slot })),
  ...[...settings.disks.keys()].map((slot) => ({ role: 'data' as const, slot })),
  ...(settings.cloudInit ? [{ role: 'seed', slot: 'seed' } as const] : []),
  { role: 'nvram', slot: 'nvram' },
]);

/** The volumes that a new clone may have. It has the NVRAM only with UEFI. */
export const volumesOf = ({ source, settings }: DeclaredClone): readonly VolumeSlot[] =>
  slotsOf(source, settings);

/** How to hand a disk to a clone. One that is made anew can take the file that a snapshot moved its guest onto. */
function howToHandOver(facts: HostFacts, disk: NamedVolume): string {
  const isNew = !facts.domains.has(cloneName(facts.fleet.name, disk.template, disk.number));
  const [newer] = successorsOf(facts, disk);
  if (!newer) return howToAccept(facts, disk.path);
  return isNew && newer.isNamed
    ? `${newer.path} has taken over from it, so run ${acceptCommand(facts, newer.path)}`
    : `and the newer ${newer.path} is not, ${howToAccept(facts, disk.path)}`;
}

/**
 * Why a clone cannot have volumes of these names: a file that is not among `ours` has one, or a domain means to.
 * With `canTake`, the user may hand such a disk to the clone.
 */
export function volumeInTheWay(
  facts: HostFacts,
  folder: string,
  { template, number }: CloneId,
  wanted: readonly VolumeSlot[],
  ours: readonly string[],
  canTake = false,
): Refusal | undefined {
  const stem = posix.join(folder, cloneName(facts.fleet.name, template, number));
  for (const { role, slot } of wanted) {
    const path = volumeName(stem, role, slot);
    if (ours.includes(path) || !(facts.volumes.has(path) || facts.users.has(path))) continue;
    const user = facts.users.get(path)?.[0];
    const whose = user ? `belongs to ${user.name}` : 'is not one that qq2 made';
    const volume = facts.volumes.get(path);
    const isFree = canTake && !user && volume?.file?.format === 'qcow2' && role !== 'nvram';
    const take = isFree
      ? `, or if it is this clone's, ${howToHandOver(facts, { ...volume, template, number, role, slot })}`
      : '';
    return refusal('conflict', `the volume ${path} ${whose}`, `rename or remove it${take}`);
  }
  return undefined;
}

export function domainInTheWay({ state, domains }: HostFacts, name: string): Refusal | undefined {
  const hidden = state.unreadable.find((domain) => domain.name === name);
  if (hidden) return unreadableDomain('conflict', state, hidden);
  if (!domains.has(name)) return undefined;
  const tag = domains.get(name)?.tag;
  const whose = tag ? `is ${cloneKey(tag)} of the fleet ${tag.fleet}` : 'is not a clone that qq2 made';
  return refusal('conflict', `domain ${name} ${whose}`, 'rename it, or take it over with `qq2 adopt`');
}

/** As `prepare`, for a clone that has no domain. Its name must be free, and so must those of its new volumes. */
export function prepareNew(declared: DeclaredClone, found: readonly VolumeSlot[] = []): Prepared | Refusal {
  const { facts } = declared;
  const ready = domainInTheWay(facts, nameOf(declared)) ?? prepare(declared, found.length > 0);
  if (isRefusal(ready)) return ready;
  const made = volumesOf(declared).filter(
    ({ role, slot }) => !found.some((one) => one.role === role && one.slot === slot),
  );
  return volumeInTheWay(facts, ready.pool.path, declared, made, [], true) ?? ready;
}
