// A pull counts only once a host has the new build, so one that fails leaves the fleet as it was.
import { remembered } from '../../model/collections.js';
import type { Template } from '../../model/fleet.js';
import { clonesOf } from '../../model/state.js';
import type { HostFacts } from '../facts.js';
import type { FleetFacts } from '../hosts/fleet-facts.js';
import { merge, type PlanPart } from '../parts.js';
import { isRefusal, refuse } from '../refusal.js';
import { planBases } from './bases.js';
import { storagePool } from './pools.js';
import { sourceOf } from './sources.js';

function planPull({ hosts, fleet }: FleetFacts, of: Template): PlanPart {
  const open = hosts.filter(({ host }) => !host.drain);
  const hasClones = ({ state }: HostFacts): boolean =>
    clonesOf(state, fleet.name).some(({ tag }) => tag.template === of.name);
  const facts = open.find(hasClones) ?? open[0];
  const input = facts?.inputs.get(of.name);
  if (!facts || input?.kind !== 'download' || !input.replaces) return {};
  const [pool, { disks }, about] = [storagePool(facts), sourceOf(facts, of), { template: of.name }];
  if (isRefusal(pool)) return refuse(facts, about, pool);
  return isRefusal(disks) ? refuse(facts, about, disks) : planBases(facts, of, pool, disks);
}

/** The tasks that bring each pulled build onto one host. */
export const planPulls = remembered((all: FleetFacts) =>
  merge(all.fleet.templates.map((of) => !all.hosts[0]?.options?.destroy && planPull(all, of))),
);
