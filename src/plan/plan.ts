import type { Change, Notice, Problem, Subject, Task, Work } from '../model/plan.js';
import { byText } from '../model/text.js';
import { newDraft, type PlanRequest } from './draft.js';
import { planHost } from './host-plan.js';
import { selectionOf } from './selection.js';

const bySubject = (a: Subject, b: Subject): number =>
  byText(a.template ?? '', b.template ?? '') || (a.number ?? 0) - (b.number ?? 0) || byText(a.host, b.host);

const kinds: readonly Change['kind'][] = ['pool', 'base', 'clone'];

/** What clones need comes before them and goes after them. */
function byOrder(a: Task, b: Task): number {
  const rank = ({ kind, action }: Task): number =>
    action === 'remove' ? 2 * kinds.length - kinds.indexOf(kind) : kinds.indexOf(kind);
  return rank(a) - rank(b) || bySubject(a, b) || byText(a.name, b.name);
}

function tidy<T extends Notice | Problem>(remarks: readonly T[]): T[] {
  const unique = new Map(
    remarks.map((one) => [`${one.host}/${one.template}:${one.number} ${one.message}`, one]),
  );
  return [...unique.values()].sort((a, b) => bySubject(a, b) || byText(a.message, b.message));
}

/** What it takes to make the hosts match the fleet. The same request always gives the same work. */
export function planWork(request: PlanRequest): Work {
  const { fleet, state, options = {} } = request;
  const { destroy = false, target = [], replace = [], restart = [] } = options;
  const selection = selectionOf(fleet, state, options);
  const drafts = fleet.hosts.map(({ name }) => newDraft(request, name));
  for (const draft of drafts) planHost(draft, fleet.templates, selection, destroy);
  return {
    version: 1,
    fleet: fleet.name,
    hosts: drafts.map(({ view }) => ({ name: view.state.name, uri: view.state.uri })),
    options: { destroy, target, replace, restart },
    changes: drafts.flatMap(({ tasks }) => [...tasks.values()]).sort(byOrder),
    problems: tidy(drafts.flatMap(({ problems }) => problems)),
    notices: tidy(drafts.flatMap(({ notices }) => notices)),
  };
}
