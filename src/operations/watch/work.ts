// The changes that a watch has set going and that have not ended. Runs overlap, so that a slow change holds up
// only what depends on it.
import { EventEmitter, once } from 'node:events';
import { isWipe } from '../../model/plan.js';
import { isActive } from '../../model/power.js';
import type { Task } from '../../model/steps.js';
import { type About, cloneKey } from '../../plan/parts.js';
import { onlyStarts, setAside } from './triage.js';

interface Job {
  readonly task: Task;
  /** Equal for the tasks that were planned from the same files. */
  readonly edition: number;
  /** Until then it waits for its turn, or for the tasks that it needs. */
  begun: boolean;
}

/** A clone has one key on whichever host its task runs. */
const keyOf = (task: Task): string => (task.kind === 'clone' ? cloneKey(task) : task.id);

/** It changes or removes what any clone may be about to use. */
const isShared = (task: Task): boolean =>
  task.kind !== 'clone' && task.action !== 'create' && !onlyStarts(task);

const takesDown = (task: Task): boolean =>
  !!task.power?.restart || (task.action === 'replace' && !isWipe(task));

/** What was unfinished when a look at the hosts began. The look shows those things in some passing state. */
export class Unfinished {
  readonly size: number;
  private readonly keys: ReadonlySet<string>;

  constructor(private readonly jobs: readonly Job[]) {
    this.size = jobs.length;
    this.keys = new Set(jobs.map(({ task }) => keyOf(task)));
  }

  has(about: About): boolean {
    return this.keys.has(cloneKey(about));
  }

  /** The tasks that may begin beside it. The others are planned again once more of it has ended. */
  allowedBeside(tasks: readonly Task[], edition: number): Task[] {
    const { jobs, keys } = this;
    const rolling = new Set(jobs.flatMap(({ task }) => (takesDown(task) ? [task.template] : [])));
    const clearing = jobs.some((job) => isShared(job.task) && job.edition !== edition);
    const waits = (task: Task): boolean =>
      keys.has(keyOf(task)) ||
      (jobs.length > 0 && isShared(task)) ||
      (takesDown(task) && rolling.has(task.template)) ||
      (clearing && !onlyStarts(task));
    return setAside(tasks, waits)[1];
  }

  /** Whether a clone may be started as it is, since its own change has yet to begin, and expects it to run. */
  mayRevive(task: Task): boolean {
    const isInTheWay = ({ task: own, begun }: Job): boolean =>
      keyOf(own) === keyOf(task) && (begun || (!!own.power && !isActive(own.power.before ?? 'off')));
    return !this.jobs.some(isInTheWay);
  }
}

export class Work {
  private readonly jobs = new Map<Task, Job>();
  private readonly begun = new Set<Task>();
  private readonly changes = new EventEmitter().setMaxListeners(0);

  /** `parallel` bounds the changes on each host, but for those that only start a guest. */
  constructor(private readonly parallel: number) {}

  unfinished(): Unfinished {
    return new Unfinished([...this.jobs.values()]);
  }

  add(tasks: readonly Task[], edition: number): void {
    for (const task of tasks) this.jobs.set(task, { task, edition, begun: false });
  }

  /** Resolves once a task may begin. */
  async turnOf(task: Task): Promise<void> {
    while (!this.mayBegin(task)) await once(this.changes, 'end');
    this.begun.add(task);
    (this.jobs.get(task) as Job).begun = true;
  }

  end(task: Task): void {
    this.jobs.delete(task);
    if (this.begun.delete(task)) this.changes.emit('end');
  }

  private mayBegin(task: Task): boolean {
    const others = [...this.begun].filter(({ host }) => host === task.host);
    const hasRoom = onlyStarts(task) || others.filter((one) => !onlyStarts(one)).length < this.parallel;
    return hasRoom && !others.some((one) => one.id === task.id);
  }
}
