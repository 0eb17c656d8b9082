import { posix } from 'node:path';
import { parseBaseName } from '../../model/names.js';
import { filesOf, type Pool } from '../../model/state.js';
import { pathsOf, type Tag } from '../../model/tag.js';
import type { Obstacle } from '../draft.js';
import type { Pass } from '../pass.js';
import { isImplicit } from '../storage.js';
import type { Kind, Use } from './kind.js';

function uses({ view, departures, fleet }: Pass, pool: Pool): Use[] {
  const inside = (path: string | undefined): boolean =>
    path !== undefined && posix.dirname(path) === pool.path;
  const claims = (tag: Tag): boolean =>
    [...pathsOf(tag), tag.stateFile, ...tag.volumes.map(({ base }) => base?.path)].some(inside);
  // A domain that names a plain file was there before the pool that qq2 added to read that file.
  const borrowed = isImplicit(fleet.name, pool.name) && pool.name !== 'default';
  const domains = view.state.domains.filter(
    (domain) =>
      domain.machine.disks.some((disk) => disk.pool === pool.name) ||
      (!borrowed && filesOf(domain).some(inside)) ||
      (domain.tag && claims(domain.tag)),
  );
  // Others come to rely on a pool called `default`, so that one goes only when it is empty.
  const files = pool.volumes.filter(
    ({ name, path }) => pool.name === 'default' || parseBaseName(name) || departures.files.has(path),
  );
  return [
    ...domains.map(({ name, uuid }) => ({ name, until: departures.domains.get(uuid) })),
    ...files.map(({ name, path }) => ({ name, until: departures.files.get(path) })),
  ];
}

function immovable(pass: Pass, pool: Pool): Obstacle | undefined {
  const user = pool.active
    ? uses(pass, pool)[0]?.name
    : 'something, for all that can be seen while it is not active';
  if (user === undefined) return undefined;
  const message = `pool ${pool.name} is at ${pool.path} and is used by ${user}, so it cannot move; declare a second pool instead`;
  return { kind: 'in-use', message };
}

export const poolKind: Kind<'pool', Pool> = {
  found: ({ view }) => view.state.pools,
  uses,
  assess(pass, { name, path }, found) {
    const resource = { kind: 'pool', name, path, missing: 'make' } as const;
    const holder = pass.view.state.pools.find((pool) => pool.path === path && pool.name !== name);
    if (holder) {
      const message = `pool ${name} cannot be at ${path}, which is the folder of pool ${holder.name}; use that pool, or another folder`;
      return { kind: 'conflict', message };
    }
    const details = [{ field: 'path', before: found?.path, after: path }];
    if (!found) return { resource, details };
    if (found.path !== path) return immovable(pass, found) ?? { resource, details };
    // One that is not active is started with the rest of the fleet's own.
    return found.autostart || !found.active
      ? undefined
      : { resource, details: [{ field: 'autostart', before: 'false', after: 'true' }] };
  },
};
