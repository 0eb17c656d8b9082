import type { Change, Notice, Problem, Subject, Task, Work } from '../model/plan.js';
import { byText } from '../model/text.js';
import { warnOfCapacity } from './capacity.js';
import { newDraft, type PlanRequest } from './draft.js';

import { beginPass } from './pass.js';
import { planRetirements } from './retire.js';
import { selectionOf } from './selection.js';
import { startPools } from './storage.js';
import { planTemplate } from './template.js';

const bySubject = (a: Subject, b: Subject): number =>
  byText(a.template ?? '', b.template ?? '') || (a.number ?? 0) - (b.number ?? 0) || byText(a.host, b.host);

const kinds: readonly Change['kind'][] = ['pool', 'secret', 'filter', 'network', 'base', 'clone'];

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
  const passes = fleet.hosts.map(({ name }) => beginPass(newDraft(request, name)));
  for (const pass of passes) startPools(pass);
for (const template of destroy ? [] : fleet.templates) planTemplate(passes, template, selection);
  for (const pass of passes) {
planRetirements(pass, selection, destroy);
if (!destroy) warnOfCapacity(pass);
}
  return {
    version: 1,
again: passes.some(({ starting }) => starting.size > 0),
    fleet: fleet.name,
    hosts: passes.map(({ view }) => ({ name: view.state.name, uri: view.state.uri })),
    options: { destroy, target, replace, restart },
    changes: passes.flatMap(({ tasks }) => [...tasks.values()]).sort(byOrder),
    problems: tidy(passes.flatMap(({ problems }) => problems)),
    notices: tidy(passes.flatMap(({ notices }) => notices)),
  };
}
