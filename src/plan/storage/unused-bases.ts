import { posix } from 'node:path';
import { groupBy, remembered, sum } from '../../model/collections.js';
import {
  baseContents,
  type BaseFile,
  besideBase,
  parseBaseName,
  parseParentFile,
} from '../../model/names.js';
import { clonesOf, type Pool, type Volume } from '../../model/state.js';
import { listOf } from '../../model/text.js';
import { formatBytes } from '../../model/units.js';
import { fileOwner } from '../../model/users.js';
import type { HostFacts } from '../facts.js';
import {
  cloneKey,
  type Effects,
  effectsOn,
  merge,
  type NewTask,
  notice,
  type PlanPart,
  task,
  taskId,
} from '../parts.js';
import { inWords, isRefusal, type Refusal } from '../refusal.js';
import { basePath } from './bases.js';
import { freedBy, isMarked, isReadable, isSealed } from './files.js';
import { unseenOn } from './links.js';
import { orphanNotice, removesOrphan } from './ownership.js';
import type { Parent } from './parents.js';
import { isFormerStorage, isStored, storagePool, unreadablePool } from './pools.js';
import type { SourceDisks } from './sources.js';

/** One of the fleet's bases, with its markers. */
export interface StoredBase {
  readonly id: string;
  /** What stands for the fleet in its name. */
  readonly owner: string;
  readonly pool: Pool;
  readonly files: readonly Volume[];
  /** The file with its content, or a marker if that is gone. */
  readonly main: Volume;
  /** What its files take up, in bytes. */
  readonly size: number;
}

/** The files that a parent has while it boots go with its memory. */
const baseOf = ({ name }: Volume): { fleet: string; id: string } | undefined =>
  parseBaseName(name) ?? parseParentFile(name);

/** Whether a file is a base itself, and not one of those beside it. */
export const isContent = ({ name }: Pick<Volume, 'name'>): boolean =>
  baseContents.some((file) => file === parseBaseName(name)?.file);

export const storedBases = remembered(({ state, fleet }: HostFacts): StoredBase[] => {
  const owners = [fleet.name, fileOwner(fleet)];
  return state.pools.flatMap((pool) => {
    const ours = pool.volumes.filter((volume) => owners.includes(baseOf(volume)?.fleet ?? ''));
    return [...groupBy(ours, ({ name }) => name.split('.', 3).slice(1).join()).values()].map((files) => ({
      id: baseOf(files[0])?.id ?? '',
      owner: baseOf(files[0])?.fleet ?? '',
      pool,
      files,
      main: files.find(isContent) ?? files[0],
      size: sum(files.map(({ allocation = 0 }) => allocation)),
    }));
  });
});

export function planBaseRemoval(facts: HostFacts, base: StoredBase, more: Partial<NewTask> = {}): PlanPart {
  const { id, owner, pool, files, main, size } = base;
  return task(facts, {
    kind: 'base',
    name: `${pool.name}/${main.name}`,
    action: 'remove',
    details: size > 0 ? [{ field: 'size', before: formatBytes(size) }] : [],
    steps: [{ op: 'collect', owner, pool: pool.name, id, unseen: unseenOn(facts) }],
    deletes: files.map(({ path }) => path),
    ...more,
  });
}

/** The bases that the fleet's tags name, or named when the apply began. */
const namedBases = remembered(({ state, earlier, fleet }: HostFacts) => {
  const states = [state, ...(earlier?.state.hosts.filter(({ name }) => name === state.name) ?? [])];
  const volumes = states.flatMap((one) => clonesOf(one, fleet.name)).flatMap(({ tag }) => tag.volumes);
  return new Set(volumes.flatMap(({ base, formerBase }) => [base?.path, formerBase?.path]));
});

/**
 * Whether qq2 made the base where it is: a tag says so, or it lies with its marker in a pool that is for the
 * fleet's storage. Anything else may be somebody's copy.
 */
export function isProven(facts: HostFacts, { pool, files, main }: StoredBase): boolean {
  if (files.some(({ path }) => namedBases(facts).has(path))) return true;
  const storage = storagePool(facts);
  const isStorage = (!isRefusal(storage) && storage.name === pool.name) || isFormerStorage(facts, pool);
  return (
    isStorage &&
    (['sealed-v1', 'upload', 'kept'] as const).some((marker) => isMarked(facts, main.path, marker))
  );
}

/** Why nobody can say that a base backs nothing. */
const blindSpot = remembered((facts: HostFacts): string | undefined => {
  const pool = facts.state.pools.find((one) => one.directory && !isReadable(one));
  if (pool) return inWords(unreadablePool(facts, pool));
  const [domain] = facts.state.unreadable;
  if (domain) return `domain ${domain.name} cannot be read: ${domain.reason}`;
  const volume = [...facts.volumes.values()].find((one) => one.unreadable);
  return volume && `${volume.path} cannot be read: ${volume.unreadable}`;
});

/** Says so if it is a file of no domain that keeps a base from going. */
function heldBack(facts: HostFacts, { main }: StoredBase, effects: Effects): PlanPart {
  const files = [...(facts.dependents.get(main.path) ?? [])].filter(
    (file) => !facts.users.has(file) && !effects.deleted.has(file),
  );
  const message = `base ${main.path} stays, since it backs ${listOf(files, 'and', 3)}`;
  return files.length > 0 ? notice(facts, {}, 'held', message) : {};
}

/** Removes the fleet's bases that none of these sources or parents wants, and that back nothing after `earlier`. */
export function planUnusedBases(
  facts: HostFacts,
  sources: readonly (SourceDisks | Refusal)[],
  parents: readonly (Parent | undefined)[],
  earlier: PlanPart,
  destroying: boolean,
): PlanPart {
  const [storage, effects] = [storagePool(facts), effectsOn(facts, earlier)];
  // Any base could be the one of a source that is out of sight, and the last copy of it.
  if (sources.some((one) => isRefusal(one) || one.busy || one.parts.some((part) => !part.id))) return {};
  if ((isRefusal(storage) && !destroying) || parents.includes(undefined)) return {};
  // The tag of a half-replaced clone no longer says which base its old overlays are on.
  const clearing = clonesOf(facts.state, facts.fleet.name)
    .filter(({ tag }) => tag.discard.length > 0)
    .map(({ tag }) => taskId(facts, 'clone', cloneKey(tag)));
  if (!clearing.every((id) => effects.tasks.has(id))) return {};

  // A drained host keeps no source, but a clone that cannot leave it may be replaced there.
  const recipes = [...effects.tasks.values()].flatMap(({ steps }) =>
    steps.flatMap((step) => ('recipe' in step ? step.recipe : [])),
  );
  const parts = [...sources, ...new Set(recipes)].flatMap((one) => (isRefusal(one) ? [] : one.parts));
  const wanted = new Set([
    ...parts.flatMap((part) =>
      part.use === 'copy' && !isRefusal(storage) ? basePath(facts, storage, part) : [],
    ),
    ...parents.flatMap((parent) => (parent ? [parent.memory, ...(parent.isWhole ? parent.disks : [])] : [])),
  ]);
  const read = new Set(parts.map(({ from }) => from.path));
  const plan = (base: StoredBase, effects: Effects): PlanPart => {
    const { pool, files, main } = base;
    const { name, path } = main;
    const has = (marker: BaseFile): boolean => isMarked(facts, path, marker);
    const contents = baseContents.map((file) => besideBase(path, file));
    const inStorage = !isRefusal(storage) && isStored(facts, path);
    if (inStorage && storage.name !== pool.name) return {};
    // A half-made base that no clone is waiting for would otherwise stay for ever.
    const usable = contents.some(
      (one) => isSealed(facts, one) || effects.tasks.has(taskId(facts, 'base', posix.basename(one))),
    );
    if ((contents.some((one) => wanted.has(one)) && usable) || files.some((file) => read.has(file.path)))
      return {};
    if ((has('kept') && has('sealed-v1')) || (has('held') && !destroying)) return {};
    const needs = freedBy(facts, contents, effects);
    if (isRefusal(needs)) return destroying ? heldBack(facts, base, effects) : {};
    const proven = isProven(facts, base);
    if (!proven && !removesOrphan(facts, path)) return orphanNotice(facts, main);
    const blind = blindSpot(facts);
    if (blind) return notice(facts, {}, 'held', `base ${name} looks unused, but is kept: ${blind}`);
    return planBaseRemoval(facts, base, {
      ...(inStorage && { name }),
      reason: !proven ? 'an orphan' : has('sealed-v1') ? 'it backs nothing' : 'it was left half-made',
      ...(!proven && { loss: { bytes: base.size } }),
      needs: [...needs, ...clearing],
    });
  };
  // A parent that was cut off has left disks that are backed by other bases.
  const isCutOff = ({ files }: StoredBase): boolean => files.some(({ name }) => parseParentFile(name));
  const stored = storedBases(facts);
  const first = merge(stored.filter(isCutOff).map((base) => plan(base, effects)));
  const after = first.tasks.length > 0 ? effectsOn(facts, merge([earlier, first])) : effects;
  return merge([first, ...stored.filter((base) => !isCutOff(base)).map((base) => plan(base, after))]);
}
