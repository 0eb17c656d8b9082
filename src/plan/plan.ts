import { planOptionNames, type PlanOptions } from '../model/plan.js';
import type { Task, Upkeep } from '../model/steps.js';
import { assemble, type ExecutablePlan } from './assemble.js';
import { unknownDisks } from './clones/accept.js';
import { planOrphans } from './clones/orphans.js';
import { planRetirements } from './clones/retire.js';
import { seedWarnings } from './clones/seed-warnings.js';
import { takeoverWarnings } from './clones/takeovers.js';
import { planTemplate } from './clones/template.js';
import type { PlanRequest } from './facts.js';
import { capacityWarnings } from './hosts/capacity.js';
import { planCleanup } from './hosts/cleanup.js';
import { planCutMove } from './hosts/cut-move.js';
import { planExposure } from './hosts/exposure.js';
import { type FleetFacts, fleetFactsOf } from './hosts/fleet-facts.js';
import { locateClones } from './hosts/locate.js';
import { lostHostsProblem } from './hosts/lost-hosts.js';
import { anothersFleet } from './hosts/ownership.js';
import { planRecords } from './hosts/record.js';
import { merge, type PlanPart } from './parts.js';
import { problem, relayed } from './refusal.js';
import { overlapWarnings } from './resources/overlaps.js';
import { buildRemarks } from './storage/builds.js';
import { startOwnPools } from './storage/pools.js';
import { planPulls } from './storage/pulls.js';

/** Clones first, since all else is there for them. */
function planChanges(request: PlanRequest, all: FleetFacts): Required<PlanPart> {
  const { destroy = false } = request.options ?? {};
  const { hosts, unreachable } = all;
  const declared = merge([
    ...unreachable.map((host) => problem({ host }, {}, relayed('unreachable', host.reason))),
    !request.only && lostHostsProblem(all),
    ...hosts.map(startOwnPools),
    planPulls(all),
    ...all.cutMoves.map((copies) => planCutMove(all, copies)),
    ...(destroy
      ? []
      : [...locateClones(all)].map(([template, clones]) => planTemplate(all, template, clones))),
  ]);
  const retired = merge([declared, ...hosts.map((facts) => planRetirements(all, facts, declared))]);
  const clones = merge([retired, ...hosts.map((facts) => !request.only && planOrphans(all, facts, retired))]);
  const cleaned = merge([
    clones,
    !clones.revealsMore && unknownDisks(hosts),
    ...hosts.map((facts) => !all.selection.partial && planCleanup(facts, clones)),
    ...hosts.map((facts) => !destroy && capacityWarnings(facts, clones)),
    ...hosts.map((facts) => !destroy && takeoverWarnings(facts, clones)),
    !destroy && !request.only && merge([seedWarnings(all), buildRemarks(request, all.selection)]),
  ]);
  return merge([cleaned, ...hosts.map((facts) => !destroy && overlapWarnings(facts, cleaned))]);
}

/** The options that a saved plan is made again with. A caller's may hold more. */
function optionsOf({ options = {} }: PlanRequest): PlanOptions {
  const given = planOptionNames.flatMap((name) => (options[name] ? [[name, options[name]] as const] : []));
  return { destroy: false, target: [], replace: [], restart: [], ...Object.fromEntries(given) };
}

/** The upkeep of the records, for hosts that were observed after a plan that `emptiesHost`. */
export function recordsAfter(request: PlanRequest): Upkeep[] {
  const { destroy, target } = request.options ?? {};
  const all = fleetFactsOf({ ...request, options: { destroy: destroy && !target?.length } });
  return planRecords(all, []).upkeep;
}

/** The changes to the fleet itself follow the builds that they record, and come before all other changes. */
function inOrder(builds: readonly Task[], asked: readonly Task[], others: readonly Task[]): readonly Task[] {
  if (asked.length === 0) return others;
  const idsOf = (tasks: readonly Task[]): string[] => [...new Set(tasks.map(({ id }) => id))];
  const [first, second] = [idsOf(builds), idsOf(asked)];
  const after = (one: Task, ids: readonly string[]): Task => ({ ...one, needs: [...ids, ...one.needs] });
  return [
    ...asked.map((one) => after(one, first)),
    ...others.map((one) => (first.includes(one.id) ? one : after(one, second))),
  ];
}

/** What it takes to make the hosts match the fleet. The same request always gives the same plan. */
export function planFleet(request: PlanRequest): ExecutablePlan {
  const { fleet, state, only, options } = request;
  const all = fleetFactsOf(request);
  const uris = new Map([...state.hosts, ...all.unreachable].map(({ name, uri }) => [name, uri]));
  const listed = fleet.hosts.map(({ name }) => ({ name, uri: uris.get(name) ?? '' }));
  const planOf = (part: PlanPart): ExecutablePlan => assemble(fleet, listed, part, optionsOf(request));

  const refused = all.hosts.flatMap((facts) => {
    const why = anothersFleet(facts);
    return why ? problem(facts, {}, why) : [];
  });
  if (refused.length > 0) return planOf(merge(refused));

  const changes = planChanges(request, all);
  // Whoever only uses or gives back a clone has no say in what the fleet is.
  if (
    only &&
    !fleet.user &&
    !changes.tasks.some(({ action, kind }) => kind === 'clone' && action === 'create')
  )
    return planOf(changes);
  const { asked, upkeep } = planRecords(all, changes.tasks);
  const exposure = all.hosts.flatMap((facts) =>
    only || options?.destroy ? [] : planExposure(facts, all.selection),
  );
  const tasks = inOrder(planPulls(all).tasks, asked.tasks ?? [], changes.tasks);
  return {
    ...planOf(merge([{ ...changes, tasks }, ...exposure.map(({ notices }) => notices)])),
    upkeep: [...upkeep, ...exposure.flatMap((one) => one.upkeep)],
    emptiesHost:
      !only &&
      (!!options?.destroy || fleet.hosts.length > 1) &&
      tasks.some(({ action }) => action === 'remove' || action === 'move'),
  };
}
