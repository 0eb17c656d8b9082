import { Exit, Qq2Error } from '../model/errors.js';
import type { Fleet, Inputs } from '../model/fleet.js';
import type { Change, Notice, PlanOptions, Problem, Subject, Task, Work } from '../model/plan.js';
import type { State } from '../model/state.js';
import { byText } from '../model/text.js';
import { planHost } from './host-plan.js';
import { viewOf } from './host-view.js';
import { selectionOf } from './selection.js';

export interface PlanRequest {
  readonly fleet: Fleet;
  readonly inputs: Inputs;
  readonly state: State;
  readonly options?: PlanOptions;
  /** The state was not read from a live host, so an input that is absent is unknown and no error. */
  readonly offline?: boolean;
}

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
export function planWork({ fleet, inputs, state, options = {}, offline = false }: PlanRequest): Work {
  const selection = selectionOf(fleet, state, options);
  const [tasks, problems, notices] = [new Map<string, Task>(), [] as Problem[], [] as Notice[]];
  const hosts = fleet.hosts.map((host) => {
    const actual = state.hosts.find(({ name }) => name === host.name);
    if (!actual) throw new Qq2Error(Exit.badInput, `the state has no host "${host.name}"; observe it again`);
    const draft = { fleet, inputs, host, view: viewOf(actual), offline, tasks, problems, notices };
    planHost(draft, fleet.templates, selection, options.destroy ?? false);
    return { name: host.name, uri: actual.uri };
  });
  const { destroy = false, target = [], replace = [], restart = [] } = options;
  return {
    version: 1,
    fleet: fleet.name,
    hosts,
    options: { destroy, target, replace, restart },
    changes: [...tasks.values()].sort(byOrder),
    problems: tidy(problems),
    notices: tidy(notices),
  };
}
