// Finishing a move that was cut off. The copy that arrives never runs until its tag says `live`, so up to
// that write the old copy is the good one, and after it the new.
import type { Task } from '../model/plan.js';
import type { Clone } from '../model/state.js';
import type { Step } from '../model/steps.js';
import { pathsOf, type Tag } from '../model/tag.js';
import { listOf } from '../model/text.js';
import { addTask, identityOf, refuse } from './draft.js';
import type { Pass } from './pass.js';
import { bytesIn } from './remove.js';

export interface Copy {
  readonly pass: Pass;
  readonly clone: Clone;
}

const reason = 'its move was cut off';
const isIn = ({ clone }: Copy, ...phases: Tag['phase'][]): boolean => phases.includes(clone.tag.phase);

function add({ pass, clone }: Copy, step: Step, more: Partial<Task> = {}): string {
  const details = [{ field: 'copy', after: step.op === 'stay' ? 'kept' : 'discarded' }];
  const task = addTask(pass, {
    ...identityOf(clone),
    action: 'move',
    reason,
    details,
    needs: [],
    steps: [step],
    ...more,
  });
  pass.unsettled.add(task);
  return task;
}

function undecided({ pass, clone }: Copy, hosts: readonly string[]): void {
  const message = `${reason}, and only ${listOf(hosts, 'or')} can tell which copy is the good one; bring that host back, in the file too`;
  refuse(pass, clone.tag, { kind: 'unreachable', message });
  pass.unsettled.add(clone.uuid);
}

/** Plans the end of the move that these copies of one clone are in, and says whether they are in one. */
export function planCutMove(all: readonly Copy[], unreachable: readonly string[]): boolean {
  const doubled = ({ clone }: Copy): Copy[] => all.filter((other) => other.clone.uuid === clone.uuid);
  const witness = all.find(
    (copy) => isIn(copy, 'leaving', 'arriving') || (isIn(copy, 'removing') && doubled(copy)[1]),
  );
  if (!witness) return false;
  const copies = doubled(witness);
  const on = (host?: string): Copy | undefined => copies.find(({ pass }) => pass.host.name === host);
  // A clone may have moved on from the host that it left for, before the first was told.
  const overtaken = ({ clone }: Copy): boolean => on(clone.tag.movingTo)?.clone.tag.phase === 'leaving';
  const good =
    copies.find((copy) => isIn(copy, 'live', 'replacing')) ??
    copies.find((copy) => isIn(copy, 'leaving') && !overtaken(copy));
  const others = copies.filter((copy) => copy !== good && !isIn(copy, 'live', 'replacing'));
  const discard = (needs: string[]): string[] =>
    others.map((copy) => add(copy, { op: 'abandon' }, { needs }));

  if (!good) {
    for (const copy of others) {
      const loss = { bytes: bytesIn(copy.pass, pathsOf(copy.clone.tag)) };
      if (unreachable.length > 0) undecided(copy, unreachable);
      else add(copy, { op: 'abandon' }, { action: 'remove', details: [], loss });
    }
  } else if (isIn(good, 'leaving')) {
    const { movingTo = '', movingAs: power } = good.clone.tag;
    const declared = good.pass.fleet.hosts.some(({ name }) => name === movingTo);
    const unknown = on(movingTo)
      ? []
      : declared && !unreachable.includes(movingTo)
        ? unreachable
        : [movingTo];
    if (unknown.length > 0) undecided(good, unknown);
    else add(good, { op: 'stay', power }, { needs: discard([]) });
  } else {
    // The old copy's tag is the record of the state that the new one is owed.
    const left = others.find(({ clone }) => clone.tag.movingTo === good.pass.host.name);
    discard(left && isIn(good, 'live') ? [add(good, { op: 'stay', power: left.clone.tag.movingAs })] : []);
    good.pass.unsettled.add(good.clone.uuid);
  }
  return true;
}
