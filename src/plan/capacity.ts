// Warnings about a host that may not hold what is planned for it.
import { sum } from '../model/collections.js';
import { isActive } from '../model/state.js';
import { formatBytes } from '../model/units.js';
import { notice } from './draft.js';
import type { Pass } from './pass.js';
import { isObstacle } from './sources.js';

const nearlyFull = 0.9;

const warn = (pass: Pass, message: string): void => notice(pass, {}, 'warning', message);

function warnOfMemory(pass: Pass): void {
  const { domains, memory } = pass.view.state;
  const tasks = [...pass.tasks.values()].filter(({ kind, power }) => kind === 'clone' && power);
  const planned = new Set(tasks.map(({ uuid }) => uuid));
  const starting = tasks.filter(({ steps }) => steps.some(({ op }) => op === 'start'));
  const staying = domains.filter(({ uuid, power }) => isActive(power) && !planned.has(uuid));
  const active = tasks.filter(({ power }) => power && isActive(power.after));
  const wanted = sum([
    ...staying.map(({ machine, inEffect = machine }) => inEffect.hardware.memory.now),
    ...active.map(({ id }) => pass.memory.get(id) ?? 0),
  ]);
  if (memory === undefined || starting.length === 0 || wanted <= memory) return;
  warn(
    pass,
    `the guests that will be running need ${formatBytes(wanted)} of memory, and the host has ${formatBytes(memory)}`,
  );
}

function warnOfSpace(pass: Pass): void {
  const { storage, view } = pass;
  const pool = isObstacle(storage) ? undefined : view.state.pools.find(({ name }) => name === storage.name);
  if (!pool?.capacity) return;
  const parts = [...pass.tasks.values()].flatMap(({ steps }) =>
    steps.flatMap((step) => (step.op === 'seal' ? step.part.from : [])),
  );
  // An upload and the base that is sealed from it stand side by side for a moment.
  const needed = sum(
    parts.map((from) =>
      from.kind === 'file' ? 2 * from.image.size : (view.volumes.get(from.path)?.allocation ?? 0),
    ),
  );
  const used = 1 - pool.available / pool.capacity;
  if (needed > pool.available) {
    const [want, free] = [needed, pool.available].map(formatBytes);
    warn(pass, `pool ${pool.name} is too full: new bases need about ${want}, and ${free} is free`);
  } else if (used >= nearlyFull) {
    const percent = Math.floor(used * 100);
    warn(pass, `pool ${pool.name} is nearly full (${percent}%); a guest pauses when its disk cannot grow`);
  }
}

export function warnOfCapacity(pass: Pass): void {
  warnOfMemory(pass);
  warnOfSpace(pass);
}
