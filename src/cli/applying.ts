import { isHeld } from '../model/claims.js';
import { groupBy } from '../model/collections.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Plan, Problem } from '../model/plan.js';
import { listOf, plural } from '../model/text.js';
import type { RunOptions } from '../operations/apply.js';
import { interruptible, showCauses } from './process.js';
import { remarkLines } from './render/describe.js';
import { type Progress, showProgress, tellFailures } from './render/progress.js';
import { ask, assertCanAsk, tell } from './terminal.js';

/** How a run is shown. */
export interface Manner {
  /** The name that begins each failure's line. */
  readonly program?: string;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly parallel?: number;
  readonly lockTimeout?: number;
  /** Asks whether to make a plan's changes, and throws if not. */
  readonly confirm?: (plan: Plan, signal: AbortSignal, round: number) => Promise<void> | void;
}

export function tellProblems(program: string, problems: readonly Problem[]): void {
  // A host that did not answer was named when it did not.
  const lines = remarkLines(
    problems.filter(({ kind, template }) => kind !== 'unreachable' || template),
    '!',
  );
  for (const { who, what } of lines.slice(0, 5)) tell(`${program}: ${who && `${who}: `}${what}`);
  if (lines.length > 5) tell(`${program}: and ${lines.length - 5} more that cannot be done`);
}

/** Runs an operation as a person at a terminal expects: with progress, Ctrl-C, and failures last. */
export function showing<T>(manner: Manner, operation: (run: RunOptions) => Promise<T>): Promise<T> {
  const { program = 'qq2', quiet, verbose = false, json, parallel, lockTimeout } = manner;
  return interruptible((signal) => {
    let progress: Progress | undefined;
    signal.addEventListener('abort', () =>
      progress?.say('Stopping after the steps under way. Ctrl-C again quits now, and loses no data.'),
    );
    return operation({
      signal,
      parallel,
      lockTimeoutMs: lockTimeout,
      async confirm(plan, round) {
        await manner.confirm?.(plan, signal, round);
        if (!quiet && !json) progress = await showProgress(plan.changes, verbose);
      },
      onEvent(event, error) {
        progress?.onEvent(event);
        if (error && verbose) showCauses(error);
        if (quiet) return;
        if (json) tell(JSON.stringify(event));
        else if (event.type === 'lock-wait') tell(`Waiting for the lock, which ${event.holder} holds.`);
      },
      onResult({ plan, outcomes }) {
        tellProblems(program, plan.problems);
        tellFailures(program, plan.changes, outcomes);
      },
    }).finally(() => progress?.end());
  });
}

/** Asks, and throws unless the user agrees. What loses data takes a whole "yes". */
export async function agreeOrStop(
  question: string,
  strict: boolean,
  signal: AbortSignal,
  round = 1,
): Promise<void> {
  assertCanAsk();
  const answer = await ask(question, signal);
  if (answer === undefined) tell('');
  if (!(strict ? /^yes$/i : /^y(es)?$/i).test(answer ?? ''))
    throw new Qq2Error(Exit.refused, `not confirmed; nothing ${round > 1 ? 'more ' : ''}was changed`);
}

export function confirmPlan({ changes }: Plan, signal: AbortSignal, round: number): Promise<void> {
  const losing = [
    ...groupBy(
      changes.filter(({ loss }) => loss),
      ({ kind }) => (kind === 'clone' ? kind : 'orphan'),
    ),
  ];
  const whose = listOf(losing.map(([kind, { length }]) => plural(length, kind)));
  const claimed = changes.filter(({ claim }) => isHeld(claim)).length;
  const breaks = claimed > 0 ? `, and breaks ${plural(claimed, 'claim')}` : '';
  const question =
    losing.length > 0
      ? `This deletes data of ${whose} for good${breaks}. Type "yes" to apply: `
      : 'Apply? [y/N] ';
  return agreeOrStop(`\n${question}`, losing.length > 0, signal, round);
}
