import type { Host } from '../host/host.js';
import { Lock } from '../host/lock.js';
import { ConnectionLost } from '../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { exitCodeOf, withoutSteps, type Work, worstExit } from '../model/plan.js';
import { byText } from '../model/text.js';
import type { ApplyResult, Outcome } from '../model/outcome.js';
import { execute, type ExecuteOptions } from './execute.js';

interface ReconcileOptions extends ExecuteOptions {
  /** How long to wait for another writer to finish. */
  readonly lockTimeoutMs?: number;
}

const maxRounds = 4;

/** A later round's problems take the place of an earlier one's, which it has seen again. */
function withRound(earlier: ApplyResult | undefined, work: Work, outcomes: readonly Outcome[]): ApplyResult {
  const codes = outcomes.map((outcome) => (outcome.status === 'failed' ? outcome.exitCode : Exit.ok));
  const unfinished = outcomes.some(({ status }) => status !== 'done');
  const plan = withoutSteps(work);
  return {
    plan: { ...plan, changes: [...(earlier?.plan.changes ?? []), ...plan.changes] },
    outcomes: [...(earlier?.outcomes ?? []), ...outcomes],
    exitCode: worstExit([...codes, exitCodeOf(work.problems), unfinished ? Exit.libvirt : Exit.ok]),
  };
}

/**
 * Takes the fleet's lock on every host, asks `decide` what to do, and does it. Every change goes this way.
 * It asks again when the work says that more can be seen once it is done.
 */
export async function reconcile(
  fleet: string,
  hosts: readonly Host[],
  decide: (round: number) => Promise<Work>,
  options: ReconcileOptions,
): Promise<ApplyResult> {
  const { signal, lockTimeoutMs: timeoutMs, onEvent } = options;
  const locks: Lock[] = [];
  let result: ApplyResult | undefined;
  try {
    // Always in one order, so that two writers cannot each hold what the other waits for.
    for (const host of hosts.toSorted((a, b) => byText(a.name, b.name))) {
      const onWait = (holder: string): void => onEvent?.({ type: 'lock-wait', host: host.name, holder });
      try {
        locks.push(await Lock.take(host, fleet, { timeoutMs, signal, onWait }));
      } catch (error) {
        // Nothing can be done on a lost connection, so the others are served without its lock.
        if (!(error instanceof ConnectionLost) || hosts.length === 1) throw error;
      }
    }

    for (let round = 1; ; round++) {
      const work = await decide(round);
      signal?.throwIfAborted();
      const outcomes = await execute(fleet, hosts, work.changes, options, () =>
        locks.forEach((lock) => lock.check()),
      );
      result = withRound(result, work, outcomes);
      if (signal?.aborted) return { ...result, exitCode: Exit.interrupted };
      if (
        !work.again ||
        round === maxRounds ||
        outcomes.length === 0 ||
        outcomes.some(({ status }) => status !== 'done')
      )
        return result;
    }
  } catch (error) {
    throw signal?.aborted
      ? new Qq2Error(Exit.interrupted, `interrupted; nothing ${result ? 'more ' : ''}was changed`)
      : error;
  } finally {
    await Promise.all(locks.map((lock) => lock.release()));
  }
}
