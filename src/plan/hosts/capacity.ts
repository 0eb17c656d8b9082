// Warnings about a host that may not hold what is planned for it.
import { sum } from '../../model/collections.js';
import { isActive } from '../../model/power.js';
import type { Pool } from '../../model/state.js';
import type { SourcePart, Step, Task } from '../../model/steps.js';
import { formatBytes } from '../../model/units.js';
import type { HostFacts } from '../facts.js';
import { type Effects, effectsOn, hasStep, merge, notice, type PlanPart } from '../parts.js';
import { isRefusal } from '../refusal.js';
import { bytesIn } from '../storage/files.js';
import { storagePool } from '../storage/pools.js';
import { leaseWarnings } from './leases.js';

const nearlyFull = 0.9;

function memoryShortage({ state }: HostFacts, { tasks, domains }: Effects): string | undefined {
  const switched = [...tasks.values()].filter(({ power }) => power);
  if (state.memory === undefined || !switched.some((one) => hasStep(one, 'start'))) return undefined;
  const wanted = sum([
    ...state.domains
      .filter(({ uuid, power }) => isActive(power) && !domains.get(uuid)?.power)
      .map(({ machine, inEffect = machine }) => inEffect.hardware.memory.now),
    ...switched.map(({ power, memory = 0 }) => (power && isActive(power.after) ? memory : 0)),
  ]);
  if (wanted <= state.memory) return undefined;
  return `the guests that will be running need ${formatBytes(wanted)} of memory, and the host has ${formatBytes(state.memory)}`;
}

function spaceFor(facts: HostFacts, step: Step): number {
  const sizeOf = ({ from }: SourcePart): number =>
    from.kind === 'file' ? from.image.size : bytesIn(facts, [from.path]);
  // An upload and the base that is sealed from it stand side by side for a moment.
  if (step.op === 'seal') return (step.part.from.kind === 'file' ? 2 : 1) * sizeOf(step.part);
  if (step.op !== 'parent') return 0;
  // The memory that it has in use is stored twice, and is taken to be half of all.
  return sum(step.recipe.parts.map(sizeOf)) + (step.recipe.hardware.memory?.now ?? 0);
}

/** Says so if a pool has no room for the bases that these tasks make. */
export function spaceShortage(facts: HostFacts, pool: Pool, tasks: readonly Task[]): string | undefined {
  const needed = sum(tasks.flatMap(({ steps }) => steps.map((step) => spaceFor(facts, step))));
  if (!pool.capacity || needed <= pool.available) return undefined;
  return `pool ${pool.name} is too full: new bases need about ${formatBytes(needed)}, and ${formatBytes(pool.available)} is free`;
}

function fullness({ name, available, capacity }: Pool): string | undefined {
  const used = 1 - available / capacity;
  if (!capacity || used < nearlyFull) return undefined;
  return `pool ${name} is nearly full (${Math.floor(used * 100)}%); a guest pauses when its disk cannot grow`;
}

export function capacityWarnings(facts: HostFacts, planned: PlanPart): PlanPart {
  const [effects, storage] = [effectsOn(facts, planned), storagePool(facts)];
  const pool = facts.state.pools.find(({ name }) => !isRefusal(storage) && name === storage.name);
  const space = pool && (spaceShortage(facts, pool, [...effects.tasks.values()]) ?? fullness(pool));
  return merge([
    ...[memoryShortage(facts, effects), space].map(
      (message) => !!message && notice(facts, {}, 'warning', message),
    ),
    leaseWarnings(facts, effects),
  ]);
}
