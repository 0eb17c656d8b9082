// The pools that files are read from and made in.
import { posix } from 'node:path';
import { groupBy, remembered } from '../../model/collections.js';
import { digest, isOwnedUuid } from '../../model/names.js';
import type { PoolSpec } from '../../model/resources.js';
import { virsh } from '../../model/shell.js';
import { type Clone, clonesOf, type Pool } from '../../model/state.js';
import { overlaysOf, pathsOf } from '../../model/tag.js';
import { didYouMean, quote } from '../../model/text.js';
import { declaredResource, type HostFacts } from '../facts.js';
import { merge, notice, type PlanPart, task, taskId, unsettled } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { isIn, isReadable, poolAt, poolCommand } from './files.js';

const systemFolder = '/var/lib/libvirt/images';
const sessionFolder = '~/.local/share/libvirt/images';

export interface UsablePool {
  readonly name: string;
  readonly path: string;
  /** Set when qq2 has first to add the pool. */
  readonly provide?: PoolSpec;
}

export function isOwnPool({ fleet }: HostFacts, pool: Pool): boolean {
  return isOwnedUuid(pool.uuid, fleet.name, 'pool', pool.name);
}

/** Whether qq2 added the pool by itself, rather than because the file declares it. */
export const isImplicit = (fleet: string, name: string): boolean =>
  name === 'default' || name.startsWith(`qq2-${fleet}-`) || name.startsWith('qq2-probe-');

/** Whether qq2 added the pool for a folder that the file names or once named, as its `storage` may have. */
export function isFormerStorage(facts: HostFacts, pool: Pool): boolean {
  return isOwnPool(facts, pool) && pool.name.startsWith(`qq2-${facts.fleet.name}-`);
}

/** Starting a stopped network or pool that a clone needs: the one change that qq2 makes to what is not its own. */
export function planActivation(facts: HostFacts, kind: 'network' | 'pool', name: string): PlanPart {
  return task(facts, {
    kind,
    name,
    action: 'update',
    reason: 'a clone needs it',
    details: [{ field: 'active', before: 'false', after: 'true' }],
    steps: [{ op: 'activate', kind, name }],
  });
}

function startOwnPool(facts: HostFacts, { name, path }: Pool): PlanPart {
  const holdsDisks = facts.state.domains.some(
    ({ tag }) => tag && pathsOf(tag).some((file) => posix.dirname(file) === path),
  );
  const resource = { kind: 'pool', name, path, missing: holdsDisks ? 'fail' : 'withdraw' } as const;
  const details = [{ field: 'active', before: 'false', after: 'true' }];
  return task(facts, { kind: 'pool', name, action: 'update', details, steps: [{ op: 'provide', resource }] });
}

/** What is in a stopped pool is unknown, so whatever depends on it waits for the next plan. */
function startPool(facts: HostFacts, pool: Pool): PlanPart {
  const { name } = pool;
  return merge([
    isOwnPool(facts, pool) ? startOwnPool(facts, pool) : planActivation(facts, 'pool', name),
    notice(facts, {}, 'unknown', `what the clones in pool ${name} need is planned once it is active`),
    { revealsMore: true, uses: [taskId(facts, 'pool', name)] },
  ]);
}

export function startOwnPools(facts: HostFacts): PlanPart {
  return merge(
    facts.state.pools.map((pool) => !pool.active && isOwnPool(facts, pool) && startPool(facts, pool)),
  );
}

export const unreadablePool = remembered((facts: HostFacts, pool: Pool): Refusal => {
  const { name, active, directory, unreadable } = pool;
  const advice = (verb: string): string => virsh(facts.state.uri, `pool-${verb}`, name);
  const why = unreadable
    ? refusal(
        'unavailable',
        `pool ${name} cannot be read: ${unreadable}`,
        `mend that, and run ${advice(active ? 'refresh' : 'start')}`,
      )
    : refusal(
        'unavailable',
        `pool ${name} is not active, so its disks are unknown`,
        `start it with ${advice('start')}`,
      );
  const startable = !active && (isOwnPool(facts, pool) || (directory && !unreadable));
  return startable ? { ...why, cure: startPool(facts, pool) } : why;
});

function usable(facts: HostFacts, pool: Pool): UsablePool | Refusal {
  const { name, path } = pool;
  if (!pool.directory)
    return refusal('unsupported', `pool ${name} does not keep files in a directory`, 'choose one that does');
  return isReadable(pool) ? { name, path } : unreadablePool(facts, pool);
}

function toBeAdded(name: string, path: string, missing: PoolSpec['missing']): UsablePool {
  return { name, path, provide: { kind: 'pool', name, path, missing } };
}

function poolForFolder(facts: HostFacts, path: string, missing: PoolSpec['missing']): UsablePool | Refusal {
  const pool = poolAt(facts, path);
  if (pool) return usable(facts, pool);
  const declared = facts.fleet.resources.find((one) => one.kind === 'pool' && one.path === path);
  return declared
    ? { name: declared.name, path }
    : toBeAdded(`qq2-${facts.fleet.name}-${digest(path).slice(0, 8)}`, path, missing);
}

/** The pool for new clones and bases. */
export const storagePool = remembered((facts: HostFacts): UsablePool | Refusal => {
  const { storage = 'default' } = facts.host;
  const { pools, session } = facts.state;
  if (storage.startsWith('/')) return poolForFolder(facts, storage, 'make');
  const named = pools.find((pool) => pool.name === storage);
  const declared = declaredResource(facts, 'pool', storage);
  if (declared?.kind === 'pool' && declared.path !== named?.path)
    return { name: storage, path: declared.path };
  if (named) return usable(facts, named);
  if (storage !== 'default') {
    const names = pools.map((pool) => pool.name);
    const fix = didYouMean(storage, names) ?? 'declare it under "pools", or give an absolute directory';
    return refusal('missing', `storage is ${quote(storage)}, but the host has no such pool`, fix);
  }
  const usual = pools.find(({ path }) =>
    session ? path.endsWith(sessionFolder.slice(1)) : path === systemFolder,
  );
  return usual ? usable(facts, usual) : toBeAdded('default', session ? sessionFolder : systemFolder, 'make');
});

/** Whether a file is in the fleet's storage, by any of its paths. */
export function isStored(facts: HostFacts, path: string): boolean {
  const storage = storagePool(facts);
  return !isRefusal(storage) && facts.spellings(path).some((one) => isIn(one, storage.path));
}

/** libvirt reads only files that are in a pool, so a source's folder gets one if it has none. */
export function sourcePool(facts: HostFacts, file: string): UsablePool | Refusal {
  const folder = posix.dirname(file);
  const storage = storagePool(facts);
  const same =
    !isRefusal(storage) &&
    storage.provide &&
    (storage.path === folder || (storage.path === sessionFolder && folder.endsWith(sessionFolder.slice(1))));
  return same ? storage : poolForFolder(facts, folder, 'fail');
}

function addPool(facts: HostFacts, resource: PoolSpec, reason?: string): PlanPart {
  const details = [{ field: 'path', after: resource.path }];
  const steps = [{ op: 'provide', resource } as const];
  return task(facts, { kind: 'pool', name: resource.name, action: 'create', reason, details, steps });
}

/** Adds those of these pools that the host lacks and the file does not declare. */
export function addPools(facts: HostFacts, pools: readonly UsablePool[]): Required<PlanPart> {
  const forSource = 'libvirt reads a source only through a pool';
  return merge(
    pools.map(
      ({ provide }) => provide && addPool(facts, provide, provide.missing === 'make' ? undefined : forSource),
    ),
  );
}

/**
 * By folder: the pools in which not one of the fleet's files is left, most likely because a mount is gone.
 * Removing their clones would orphan the disks, and making new ones would fill the folder under the mount point.
 */
export const unmountedPools = remembered((facts: HostFacts): ReadonlyMap<string, Refusal> => {
  const overlays = clonesOf(facts.state, facts.fleet.name)
    .flatMap(({ name, tag }) =>
      tag.phase === 'removing' ? [] : overlaysOf(tag).map((one) => ({ name, ...one })),
    )
    .filter(({ pending, borrowed }) => !pending && !borrowed);
  const byFolder = groupBy(overlays, ({ path }) => posix.dirname(path));
  const lost = new Map<string, Refusal>();
  for (const pool of facts.state.pools.filter(isReadable)) {
    const own = byFolder.get(pool.path);
    const paths = own?.flatMap(({ path, base }) => [path, base?.path ?? path]) ?? [];
    const expected = [...new Set(paths.filter((path) => posix.dirname(path) === pool.path))];
    // A single file that is gone was more likely deleted.
    if (!own || expected.length < 2 || expected.some((path) => facts.volumes.has(path))) continue;
    const flags = ['--nvram', '--managed-save', '--snapshots-metadata'];
    const undefine = virsh(facts.state.uri, 'undefine', ...flags, own[0].name);
    const fix = `is ${pool.path} mounted? If they are gone for good, undefine each clone, as in ${undefine}`;
    lost.set(pool.path, refusal('unavailable', `pool ${pool.name} holds none of this fleet's disks`, fix));
  }
  return lost;
});

/** Why nothing can be said about a clone's files. The fleet's storage, or a folder that they moved to, gets a pool. */
export function outOfSight(facts: HostFacts, { tag, staleTag }: Clone): Refusal | undefined {
  for (const folder of new Set(pathsOf(tag).map((path) => posix.dirname(path)))) {
    const pool = poolAt(facts, folder);
    if (!pool) {
      const fix = `make one with ${poolCommand(facts, folder)}`;
      const why = refusal('unavailable', `no pool shows its disks in ${folder}`, fix);
      const storage = storagePool(facts);
      const isWanted = staleTag || (!isRefusal(storage) && storage.path === folder);
      return isWanted ? { ...why, cure: poolForDisks(facts, folder) } : why;
    }
    const why = isReadable(pool) ? unmountedPools(facts).get(folder) : unreadablePool(facts, pool);
    if (why) return why;
  }
  return undefined;
}

const poolForDisks = remembered((facts: HostFacts, folder: string): PlanPart | undefined => {
  const storage = storagePool(facts);
  const pool =
    !isRefusal(storage) && storage.path === folder ? storage : poolForFolder(facts, folder, 'fail');
  if (isRefusal(pool) || facts.state.pools.some(({ name }) => name === pool.name)) return undefined;
  const resource = { kind: 'pool', name: pool.name, path: folder, missing: 'fail' } as const;
  return merge([
    addPool(facts, resource, 'it holds disks of clones'),
    notice(facts, {}, 'unknown', `what the clones in ${folder} need is planned once a pool shows it`),
    unsettled(facts),
  ]);
});
