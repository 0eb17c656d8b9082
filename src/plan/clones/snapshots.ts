import type { Fleet } from '../../model/fleet.js';
import type { Power } from '../../model/power.js';
import type { Clone } from '../../model/state.js';
import { isUnfinished } from '../../model/tag.js';
import { didYouMean, quote } from '../../model/text.js';
import { type OnHost, type PlanPart, task } from '../parts.js';
import { problem, type Refusal, refusal } from '../refusal.js';
import { claimFields, type CloneChange, isProtected, updateOf } from './change.js';

export type SnapshotVerb = 'create' | 'revert' | 'delete';

interface SnapshotRequest {
  readonly verb: SnapshotVerb;
  /** Absent for a revert when the clone has no current snapshot. */
  readonly name?: string;
  readonly clone: Clone;
  readonly protect: boolean;
  readonly existing: readonly { readonly name: string; readonly state: Power }[];
  /** A file that the snapshot needs, and that no longer holds it. */
  readonly gone?: string;
}

function refusalOf(name: string, request: SnapshotRequest): Refusal | undefined {
  const { verb, clone, protect, existing, gone } = request;
  const names = existing.map((one) => one.name);
  if (clone.tag.phase !== 'live' || isUnfinished(clone.tag) || !clone.persistent)
    return refusal('broken', 'is not as qq2 leaves a clone', 'run `qq2 apply` first');
  if (verb === 'create' && clone.tag.fork)
    return refusal('unsupported', "is a fork that still has its parent's identity", 'make it running first');
  if (verb === 'create' && names.includes(name))
    return refusal('conflict', `has a snapshot ${quote(name)} already`, 'delete it, or use another name');
  if (verb !== 'create' && !names.includes(name)) {
    const fix = didYouMean(name, names) ?? '`qq2 snapshot list` shows those that it has';
    return refusal('missing', `has no snapshot ${quote(name)}`, fix);
  }
  // libvirt would take the disks without the saved memory. Any write to them spoils a state file.
  if (clone.power === 'saved' && (verb === 'create' || (verb === 'delete' && clone.tag.stateFile)))
    return refusal(
      'unsupported',
      'is saved, and its disks belong with that saved memory',
      'make it running or off first',
    );
  if (verb !== 'revert') return undefined;
  if (protect || clone.tag.protect) return isProtected;
  if (gone === undefined) return undefined;
  return refusal(
    'broken',
    `cannot go back to ${quote(name)}: its disk ${gone} of that time is gone`,
    'choose another snapshot',
  );
}

export function planSnapshot(fleet: Fleet, on: OnHost, request: SnapshotRequest): PlanPart {
  const { verb, name, clone, existing } = request;
  const { tag, power } = clone;
  if (name === undefined) return problem(on, tag, refusal('missing', 'has no current snapshot', 'name one'));
  const why = refusalOf(name, request);
  if (why) return problem(on, tag, why);
  const state = existing.find((one) => one.name === name)?.state;
  const changes: Record<SnapshotVerb, CloneChange> = {
    create: updateOf(clone, [{ field: 'snapshot', after: name }], [{ op: 'snapshot', name }]),
    delete: updateOf(clone, [{ field: 'snapshot', before: name }], [{ op: 'unsnapshot', name }]),
    revert: {
      ...updateOf(clone, [{ field: 'reverted', after: name }], [{ op: 'revert', name, tag }]),
      reason: state === power ? undefined : `it is ${power}, and will be ${state}`,
      loss: { bytes: 0 },
    },
  };
  const claims = verb === 'revert' ? claimFields(fleet, clone, changes.revert) : {};
  return task(on, { kind: 'clone', template: tag.template, number: tag.number, ...changes[verb], ...claims });
}
