// Giving a clone back. Once its claim is marked as ended, any apply or watch finishes what this does not.
import { lockName, writeClaim } from '../../host/domains/claims.js';
import { currentTag } from '../../host/domains/clone.js';
import { Lock } from '../../host/lock.js';
import { ended } from '../../model/claims.js';
import type { ApplyResult } from '../../model/outcome.js';
import { planOnHosts } from '../../plan/clones/commands.js';
import { planRelease, touchesNothingShared } from '../../plan/clones/release.js';
import { apply, type RunOptions } from '../apply.js';
import type { ConnectedFleet } from '../connect.js';
import { readInputs } from '../inputs.js';
import { noLocks } from '../locks.js';
import { findClaimed } from './look-up.js';

/** Another writer may be making the very base that the wiping needs. */
const defaultLockTimeoutMs = 600_000;

/** Ends a claim, and returns once its clone is wiped and as declared. Undefined if the claim was gone already. */
export async function release(
  connected: ConnectedFleet,
  id: string,
  run: RunOptions = {},
): Promise<ApplyResult | undefined> {
  const found = await findClaimed(connected, id);
  if (!found) return undefined;
  const { host, ref } = found;
  const waiting = { timeoutMs: Infinity, signal: run.signal };
  await Lock.around(host, lockName(ref), waiting, async () => {
    const { claim } = await currentTag(host, ref);
    if (claim?.id === id) await writeClaim(host, ref, ended(claim));
  });

  const inputs = await readInputs(connected.fleet);
  // Most wipes need the clone's lock alone, so callers wait neither for each other nor for an apply.
  let needsFleetLock = false;
  const alone = await apply(connected, {
    ...run,
    inputs,
    locks: noLocks,
    planner(request) {
      const plan = planRelease(request, id);
      needsFleetLock = !touchesNothingShared(request, plan);
      return needsFleetLock ? planOnHosts(request) : { ...plan, revealsMore: false };
    },
  });
  const { lockTimeoutMs = defaultLockTimeoutMs } = run;
  const result = needsFleetLock
    ? await apply(connected, {
        ...run,
        lockTimeoutMs,
        inputs,
        planner: (request) => planRelease(request, id),
      })
    : alone;
  // A watch may have been quicker, and still be at work.
  if (result.plan.changes.length === 0)
    await Lock.around(host, lockName(ref), waiting, () => Promise.resolve());
  return result;
}
