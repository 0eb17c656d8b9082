// What names, sizes and times leave open. The planner reads no disk, so it says which ones to read before it runs.
import type { Settings } from '../model/fleet.js';
import { clonesOf } from '../model/state.js';
import type { SourcePart } from '../model/steps.js';
import { namedAfterClones, type NamedVolume } from './clones/candidates.js';
import { leftoversOn } from './clones/leftovers.js';
import { hasIdOf, isKnownByTime, pairingsOf } from './clones/outdated.js';
import { laterFiles } from './clones/successors.js';
import { type HostFacts, templatesByName } from './facts.js';
import { isRefusal } from './refusal.js';
import { basePathsOf, lacksBase } from './storage/bases.js';
import { isIn, isNewerThanSeal } from './storage/files.js';
import { storagePool } from './storage/pools.js';
import { sourceOf } from './storage/sources.js';

/** Whether a guest would read the same from `disk` as from `other`, which may be on this machine. */
export interface Pair {
  readonly disk: string;
  readonly other: string;
  /** The digest of `other`, if it is a local file. */
  readonly local?: string;
}

function pairWith(disk: string, { from }: SourcePart): Pair[] {
  if (from.kind === 'url' || from.kind === 'oci' || from.path === disk) return [];
  return [{ disk, other: from.path, local: from.kind === 'file' ? from.image.sha256 : undefined }];
}

interface Questions {
  /** They are about to be built on, and may be cut off. */
  readonly images: readonly string[];
  readonly pairs: readonly Pair[];
  /** Those that undefined clones have left behind. */
  readonly seeds: readonly NamedVolume[];
}

export function openQuestions(facts: HostFacts): Questions {
  const { fleet, state } = facts;
  const pool = storagePool(facts);
  const inUse = new Set<string | undefined>();
  const ofClones = clonesOf(state, fleet.name).flatMap(({ tag }) => {
    const of = templatesByName(fleet).get(tag.template);
    return (of ? pairingsOf(facts, tag.volumes, sourceOf(facts, of)) : []).flatMap(({ base, part }) => {
      if (!base || !part) return [];
      const isCurrent = hasIdOf(base, part);
      if (isCurrent) inUse.add(part.id);
      const isOpen = isCurrent ? isNewerThanSeal(facts, base.path) : isKnownByTime(facts, part);
      return isOpen ? pairWith(base.path, part) : [];
    });
  });
  const parts = fleet.templates.flatMap((of) => {
    const { disks } = sourceOf(facts, of);
    return isRefusal(disks) || disks.busy ? [] : disks.parts;
  });
  const ofBases = parts.flatMap((part) =>
    isRefusal(pool)
      ? []
      : basePathsOf(facts, pool, part)
          .filter((path) => isNewerThanSeal(facts, path))
          .flatMap((path) => pairWith(path, part)),
  );
  const settingsFor = ({ template, number }: NamedVolume): Settings | undefined =>
    templatesByName(fleet).get(template)?.clones[number - 1]?.settings;
  // A data disk that has lost its overlay is no leftover, but is offered to the clone that it is in the way of.
  const inTheWay = [...namedAfterClones(facts).values()]
    .flat()
    .filter(
      (one) =>
        one.role === 'data' &&
        !isRefusal(pool) &&
        isIn(one.path, pool.path) &&
        settingsFor(one)?.disks.has(one.slot),
    );
  const leftovers = [...leftoversOn(facts).values()].flatMap(({ volumes }) => volumes);
  const ofLeftovers = leftovers
    .concat(inTheWay)
    .flatMap((disk) => laterFiles(facts, disk).map(({ path }): Pair => ({ disk: disk.path, other: path })));
  const isNew = (part: SourcePart): boolean =>
    !inUse.has(part.id) && (part.use === 'in-place' || (!isRefusal(pool) && lacksBase(facts, pool, part)));
  const images = parts.filter((part) => isKnownByTime(facts, part) && part.id && isNew(part));
  const pairs = [...ofClones, ...ofBases, ...ofLeftovers].filter(({ disk }) => facts.volumes.has(disk));
  return {
    images: [...new Set(images.map(({ from }) => from.path))],
    pairs: [...new Map(pairs.map((pair) => [`${pair.disk}\0${pair.other}`, pair])).values()],
    seeds: leftovers.filter((one) => one.role === 'seed' && settingsFor(one)),
  };
}
