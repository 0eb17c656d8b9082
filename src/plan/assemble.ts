import type { Fleet } from '../model/fleet.js';
import type { Change, Notice, Plan, PlanOptions, Problem, Subject } from '../model/plan.js';
import type { Task, Upkeep } from '../model/steps.js';
import { byText } from '../model/text.js';
import { cloneKey, hasStep, type PlannedProblem, type PlanPart, tasksOf } from './parts.js';

/** A plan with the steps of its changes. `publicPlan` makes the plan that users see of it. */
export interface ExecutablePlan extends Plan {
  readonly changes: readonly Task[];
  readonly problems: readonly PlannedProblem[];
  /** Once its changes are made, another plan can see more. */
  readonly revealsMore: boolean;
  /** It is done before the changes, and also if there are none. */
  readonly upkeep?: readonly Upkeep[];
  /** Its changes may leave a host with nothing of the fleet, which the records then have to say. */
  readonly emptiesHost?: boolean;
}

const bySubject = (a: Subject, b: Subject): number =>
  byText(a.template ?? '', b.template ?? '') || (a.number ?? 0) - (b.number ?? 0) || byText(a.host, b.host);

const kinds: readonly Change['kind'][] = [
  'fleet',
  'pool',
  'secret',
  'filter',
  'network',
  'base',
  'orphan',
  'clone',
];

/** What clones need comes before them and goes after them. */
function byOrder(a: Task, b: Task): number {
  const rank = ({ kind, action }: Task): number =>
    action === 'remove' ? 2 * kinds.length - kinds.indexOf(kind) : kinds.indexOf(kind);
  const late = (task: Task): number => Number(hasStep(task, 'parent'));
  return rank(a) - rank(b) || bySubject(a, b) || late(a) - late(b) || byText(a.name, b.name);
}

function eachOnce<T extends Notice | Problem>(remarks: readonly T[] = []): T[] {
  const unique = new Map(remarks.map((one) => [`${one.host}/${cloneKey(one)} ${one.message}`, one]));
  return [...unique.values()].sort((a, b) => bySubject(a, b) || byText(a.message, b.message));
}

/** Makes a plan of its parts. Every plan is made here. */
export function assemble(
  fleet: Fleet,
  hosts: Plan['hosts'],
  part: PlanPart,
  options: PlanOptions = {},
): ExecutablePlan {
  const tasks = tasksOf(part);
  const changes = [...tasks.values()].map(({ deletes, releases, memory, after = [], ...own }): Task => {
    const earlier = after.filter((one) => tasks.get(one.id) === one).map(({ id }) => id);
    return earlier.length > 0 ? { ...own, needs: [...new Set([...own.needs, ...earlier])] } : own;
  });
  return {
    version: 1,
    fleet: fleet.name,
    hosts: hosts.map(({ name, uri }) => ({ name, uri })),
    options,
    changes: changes.sort(byOrder),
    problems: eachOnce(part.problems),
    notices: eachOnce(part.notices),
    revealsMore: part.revealsMore ?? false,
  };
}

export function publicPlan({
  revealsMore,
  upkeep,
  emptiesHost,
  changes,
  problems,
  ...plan
}: ExecutablePlan): Plan {
  return {
    ...plan,
    changes: changes.map(({ steps, slowStartGroup, standing, ...change }) => change),
    problems: problems.map(({ why, ...shown }) => shown),
  };
}
