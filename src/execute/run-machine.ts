import { type AnyActorRef, enqueueActions, setup } from 'xstate';
import type { ApplyEvent, Remark } from '../model/outcome.js';
import type { Step, Task } from '../model/steps.js';
import { Schedule, type Skipped } from './schedule.js';
import { taskMachine, type TaskOutput } from './task-machine.js';

interface RunInput {
  readonly tasks: readonly Task[];
  /** How many tasks may be under way on each host. */
  readonly parallel: number;
  readonly performerOf: (task: Task) => (step: Step) => Promise<Remark | void>;
  readonly report: (event: ApplyEvent, error?: unknown) => void;
}

interface RunContext extends RunInput {
  readonly schedule: Schedule;
}

type RunEvent =
  | { readonly type: 'stop' }
  | { readonly type: 'proven'; readonly task: Task }
  | { readonly type: 'host-lost'; readonly host: string }
  | { readonly type: `xstate.done.actor.${string}`; readonly actorId: string; readonly output: TaskOutput };

function reportSkipped({ report }: RunContext, skipped: readonly Skipped[]): void {
  for (const { task, message } of skipped)
    report({ type: 'outcome', change: task.id, status: 'skipped', message });
}

const base = setup({
  types: {} as { input: RunInput; context: RunContext; events: RunEvent },
  actors: { task: taskMachine },
});

const launch = base.enqueueActions(({ context: { schedule, performerOf, report }, enqueue }) => {
  for (const task of schedule.take()) {
    enqueue.spawnChild('task', { id: task.id, input: { task, perform: performerOf(task), report } });
  }
});

const settle = base.enqueueActions(({ context, event, enqueue }) => {
  if (!('output' in event)) return;
  const { task, outcome, error } = event.output;
  enqueue.stopChild(event.actorId);
  context.report({ type: 'outcome', ...outcome }, error);
  reportSkipped(context, context.schedule.settle(task, outcome.status === 'done'));
});

/** Runs a plan's tasks, each in a machine of its own. After `stop`, steps under way finish and no other starts. */
export const runMachine = base.createMachine({
  context: ({ input }) => ({ ...input, schedule: new Schedule(input.tasks, input.parallel) }),
  initial: 'running',
  states: {
    running: {
      entry: launch,
      on: {
        'xstate.done.actor.*': { actions: [settle, launch] },
        proven: {
          actions: [enqueueActions(({ context, event }) => context.schedule.prove(event.task)), launch],
        },
        'host-lost': {
          actions: ({ context, event }) =>
            reportSkipped(context, context.schedule.abandon('the connection was lost', event.host)),
        },
        stop: 'draining',
      },
      always: { guard: ({ context }) => context.schedule.idle, target: 'ended' },
    },
    draining: {
      entry: base.enqueueActions(({ context, self, enqueue }) => {
        reportSkipped(context, context.schedule.abandon('interrupted'));
        for (const child of Object.values(self.getSnapshot().children))
          enqueue.sendTo(child as AnyActorRef, { type: 'stop' });
      }),
      on: { 'xstate.done.actor.*': { actions: settle } },
      always: { guard: ({ context }) => context.schedule.idle, target: 'ended' },
    },
    ended: {
      type: 'final',
      // Only a faulty plan has a task left by now, and that must not pass for a success.
      entry: ({ context }) =>
        reportSkipped(
          context,
          context.schedule.abandon('it waits for a change that never comes, which is a bug in qq2'),
        ),
    },
  },
});
