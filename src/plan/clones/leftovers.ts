// The disks that a declared clone left behind when somebody undefined it, and the doubts about them.
import { dirname, join } from 'node:path/posix';
import { remembered } from '../../model/collections.js';
import type { Template } from '../../model/fleet.js';
import { type CloneId, cloneName, ownerFileName } from '../../model/names.js';
import { clonesOf } from '../../model/state.js';
import { acceptCommand, type HostFacts, isAccepted, templatesByName } from '../facts.js';
import { cloneKey } from '../parts.js';
import { type Refusal, refusal } from '../refusal.js';
import { chainOf } from '../storage/files.js';
import { type Candidates, candidatesOf, namedAfterClones, type NamedVolume } from './candidates.js';
import { successorsOf } from './successors.js';

export interface Leftover extends CloneId {
  /** One for each of its places. Overlays come last, since they are what the others are known by. */
  readonly volumes: readonly NamedVolume[];
  /** Why they may not be its own, or not hold its latest data, with the files that may. */
  readonly doubt?: Refusal & { readonly paths: readonly string[] };
}

interface Doubt {
  readonly cause: string;
  /** The file that most likely has the clone's data, of those that can be taken where they are. */
  readonly likely: string;
  /** What to do if it has not. */
  readonly otherwise: string;
  readonly paths: readonly string[];
  readonly isStacked?: boolean;
}

/** Why the first candidate may not be the file that its clone last wrote to. */
function doubtAbout(facts: HostFacts, { files, unsure, inTheWay }: Candidates): Doubt | undefined {
  const [disk, rival] = files;
  const { path } = disk;
  if (isAccepted(facts, path)) return undefined;
  const successors = successorsOf(facts, disk);
  const [newer] = successors;
  const paths = [...successors, ...files].map((one) => one.path);
  if (newer && chainOf(facts, newer.path).includes(path)) {
    const cause = `its disk ${path} backs ${newer.path}`;
    return { cause, likely: newer.path, otherwise: 'remove or flatten that file', paths, isStacked: true };
  }
  if (newer) {
    const cause = `${newer.path} is newer than its disk ${path}, as after a snapshot or a block job`;
    if (newer.isNamed) return { cause, likely: newer.path, otherwise: 'name the older file there', paths };
    return { cause, likely: path, otherwise: 'first move the newer file over the older', paths };
  }
  if (rival)
    return {
      cause: `both ${path} and ${rival.path} may be its disk`,
      likely: path,
      otherwise: 'name the other',
      paths,
    };
  const otherwise = inTheWay ? 'rename that file' : 'use --replace, which leaves that file alone';
  const cause = `${path} may be its disk, a copy, or another fleet's`;
  return unsure ? { cause, likely: path, otherwise, paths } : undefined;
}

/** One refusal, with one command that settles every doubt. */
function refusalFor(facts: HostFacts, doubts: readonly Doubt[]): Leftover['doubt'] {
  const [first] = doubts;
  if (!first) return undefined;
  const cause = `its domain was undefined, and ${doubts.map((one) => one.cause).join(', and ')}`;
  const accept = acceptCommand(facts, ...doubts.map(({ likely }) => likely));
  const otherwise = [...new Set(doubts.map((one) => one.otherwise))].join(', or ');
  const fix = `if the files in this command have its data, run ${accept}; if not, ${otherwise}`;
  const paths = doubts.flatMap((one) => one.paths);
  return { ...refusal(first.isStacked ? 'in-use' : 'conflict', cause, fix), paths };
}

function leftoverOf(
  facts: HostFacts,
  of: Template,
  named: readonly [NamedVolume, ...NamedVolume[]],
): Leftover | [] {
  const [{ template, number }] = named;
  const found = candidatesOf(facts, of, named).map((candidates) => {
    const [disk] = candidates.files;
    const chosen = successorsOf(facts, disk).find(({ isNamed, path }) => isNamed && isAccepted(facts, path));
    return { volume: { ...disk, ...chosen }, doubt: chosen ? undefined : doubtAbout(facts, candidates) };
  });
  const doubts = found.flatMap(({ doubt }) => doubt ?? []);
  const volumes = found.map(({ volume }) => volume);
  return found.length > 0 ? { template, number, volumes, doubt: refusalFor(facts, doubts) } : [];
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
export function ownerFileOf({ fleet, volumes }: HostFacts, leftover: Leftover): string | undefined {
  const name = ownerFileName(cloneName(fleet.name, leftover.template, leftover.number), fleet.name);
  const path = join(dirname(leftover.volumes.at(-1)?.path ?? ''), name);
  return volumes.has(path) ? path : undefined;
}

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
