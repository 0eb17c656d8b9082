// The files that external snapshots put on top of a clone's volumes.
import type { Clone, Disk } from '../../model/state.js';
import { type OwnedVolume, pathsOf } from '../../model/tag.js';
import type { HostFacts } from '../facts.js';
import { chainOf } from './files.js';

/** The files from `top` down to the first of `paths`, which is left out. Undefined if it leads to none. */
function chainDownTo(
  facts: HostFacts,
  top: string | undefined,
  paths: readonly string[],
): string[] | undefined {
  const chain = top ? chainOf(facts, top) : [];
  const end = chain.findIndex((path) => paths.includes(path));
  return end < 0 ? undefined : chain.slice(0, end);
}

/** Whether a disk stands where one of the clone's own does, as opposed to having been attached separately. */
function isInOwnPlace({ tag }: Clone, { target, serial, own }: Disk): boolean {
  return tag.volumes.some(({ role, slot }) => (role === 'seed' ? !own : slot === target || slot === serial));
}

function underDisks(facts: HostFacts, clone: Clone, paths: readonly string[]): string[] {
  return clone.machine.disks
    .filter((disk) => isInOwnPlace(clone, disk))
    .flatMap(({ path }) => chainDownTo(facts, path, paths) ?? []);
}

/** The files stacked on these volumes of a clone. They hold its own data, and are useless without it. */
export function stackedOn(facts: HostFacts, clone: Clone, paths: readonly string[]): string[] {
  const named = clone.snapshotFiles?.flatMap((file) => chainDownTo(facts, file, paths) ?? []) ?? [];
  return [...new Set([...underDisks(facts, clone, paths), ...named])];
}

/** The stacked files that the guest no longer reads, since a revert. Only its snapshots keep them. */
export function sideBranches(facts: HostFacts, clone: Clone): string[] {
  const owned = pathsOf(clone.tag);
  const read = underDisks(facts, clone, owned);
  return stackedOn(facts, clone, owned).filter((file) => !read.includes(file));
}

export function isAttached(facts: HostFacts, { machine }: Clone, { role, slot, path }: OwnedVolume): boolean {
  return machine.disks.some(
    (disk) =>
      (role === 'overlay' ? disk.target : disk.serial) === slot || chainDownTo(facts, disk.path, [path]),
  );
}
