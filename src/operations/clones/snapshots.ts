import { goneFrom, snapshotsOf } from '../../host/domains/snapshots.js';
import type { Fleet } from '../../model/fleet.js';
import type { CloneId } from '../../model/names.js';
import type { ApplyResult } from '../../model/outcome.js';
import { assemble } from '../../plan/assemble.js';
import { planSnapshot, type SnapshotVerb } from '../../plan/clones/snapshots.js';
import { merge, type PlanPart } from '../../plan/parts.js';
import type { RunOptions } from '../apply.js';
import { applyCommand } from '../command.js';
import type { ConnectedFleet } from '../connect.js';
import { clonesIn, clonesOfTarget, findClones, type FoundClone } from './find.js';

export type { SnapshotVerb };

async function planFor(
  fleet: Fleet,
  clone: FoundClone,
  verb: SnapshotVerb,
  given?: string,
): Promise<PlanPart> {
  const { connection, ref, settings } = clone;
  const existing = await snapshotsOf(connection, ref);
  const snapshot = existing.find(({ name, current }) => (given === undefined ? current : name === given));
  const gone = verb === 'revert' && snapshot ? await goneFrom(connection, snapshot) : undefined;
  const [name, protect] = [given ?? snapshot?.name, settings?.protect ?? false];
  return planSnapshot(fleet, { host: connection }, { verb, name, clone, protect, existing, gone });
}

/** Makes, reverts to or deletes a snapshot of each clone. Without a name, a revert is to the current one. */
export function changeSnapshots(
  connected: ConnectedFleet,
  { verb, target, name }: { readonly verb: SnapshotVerb; readonly target: string; readonly name?: string },
  run: RunOptions,
): Promise<ApplyResult> {
  return applyCommand(connected, { ...run, inputs: new Map() }, async ({ fleet, state }) => {
    const clones = clonesOfTarget(clonesIn(connected, state.hosts), target);
    const parts = await Promise.all(clones.map((clone) => planFor(connected.fleet, clone, verb, name)));
    return assemble(fleet, state.hosts, merge(parts), { target: [target] });
  });
}

type ListedSnapshot = CloneId & { readonly host: string } & Omit<
    Awaited<ReturnType<typeof snapshotsOf>>[number],
    'tag'
  >;

export async function listSnapshots(connected: ConnectedFleet, target?: string): Promise<ListedSnapshot[]> {
  const of = async ({ connection, ref, template, number, host }: FoundClone): Promise<ListedSnapshot[]> =>
    (await snapshotsOf(connection, ref)).map(({ tag, ...snapshot }) => ({
      template,
      number,
      host,
      ...snapshot,
    }));
  return (await Promise.all((await findClones(connected, target)).map(of))).flat();
}
