import { posix } from 'node:path';
import type { Fleet } from '../model/fleet.js';
import { isOwnedUuid } from '../model/names.js';
import { clonesOf, filesOf, type HostState } from '../model/state.js';
import { pathsOf } from '../model/tag.js';

/**
 * The UUIDs of the pools that a plan has read again. Another's pool takes a trial first, so of those that are not the
 * fleet's these are only the ones that do not list a file which it needs. `sources` are as in `Interest`.
 */
export function stalePools(
  fleet: Fleet,
  state: HostState,
  sources: ReadonlySet<string> = new Set(),
): string[] {
  const { storage = 'default' } = fleet.hosts.find(({ name }) => name === state.name) ?? {};
  const volumes = fleet.templates.flatMap(({ source }) => {
    if (source.kind !== 'volume') return [];
    const where = source.pool ?? storage;
    const folder = state.pools.find(({ name }) => name === where)?.path ?? where;
    return posix.resolve('/', folder, source.volume);
  });
  const needed = [
    ...sources,
    ...volumes,
    ...state.domains.filter(({ name }) => sources.has(name)).flatMap(filesOf),
    ...clonesOf(state, fleet.name).flatMap(({ tag, snapshotFiles = [], ...clone }) => [
      ...filesOf(clone),
      ...pathsOf(tag),
      ...tag.volumes.flatMap(({ base }) => base?.path ?? []),
      ...snapshotFiles,
    ]),
  ];
  const listed = new Set(state.pools.flatMap((pool) => pool.volumes.map(({ path }) => path)));
  const lacking = new Set(needed.filter((path) => !listed.has(path)).map((path) => posix.dirname(path)));
  return state.pools
    .filter(
      ({ name, uuid, path }) =>
        lacking.has(path) || (name !== 'default' && isOwnedUuid(uuid, fleet.name, 'pool', name)),
    )
    .map(({ uuid }) => uuid);
}
