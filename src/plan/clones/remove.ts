import { posix } from 'node:path';
import { defaultSettings, type Shutdown } from '../../model/fleet.js';
import { type CloneId, parseBaseName, qq2cloneFleet } from '../../model/names.js';
import { isActive } from '../../model/power.js';
import type { Clone } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { type OwnedVolume, pathsOf } from '../../model/tag.js';
import type { HostFacts } from '../facts.js';
import { merge, noEffects, notice, type PlanPart } from '../parts.js';
import { isRefusal, type Refusal } from '../refusal.js';
import { startNetworks } from '../resources/needs.js';
import { bytesIn, freedBy, inUse, isMissing } from '../storage/files.js';
import { orphanNotice, removesOrphan } from '../storage/ownership.js';
import { outOfSight } from '../storage/pools.js';
import { sourceFilesOn } from '../storage/sources.js';
import { stackedOn } from '../storage/stacks.js';
import { releaseAddresses } from './addresses.js';
import { type CloneChange, isProtected, persist } from './change.js';
import { mayForce, toOff } from './power.js';

/** The fields of a change that deletes these files. */
export function deleting(
  facts: HostFacts,
  deletes: readonly string[],
): Pick<CloneChange, 'loss' | 'deletes'> {
  return { loss: { bytes: bytesIn(facts, deletes) }, deletes };
}

/** The borrowed files among volumes that go. They stay, and are listed, unless orphans are to be removed. */
export function lentFiles(
  facts: HostFacts,
  { template, number }: CloneId,
  volumes: readonly OwnedVolume[],
): { deletes: string[]; notices: PlanPart } {
  const paths = volumes.flatMap(({ borrowed, path }) => (borrowed && !isMissing(facts, path) ? path : []));
  const canGo = (path: string): boolean =>
    facts.volumes.has(path) && !parseBaseName(posix.basename(path)) && !sourceFilesOn(facts).has(path);
  const deletes = paths.filter((path) => canGo(path) && removesOrphan(facts, path));
  const stays = (path: string): PlanPart =>
    canGo(path)
      ? orphanNotice(facts, { path })
      : notice(facts, { template, number }, 'info', `its disk ${path} stays, since qq2 did not make it`);
  return { deletes, notices: merge(paths.filter((path) => !deletes.includes(path)).map(stays)) };
}

/**
 * A guest is simply powered off when all that it writes to is about to go. Otherwise it is shut down as declared,
 * for which a saved one has to be restored, on its networks.
 */
export function halt(
  facts: HostFacts,
  clone: Clone,
  deletes: readonly string[],
  shutdown: Shutdown,
): Pick<CloneChange, 'steps' | 'requires'> {
  const { power, tag, machine, inEffect = machine } = clone;
  const keeps = inEffect.disks.some(({ own, path = '' }) => own && !deletes.includes(path));
  if (!keeps || tag.phase !== 'live') return { steps: isActive(power) ? [{ op: 'kill' }] : [] };
  const requires = startNetworks(facts, power === 'saved' ? inEffect.hardware.networks : []);
  const steps = toOff(power, shutdown);
  return {
    steps: steps.map((step) => (step.op === 'start' ? { ...step, orDiscard: shutdown.force } : step)),
    requires,
  };
}

/** The change that removes a clone, after any tasks of `effects` that free its disks. */
export function removalOf(
  facts: HostFacts,
  clone: Clone,
  effects = noEffects,
  declared = defaultSettings.shutdown,
): CloneChange | Refusal {
  const { name, uuid, tag, machine } = clone;
  // `qq2clone rm` is an order to power off, and its templates have no `shutdown` to say otherwise.
  const shutdown = facts.fleet.name === qq2cloneFleet ? { ...declared, force: true } : declared;
  if (tag.protect) return isProtected;
  const lent = lentFiles(facts, tag, tag.volumes);
  const owned = [...lent.deletes, ...pathsOf(tag)];
  const stacked = stackedOn(facts, clone, owned);
  const deletes = [...stacked, ...owned];
  const needs = outOfSight(facts, clone) ?? freedBy(facts, deletes, effects, uuid);
  if (isRefusal(needs)) return needs;
  const extra = [...stacked, ...lent.deletes];
  const keepNvram =
    inUse(facts, machine.nvram ? [machine.nvram] : [], uuid) !== undefined ||
    tag.volumes.some(({ role, borrowed }) => role === 'nvram' && borrowed);
  const { steps: halting, requires } = halt(facts, clone, deletes, shutdown);
  const steps: Step[] = [
    ...persist(clone),
    ...halting.filter(({ op }) => op !== 'kill'),
    ...releaseAddresses(facts, clone),
    { op: 'rm', extra, keepNvram, erase: facts.erase },
  ];
  const power = { before: clone.power, after: 'off', force: mayForce(steps) } as const;
  return {
    name,
    uuid,
    action: 'remove',
    details: [],
    power,
    ...deleting(facts, deletes),
    releases: true,
    needs,
    requires: merge([requires, lent.notices]),
    steps,
  };
}
