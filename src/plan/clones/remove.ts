import { defaultSettings, type Shutdown } from '../../model/fleet.js';
import { cloneName } from '../../model/names.js';
import { isActive } from '../../model/power.js';
import type { Clone } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { pathsOf } from '../../model/tag.js';
import type { HostFacts } from '../facts.js';
import { noEffects } from '../parts.js';
import { isRefusal, type Refusal } from '../refusal.js';
import { startNetworks } from '../resources/needs.js';
import { bytesIn, freedBy, inUse } from '../storage/files.js';
import { outOfSight } from '../storage/pools.js';
import { stackedOn } from '../storage/stacks.js';
import { releaseAddresses } from './addresses.js';
import { type CloneChange, isProtected, persist } from './change.js';
import type { Leftover } from './existing.js';
import { mayForce, toOff } from './power.js';

/** The fields of a change that deletes these files. */
export function deleting(
  facts: HostFacts,
  deletes: readonly string[],
): Pick<CloneChange, 'loss' | 'deletes'> {
  return { loss: { bytes: bytesIn(facts, deletes) }, deletes };
}

/**
 * A guest is simply powered off when all that it writes to is about to go. Otherwise it is shut down, for
 * which a saved one has to be restored, on its networks.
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
  return { steps: toOff(power, { ...shutdown, force: true }), requires };
}

/** The change that removes a clone, after any tasks of `effects` that free its disks. */
export function removalOf(
  facts: HostFacts,
  clone: Clone,
  effects = noEffects,
  shutdown = defaultSettings.shutdown,
): CloneChange | Refusal {
  const { name, uuid, tag, machine } = clone;
  if (tag.protect) return isProtected;
  const owned = pathsOf(tag);
  const stacked = stackedOn(facts, clone, owned);
  const deletes = [...stacked, ...owned];
  const needs = outOfSight(facts, owned) ?? freedBy(facts, deletes, effects, uuid);
  if (isRefusal(needs)) return needs;
  const extra = [...stacked, ...tag.volumes.filter(({ stray }) => stray).map(({ path }) => path)];
  const keepNvram = inUse(facts, machine.nvram ? [machine.nvram] : [], uuid) !== undefined;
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
    requires,
    steps,
  };
}

/** The change that deletes the disks of a clone whose domain is gone. */
export function sweepOf(facts: HostFacts, leftover: Leftover, effects = noEffects): CloneChange | Refusal {
  const paths = leftover.volumes.map(({ path }) => path);
  const needs = freedBy(facts, paths, effects);
  if (isRefusal(needs)) return needs;
  return {
    name: cloneName(facts.fleet.name, leftover.template, leftover.number),
    action: 'remove',
    reason: 'its domain was undefined and left its disks',
    details: [],
    ...deleting(facts, paths),
    needs,
    steps: [{ op: 'sweep', paths }],
  };
}
