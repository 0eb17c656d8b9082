import { posix } from 'node:path';
import { hasCode } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { baseFiles, parseBaseName } from '../../model/names.js';
import type { Remark } from '../../model/outcome.js';
import { filesOf, type Pool } from '../../model/state.js';
import type { StepOf } from '../../model/steps.js';
import { Busy } from '../failures.js';
import { clearParent } from '../forks/leftovers.js';
import type { Host } from '../host.js';
import { observeHost } from '../observe/host.js';
import { refreshPool } from '../observe/refresh.js';
import { poolNamed } from '../resources/pools.js';
import { basePaths } from './bases.js';
import { isSameFile } from './links.js';
import { pooledFiles, probeFiles } from './probe.js';
import { createMarker, deleteVolume } from './volumes.js';

const isWhollySeen = ({ directory, active, unreadable, volumes }: Pool): boolean =>
  !directory || (active && !unreadable && !volumes.some((volume) => volume.unreadable));

/** Something on the host that needs one of these files, looked for as thoroughly as libvirt allows. */
async function findDependent(
  host: Host,
  fleet: string,
  paths: readonly string[],
  unseen: readonly string[],
): Promise<{ name: string; unseen: boolean } | undefined> {
  const seen = await observeHost(host, { fleet, everything: true, refresh: true });
  // Another step's pool of the moment may go while it is read. Its folder is then probed afresh.
  const pools = seen.pools.filter((pool) => isWhollySeen(pool) || !pool.name.startsWith('qq2-probe-'));
  const state = { ...seen, pools };
  const blind = state.unreadable[0] ?? pools.find((pool) => !isWhollySeen(pool));
  if (blind) throw new Qq2Error(Exit.libvirt, `${blind.name} cannot be read, and might be backed by it`);

  // A file of the same name that cannot be read may be the same file, through a symbolic link.
  const files = await probeFiles(host, fleet, state, { more: unseen });
  const needs = (path = ''): boolean =>
    paths.some((ours) => {
      const [file, own] = [files.get(path), files.get(ours)];
      return (
        path === ours ||
        (file && own
          ? isSameFile({ ...file, path }, { ...own, path: ours })
          : posix.basename(ours) === posix.basename(path))
      );
    });
  const user =
    state.domains.find(
      (domain) => filesOf(domain).some(needs) || domain.tag?.volumes.some(({ base }) => needs(base?.path)),
    ) ?? state.pools.flatMap(({ volumes }) => volumes).find(({ file }) => needs(file?.backing));
  const pooled = pooledFiles(state);
  const shown = (path = ''): boolean => pooled.has(path) && !!parseBaseName(posix.basename(path));
  if (user) {
    const named = 'machine' in user ? filesOf(user) : [user.file?.backing];
    return { name: user.name, unseen: named.some((path) => needs(path) && !shown(path)) };
  }
  const [file] = [...files].find(([, { backing }]) => needs(backing)) ?? [];
  return file === undefined ? undefined : { name: file, unseen: true };
}

async function readAfresh(host: Host, name: string): Promise<void> {
  const pool = await poolNamed(host, name);
  if (await refreshPool(host, pool, 4)) return;
  // Its folder has passed the trial, so this only tells a busy pool from one that may not be refreshed.
  await host.virt.storagePoolRefresh(pool).catch((error: unknown) => {
    throw hasCode(error, 'internalError') ? new Busy(`a volume is being made in pool ${name}`) : error;
  });
}

/**
 * Deletes a base, unless something turns out to need it: libvirt itself would not object. Returns why
 * it was kept, if it was.
 */
export async function collect(
  host: Host,
  fleet: string,
  { owner, pool, id, unseen }: StepOf<'collect'>,
): Promise<Remark | undefined> {
  const pathOf = await basePaths(host, owner, pool, id);
  await readAfresh(host, pool);
  const dependent = await findDependent(host, fleet, [pathOf('qcow2'), pathOf('nvram')], unseen);
  if (dependent) {
    // A plan cannot see that disk, and without the marker would ask for this removal for ever.
    if (dependent.unseen) await createMarker(host, pathOf('held'));
    return { instead: `kept, because ${dependent.name} is backed by it` };
  }
  await clearParent(host, fleet, pool, id);
  for (const file of baseFiles) await deleteVolume(host, pathOf(file));
  return undefined;
}
