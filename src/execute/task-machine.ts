import { assign, fromPromise, setup } from 'xstate';
import { Busy, explain, isRetryable, Superseded } from '../host/failures.js';
import { messageOf } from '../model/errors.js';
import type { ApplyEvent, Outcome, Remark } from '../model/outcome.js';
import type { Step, Task } from '../model/steps.js';

interface TaskInput {
  readonly task: Task;
  readonly perform: (step: Step) => Promise<Remark | void>;
  readonly report: (event: ApplyEvent) => void;
}

interface TaskContext extends TaskInput {
  readonly began: number;
  readonly index: number;
  readonly retries: number;
  readonly remarks: readonly Remark[];
  readonly stopping: boolean;
  readonly error?: unknown;
}

export interface TaskOutput {
  readonly task: Task;
  readonly outcome: Outcome;
  readonly error?: unknown;
}

/** About half a minute in all, and an hour for a copy that the daemon is still making. */
const maxRetries = (error: unknown): number => (error instanceof Busy ? 366 : 8);
const backoffMs = (retries: number): number => Math.min(100 * 2 ** retries, 10_000);

/** An aborted signal throws its reason, which need not be an error. */
const isAbort = (error: unknown): boolean => !(error instanceof Error) || error.name === 'AbortError';

/** A change that ends early is not undone, so the user has to learn that it left a guest down. */
function downtimeOf({ steps }: Task, done: number): string | undefined {
  const last = steps.slice(0, done).findLast(({ op }) => op === 'start' || op === 'stop' || op === 'kill');
  if (!last || last.op === 'start') return undefined;
  return `after it was ${last.op === 'stop' ? 'shut down' : 'powered off'}`;
}

function outputOf({ task, index, began, remarks, error, stopping }: TaskContext): TaskOutput {
  const [change, step] = [task.id, task.steps[index]?.op];
  const ms = Math.round(performance.now() - began);
  if (error instanceof Superseded)
    return { task, error, outcome: { change, status: 'done', ms, remarks: [error.message], instead: true } };
  if (step === undefined) {
    const texts = remarks.map((remark) => (typeof remark === 'string' ? remark : remark.instead));
    const instead = remarks.some((remark) => typeof remark === 'object');
    return { task, outcome: { change, status: 'done', ms, remarks: texts, ...(instead && { instead }) } };
  }
  const down = downtimeOf(task, index);
  if (error === undefined || (stopping && isAbort(error))) {
    const message = down ? `interrupted ${down}` : 'interrupted';
    return { task, outcome: { change, status: 'skipped', message } };
  }
  const { message: cause, exitCode } = explain(error);
  const message = down ? `${down}: ${cause}` : cause;
  return { task, error, outcome: { change, status: 'failed', step, message, exitCode } };
}

/** Runs one task's steps in order, trying a step again for as long as its failure is retryable. */
export const taskMachine = setup({
  types: {} as { input: TaskInput; context: TaskContext; events: { type: 'stop' }; output: TaskOutput },
  actors: {
    step: fromPromise(({ input: { task, index, perform, report } }: { input: TaskContext }) => {
      const step = task.steps[index] as Step;
      report({ type: 'step', change: task.id, step: step.op });
      return perform(step);
    }),
  },
  delays: { backoff: ({ context }) => backoffMs(context.retries) },
}).createMachine({
  context: ({ input }) => ({
    ...input,
    began: performance.now(),
    index: 0,
    retries: 0,
    remarks: [],
    stopping: false,
  }),
  initial: 'choosing',
  on: { stop: { actions: assign({ stopping: true }) } },
  states: {
    choosing: {
      always: [
        {
          guard: ({ context }) => context.stopping || context.index === context.task.steps.length,
          target: 'ended',
        },
        { target: 'performing' },
      ],
    },
    performing: {
      invoke: {
        src: 'step',
        input: ({ context }) => context,
        onDone: {
          target: 'choosing',
          actions: assign(({ context: { index, remarks }, event: { output } }) => ({
            index: index + 1,
            retries: 0,
            remarks: output ? [...remarks, output] : remarks,
          })),
        },
        onError: [
          {
            guard: ({ context, event }) =>
              isRetryable(event.error) && context.retries < maxRetries(event.error) && !context.stopping,
            target: 'backingOff',
            actions: ({ context: { task, report, retries }, event }) => {
              report({
                type: 'retry',
                change: task.id,
                message: messageOf(event.error),
                delayMs: backoffMs(retries),
              });
            },
          },
          { target: 'ended', actions: assign({ error: ({ event }) => event.error }) },
        ],
      },
    },
    backingOff: {
      after: {
        backoff: { target: 'performing', actions: assign({ retries: ({ context }) => context.retries + 1 }) },
      },
      on: { stop: 'ended' },
    },
    ended: { type: 'final' },
  },
  output: ({ context }) => outputOf(context),
});
