import { randomUUID } from 'node:crypto';
import { createActor, toPromise } from 'xstate';
import { Superseded } from '../host/failures.js';
import type { Host } from '../host/host.js';
import { runStep } from '../host/steps.js';
import type { Transfers } from '../host/storage/bases.js';
import { settleCopies } from '../host/storage/blank-disks.js';
import type { ApplyEvent, Outcome, Remark } from '../model/outcome.js';
import type { Step, Task } from '../model/steps.js';
import { CloneGuard } from './guard.js';
import { runMachine } from './run-machine.js';

export interface ExecuteOptions {
  /** How many changes may be under way on each host. */
  readonly parallel?: number;
  /** Once it is aborted, steps under way finish and no other starts. */
  readonly signal?: AbortSignal;
  /** `error` is what lies behind a failed outcome. */
  readonly onEvent?: (event: ApplyEvent, error?: unknown) => void;
}

interface Services {
  /** May close a host, to stop the work on it. */
  readonly beforeStep: () => void;
  /** Awaited before a task's first step. */
  readonly turnOf?: (task: Task) => Promise<void>;
  readonly images: (options: {
    signal?: AbortSignal;
    onProgress: Transfers['progress'];
  }) => Transfers['withImage'];
}

interface Executed {
  readonly outcomes: readonly Outcome[];
  /** The tasks that were left undone, because a claim or a release came between the plan and them. */
  readonly superseded: ReadonlySet<string>;
}

export const defaultParallel = 16;
const progressEveryMs = 100;

/** Runs tasks on hosts whose lock the caller holds. Each task gets one outcome. */
export async function execute(
  fleet: string,
  hosts: readonly Host[],
  tasks: readonly Task[],
  { parallel = defaultParallel, signal, onEvent }: ExecuteOptions,
  services: Services,
): Promise<Executed> {
  signal?.throwIfAborted();
  const outcomes: Outcome[] = [];
  const superseded = new Set<string>();
  const needed = new Set(tasks.flatMap(({ needs }) => needs));
  const guards = new Map<string, CloneGuard>();
  const leaving: (Promise<void> | undefined)[] = [];
  const report = (event: ApplyEvent, error?: unknown): void => {
    if (event.type === 'outcome') {
      const { type, ...outcome } = event;
      outcomes.push(outcome);
      leaving.push(guards.get(event.change)?.leave());
      if (error instanceof Superseded) superseded.add(event.change);
    }
    onEvent?.(event, error instanceof Superseded ? undefined : error);
  };

  const peer = (name: string): Host => hosts.find((host) => host.name === name) as Host;
  const performerOf = (task: Task): ((step: Step) => Promise<Remark | void>) => {
    const host = peer(task.host);
    // Chosen before the first step, so that a step that is tried again makes the same domain.
    const { name, template = '', number = 0, uuid = randomUUID() } = task;
    const clone = { name, uuid, id: -1, fleet, template, number };
    let reportedAt = 0;
    const progress: Transfers['progress'] = (done, total, stage) => {
      if (done < total && performance.now() - reportedAt < progressEveryMs) return;
      reportedAt = performance.now();
      report({ type: 'progress', change: task.id, done, total, ...(stage && { stage }) });
    };
    const withImage = services.images({ signal, onProgress: progress });
    const others = task.steps.flatMap((step) => (step.op === 'move' ? peer(step.to) : []));
    if (task.standing)
      guards.set(task.id, new CloneGuard(task, clone, [host, ...others], needed.has(task.id)));
    let turn: Promise<void> | undefined;
    return async (step) => {
      await (turn ??= services.turnOf?.(task).then(() => signal?.throwIfAborted()));
      await guards.get(task.id)?.beforeStep(signal);
      services.beforeStep();
      if (step.op === 'wait') queueMicrotask(() => run.send({ type: 'proven', task }));
      return runStep(step, { host, peer, clone, progress, withImage, signal });
    };
  };

  for (const host of hosts) host.forget();
  const run = createActor(runMachine, {
    input: { tasks, parallel, performerOf, report },
  });
  const stop = (): void => run.send({ type: 'stop' });
  const leave = hosts.map((host) => host.onLost(() => run.send({ type: 'host-lost', host: host.name })));
  signal?.addEventListener('abort', stop);
  try {
    await toPromise(run.start());
    // A host that is gone has its pools read again by the next apply.
    await Promise.allSettled([...leaving, ...hosts.map(settleCopies)]);
  } finally {
    signal?.removeEventListener('abort', stop);
    for (const one of leave) one();
  }
  return { outcomes, superseded };
}
