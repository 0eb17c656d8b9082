// Questions about the files on a host.
import { posix } from 'node:path';
import { remembered, sum } from '../../model/collections.js';
import { type BaseFile, besideBase, digest, parseBaseName } from '../../model/names.js';
import { shellWord, virsh } from '../../model/shell.js';
import { type Domain, fingerprint, isLater, type Pool, sourceRecord } from '../../model/state.js';
import { comparisonsOf, type HostFacts } from '../facts.js';
import { type Effects, noEffects, releaseOf } from '../parts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { namesakesOf } from './links.js';

export const isReadable = (pool: Pool): boolean => pool.active && pool.unreadable === undefined;

export const poolAt = ({ state }: HostFacts, folder: string): Pool | undefined =>
  state.pools.find((pool) => pool.directory && pool.path === folder);

export const isIn = (path: string, folder: string): boolean => posix.dirname(path) === folder;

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

/** A file and all that lie under it, as far as the pools show them. */
export function chainOf({ volumes }: HostFacts, path: string): string[] {
  const chain = new Set<string>();
  for (let at: string | undefined = path; at && !chain.has(at); at = volumes.get(at)?.file?.backing)
    chain.add(at);
  return [...chain];
}

/** The fingerprint that a file has now. */
export const currentId = remembered(({ volumes }: HostFacts, path: string): string | undefined => {
  const file = volumes.get(path)?.file;
  return file && fingerprint(path, file);
});

/** Whether a base was made to the end. */
export function isSealed(facts: HostFacts, path = ''): boolean {
  const marked = isMarked(facts, path, 'sealed-v1') && !isMarked(facts, path, 'upload');
  return marked && facts.volumes.has(path) && !isHalfMade(facts, path);
}

/** Whether a file is a sealed base that is newer than its markers. */
export function isNewerThanSeal(facts: HostFacts, path: string): boolean {
  const timeOf = (file: string): string | undefined => facts.volumes.get(file)?.file?.modified;
  if (!isSealed(facts, path)) return false;
  const [own, sealed, accepted = '0'] = [
    path,
    besideBase(path, 'sealed-v1'),
    besideBase(path, 'accepted'),
  ].map(timeOf);
  return !!own && !!sealed && isLater(own, sealed) && isLater(own, accepted);
}

/** Whether a base was written to, for all that is known: a copy or a `touch` makes it newer too. */
export const wasModified = remembered(
  (facts: HostFacts, path: string): boolean =>
    isNewerThanSeal(facts, path) && !comparisonsOf(facts, path).some(({ same }) => same),
);

/** The command that gives a folder a pool, through which libvirt shows its files. */
export function poolCommand({ state }: HostFacts, folder: string): string {
  const name = `disks-${digest(folder).slice(0, 8)}`;
  return virsh(state.uri, `pool-define-as ${name} dir --target ${shellWord(folder)}; pool-start ${name}`);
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
    for (const { path: other, user } of namesakesOf(facts, path)) {
      const id = releaseOf(effects, user.uuid);
      if (id && user.uuid !== uuid) needs.push(id);
      else if (user.uuid !== uuid)
        return refusal(
          'in-use',
          `its disk ${path} may also be used by ${user.name}, as ${other} through a link`,
          `detach it there first, or if that is a copy, let qq2 see it with ${poolCommand(facts, posix.dirname(other))}`,
        );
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

/** What a tag records of a modified base that the user accepts. It outlasts a backup that keeps whole seconds. */
export const acceptedId = remembered(({ volumes }: HostFacts, path: string): string | undefined => {
  const file = volumes.get(path)?.file;
  return file && sourceRecord(path, file).restoredId;
});
