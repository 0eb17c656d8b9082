// The disks that a declared clone left behind when somebody undefined it, and the doubts about them.
import { groupBy, remembered } from '../../model/collections.js';
import type { Template } from '../../model/fleet.js';
import { type CloneId, cloneName, qq2cloneFleet } from '../../model/names.js';
import { clonesOf, type Volume } from '../../model/state.js';
import { byText, listOf } from '../../model/text.js';
import { acceptCommand, applyAgain, type HostFacts, isAccepted, templatesByName } from '../facts.js';
import { cloneKey } from '../parts.js';
import { type Refusal, refusal } from '../refusal.js';
import { chainOf } from '../storage/files.js';
import { isStored } from '../storage/pools.js';
import {
  candidatesOf,
  isOwnFile,
  isPlainlyCopy,
  namedAfterClones,
  type NamedVolume,
  ownerFileBeside,
} from './candidates.js';
import { type Successor, successorsOf } from './successors.js';

export interface Leftover extends CloneId {
  /** The files that it has without doubt, or that the user has accepted. Overlays come last. */
  readonly volumes: readonly NamedVolume[];
  /** Why it cannot come back by itself, with the files that may have its data. */
  readonly doubt?: Refusal & {
    readonly paths: readonly string[];
    /** It concerns a data disk among `volumes`, so the clone cannot start afresh with those either. */
    readonly ofDataDisk: boolean;
  };
}

/** One of a clone's places, such as its disk vda. */
interface Place {
  readonly volume?: NamedVolume;
  /** Other files that may have been in it. */
  readonly rivals: readonly Successor[];
}

function placeOf(facts: HostFacts, of: Template, files: readonly NamedVolume[]): Place {
  const accepted = files.find(({ path }) => isAccepted(facts, path));
  if (accepted) return { volume: accepted, rivals: [] };
  const own = files.find((file) => isOwnFile(facts, of, file));
  if (!own) return { rivals: files.map((file) => ({ ...file, isNamed: true })) };
  const rivals = successorsOf(facts, own);
  const chosen = rivals.find(({ isNamed, path }) => isNamed && isAccepted(facts, path));
  return chosen ? { volume: { ...own, ...chosen }, rivals: [] } : { volume: own, rivals };
}

/** Lists the files, with a command for each way to choose among them. */
function doubtAbout(facts: HostFacts, id: CloneId, places: readonly Place[]): Leftover['doubt'] {
  const open = places.filter(({ rivals }) => rivals.length > 0);
  if (open.length === 0) return undefined;
  const pathsOf = (files: readonly Volume[]): string[] => files.map(({ path }) => path);
  const causes = open.map(({ volume, rivals }) =>
    volume
      ? `${listOf(pathsOf(rivals), 'or')} may have taken over from its disk ${volume.path}`
      : `${listOf(pathsOf(rivals), 'or')} may be its own, or a copy`,
  );
  // A guest must not write to a file that another is built on.
  const choices = open.map(({ volume, rivals }) =>
    pathsOf([...rivals.filter(({ isNamed }) => isNamed), ...(volume ? [volume] : [])]).filter(
      (path) => !facts.dependents.has(path),
    ),
  );
  const commands = Array.from({ length: Math.max(...choices.map(({ length }) => length)) }, (_, at) =>
    acceptCommand(facts, ...choices.flatMap((paths) => paths[at] ?? paths.at(-1) ?? [])),
  );
  const kept = places.find(({ volume }) => volume)?.volume;
  const unnamed = open.flatMap(({ rivals }) => rivals).find(({ isNamed }) => !isNamed);
  const afresh =
    facts.fleet.name === qq2cloneFleet ? undefined : applyAgain(facts, { replace: [cloneKey(id)] });
  const without = kept ? acceptCommand(facts, kept.path) : afresh;
  const fixes = [
    `to bring it back, accept the files that have its data with ${listOf(commands, 'or')}`,
    'an accepted file is deleted with the clone, so keep a copy of a backup',
    unnamed && `if ${unnamed.path} has the data, first move that over the older file`,
    without &&
      open.every(({ volume }) => !volume) &&
      `to leave those files alone and have new disks instead, run ${without}`,
  ];
  return {
    ...refusal(
      open.some(({ volume }) => volume && facts.dependents.has(volume.path)) ? 'in-use' : 'conflict',
      `its domain was undefined${kept ? '' : ' or removed'}, and ${causes.join(', and ')}`,
      fixes.filter(Boolean).join('; '),
    ),
    paths: open.flatMap(({ rivals }) => pathsOf(rivals)),
    ofDataDisk: open.some(({ volume }) => volume?.role === 'data'),
  };
}

function leftoverOf(
  facts: HostFacts,
  of: Template,
  named: readonly [NamedVolume, ...NamedVolume[]],
): Leftover | [] {
  const [{ template, number }] = named;
  const files = candidatesOf(facts, of, named).sort(
    (a, b) => Number(a.role === 'overlay') - Number(b.role === 'overlay') || byText(a.path, b.path),
  );
  const own = files.filter((file) => isOwnFile(facts, of, file));
  const accepted = files.filter(({ path }) => isAccepted(facts, path));
  // A removal leaves no data disk. A stranger with an overlay's name in the storage is merely in the way.
  const showsClone = (file: NamedVolume): boolean =>
    own.includes(file) ||
    ((file.isSnapshot || !isStored(facts, file.path)) &&
      (own.some(({ role }) => role === 'data') || !isPlainlyCopy(facts, file)));
  if (accepted.length === 0 && !files.some((file) => file.role === 'overlay' && showsClone(file))) return [];

  const all = [...groupBy(files, ({ role, slot }) => `${role} ${slot}`).values()].map((same) =>
    placeOf(facts, of, same),
  );
  // Whoever accepts one of its own files has said that the storage has all there is.
  const places = own.some((file) => accepted.includes(file)) ? all.filter(({ volume }) => volume) : all;
  const volumes = places.flatMap(({ volume }) => volume ?? []);
  return { template, number, volumes, doubt: doubtAbout(facts, { template, number }, places) };
}

/** By `cloneKey`, for any number of a template that is declared. */
export const leftoversOn = remembered((facts: HostFacts) => {
  const { fleet, state } = facts;
  const existing = new Set(clonesOf(state, fleet.name).map(({ tag }) => cloneKey(tag)));
  const leftovers = [...namedAfterClones(facts)].flatMap(([key, named]) => {
    const [{ template, number }] = named;
    const of = templatesByName(fleet).get(template);
    const hidden = state.unreadable.some(({ name }) => name === cloneName(fleet.name, template, number));
    return of && !hidden && !existing.has(key) ? leftoverOf(facts, of, named) : [];
  });
  return new Map(leftovers.map((one) => [cloneKey(one), one]));
});

/** The file that says whose a leftover is, if it has one. */
export const ownerFileOf = (facts: HostFacts, leftover: Leftover): string | undefined =>
  ownerFileBeside(facts, leftover, leftover.volumes.at(-1)?.path ?? '');

/** All that a clone may come back with. */
export function filesOfLeftover(facts: HostFacts, leftover: Leftover): string[] {
  const paths = [
    ownerFileOf(facts, leftover) ?? [],
    leftover.doubt?.paths ?? [],
    leftover.volumes.map(({ path }) => path),
  ];
  return paths
    .flat()
    .flatMap((path) => chainOf(facts, path))
    .flatMap(facts.spellings);
}
