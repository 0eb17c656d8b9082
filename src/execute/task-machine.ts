import { assign, fromPromise, setup } from 'xstate';
import { Busy, explain, isRetryable, Superseded } from '../host/failures.js';
import { messageOf } from '../model/errors.js';
import type { ApplyEvent, Outcome, Remark } from '../model/outcome.js';
import type { Step, Task } from '../model/steps.js';
import { listOf } from '../model/text.js';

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

/** The steps that leave a trace which matters to the user. */
const pastWords: Partial<Record<Step['op'], string>> = {
  clone: 'made',
  finish: 'made whole',
  replace: 'replaced',
  rm: 'removed',
  update: 'redefined',
  autostart: 'redefined',
  grow: 'given a larger disk',
  unsave: 'rid of its saved memory',
  start: 'started',
  stop: 'shut down',
  kill: 'powered off',
  suspend: 'paused',
  resume: 'resumed',
  save: 'saved',
};

/** A change that ends early is not undone, so the user has to learn what it has done. */
function doneSoFar({ steps }: Task, count: number): string | undefined {
  const done = steps.slice(0, count);
  const words = listOf([...new Set(done.flatMap(({ op }) => pastWords[op] ?? []))]);
  if (!done.some(deletesData)) return words || undefined;
  return words ? `${words}, with the loss of its data` : 'rid of its old disks';
}

const deletesData = (step: Step): boolean =>
  step.op === 'replace' ||
  step.op === 'rm' ||
  (step.op === 'sweep' && step.paths.length > 0) ||
  (step.op === 'update' && step.update.discard.length > 0);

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
  const done = doneSoFar(task, index);
  const partly = done === undefined ? {} : ({ partly: true } as const);
  if (error === undefined || (stopping && isAbort(error))) {
    const message = done ? `interrupted after it was ${done}` : 'interrupted';
    return { task, outcome: { change, status: 'skipped', message, ...partly } };
  }
  const { message: cause, exitCode } = explain(error);
  const message = done ? `${cause} (by then it was ${done})` : cause;
  return { task, error, outcome: { change, status: 'failed', step, message, exitCode, ...partly } };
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
