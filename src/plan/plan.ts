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
import { fleetFactsOf } from './hosts/fleet-facts.js';
import { locateClones } from './hosts/locate.js';
import { merge } from './parts.js';
import { problem, relayed } from './refusal.js';
import { overlapWarnings } from './resources/overlaps.js';
import { startOwnPools } from './storage/pools.js';

/** What it takes to make the hosts match the fleet. The same request always gives the same plan. */
export function planFleet(request: PlanRequest): ExecutablePlan {
  const { destroy = false, target = [], replace = [], restart = [] } = request.options ?? {};
  const { discardSaved, acceptDisk, removeOrphans } = request.options ?? {};
  const all = fleetFactsOf(request);
  const { hosts, unreachable } = all;

  const declared = merge([
    ...unreachable.map((host) => problem({ host }, {}, relayed('unreachable', host.reason))),
    ...hosts.map(startOwnPools),
    ...all.cutMoves.map((copies) => planCutMove(all, copies)),
    ...(destroy
      ? []
      : [...locateClones(all)].map(([template, clones]) => planTemplate(all, template, clones))),
  ]);
  const retired = merge([declared, ...hosts.map((facts) => planRetirements(all, facts, declared))]);
  const clones = merge([
    retired,
    ...hosts.map((facts) => !request.only && planOrphans(facts, all.selection, retired)),
  ]);
  const cleaned = merge([
    clones,
    !clones.revealsMore && unknownDisks(hosts),
    ...hosts.map((facts) => !all.selection.partial && planCleanup(facts, clones)),
    ...hosts.map((facts) => !destroy && capacityWarnings(facts, clones)),
    ...hosts.map((facts) => !destroy && takeoverWarnings(facts, clones)),
    !destroy && !request.only && seedWarnings(all),
  ]);
  const whole = merge([cleaned, ...hosts.map((facts) => !destroy && overlapWarnings(facts, cleaned))]);

  const uris = new Map([...request.state.hosts, ...unreachable].map(({ name, uri }) => [name, uri]));
  const listed = request.fleet.hosts.map(({ name }) => ({ name, uri: uris.get(name) ?? '' }));
  return assemble(request.fleet, listed, whole, {
    destroy,
    target,
    replace,
    restart,
    ...(discardSaved && { discardSaved }),
    ...(acceptDisk && { acceptDisk }),
    ...(removeOrphans && { removeOrphans }),
  });
}
