// One file under two paths. libvirt shows no inode and resolves no link, but no copy has a file's change time.
import { posix } from 'node:path';
import { Exit, Qq2Error } from '../../model/errors.js';
import { isLater, type VolumeFile } from '../../model/state.js';
import type { StepOf } from '../../model/steps.js';
import type { Host } from '../host.js';
import { listPools } from '../observe/pools.js';
import { probe, probeChains } from './probe.js';
import { inspectVolume } from './volumes.js';

type Reading = VolumeFile & { readonly path: string };

/** Whether `file` is the one that was read as `before` it and as `after` it. A guest may write all the while. */
export function isSameFile(file: Reading, before: Reading, after: VolumeFile = before): boolean {
  // Small files that tar unpacks within one tick of the clock have all their times in common.
  const isUnpacked = file.modified.endsWith('.000000000');
  if (isUnpacked && posix.basename(file.path) !== posix.basename(before.path)) return false;
  const isBetween = (time: 'modified' | 'changed'): boolean =>
    !isLater(before[time] ?? '0', file[time] ?? '0') && !isLater(file[time] ?? '0', after[time] ?? '0');
  return before.size <= file.size && file.size <= after.size && isBetween('modified') && isBetween('changed');
}

/** Fails if deleting `paths` would take a file from one of `others`, which a plan cannot tell. */
export async function assertUnneeded(
  host: Host,
  fleet: string,
  { others, attached, paths }: StepOf<'probe'>,
): Promise<void> {
  const folders = await host.remember('folders', async () =>
    (await listPools(host, false)).map(({ path }) => path),
  );
  const read = async (path: string): Promise<VolumeFile | undefined> =>
    folders.includes(posix.dirname(path))
      ? (await inspectVolume(host, path))?.file
      : probe(host, fleet, path);
  const files = new Map<string, VolumeFile>();
  for (const path of others) {
    const chain = await host.remember(`chain of ${path}`, async () => {
      const pooled = folders.includes(posix.dirname(path)) && (await read(path));
      return pooled ? new Map([[path, pooled]]) : probeChains(host, fleet, [path], folders);
    });
    for (const [one, file] of chain) files.set(one, file);
  }
  const refuse = (message: string): never => {
    throw new Qq2Error(Exit.refused, message);
  };
  for (const [path, { backing = '' }] of files)
    if (paths.includes(backing)) refuse(`its disk ${backing} backs ${path}; remove or flatten that first`);

  for (const own of paths) {
    const before = await read(own);
    if (!before) continue;
    for (const [path, earlier] of files) {
      if (paths.includes(path) || attached.includes(path)) continue;
      // One that looks like it is read again, since a guest may have written to it meanwhile.
      const alike =
        posix.basename(path) === posix.basename(own) ||
        (before.backing && before.backing === earlier.backing);
      const [now, after] = alike ? [await read(path), await read(own)] : [earlier, before];
      if (now && isSameFile({ ...now, path }, { ...before, path: own }, after))
        refuse(`its disk ${own} is also in use as ${path}, through a link; detach it there first`);
    }
  }
}
