import type { Change, Task } from '../model/plan.js';
import type { Clone, Power } from '../model/state.js';
import { isUnfinished } from '../model/tag.js';
import { didYouMean, quote } from '../model/text.js';
import { identityOf, type Obstacle } from './draft.js';
import { isProtected } from './remove.js';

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

function obstacleTo(name: string, request: SnapshotRequest): Obstacle | undefined {
  const { verb, clone, protect, existing, gone } = request;
  const names = existing.map((one) => one.name);
  if (clone.tag.phase !== 'live' || isUnfinished(clone.tag) || !clone.persistent)
    return { kind: 'broken', message: 'is not as qq2 leaves a clone; run `qq2 apply` first' };
  if (verb === 'create' && names.includes(name))
    return {
      kind: 'conflict',
      message: `has a snapshot ${quote(name)} already; delete it, or use another name`,
    };
  if (verb !== 'create' && !names.includes(name)) {
    const hint = didYouMean(name, names) ?? '`qq2 snapshot list` shows those that it has';
    return { kind: 'missing', message: `has no snapshot ${quote(name)}; ${hint}` };
  }
  // libvirt would take the disks without the saved memory. Any write to them spoils a state file.
  if (clone.power === 'saved' && (verb === 'create' || (verb === 'delete' && clone.tag.stateFile))) {
    const message = 'is saved, and its disks belong with that saved memory; make it running or off first';
    return { kind: 'unsupported', message };
  }
  if (verb !== 'revert') return undefined;
  if (protect || clone.tag.protect) return isProtected;
  return gone === undefined
    ? undefined
    : { kind: 'broken', message: `cannot go back to ${quote(name)}: its disk ${gone} of that time is gone` };
}

export function planSnapshot(host: string, request: SnapshotRequest): Task | Obstacle {
  const { verb, name, clone } = request;
  if (name === undefined) return { kind: 'missing', message: 'has no current snapshot; name one' };
  const obstacle = obstacleTo(name, request);
  if (obstacle) return obstacle;
  const { tag } = clone;
  const change: Omit<Change, 'details'> = {
    ...identityOf(clone),
    id: `${host}/clone/${tag.template}:${tag.number}`,
    host,
    action: 'update',
    needs: [],
  };
  if (verb === 'create')
    return { ...change, details: [{ field: 'snapshot', after: name }], steps: [{ op: 'snapshot', name }] };
  if (verb === 'delete')
    return { ...change, details: [{ field: 'snapshot', before: name }], steps: [{ op: 'unsnapshot', name }] };
  const state = request.existing.find((one) => one.name === name)?.state;
  return {
    ...change,
    reason: state === clone.power ? undefined : `it is ${clone.power}, and will be ${state}`,
    details: [{ field: 'reverted', after: name }],
    loss: { bytes: 0 },
    steps: [{ op: 'revert', name, tag }],
  };
}
