import type { ApplyEvent, ApplyResult } from '../model/outcome.js';
import { reconcile } from '../apply/reconcile.js';
import type { Host } from '../host/host.js';
import type { Problem, Work } from '../model/plan.js';
import { interruptible, showCauses } from './process.js';
import { remarkLines } from './render/describe.js';
import { type Progress, showProgress, tellFailures } from './render/progress.js';
import { tell } from './terminal.js';

export interface Applying {
  /** The name that begins each failure's line. Without it nothing at all is said. */
  readonly program?: string;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
  readonly json?: boolean;
  readonly parallel?: number;
  readonly lockTimeout?: number;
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

/** Runs what `decide` returns as a person at a terminal expects: with progress, Ctrl-C, and failures last. */
export function applyAndShow(
  fleet: string,
  hosts: readonly Host[],
  decide: (signal: AbortSignal, round: number) => Promise<Work>,
  { program, quiet, verbose = false, json, parallel, lockTimeout }: Applying,
): Promise<ApplyResult> {
  return interruptible(async (signal) => {
    let progress: Progress | undefined;
    const decideAndDraw = async (round: number): Promise<Work> => {
      progress?.end();
      const work = await decide(signal, round);
      if (program && !quiet && !json && work.changes.length > 0)
        progress = await showProgress(work.changes, verbose);
      return work;
    };
    const onEvent = (event: ApplyEvent, error?: unknown): void => {
      progress?.onEvent(event);
      if (error && verbose) showCauses(error);
      if (!program || quiet) return;
      if (json) tell(JSON.stringify(event));
      else if (event.type === 'lock-wait') tell(`Waiting for the lock, which ${event.holder} holds.`);
    };
    signal.addEventListener('abort', () =>
      progress?.say('Stopping after the steps under way. Ctrl-C again quits now, which is safe too.'),
    );

    const options = { signal, onEvent, parallel, lockTimeoutMs: lockTimeout };
    const result = await reconcile(fleet, hosts, decideAndDraw, options).finally(() => progress?.end());
    if (program) {
      tellProblems(program, result.plan.problems);
      tellFailures(program, result.plan.changes, result.outcomes);
    }
    return result;
  });
}
