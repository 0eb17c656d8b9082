import type { Task } from '../../model/steps.js';

export interface Triage {
  readonly due: readonly Task[];
  /** They remove or replace something, which was not allowed. */
  readonly held: readonly Task[];
  /** They wait out a backoff. */
  readonly resting: readonly Task[];
}

/** Splits off the tasks that match, with all that need them. */
function setAside(tasks: readonly Task[], matches: (task: Task) => boolean): [aside: Task[], rest: Task[]] {
  const aside = new Set(tasks.filter(matches).map(({ id }) => id));
  for (let size = 0; size < aside.size;) {
    size = aside.size;
    for (const { id, needs } of tasks) if (needs.some((need) => aside.has(need))) aside.add(id);
  }
  return [tasks.filter(({ id }) => aside.has(id)), tasks.filter(({ id }) => !aside.has(id))];
}

export function triage(tasks: readonly Task[], prune: boolean, rests: (id: string) => boolean): Triage {
  const destroys = ({ action, loss }: Task): boolean =>
    action === 'remove' || action === 'replace' || loss !== undefined;
  const [held, allowed] = setAside(tasks, (task) => !prune && destroys(task));
  const [resting, due] = setAside(allowed, ({ id }) => rests(id));
  return { due, held, resting };
}
