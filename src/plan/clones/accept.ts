// --accept-disk: the user vouches for a disk that qq2 has a doubt about, and the clone's tag records that.
import type { Detail } from '../../model/plan.js';
import { sourceRecord } from '../../model/state.js';
import { type BaseRef, isMadeFrom, type OwnedVolume } from '../../model/tag.js';
import { type HostFacts, isAccepted } from '../facts.js';
import { merge, noHost, type PlanPart } from '../parts.js';
import { problem, type Refusal, refusal } from '../refusal.js';
import { acceptedId, currentId, wasModified, writerOf } from '../storage/files.js';
import type { ResolvedSource } from '../storage/sources.js';
import { pairingsOf, verdictOn } from './outdated.js';

type Accepted = { readonly path: string; readonly record: Partial<BaseRef> } | undefined;

function acceptedBase(facts: HostFacts, { base }: OwnedVolume): Accepted {
  if (!base || !isAccepted(facts, base.path) || writerOf(facts, base.path)) return undefined;
  const { path, inPlace, accepted } = base;
  const [file, id] = [facts.volumes.get(path)?.file, currentId(facts, path)];
  if (!file || !id) return undefined;
  if (inPlace) return isMadeFrom(base, id) ? undefined : { path, record: sourceRecord(path, file) };
  const record = { accepted: acceptedId(facts, path) };
  return wasModified(facts, path) && accepted !== record.accepted ? { path, record } : undefined;
}

/** The volumes as they are once the accepted disks are recorded, and a detail for each of those. */
export function withAccepted(
  facts: HostFacts,
  volumes: readonly OwnedVolume[],
  source?: ResolvedSource,
): { volumes: readonly OwnedVolume[]; details: Detail[] } {
  if (!facts.options?.acceptDisk?.length) return { volumes, details: [] };
  const pairings = source ? pairingsOf(facts, volumes, source) : [];
  const acceptedSource = (volume: OwnedVolume): Accepted => {
    const pairing = pairings.find(({ overlay }) => overlay === volume);
    if (!pairing?.part || volume.base?.inPlace || verdictOn(facts, pairing) !== 'unknown') return undefined;
    const { from, id, size, restoredId } = pairing.part;
    return isAccepted(facts, from.path) ? { path: from.path, record: { id, size, restoredId } } : undefined;
  };
  const paths = new Set<string>();
  const accepted = volumes.map((volume) => {
    const found = [acceptedBase(facts, volume), acceptedSource(volume)].filter((one) => !!one);
    for (const { path } of found) paths.add(path);
    const amend = (base: BaseRef | undefined): BaseRef | undefined =>
      base && found.reduce((whole, { record }) => ({ ...whole, ...record }), base);
    return { ...volume, base: amend(volume.base), formerBase: amend(volume.formerBase) };
  });
  return { volumes: accepted, details: [...paths].map((after) => ({ field: 'accepted', after })) };
}

/** A problem for each accepted path that no host has, which is most likely mistyped. */
export function unknownDisks(hosts: readonly HostFacts[]): PlanPart {
  const paths = hosts[0]?.options?.acceptDisk ?? [];
  const isUnknown = (path: string): boolean =>
    hosts.every(({ state, volumes }) => !state.simulated && !volumes.has(path));
  const why = (path: string): Refusal =>
    refusal(
      'missing',
      `--accept-disk names ${path}, which no pool shows`,
      'give the path as the plan prints it',
    );
  return merge(paths.filter(isUnknown).map((path) => problem(noHost, {}, why(path))));
}
