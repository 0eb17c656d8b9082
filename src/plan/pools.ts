import { posix } from 'node:path';
import { parseBaseName } from '../model/names.js';
import type { Pool } from '../model/state.js';
import type { Departures } from './bases.js';
import { addTask, type Draft, type Obstacle } from './draft.js';
import { isObstacle, type SourceView } from './sources.js';
import { isOurs, type UsablePool } from './storage.js';

/** The tasks after which nobody needs the pool, or undefined if somebody always will. */
function releasedBy(draft: Draft, pool: Pool, departures: Departures): string[] | undefined {
  const inside = (path: string | undefined): boolean =>
    path !== undefined && posix.dirname(path) === pool.path;
  // A domain that names a plain file works as well without the pool. A clone's files must stay in sight.
  const users = draft.view.state.domains.filter(
    ({ machine, tag }) =>
      machine.disks.some((disk) => disk.pool === pool.name) ||
      inside(tag?.stateFile) ||
      tag?.volumes.some(({ path, base }) => inside(path) || inside(base?.path)),
  );
  const bases = pool.volumes.filter(({ name }) => parseBaseName(name));
  const tasks = [
    ...users.map(({ uuid }) => departures.domains.get(uuid)),
    ...bases.map(({ path }) => departures.files.get(path)),
    ...pool.volumes.flatMap(({ path }) => departures.files.get(path) ?? []),
  ];
  return tasks.every((task) => task !== undefined) ? [...new Set(tasks)] : undefined;
}

/** Plans the removal of the pools that qq2 added and no longer needs. No file goes with them. */
export function withdrawPools(
  draft: Draft,
  storage: UsablePool | Obstacle | undefined,
  sources: readonly SourceView[],
  departures: Departures,
): void {
  const wanted = [
    storage,
    ...sources.flatMap<UsablePool | Obstacle>(({ disks }) => (isObstacle(disks) ? disks : disks.pools)),
  ];
  if (wanted.some((one) => one && isObstacle(one)) || draft.view.state.unreadable.length > 0) return;
  const names = new Set(wanted.map((one) => (one as UsablePool | undefined)?.name));

  for (const pool of draft.view.state.pools.filter((one) => isOurs(draft, one) && !names.has(one.name))) {
    const needs = releasedBy(draft, pool, departures);
    // Others come to rely on a pool called `default`, so that one goes only when it is empty.
    const occupied = pool.name === 'default' && pool.volumes.some(({ path }) => !departures.files.has(path));
    if (!needs || occupied) continue;
    // Bases are checked against every pool's volumes, so pools go last.
    const collections = [...draft.tasks.values()].filter(
      (task) => task.kind === 'base' && task.action === 'remove',
    );
    addTask(draft, {
      kind: 'pool',
      name: pool.name,
      action: 'remove',
      reason: 'no longer needed; its files stay',
      details: [{ field: 'path', before: pool.path }],
      needs: [...new Set([...needs, ...collections.map((task) => task.id)])],
      steps: [{ op: 'withdraw', resource: { kind: 'pool', name: pool.name, path: pool.path, build: false } }],
    });
  }
}
