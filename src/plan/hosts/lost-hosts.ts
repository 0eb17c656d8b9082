// A host that is taken out of the file without being drained keeps its clones. The tags of the others show that.
import { groupBy, remembered } from '../../model/collections.js';
import type { Tag } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import type { DeclaredClone } from '../clones/change.js';
import { notice, type PlanPart } from '../parts.js';
import { copiesInTransit, type FleetFacts } from './fleet-facts.js';

interface Loss {
  readonly hosts: readonly string[];
  /** The highest number of a clone that they may have. */
  readonly count: number;
}

function lossAmong(tags: readonly Tag[], accounted: readonly string[]): Loss {
  const isLost = (host: string): boolean => !accounted.includes(host);
  const outlived = tags.flatMap(({ spread }) => (spread?.hosts.some(isLost) ? spread : []));
  return {
    hosts: [...new Set(outlived.flatMap(({ hosts }) => hosts.filter(isLost)))],
    count: outlived.reduce((most, { count }) => Math.max(most, count), 0),
  };
}

const lossesOf = remembered(({ fleet, copies }: FleetFacts) => {
  const tags = [...copies.values()].flatMap((some) =>
    copiesInTransit(some) ? [] : some.map(({ clone }) => clone.tag),
  );
  const listed = fleet.hosts.map(({ name }) => name);
  const byTemplate = [...groupBy(tags, ({ template }) => template)];
  // A template that has no clone left cannot tell, so the others are asked, unless they saw the host drained.
  const { hosts } = lossAmong(tags, [
    ...new Set([...listed, ...tags.flatMap(({ movedFrom }) => movedFrom ?? [])]),
  ]);
  return {
    byTemplate: new Map(byTemplate.map(([template, own]) => [template, lossAmong(own, listed)])),
    otherwise: { hosts, count: hosts.length > 0 ? Infinity : 0 },
  };
});

/** For a clone that is about to be made. */
export function lostHostWarning(all: FleetFacts, declared: DeclaredClone): PlanPart | undefined {
  const { byTemplate, otherwise } = lossesOf(all);
  const { hosts, count } = byTemplate.get(declared.template) ?? otherwise;
  if (declared.number > count || hosts.length === 0) return undefined;
  const message = `may still exist on ${listOf(hosts, 'or')}, which is no longer in the file, and would then be doubled; put it back with drain: true first`;
  return notice(declared.facts, declared, 'warning', message);
}
