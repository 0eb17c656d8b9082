// A snapshot or a block job moves a guest onto another file and leaves the old one as it was. Once the domain is
// undefined, only the files themselves show that.
import { groupBy, remembered } from '../../model/collections.js';
import { type CloneVolumeName, parseBaseName, parseVolumeName } from '../../model/names.js';
import { isLater, type Volume } from '../../model/state.js';
import { haveSameContent, type HostFacts } from '../facts.js';
import { chainOf } from '../storage/files.js';
import { sourceFilesOn } from '../storage/sources.js';

export interface Successor extends Volume {
  /** Its name or its backing file ties it to the one disk. Otherwise it merely has the same size. */
  readonly isNamed: boolean;
}

/** The qcow2 files that nothing uses and nothing is built on, by the clone that they are named after. */
const looseFiles = remembered((facts: HostFacts) => {
  const loose = [...facts.volumes.values()].filter(
    ({ name, path, file }) =>
      file?.format === 'qcow2' &&
      !facts.users.has(path) &&
      !facts.dependents.has(path) &&
      !parseBaseName(name) &&
      !sourceFilesOn(facts).has(path),
  );
  const stemOf = ({ name }: Volume): string => name.replace(/\..*/s, '');
  // Whatever is named after a clone can have succeeded only that clone's disks.
  const isAfterClone = (one: Volume): boolean => !!parseVolumeName(facts.fleet.name, `${stemOf(one)}.nvram`);
  const isOthers = ({ name }: Volume): boolean => /-\d+\.(data-[\w-]+|[a-z]d[a-z]+)\.qcow2$/.test(name);
  return {
    byStem: groupBy(loose, stemOf),
    unnamed: loose.filter((one) => !isAfterClone(one) && !isOthers(one)),
  };
});

const isStackedOn = (facts: HostFacts, top: Volume, path: string): boolean =>
  chainOf(facts, top.path).includes(path);

/** The files that were written after a clone's disk, and that its guest may have been moved onto. */
export function laterFiles(facts: HostFacts, disk: Volume & CloneVolumeName): Successor[] {
  const { name, path, capacity, file, role } = disk;
  if (!file || (role !== 'overlay' && role !== 'data')) return [];
  const { byStem, unnamed } = looseFiles(facts);
  const own: readonly Volume[] = byStem.get(name.replace(/\..*/s, '')) ?? [];
  return [...own, ...unnamed].flatMap((other) => {
    if (!other.file || facts.spellings(path).includes(other.path)) return [];
    if (isStackedOn(facts, other, path)) return { ...other, isNamed: true };
    const { backing, modified } = other.file;
    if (!isLater(modified, file.modified)) return [];
    // One that is named after the disk may have grown since, or lie on another such.
    if (other.name.startsWith(name.replace(/qcow2$/, ''))) return { ...other, isNamed: true };
    // `CLONE.data-NAME` is another of the clone's disks.
    const isOtherDisk = own.includes(other) && /^[^.]+\.(data-|(x?v|[shf])d[a-z]+\.)/.test(other.name);
    const fits = other.capacity === capacity && (!backing || backing === file.backing);
    return !isOtherDisk && fits ? { ...other, isNamed: false } : [];
  });
}

/** Those of `laterFiles` that are not mere copies. Uncompared, a copy is known by its length. */
export function successorsOf(facts: HostFacts, disk: Volume & CloneVolumeName): Successor[] {
  const isCopy = (other: Volume): boolean =>
    !isStackedOn(facts, other, disk.path) &&
    (haveSameContent(facts, disk.path, other.path) ??
      (other.file?.size === disk.file?.size && other.file?.backing === disk.file?.backing));
  return laterFiles(facts, disk).filter((other) => !isCopy(other));
}
