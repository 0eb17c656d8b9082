// Commands such as `qq2clone clone` and `qq2 image commit` go through `apply` with a planner of their own.
import { Exit, Qq2Error } from '../model/errors.js';
import type { ApplyResult } from '../model/outcome.js';
import { assemble, type ExecutablePlan } from '../plan/assemble.js';
import { planOnHosts } from '../plan/clones/commands.js';
import type { PlanRequest } from '../plan/facts.js';
import type { PlanPart } from '../plan/parts.js';
import { apply, type ApplyOptions, type Planner, type RunOptions } from './apply.js';
import type { ConnectedFleet } from './connect.js';

/** Ends a command some of whose changes failed or were refused. `onResult` has been told which. */
export class NotAllDone extends Qq2Error {}

export function assertDone(result: ApplyResult): ApplyResult {
  if (result.exitCode === Exit.ok) return result;
  throw new NotAllDone(result.exitCode, 'not all of it was done; standard error says why');
}

/** Unlike a fleet, a command must not be planned twice: `clone 2` would make four. So pools go ahead alone. */
function onceOnly(plan: ExecutablePlan): ExecutablePlan {
  const pools = plan.revealsMore ? plan.changes.filter(({ kind }) => kind === 'pool') : [];
  return pools.length > 0 ? { ...plan, changes: pools, problems: [] } : { ...plan, revealsMore: false };
}

export function applyCommand(
  connected: ConnectedFleet,
  run: ApplyOptions,
  planner: Planner,
): Promise<ApplyResult> {
  return apply(connected, {
    ...run,
    planner: async (request, round) => onceOnly(await planner(request, round)),
  });
}

/** Does something with the hosts' state in hand while no other writer can change it. */
export async function underLock(
  connected: ConnectedFleet,
  run: RunOptions,
  work: (request: PlanRequest) => Promise<void>,
): Promise<void> {
  await applyCommand(connected, run, (request) => work(request).then(() => planOnHosts(request)));
}

/** Pools take one round and copies another. Any more mean that something writes to the disks. */
const maxCopyRounds = 5;

/**
 * Makes the copies that `copies` plans, and once they are whole does what `finish` plans, all under one hold
 * of the lock. Each round starts from the host, so a killed run is simply run again.
 */
export async function withKeptCopies<T extends { readonly part: PlanPart }>(
  connected: ConnectedFleet,
  run: ApplyOptions,
  copies: (request: PlanRequest) => T,
  finish: (copies: T, request: PlanRequest) => ExecutablePlan | Promise<ExecutablePlan>,
): Promise<void> {
  const planner: Planner = async (request, round) => {
    const kept = copies(request);
    if (!kept.part.tasks?.length) return onceOnly(await finish(kept, request));
    if (round >= maxCopyRounds)
      throw new Qq2Error(Exit.source, 'the disks keep changing; stop what writes to them');
    return assemble(request.fleet, request.state.hosts, { ...kept.part, revealsMore: true });
  };
  assertDone(await apply(connected, { ...run, thorough: true, planner }));
}
