// Whether a clone was made from what its template names now. A time that has moved is no proof of a change.
import { basename } from 'node:path/posix';
import { remembered } from '../../model/collections.js';
import { imageDisk, type Settings } from '../../model/fleet.js';
import { baseIdsOf, isParentDiskOf, parseBaseName } from '../../model/names.js';
import { secretUuid } from '../../model/resources.js';
import type { Clone } from '../../model/state.js';
import type { SourcePart } from '../../model/steps.js';
import { type BaseRef, isMadeFrom, overlaysOf, type OwnedVolume, type SeedRecord } from '../../model/tag.js';
import { haveSameContent, type HostFacts } from '../facts.js';
import { isRefusal } from '../refusal.js';
import { wasModified } from '../storage/files.js';
import { partsOf, type ResolvedSource } from '../storage/sources.js';
import { seedOf } from './seeds.js';

/** An overlay, with what it was made on and what a new one would be. */
export interface Pairing {
  readonly overlay?: OwnedVolume;
  readonly base?: BaseRef;
  readonly part?: SourcePart;
}

/** Empty while the source cannot be judged. */
export function pairingsOf(
  facts: HostFacts,
  volumes: readonly OwnedVolume[],
  { disks }: ResolvedSource,
): Pairing[] {
  if (isRefusal(disks) || disks.busy || (disks.assumed && !facts.state.simulated)) return [];
  const parts = disks.parts.filter(({ slot }) => slot !== 'nvram');
  const overlays = volumes.filter(({ role }) => role === 'overlay');
  return Array.from({ length: Math.max(parts.length, overlays.length) }, (_, index) => {
    const overlay = overlays[index];
    return { overlay, base: overlay?.base ?? overlay?.formerBase, part: parts[index] };
  });
}

const idsOf = remembered(({ id = '' }: SourcePart) => baseIdsOf(id));

/** A copy of a disk and the disk itself have one id, so changing `copy` outdates nothing. */
export const hasIdOf = (base: BaseRef, part: SourcePart): boolean =>
  part.id === undefined ||
  isMadeFrom(base, part.id) ||
  idsOf(part).includes(base.id) ||
  isParentDiskOf(base.id, part.id);

/** A guest has booted on it, so it differs from its source whether or not that has changed. */
const isParentDisk = ({ path, id }: BaseRef): boolean =>
  isParentDiskOf(parseBaseName(basename(path))?.id ?? '', id);

/** Whether the part's id stands for a place and a time, rather than for content. */
export const isKnownByTime = ({ state }: HostFacts, { from, use }: SourcePart): boolean =>
  from.kind === 'host' && use !== 'sealed' && !state.simulated;

export function verdictOn(facts: HostFacts, { base, part }: Pairing): 'same' | 'changed' | 'unknown' {
  if (!base || !part) return 'changed';
  if (hasIdOf(base, part)) return 'same';
  if (!isKnownByTime(facts, part)) return 'changed';
  const same = haveSameContent(facts, base.path, part.from.path);
  if (same) return 'same';
  if (same === false && !wasModified(facts, base.path) && !isParentDisk(base)) return 'changed';
  return base.size === undefined || base.size === part.size ? 'unknown' : 'changed';
}

/** Whether the template's source is known to be no longer what the clone's overlays were made on. */
export function isOutdated(facts: HostFacts, { tag }: Clone, source: ResolvedSource): boolean {
  return pairingsOf(facts, tag.volumes, source).some((one) => verdictOn(facts, one) === 'changed');
}

/** A disk of the source that has another time than it had, and may or may not have other content. */
export function doubtedSource(facts: HostFacts, { tag }: Clone, source: ResolvedSource): string | undefined {
  return pairingsOf(facts, tag.volumes, source).find((one) => verdictOn(facts, one) === 'unknown')?.part?.from
    .path;
}

/** Whether the first disk is an image from this machine or beside an XML file, and so the XML alone names it. */
function hasImageDisk(source: ResolvedSource): boolean {
  const { definition } = source;
  if (isRefusal(definition)) return false;
  return (
    partsOf(source)[0]?.from.kind !== 'host' ||
    !!definition.machine?.disks.some(({ path }) => path === imageDisk)
  );
}

/** What only replacing the clone would bring up to date. */
export function whyOutdated(
  { facts, source, settings }: { facts: HostFacts; source: ResolvedSource; settings: Settings },
  clone: Clone,
): string | undefined {
  if (isOutdated(facts, clone, source)) return 'its source has changed';
  const first = partsOf(source)[0];
  const [overlay] = overlaysOf(clone.tag);
  if (first && overlay && first.slot !== overlay.slot && hasImageDisk(source))
    return `its first disk is now ${first.slot}`;
  const { encrypt } = settings;
  if (overlaysOf(clone.tag)[0]?.secret !== (encrypt && secretUuid(facts.fleet.name, encrypt)))
    return 'its `encrypt` has changed';
  const { macs = [], hardware } = clone.machine;
  const declared = hardware.networks.flatMap(({ mac }) => mac ?? []);
  return whySeedOutdated(facts, settings, { seed: clone.tag.seed, macs: [...macs, ...declared] });
}

export function whySeedOutdated(facts: HostFacts, settings: Settings, has: SeedRecord): string | undefined {
  const seed = seedOf(facts, settings);
  if (isRefusal(seed) || (seed?.assumed && !facts.state.simulated)) return undefined;
  const same = seed ? seed.matches(has.seed) : has.seed === undefined;
  if (!same) return 'its cloud-init user data or settings have changed';
  const lacksMac = seed && settings.hardware.networks?.some(({ mac }) => mac && !has.macs.includes(mac));
  return lacksMac ? 'its `mac` has changed, and its seed knows the old one' : undefined;
}

export const outdatedWords = (why: string, until: string): string =>
  `outdated: ${why}, which reaches an existing clone only by replacing it; ${until}`;
