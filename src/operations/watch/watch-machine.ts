import { assign, createActor, fromPromise, setup, toPromise } from 'xstate';
import type { Trigger } from './events.js';
import { Watcher, type WatchOptions } from './watcher.js';

interface WatchInput {
  readonly run: (triggers: readonly Trigger[]) => Promise<number | undefined>;
  readonly intervalMs: number;
}

interface WatchContext extends WatchInput {
  /** What has called for a run since the last one began. However many, they make one run. */
  readonly queued: readonly Trigger[];
  readonly current: readonly Trigger[];
  readonly retryMs?: number;
  readonly stopping: boolean;
  readonly error?: unknown;
}

const queue =
  (why: Trigger) =>
  ({ context }: { context: WatchContext }) => [...new Set([...context.queued, why])];

const watchMachine = setup({
  types: {} as {
    input: WatchInput;
    context: WatchContext;
    events: { type: 'trigger'; why: Trigger } | { type: 'stop' };
    output: { error?: unknown };
  },
  actors: { run: fromPromise(({ input }: { input: WatchContext }) => input.run(input.current)) },
  actions: {
    note: assign({
      queued: (state) =>
        state.event.type === 'trigger' ? queue(state.event.why)(state) : state.context.queued,
    }),
  },
  delays: {
    interval: ({ context }) => context.intervalMs,
    retry: ({ context }) => context.retryMs ?? context.intervalMs,
  },
}).createMachine({
  context: ({ input }) => ({ ...input, queued: ['start'], current: [], stopping: false }),
  initial: 'running',
  on: { trigger: { actions: 'note' }, stop: '.stopped' },
  states: {
    running: {
      id: 'running',
      entry: assign(({ context }) => ({ current: context.queued, queued: [] })),
      invoke: {
        src: 'run',
        input: ({ context }) => context,
        onDone: { target: 'idle', actions: assign({ retryMs: ({ event }) => event.output }) },
        onError: { target: 'stopped', actions: assign({ error: ({ event }) => event.error }) },
      },
      on: { stop: { actions: assign({ stopping: true }) } },
    },
    idle: {
      always: [
        { guard: ({ context }) => context.stopping, target: 'stopped' },
        { guard: ({ context }) => context.queued.length > 0, target: 'settling' },
      ],
      after: {
        interval: { target: 'running', actions: assign({ queued: queue('interval') }) },
        retry: {
          guard: ({ context }) => context.retryMs !== undefined,
          target: 'running',
          actions: assign({ queued: queue('retry') }),
        },
      },
    },
    // A checkout or a save is a burst of changes. The run waits for its end, but not for ever.
    settling: {
      initial: 'listening',
      states: {
        listening: {
          on: { trigger: { target: 'listening', reenter: true, actions: 'note' } },
          after: { 150: '#running' },
        },
      },
      after: { 1000: 'running' },
    },
    stopped: { type: 'final' },
  },
  output: ({ context }) => ({ error: context.error }),
});

/** Keeps the hosts matching the fleet file until `signal` is aborted. */
export async function watchFleet(options: WatchOptions): Promise<void> {
  const { signal, intervalMs, log } = options;
  const watcher = new Watcher(
    options,
    (why) => actor.getSnapshot().status === 'active' && actor.send({ type: 'trigger', why }),
  );
  const actor = createActor(watchMachine, {
    input: { run: (triggers) => watcher.run(triggers), intervalMs },
  });
  signal.addEventListener('abort', () => {
    log({ type: 'stopping' });
    actor.send({ type: 'stop' });
  });
  const { error } = await toPromise(actor.start());
  await watcher.close();
  if (error) throw error as Error;
}
