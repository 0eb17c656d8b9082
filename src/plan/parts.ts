// Every planning function returns a part of a plan. Parts are merged, and never changed afterwards.
import type { Change, Notice, Problem, Subject } from '../model/plan.js';
import type { Step, Task } from '../model/steps.js';

/** A task, with what later planning needs to know about it. */
interface PlannedTask extends Task {
  /** The files that it deletes, or takes off the host. */
  readonly deletes?: readonly string[];
  /** Its domain lets go of its base, pool and networks, since it is removed, replaced or moved. */
  readonly releases?: boolean;
  /** Tasks that it does not need, but must follow if the plan has them. */
  readonly after?: readonly Task[];
  /** The memory that its guest will have, in bytes. */
  readonly memory?: number;
}

export interface Explanation {
  readonly cause: string;
  /** What the user can do about it. */
  readonly fix?: string;
}

export interface PlannedProblem extends Problem {
  readonly why: Explanation;
}

export interface PlanPart {
  /** Two parts may have the same task, such as that of a base which both need. It is run once. */
  readonly tasks?: readonly PlannedTask[];
  readonly problems?: readonly PlannedProblem[];
  readonly notices?: readonly Notice[];
  /** The resources that must not be removed, by `taskId`. */
  readonly uses?: readonly string[];
  /** The hosts whose clones are not final after this plan. Nothing is cleaned up there yet. */
  readonly unsettled?: readonly string[];
  /** Once this has run, another plan can see more. */
  readonly revealsMore?: boolean;
}

/** Parts are merged several times for each clone, and `flatMap` takes several times as long. */
function pushAll<T>(all: T[], more?: readonly T[]): void {
  if (more) for (const one of more) all.push(one);
}

export function merge(parts: readonly (PlanPart | undefined | false)[]): Required<PlanPart> {
  const whole = { tasks: [], problems: [], notices: [], uses: [], unsettled: [], revealsMore: false };
  for (const part of parts) {
    if (!part) continue;
    pushAll(whole.tasks, part.tasks);
    pushAll(whole.problems, part.problems);
    pushAll(whole.notices, part.notices);
    pushAll(whole.uses, part.uses);
    pushAll(whole.unsettled, part.unsettled);
    whole.revealsMore ||= part.revealsMore ?? false;
  }
  return whole;
}

/** A clone, a template, or with neither field the host as a whole. */
export type About = Omit<Subject, 'host'>;

/** Anything that knows its host, as `HostFacts` does. */
export interface OnHost {
  readonly host: { readonly name: string };
}

/** For what concerns no one host, such as a clone that has none. */
export const noHost: OnHost = { host: { name: '' } };

export const cloneKey = ({ template, number }: About): string => `${template}:${number}`;
export const taskId = ({ host }: OnHost, kind: Change['kind'], name: string): string =>
  `${host.name}/${kind}/${name}`;

export type NewTask = Omit<PlannedTask, 'id' | 'host' | 'needs'> & { readonly needs?: readonly string[] };

/** A part with one task, which runs after all tasks of the part that it `requires`. */
export function task(on: OnHost, fields: NewTask, requires: PlanPart = {}): PlanPart {
  const { tasks = [] } = requires;
  const id = taskId(on, fields.kind, fields.kind === 'clone' ? cloneKey(fields) : fields.name);
  const needs = [...new Set([...tasks.map((one) => one.id), ...(fields.needs ?? [])])];
  return { ...requires, tasks: [...tasks, { id, host: on.host.name, ...fields, needs }] };
}

export function notice(
  on: OnHost,
  { template, number }: About,
  kind: Notice['kind'],
  message: string,
  loss?: Notice['loss'],
): PlanPart {
  return { notices: [{ host: on.host.name, template, number, kind, message, ...(loss && { loss }) }] };
}

export const unsettled = (...on: readonly OnHost[]): PlanPart => ({
  unsettled: on.map(({ host }) => host.name),
  revealsMore: true,
});

/** Each task once, by id. */
export function tasksOf({ tasks = [] }: PlanPart): Map<string, PlannedTask> {
  const byId = new Map<string, PlannedTask>();
  for (const one of tasks) if (!byId.has(one.id)) byId.set(one.id, one);
  return byId;
}

export const hasStep = ({ steps }: Pick<Task, 'steps'>, ...ops: readonly Step['op'][]): boolean =>
  steps.some(({ op }) => ops.includes(op));

/** What a part does to one host, for the planning that comes after it. */
export interface Effects {
  /** By id. */
  readonly tasks: ReadonlyMap<string, PlannedTask>;
  /** By UUID: the task of each domain that has one. */
  readonly domains: ReadonlyMap<string | undefined, PlannedTask>;
  /** By path: the id of the task that deletes the file. */
  readonly deleted: ReadonlyMap<string, string>;
}

export function effectsOn({ host }: OnHost, part: PlanPart): Effects {
  const tasks = tasksOf({ tasks: part.tasks?.filter((one) => one.host === host.name) });
  const all = [...tasks.values()];
  return {
    tasks,
    domains: new Map(all.map((one) => [one.uuid, one])),
    deleted: new Map(all.flatMap(({ id, deletes = [] }) => deletes.map((path) => [path, id] as const))),
  };
}

export const noEffects: Effects = { tasks: new Map(), domains: new Map(), deleted: new Map() };

/** The id of the task after which a domain holds on to nothing that it has now. */
export function releaseOf({ domains }: Effects, uuid: string): string | undefined {
  const own = domains.get(uuid);
  return own?.releases ? own.id : undefined;
}
