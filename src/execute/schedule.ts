import { cached } from '../model/collections.js';
import type { Task } from '../model/steps.js';

/** A slow-start group that fails this often before its first success has a bad template, not a bad clone. */
const hopeless = 3;

/** Tasks that are ready to start, and how many of them may be under way. */
interface Line {
  readonly host: string;
  readonly tasks: Task[];
  next: number;
  /** Started and not yet shown to work. */
  readonly unproven: Set<Task>;
  /** Grows by one with each success, and so doubles with each round: 1, 2, 4, … */
  window: number;
  failures: number;
}

export interface Skipped {
  readonly task: Task;
  readonly message: string;
}

/** Decides which tasks may start: those whose needs are met, within each host's and group's bound. */
export class Schedule {
  private readonly lines = new Map<string | object, Line>();
  private readonly unmet = new Map<Task, number>();
  private readonly waitingOn = new Map<string, Task[]>();
  private readonly busy = new Map<string, number>();
  private readonly unstarted: Set<Task>;
  private running = 0;

  constructor(
    tasks: readonly Task[],
    private readonly parallel: number,
  ) {
    this.unstarted = new Set(tasks);
    for (const task of tasks) {
      this.unmet.set(task, task.needs.length);
      for (const id of task.needs) cached(this.waitingOn, id, () => []).push(task);
      if (task.needs.length === 0) this.lineOf(task).tasks.push(task);
    }
  }

  get idle(): boolean {
    return this.running === 0;
  }

  /** The tasks to start now. */
  take(): Task[] {
    const taken: Task[] = [];
    for (const line of this.lines.values()) {
      const busy = (): number => this.busy.get(line.host) ?? 0;
      for (
        let task;
        busy() < this.parallel && line.unproven.size < line.window && (task = line.tasks[line.next]);
      ) {
        line.next++;
        if (!this.unstarted.delete(task)) continue;
        line.unproven.add(task);
        this.busy.set(line.host, busy() + 1);
        this.running++;
        taken.push(task);
      }
    }
    return taken;
  }

  /** The task has got far enough to show that its group works. */
  prove(task: Task): void {
    const line = this.lineOf(task);
    if (line.unproven.delete(task)) line.window++;
  }

  /** Records a task's end, and returns the tasks that will now never start. */
  settle(task: Task, succeeded: boolean): Skipped[] {
    this.running--;
    this.busy.set(task.host, (this.busy.get(task.host) ?? 1) - 1);
    if (succeeded) {
      this.prove(task);
      for (const waiting of this.waitingOn.get(task.id) ?? []) {
        const unmet = (this.unmet.get(waiting) ?? 1) - 1;
        this.unmet.set(waiting, unmet);
        if (unmet === 0) this.lineOf(waiting).tasks.push(waiting);
      }
      return [];
    }
    const line = this.lineOf(task);
    line.unproven.delete(task);
    const skipped = this.skip(
      this.waitingOn.get(task.id) ?? [],
      `it needs ${task.kind === 'clone' ? '' : `${task.kind} `}${task.name}, which failed`,
    );
    if (line.window > 1 || ++line.failures < hopeless) return skipped;
    return [...skipped, ...this.skip(line.tasks, `the first ${hopeless} clones like it failed`)];
  }

  /** Gives up all that has not started, or only that on one host. */
  abandon(message: string, host?: string): Skipped[] {
    return this.skip(
      [...this.unstarted].filter((task) => host === undefined || task.host === host),
      message,
    );
  }

  private skip(tasks: readonly Task[], message: string): Skipped[] {
    const skipped: Skipped[] = [];
    const queue = [...tasks];
    for (const task of queue) {
      if (!this.unstarted.delete(task)) continue;
      skipped.push({ task, message });
      for (const waiting of this.waitingOn.get(task.id) ?? []) queue.push(waiting);
    }
    return skipped;
  }

  private lineOf({ host, slowStartGroup }: Task): Line {
    const window = slowStartGroup === undefined ? Infinity : 1;
    return cached(this.lines, slowStartGroup ?? host, () => ({
      host,
      tasks: [],
      next: 0,
      unproven: new Set(),
      window,
      failures: 0,
    }));
  }
}
