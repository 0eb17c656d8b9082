import type { Host } from '../host/host.js';
import { Lock } from '../host/lock.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { exitCodeOf, withoutSteps, type Work, worstExit } from '../model/plan.js';
import { byText } from '../model/text.js';
import type { ApplyResult } from '../model/outcome.js';
import { execute, type ExecuteOptions } from './execute.js';

export interface ReconcileOptions extends ExecuteOptions {
  /** How long to wait for another writer to finish. */
  readonly lockTimeoutMs?: number;
}

export const interrupted = (): Qq2Error => new Qq2Error(Exit.interrupted, 'interrupted; nothing was changed');

/** Takes the fleet's lock on every host, asks `decide` what to do, and does it. Every change goes this way. */
export async function reconcile(
  fleet: string,
  hosts: readonly Host[],
  decide: () => Promise<Work>,
  options: ReconcileOptions,
): Promise<ApplyResult> {
  const { signal, lockTimeoutMs: timeoutMs, onEvent } = options;
  const locks: Lock[] = [];
  try {
    // Always in one order, so that two writers cannot each hold what the other waits for.
    for (const host of hosts.toSorted((a, b) => byText(a.name, b.name))) {
      const onWait = (holder: string): void => onEvent?.({ type: 'lock-wait', host: host.name, holder });
      locks.push(await Lock.take(host, fleet, { timeoutMs, signal, onWait }));
    }
    const work = await decide();
    signal?.throwIfAborted();
    const outcomes = await execute(fleet, hosts, work.changes, options, () =>
      locks.forEach((lock) => lock.check()),
    );

    const codes = outcomes.map((outcome) => (outcome.status === 'failed' ? outcome.exitCode : Exit.ok));
    const unfinished = outcomes.some(({ status }) => status !== 'done');
    const failure = worstExit([...codes, exitCodeOf(work.problems), unfinished ? Exit.libvirt : Exit.ok]);
    return { plan: withoutSteps(work), outcomes, exitCode: signal?.aborted ? Exit.interrupted : failure };
  } catch (error) {
    throw signal?.aborted ? interrupted() : error;
  } finally {
    await Promise.all(locks.map((lock) => lock.release()));
  }
}
