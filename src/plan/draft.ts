import type { Fleet, HostSpec, Inputs } from '../model/fleet.js';
import type { Notice, Problem, Subject, Task } from '../model/plan.js';
import type { HostView } from './host-view.js';

/** Why something cannot be done, before it is known whom that stops. */
export type Obstacle = Pick<Problem, 'kind' | 'message'>;

/** What the planner has decided so far about one host. */
export interface Draft {
  readonly fleet: Fleet;
  readonly inputs: Inputs;
  readonly host: HostSpec;
  readonly view: HostView;
  /** No host was asked, so what cannot be known is no error. */
  readonly offline: boolean;
  readonly tasks: Map<string, Task>;
  readonly problems: Problem[];
  readonly notices: Notice[];
}

/** Adds a task unless it is there already, and returns its id. */
export function addTask(draft: Draft, task: Omit<Task, 'id' | 'host'>): string {
  const host = draft.host.name;
  const own = task.kind === 'clone' ? `${task.template}:${task.number}` : task.name;
  const id = `${host}/${task.kind}/${own}`;
  if (!draft.tasks.has(id)) draft.tasks.set(id, { id, host, ...task });
  return id;
}

type About = Omit<Subject, 'host'>;

export function refuse(draft: Draft, { template, number }: About, { kind, message }: Obstacle): undefined {
  draft.problems.push({ host: draft.host.name, template, number, kind, message });
  return undefined;
}

export function notice(
  draft: Draft,
  { template, number }: About,
  kind: Notice['kind'],
  message: string,
): void {
  draft.notices.push({ host: draft.host.name, template, number, kind, message });
}
