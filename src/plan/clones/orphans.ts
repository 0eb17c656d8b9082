// Files that look like a clone's, and that no tag names. They may be backups, so they go only when the user says so.
import { posix } from 'node:path';
import { groupBy, remembered } from '../../model/collections.js';
import type { Settings } from '../../model/fleet.js';
import { type CloneId, parseBaseName, parseVolumeName, stemOf } from '../../model/names.js';
import type { Volume } from '../../model/state.js';
import { isUsersByPlace } from '../../model/users.js';
import { type HostFacts, templatesByName } from '../facts.js';
import type { FleetFacts } from '../hosts/fleet-facts.js';
import { cloneKey, type Effects, effectsOn, merge, type PlanPart, task, taskId } from '../parts.js';
import { isRefusal, problem, type Refusal } from '../refusal.js';
import { chainOf, freedBy, poolAt } from '../storage/files.js';
import { probeBefore } from '../storage/links.js';
import { isOwnBase, orphanNotice, removesOrphan } from '../storage/ownership.js';
import { sourceFilesOn } from '../storage/sources.js';
import { isMarkedAsOthers } from './candidates.js';
import { isProtected } from './change.js';
import { clonesOn } from './existing.js';
import { filesOfLeftover, leftoversOn } from './leftovers.js';
import { deleting } from './remove.js';

export interface Orphan extends Volume, CloneId {
  /** Nothing shows which user of qq2clone it belongs to. */
  readonly isOwnerless: boolean;
}

/** The clone of a known template whose name a file's begins with, as those of copies and snapshots do. */
function cloneNamedIn(fleet: string, templates: ReadonlySet<string>, name: string): CloneId | undefined {
  for (const { index, 0: digits } of [...name.matchAll(/-\d+(?=[._-])/g)].reverse()) {
    const id = parseVolumeName(fleet, `${name.slice(0, index)}${digits}.nvram`);
    if (id && templates.has(id.template)) return { template: id.template, number: id.number };
  }
  return undefined;
}

/** Whether a domain or a template reads the file, or a file that is built on it. */
function isNeeded(facts: HostFacts, path: string, seen = new Set<string>()): boolean {
  if (facts.users.has(path) || sourceFilesOn(facts).has(path)) return true;
  seen.add(path);
  return [...(facts.dependents.get(path) ?? [])].some((one) => !seen.has(one) && isNeeded(facts, one, seen));
}

/** All such files, those that a clone can come back with among them. Each comes before the file that backs it. */
export const orphansOn = remembered((facts: HostFacts): Orphan[] => {
  const { fleet, state, domains, volumes, users } = facts;
  const unused = [...volumes.values()].filter(({ name, path }) => !users.has(path) && !parseBaseName(name));
  if (unused.length === 0) return [];
  const tags = [...clonesOn(facts).values()].flat().map(({ tag }) => tag);
  const templates = new Set([...templatesByName(fleet).keys(), ...tags.map(({ template }) => template)]);
  const spoken = new Set([
    ...tags.flatMap((tag) => tag.volumes.map(({ path }) => path)),
    ...state.domains.flatMap(({ snapshotFiles = [] }) => snapshotFiles),
  ]);
  const orphans = [...groupBy(unused, ({ path }) => stemOf(path))].flatMap(([stem, files]) => {
    const name = posix.basename(stem);
    const backings = files.flatMap(({ file }) => file?.backing ?? []);
    const bases = backings.filter((path) => parseBaseName(posix.basename(path)));
    const isOnOwnBase = bases.some((path) => isOwnBase(facts, path));
    const isOthers =
      bases.some((path) => !isOwnBase(facts, path) && !sourceFilesOn(facts).has(path)) ||
      isMarkedAsOthers(facts, files[0].path) ||
      (!isOnOwnBase && domains.has(name) && domains.get(name)?.tag?.fleet !== fleet.name) ||
      state.unreadable.some((one) => one.name === name);
    const isOwnerless =
      !!fleet.user && !isOnOwnBase && !domains.has(name) && !isUsersByPlace(fleet.user, state.session, stem);
    return (isOthers ? [] : files).flatMap((volume) => {
      const id =
        cloneNamedIn(fleet.name, templates, volume.name) ??
        (isOnOwnBase ? parseVolumeName(fleet.name, `${name}.nvram`) : undefined);
      const isFree = id && !spoken.has(volume.path) && !isNeeded(facts, volume.path);
      return isFree ? { ...volume, template: id.template, number: id.number, isOwnerless } : [];
    });
  });
  const depthOf = (path: string): number => chainOf(facts, path).length;
  // A folder that two pools show has each file once.
  return orphans
    .filter(({ path }) => path === facts.spellings(path).toSorted()[0])
    .sort((a, b) => depthOf(b.path) - depthOf(a.path));
});

/** The task that deletes an orphan, after those of `effects` that delete what is built on it. */
export function planOrphanRemoval(facts: HostFacts, orphan: Orphan, effects: Effects): PlanPart | Refusal {
  const { path, template, number } = orphan;
  const needs = freedBy(facts, [path], effects);
  if (isRefusal(needs)) return needs;
  const paths = facts.spellings(path);
  return task(facts, {
    kind: 'orphan',
    name: path,
    template,
    number,
    action: 'remove',
    details: [],
    ...deleting(facts, [path]),
    deletes: paths,
    needs,
    steps: [...probeBefore(facts, paths), { op: 'sweep', paths: [path] }],
  });
}

/** Lists a host's orphans, or with --remove-orphans deletes them. `planned` is what is done to its clones. */
export function planOrphans(
  { selection, copies }: FleetFacts,
  facts: HostFacts,
  planned: PlanPart,
): PlanPart {
  const { fleet, options } = facts;
  if (orphansOn(facts).length === 0) return {};
  const settingsOf = ({ template, number }: CloneId): Settings | undefined =>
    templatesByName(fleet).get(template)?.clones[number - 1]?.settings;
  const returning = [...leftoversOn(facts).values()].filter(
    (id) => !options?.destroy && settingsOf(id) && !copies.has(cloneKey(id)),
  );
  const claimed = new Set(returning.flatMap((one) => filesOfLeftover(facts, one)));
  const before = effectsOn(facts, planned);
  const effects = { ...before, deleted: new Map(before.deleted) };
  // Without its pool, nothing could list a file, delete it or bring its clone back.
  const keepPool = (path: string): PlanPart => {
    const pool = poolAt(facts, posix.dirname(path));
    return { uses: pool && [taskId(facts, 'pool', pool.name)] };
  };
  const plan = (orphan: Orphan): PlanPart => {
    if (!removesOrphan(facts, orphan.path))
      return merge([orphanNotice(facts, orphan), keepPool(orphan.path)]);
    const isKept = settingsOf(orphan)?.protect && leftoversOn(facts).has(cloneKey(orphan));
    const removal = isKept ? isProtected : planOrphanRemoval(facts, orphan, effects);
    if (isRefusal(removal)) return merge([problem(facts, orphan, removal), keepPool(orphan.path)]);
    for (const { id, deletes = [] } of removal.tasks ?? [])
      for (const path of deletes) effects.deleted.set(path, id);
    return removal;
  };
  const orphans = orphansOn(facts).filter(
    (one) => selection.target(one) && !claimed.has(one.path) && !effects.deleted.has(one.path),
  );
  return merge([...[...claimed].map(keepPool), ...orphans.map(plan)]);
}
