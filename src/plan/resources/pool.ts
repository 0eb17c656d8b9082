import { posix } from 'node:path';
import { parseBaseName } from '../../model/names.js';
import { type Domain, filesOf, type Pool } from '../../model/state.js';
import { pathsOf, type Tag } from '../../model/tag.js';
import type { HostFacts } from '../facts.js';
import { noEffects, releaseOf } from '../parts.js';
import { type Refusal, refusal } from '../refusal.js';
import { isImplicit } from '../storage/pools.js';
import type { Kind, Use } from './kind.js';

function uses(facts: HostFacts, pool: Pool, effects = noEffects): Use[] {
  const { fleet } = facts;
  const inside = (path: string | undefined): boolean =>
    path !== undefined && posix.dirname(path) === pool.path;
  const claims = (tag: Tag): boolean =>
    [...pathsOf(tag), tag.stateFile, ...tag.volumes.map(({ base }) => base?.path)].some(inside);
  // A domain that names a plain file was there before the pool that qq2 added to read that file.
  const borrowed = isImplicit(fleet.name, pool.name) && pool.name !== 'default';
  const domains = facts.state.domains.filter(
    (domain) =>
      domain.machine.disks.some((disk) => disk.pool === pool.name) ||
      (!borrowed && filesOf(domain).some(inside)) ||
      (domain.tag && claims(domain.tag)),
  );
  // Others come to rely on a pool called `default`, so that one goes only when it is empty.
  const files = pool.volumes.filter(
    ({ name, path }) => pool.name === 'default' || parseBaseName(name) || effects.deleted.has(path),
  );
  // A clone that is replaced in other storage keeps its data disks where they are.
  const keepsFiles = ({ uuid, tag }: Domain): boolean =>
    effects.domains.get(uuid)?.action === 'replace' &&
    !!tag?.volumes.some(({ path }) => inside(path) && !effects.deleted.has(path));
  return [
    ...domains.map((one) => ({
      name: one.name,
      until: keepsFiles(one) ? undefined : releaseOf(effects, one.uuid),
    })),
    ...files.map(({ name, path }) => ({ name, until: effects.deleted.get(path) })),
  ];
}

function immovable(facts: HostFacts, pool: Pool): Refusal | undefined {
  const user = pool.active
    ? uses(facts, pool)[0]?.name
    : 'something, for all that can be seen while it is not active';
  if (user === undefined) return undefined;
  return refusal(
    'in-use',
    `pool ${pool.name} is at ${pool.path} and is used by ${user}, so it cannot move`,
    'declare a second pool instead',
  );
}

export const poolKind: Kind<'pool', Pool> = {
  found: ({ state }) => state.pools,
  uses,
  assess(facts, { name, path }, found) {
    const resource = { kind: 'pool', name, path, missing: 'make' } as const;
    const holder = facts.state.pools.find((pool) => pool.path === path && pool.name !== name);
    if (holder) {
      const cause = `pool ${name} cannot be at ${path}, which is the folder of pool ${holder.name}`;
      return refusal('conflict', cause, 'use that pool, or another folder');
    }
    const details = [{ field: 'path', before: found?.path, after: path }];
    if (!found) return { resource, details };
    if (found.path !== path) return immovable(facts, found) ?? { resource, details };
    // One that is not active is started with the rest of the fleet's own.
    return found.autostart || !found.active
      ? undefined
      : { resource, details: [{ field: 'autostart', before: 'false', after: 'true' }] };
  },
};
