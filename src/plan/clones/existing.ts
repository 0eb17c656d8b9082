// The fleet's clones on a host, each with the tag that it is to have.
import { groupBy, remembered } from '../../model/collections.js';
import type { Detail } from '../../model/plan.js';
import { secretUuid } from '../../model/resources.js';
import { type Clone, clonesOf } from '../../model/state.js';
import { folderOf, overlaysOf, type OwnedVolume } from '../../model/tag.js';
import { type HostFacts, isAccepted, templatesByName } from '../facts.js';
import { cloneKey } from '../parts.js';
import { isIn } from '../storage/files.js';
import { sourceOf } from '../storage/sources.js';
import { withAccepted } from './accept.js';
import { namedAfterClones } from './candidates.js';

export type ExistingClone = Clone & {
  /** The disks that the user accepts in this plan. */
  readonly accepted?: readonly Detail[];
};

/** Declared disks that the tag lacks: the user hands them over, or a revert has brought back an older tag. */
function forgottenDisks(facts: HostFacts, { tag, snapshots }: Clone): OwnedVolume[] {
  if ((!snapshots && !facts.options?.acceptDisk) || facts.options?.destroy) return [];
  const { disks: declared, encrypt } =
    templatesByName(facts.fleet).get(tag.template)?.clones[tag.number - 1]?.settings ?? {};
  const lacks = (slot: string): boolean =>
    !!declared?.has(slot) && !tag.volumes.some((one) => one.role === 'data' && one.slot === slot);
  return (namedAfterClones(facts).get(cloneKey(tag)) ?? [])
    .filter(
      ({ role, slot, file, isSnapshot }) =>
        role === 'data' && lacks(slot) && !isSnapshot && file?.format === 'qcow2',
    )
    .filter(({ path }) => isIn(path, folderOf(tag)) && (snapshots || isAccepted(facts, path)))
    .map(({ role, slot, path, file }) => {
      const secret =
        file?.encrypted && (encrypt ? secretUuid(tag.fleet, encrypt) : overlaysOf(tag)[0]?.secret);
      return { role, slot, path, secret, pending: false };
    });
}

function amended(facts: HostFacts, clone: Clone): ExistingClone {
  const { tag } = clone;
  const of = templatesByName(facts.fleet).get(tag.template);
  const forgotten = forgottenDisks(facts, clone);
  const { volumes, details } = withAccepted(facts, tag.volumes, of && sourceOf(facts, of));
  if (forgotten.length + details.length === 0) return clone;
  return {
    ...clone,
    staleTag: true,
    accepted: details,
    tag: { ...tag, volumes: [...volumes, ...forgotten] },
  };
}

/** By `cloneKey`. Two domains have one key only if somebody copied a tag. */
export const clonesOn = remembered((facts: HostFacts) =>
  groupBy(
    clonesOf(facts.state, facts.fleet.name).map((clone) => amended(facts, clone)),
    ({ tag }) => cloneKey(tag),
  ),
);
