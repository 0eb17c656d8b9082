// What a watch counts of its clones.
import { isHeld } from '../../model/claims.js';
import { groupBy } from '../../model/collections.js';
import { clonesOf } from '../../model/state.js';
import { whyUnfree } from '../../plan/clones/spares.js';
import { factsOn, type PlanRequest } from '../../plan/facts.js';
import { sourceOf } from '../../plan/storage/sources.js';
import type { PoolCount, RunSummary } from './events.js';
import type { Unfinished } from './work.js';

export function countClones({ fleet, state }: PlanRequest): RunSummary['clones'] {
  const clones = state.hosts.flatMap((host) => clonesOf(host, fleet.name));
  return [...groupBy(clones, ({ tag, power }) => `${tag.template} ${power}`).values()].map((group) => ({
    template: group[0].tag.template,
    state: group[0].power,
    count: group.length,
  }));
}

/** For each template that has `claims`. A clone that the watch is at work on is not free. */
export function countSpares(request: PlanRequest, unfinished: Unfinished): PoolCount[] {
  const { fleet, state } = request;
  return fleet.templates
    .filter(({ claims }) => claims)
    .map((of) => {
      const count = { template: of.name, free: 0, claimed: 0 };
      for (const host of state.hosts) {
        const facts = factsOn(request, host.name);
        for (const clone of clonesOf(host, fleet.name).filter(({ tag }) => tag.template === of.name)) {
          const { template, number, claim } = clone.tag;
          const settings = of.clones[number - 1]?.settings;
          const declared = settings && { facts, of, template, number, settings, source: sourceOf(facts, of) };
          if (isHeld(claim)) count.claimed++;
          else if (declared && !unfinished.has(declared) && !whyUnfree(declared, clone)) count.free++;
        }
      }
      return count;
    });
}

/** How long it is until the next claim expires, which no event announces. */
export function untilExpiry({ fleet, state }: PlanRequest): number {
  const claims = state.hosts.flatMap((host) => clonesOf(host, fleet.name).map(({ tag }) => tag.claim));
  const soonest = claims
    .filter(isHeld)
    .reduce((least, { expires }) => Math.min(least, Date.parse(expires)), Infinity);
  return Math.max(0, soonest - Date.now() + 1);
}
