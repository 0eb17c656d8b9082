// Questions about the files on a host.
import { posix } from 'node:path';
import { sum } from '../../model/collections.js';
import { type BaseFile, besideBase, parseBaseName } from '../../model/names.js';
import type { Domain, Pool } from '../../model/state.js';
import type { HostFacts } from '../facts.js';
import { type Effects, noEffects, releaseOf } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';

export const isReadable = (pool: Pool): boolean => pool.active && pool.unreadable === undefined;

export const poolAt = ({ state }: HostFacts, folder: string): Pool | undefined =>
  state.pools.find((pool) => pool.directory && pool.path === folder);

/** Whether a file is known not to exist, as opposed to out of sight. */
export function isMissing(facts: HostFacts, path: string): boolean {
  if (facts.volumes.has(path)) return false;
  const pool = poolAt(facts, posix.dirname(path));
  return pool !== undefined && isReadable(pool);
}

/** Whether a file is a base, of any fleet, that has this marker beside it. */
export function isMarked(facts: HostFacts, path: string, marker: BaseFile): boolean {
  return parseBaseName(posix.basename(path)) !== undefined && facts.volumes.has(besideBase(path, marker));
}

/** Whether a file is a base whose making was cut off, or whose content a power cut took. */
export function isHalfMade(facts: HostFacts, path: string): boolean {
  const { name = '', file } = facts.volumes.get(path) ?? {};
  if (parseBaseName(name)?.file === 'qcow2' && file && file.format !== 'qcow2') return true;
  return isMarked(facts, path, 'upload') && !isMarked(facts, path, 'sealed-v1');
}

export function isSealed(facts: HostFacts, path = ''): boolean {
  return facts.volumes.has(path) && isMarked(facts, path, 'sealed-v1') && !isHalfMade(facts, path);
}

/** A domain that is writing to the file, or was saved in the middle of doing so. */
export function writerOf(facts: HostFacts, path: string): Domain | undefined {
  return facts.users
    .get(path)
    ?.find(
      ({ power, machine, inEffect = machine }) =>
        power !== 'off' && inEffect.disks.some((disk) => disk.own && disk.path === path),
    );
}

export function bytesIn({ volumes }: HostFacts, paths: readonly string[]): number {
  return sum(paths.map((path) => volumes.get(path)?.allocation ?? 0));
}

/**
 * The ids of the tasks after which these files can be deleted without harm, or why they cannot be.
 * The domain with this UUID does not count, and nor do the files themselves.
 */
export function freedBy(
  facts: HostFacts,
  paths: readonly string[],
  effects: Effects,
  uuid?: string,
): string[] | Refusal {
  const needs: string[] = [];
  for (const path of paths) {
    for (const user of facts.users.get(path) ?? []) {
      if (user.uuid === uuid) continue;
      const id = releaseOf(effects, user.uuid);
      if (!id)
        return refusal('in-use', `its disk ${path} is also used by ${user.name}`, 'detach it there first');
      needs.push(id);
    }
    for (const file of facts.dependents.get(path) ?? []) {
      if (facts.spellings(file).some((one) => paths.includes(one))) continue;
      const id = effects.deleted.get(file);
      if (!id) return refusal('in-use', `its disk ${path} backs ${file}`, 'remove or flatten that first');
      needs.push(id);
    }
  }
  return needs;
}

/** Why deleting these files now would harm something other than the domain with this UUID. */
export function inUse(facts: HostFacts, paths: readonly string[], uuid?: string): Refusal | undefined {
  const freed = freedBy(facts, paths, noEffects, uuid);
  return isRefusal(freed) ? freed : undefined;
}
