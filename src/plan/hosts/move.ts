// Moving a clone off a drained host.
import { posix } from 'node:path';
import { parseBaseName } from '../../model/names.js';
import { qq2Command } from '../../model/shell.js';
import type { Clone } from '../../model/state.js';
import { type BaseRef, overlaysOf, pathsOf } from '../../model/tag.js';
import { byText } from '../../model/text.js';
import { cloneTask, type DeclaredClone, howToDiscardSaved } from '../clones/change.js';
import { missingFile, unsafeToStart } from '../clones/health.js';
import { isOutdated } from '../clones/outdated.js';
import { domainInTheWay, volumeInTheWay } from '../clones/recipes.js';
import type { HostFacts } from '../facts.js';
import { cloneKey, merge, notice, type PlanPart, unsettled } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { planResources, secretsOf, startNetworks, unprovided, unusableNetwork } from '../resources/needs.js';
import { basePath, hasLostMarker, planFetch, planPools } from '../storage/bases.js';
import { inUse, isMarked, isMissing, isSealed, wasModified } from '../storage/files.js';
import { addPools, outOfSight, storagePool, unmountedPools, type UsablePool } from '../storage/pools.js';
import { sourceOf } from '../storage/sources.js';
import type { Destination } from './locate.js';

function immovable(from: HostFacts, to: HostFacts, clone: Clone): Refusal | undefined {
  const { machine, inEffect = machine, tag, power, snapshots } = clone;
  const it = (cause: string, fix: string): Refusal => refusal('unsupported', `cannot move: it ${cause}`, fix);
  const there = to.host.name;
  const owned = pathsOf(tag);
  const others = [...machine.disks, ...inEffect.disks].filter(
    ({ path }) => path !== undefined && !owned.includes(path),
  );
  const attached = others.find(({ own }) => own);
  const lacking = others.find(({ path = '' }) => isMissing(to, path));
  const encrypted = tag.volumes.some(({ secret }) => secret);
  const needed = [...(machine.features ?? []), ...(encrypted ? ['encrypt' as const] : [])]
    .flatMap((feature) => to.state.lacks?.[feature] ?? [])
    .sort(byText)
    .at(-1);
  const chained = overlaysOf(tag).find(
    ({ base }) => base?.inPlace && from.volumes.get(base.path)?.file?.backing,
  )?.base;
  const remake = 'start it afresh with --replace, or leave it there';
  if (needed) return it(`needs libvirt ${needed}, and ${there} has an older one`, 'upgrade that first');
  if (snapshots) return it('has snapshots, which cannot go with it', 'delete them first');
  const lent = tag.volumes.find(({ borrowed }) => borrowed);
  if (lent) {
    const adopt = qq2Command(from.fleet, 'adopt', cloneKey(tag), clone.name);
    return it(`is on ${lent.path}, which qq2 did not make`, `make that the clone's own with ${adopt}`);
  }
  const rebased = overlaysOf(tag).find(({ base, path }) => !base && from.volumes.get(path)?.file?.backing);
  if (rebased)
    return it(`has its disk ${rebased.path} on another file than its base`, 'flatten that disk first');
  if (attached) return it(`has the disk ${attached.path}, which is not qq2's to move`, 'detach it first');
  if (lacking) return it(`uses ${lacking.path}, which ${there} does not have`, 'copy it there first');
  if (machine.nvram && !owned.includes(machine.nvram))
    return it('has an NVRAM file that it was adopted with, which cannot go with it', remake);
  if (clone.damagedSave)
    return it('has a damaged save file', `drop that with ${howToDiscardSaved(from, tag)}`);
  if (tag.stateFile) return it('is saved to a file of its own', 'start it first');
  if (machine.hardware.tpm && power === 'off')
    return it('has a TPM, whose state moves only with a running guest', 'start it first');
  if (!chained) return undefined;
  return it(
    `is backed in place by a chain of files (${chained.path}), which cannot go with it`,
    `set copy: true and ${remake}`,
  );
}

/** Copies a base to the other host, unless that has it. */
function planBaseThere(from: HostFacts, to: HostFacts, pool: UsablePool, template: string, base: BaseRef) {
  // A base that was written to must not pass for its source's on the other host, nor one there for this.
  const own = wasModified(from, base.path) ? base.accepted : parseBaseName(posix.basename(base.path))?.id;
  const path = basePath(to, pool, { id: own ?? base.id, slot: 'vda' }) ?? '';
  const name = posix.basename(path);
  if (isSealed(to, path)) return { name };
  const [kept, trusted] = [isMarked(from, base.path, 'kept'), hasLostMarker(to, path)];
  return { name, part: planFetch(to, template, pool, path, { from: from.host.name, base, kept, trusted }) };
}

/** Moves the clone as it is. */
export function planMove(
  declared: DeclaredClone,
  clone: Clone,
  { facts: to, noRoom }: Destination,
): PlanPart | Refusal {
  const { facts: from, of, source } = declared;
  const { name, uuid, tag, machine, inEffect = machine, power, autostart } = clone;
  const pool = immovable(from, to, clone) ?? storagePool(to);
  if (isRefusal(pool)) return pool.cure ?? pool;
  const nics = [...machine.hardware.networks, ...inEffect.hardware.networks];
  const [secrets, owned] = [secretsOf(to, clone), pathsOf(tag)];
  const there =
    unprovided(to, 'pool', pool.name) ??
    unmountedPools(to).get(pool.path) ??
    domainInTheWay(to, name) ??
    volumeInTheWay(to, pool.path, tag, tag.volumes, []) ??
    unusableNetwork(to, nics) ??
    secrets.map((secret) => unprovided(to, 'secret', secret)).find(Boolean) ??
    noRoom;
  if (there) return { ...there, cause: `cannot move to ${to.host.name}: ${there.cause}` };
  const here =
    outOfSight(from, clone) ??
    missingFile(from, tag.volumes) ??
    unsafeToStart(from, tag.volumes) ??
    inUse(from, owned, uuid);
  if (here) return here;

  // A source on the host has another fingerprint on each, and the move alone must not outdate the clone.
  const theirs = sourceOf(to, of).disks;
  const current = isRefusal(theirs) || isOutdated(from, clone, source) ? undefined : theirs;
  if (current?.parts.some(({ id }) => !id) && current.pools.some(({ provide }) => provide)) {
    const message = `moves to ${to.host.name} once a pool there shows its source`;
    return merge([addPools(to, current.pools), notice(from, declared, 'info', message), unsettled(from, to)]);
  }
  const copies = overlaysOf(tag).flatMap(({ base, slot }, index) =>
    base
      ? { slot, id: current?.parts[index]?.id ?? base.id, ...planBaseThere(from, to, pool, of.name, base) }
      : [],
  );
  const bases = copies.map(({ slot, name, id }) => ({ slot, name, id }));
  const tls = from.fleet.migration !== 'unencrypted';
  const move = cloneTask(from, tag, {
    name,
    uuid,
    action: 'move',
    reason: `${from.host.name} is drained${tls || power === 'off' ? '' : '; it travels unencrypted'}`,
    details: [{ field: 'host', before: from.host.name, after: to.host.name }],
    power: { before: power, after: power },
    steps: [{ op: 'move', to: to.host.name, pool: pool.name, bases, tls, autostart }],
    deletes: owned,
    releases: true,
    requires: merge([
      planPools(to, [pool]),
      power !== 'off' && startNetworks(to, nics),
      ...copies.map(({ part }) => part),
      planResources(to, nics, secrets),
    ]),
  });
  return merge([move, unsettled(to)]);
}
