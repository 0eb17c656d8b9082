// A clone that somebody undefined comes back with its data.
import { posix } from 'node:path';
import { remembered } from '../../model/collections.js';
import { cloneName, isParentDiskOf, volumeName } from '../../model/names.js';
import { isLater, sourceRecord } from '../../model/state.js';
import type { Recipe, SourcePart } from '../../model/steps.js';
import { type BaseRef, type OwnedVolume, ownFilesOf, type SeedRecord } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import { type HostFacts, howToAccept, isAccepted } from '../facts.js';
import { merge, notice, type PlanPart } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { planPools, sealedBase } from '../storage/bases.js';
import { chainOf, inUse } from '../storage/files.js';
import type { ResolvedSource } from '../storage/sources.js';
import { withAccepted } from './accept.js';
import type { NamedVolume } from './candidates.js';
import { blocked, type ClonePlan, type DeclaredClone } from './change.js';
import { planMaking } from './create.js';
import { growthOf } from './data-disks.js';
import { harmedByBase } from './health.js';
import type { Leftover } from './leftovers.js';
import { hasIdOf, outdatedWords, whySeedOutdated } from './outdated.js';
import { prepareNew } from './recipes.js';
import { seedOf } from './seeds.js';

const startOver = 'to start it afresh, use --replace';

/** A file that was left behind, with those that a snapshot has left under it. */
export function foundVolume(facts: HostFacts, found: NamedVolume, secret?: string): OwnedVolume {
  const { template, number, role, slot, path, file } = found;
  const stem = volumeName(cloneName(facts.fleet.name, template, number), role, slot).replace(/qcow2$/, '');
  const former = chainOf(facts, path).filter((one) => one !== path && posix.basename(one).startsWith(stem));
  const formerPaths = former.length > 0 ? former : undefined;
  return { role, slot, path, formerPaths, secret: file?.encrypted && secret, pending: false };
}

/** An overlay that was left behind, with what it is backed by. */
function foundOverlay(
  facts: HostFacts,
  { slot, from, id, size, restoredId }: SourcePart,
  slots: readonly string[],
  { volumes }: Leftover,
  secret?: string,
): OwnedVolume | Refusal {
  const overlay = volumes.find((one) => one.role === 'overlay' && one.slot === slot);
  const stray = overlay
    ? undefined
    : volumes.find((one) => one.role === 'overlay' && !slots.includes(one.slot));
  if (stray) {
    const cause = `its disk is ${stray.slot}, and its source now has ${slot} in its place`;
    return refusal('source', cause, `to keep that disk, give the source ${stray.slot} again; ${startOver}`);
  }
  const volume = overlay && foundVolume(facts, overlay, secret);
  const floor = volume && chainOf(facts, volume.path).find((one) => !ownFilesOf(volume).includes(one));
  const { path = '', file } = facts.volumes.get(floor ?? '') ?? {};
  if (!overlay?.file || !volume || (floor && !path))
    return refusal('broken', `its disk ${slot}, or the base under it, is missing`, startOver);
  if (!floor) {
    // Nothing says what a flattened disk was made on, so it is taken for today's source.
    if (!id) return refusal('source', `its disk ${slot} has been flattened`, 'put its source back first');
    const source = from.kind === 'host' ? from.path : overlay.path;
    return { ...volume, formerBase: { path: source, format: 'qcow2', id, size, restoredId, inPlace: false } };
  }
  const sealed = sealedBase(facts, path);
  if (sealed) return { ...volume, base: sealed };
  const isAsItWas = file && from.path === path && !isLater(file.modified, overlay.file.modified);
  if (!file || !(isAsItWas || isAccepted(facts, path))) {
    const fix = `if its content is as it was, ${howToAccept(facts, path)}; ${startOver}`;
    return refusal('source', `${path} has changed under its disk, or at least its time has`, fix);
  }
  const format = file.format === 'qcow2' ? 'qcow2' : 'raw';
  return { ...volume, base: { path, format, inPlace: true, ...sourceRecord(path, file) } };
}

/** A source's disks are needed only to make bases, so a clone can come back without them. */
const withoutBases = remembered((source: ResolvedSource): ResolvedSource => {
  const { definition, disks } = source;
  if (!isRefusal(disks)) return { definition, disks: { parts: disks.parts, pools: [] } };
  if (isRefusal(definition) || definition.origin.kind !== 'plain') return source;
  return {
    definition,
    disks: { parts: [{ slot: 'vda', from: { kind: 'host', path: '' }, use: 'copy' }], pools: [] },
  };
});

/** What the seed that the clone left behind was made of. Undefined if it has none, or if that could not be read. */
function seedRecordOf({ facts, settings }: DeclaredClone, { volumes }: Leftover): SeedRecord | undefined {
  const record = facts.state.seeds?.[volumes.find(({ role }) => role === 'seed')?.path ?? ''];
  if (record !== 'none') return record;
  // A seed without a record has no static address. Nothing says what files it had, so they are taken for today's.
  const seed = seedOf(facts, { ...settings, hardware: {} });
  return { seed: isRefusal(seed) ? undefined : seed?.digest, macs: [] };
}

/** A guest knows an interface by the MAC in its seed, so a declared one that the seed lacks has to wait. */
function withSeededMacs(recipe: Recipe, { macs }: SeedRecord): Recipe {
  const networks = recipe.hardware.networks?.map((nic) =>
    nic.mac && !macs.includes(nic.mac) ? { ...nic, mac: undefined } : nic,
  );
  return networks ? { ...recipe, hardware: { ...recipe.hardware, networks } } : recipe;
}

function outdatedNotice(declared: DeclaredClone, seeded: SeedRecord): PlanPart | undefined {
  const { facts, of, settings } = declared;
  const why = whySeedOutdated(facts, settings, seeded);
  if (!why) return undefined;
  const rolls = !!of.rolling && !facts.keepData && !settings.protect;
  const until = rolls ? 'a rollout does that once it is back' : 'use --replace';
  return notice(facts, declared, 'outdated', outdatedWords(why, until), rolls ? 'later' : undefined);
}

/** Only the guest's own disk says whether a fork got its identity, so one that may be a fork is asked. */
function mayBeFork({ of }: DeclaredClone, base?: BaseRef, part?: SourcePart): boolean {
  if (!base || base.inPlace || !part) return false;
  return part.id && hasIdOf(base, part) ? isParentDiskOf(base.id, part.id) : !!of.forks;
}

export function planRevival(declared: DeclaredClone, leftover: Leftover): ClonePlan {
  const { facts, settings } = declared;
  if (leftover.doubt) return blocked(leftover.doubt);
  const paths = leftover.volumes.map(({ path }) => path);
  const prepared = prepareNew(
    { ...declared, source: withoutBases(declared.source) },
    leftover.volumes.map(({ role, slot }) => ({ role, slot })),
  );
  if (isRefusal(prepared)) return blocked(prepared);
  const { recipe } = prepared;
  const overlays: OwnedVolume[] = [];
  for (const part of recipe.parts.filter(({ slot }) => slot !== 'nvram')) {
    const overlay = foundOverlay(
      facts,
      part,
      recipe.parts.map(({ slot }) => slot),
      leftover,
      recipe.secret,
    );
    if (isRefusal(overlay)) return blocked(overlay);
    overlays.push(overlay);
  }
  if (!recipe.secret && leftover.volumes.some(({ file }) => file?.encrypted))
    return blocked(
      refusal('unsupported', 'its disks are encrypted', 'name their secret in `encrypt`, or use --replace'),
    );
  const others = leftover.volumes.filter(({ role }) => role !== 'overlay');
  const { volumes: found } = withAccepted(facts, [
    ...overlays,
    ...others.map((one) => foundVolume(facts, one, recipe.secret)),
  ]);
  // One write to a disk would ruin whatever is built on it.
  const why = inUse(facts, paths) ?? harmedByBase(facts, found);
  if (why) return blocked(why);

  const blank = [...settings.disks.keys()].filter((name) => !others.some(({ slot }) => slot === name));
  const but = blank.length > 0 ? `, and a new ${listOf(blank.map((name) => `disks.${name}`))}` : '';
  const seeded = seedRecordOf(declared, leftover);
  const step = {
    op: 'clone',
    recipe: seeded ? withSeededMacs(recipe, seeded) : recipe,
    found,
    seeded,
    mayLackIdentity: mayBeFork(declared, overlays[0]?.base, recipe.parts[0]),
  } as const;
  const plan = planMaking(
    declared,
    { ...prepared, bases: planPools(facts, [prepared.pool]) },
    {
      action: 'create',
      reason: `its domain was undefined; it comes back with its disks${but}`,
      steps: [step, ...growthOf(declared, found).map((growth) => growth.step)],
    },
  );
  return { ...plan, also: merge([plan.also, plan.change && seeded && outdatedNotice(declared, seeded)]) };
}
