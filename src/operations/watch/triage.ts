import { isWipe } from '../../model/plan.js';
import type { State } from '../../model/state.js';
import type { Task } from '../../model/steps.js';

export interface Triage {
  readonly due: readonly Task[];
  /** They remove or replace something, which was not allowed. */
  readonly held: readonly Task[];
  /** They wait out a backoff. */
  readonly resting: readonly Task[];
}

/** Splits off the tasks that match, with all that need them. */
export function setAside(
  tasks: readonly Task[],
  matches: (task: Task) => boolean,
): [aside: Task[], rest: Task[]] {
  const aside = new Set(tasks.filter(matches).map(({ id }) => id));
  for (let size = 0; size < aside.size;) {
    size = aside.size;
    for (const { id, needs } of tasks) if (needs.some((need) => aside.has(need))) aside.add(id);
  }
  return [tasks.filter(({ id }) => aside.has(id)), tasks.filter(({ id }) => !aside.has(id))];
}

/** It takes an agreement that the fleet file does not give. */
export const destroys = (task: Task): boolean =>
  !isWipe(task) && (task.action === 'remove' || task.action === 'replace' || task.loss !== undefined);

/** All that it does is to bring a clone up, or to start a network or a pool for one. */
export const onlyStarts = ({ action, power, steps }: Task): boolean =>
  (action === 'update' && power?.after === 'running' && !power.restart) ||
  steps.every(({ op }) => op === 'activate');

/** What may be done while the files are in doubt. A restart would be wasted on a clone that is then replaced. */
export function harmless(tasks: readonly Task[], draft: boolean): Task[] {
  const waits = (task: Task): boolean =>
    destroys(task) || !!task.power?.restart || (draft && !onlyStarts(task));
  return setAside(tasks, waits)[1];
}

/** `generate >user-data` leaves an empty file for good when it fails, so no time makes that a reason to replace. */
export function replacesForEmptyFile({ steps, uuid }: Task, { hosts }: State): boolean {
  const seed = steps.find((step) => step.op === 'replace')?.recipe.seed;
  if (!seed || (seed.userData?.length !== 0 && seed.networkConfig?.length !== 0)) return false;
  return hosts.some(({ domains }) =>
    domains.some((one) => one.uuid === uuid && one.tag?.seed !== seed.digest),
  );
}

export function triage(tasks: readonly Task[], prune: boolean, rests: (id: string) => boolean): Triage {
  const [held, allowed] = setAside(tasks, (task) => !prune && destroys(task));
  const [resting, due] = setAside(allowed, ({ id }) => rests(id));
  return { due, held, resting };
}
