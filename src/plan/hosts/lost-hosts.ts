// A host that is taken out of the file without being drained keeps its clones. The records of the others show that.
import { remembered } from '../../model/collections.js';
import type { HostSpec } from '../../model/fleet.js';
import { digest } from '../../model/names.js';
import type { KnownHost } from '../../model/record.js';
import { listOf, quote } from '../../model/text.js';
import { applyAgain } from '../facts.js';
import { cloneKey, merge, noHost, notice, type PlanPart } from '../parts.js';
import { problem, refusal } from '../refusal.js';
import { copiesInTransit, type FleetFacts } from './fleet-facts.js';

export const knownHost = ({ name, connection = '' }: HostSpec): KnownHost => ({
  name,
  uri: digest(connection),
});

/** A fleet that has no record yet has tags that name its hosts. They count where a clone of their time is missing. */
function missedByTags({ fleet, copies }: FleetFacts): KnownHost[] {
  const tags = [...copies.values()].flatMap((some) =>
    copiesInTransit(some) ? [] : some.map(({ clone }) => clone.tag),
  );
  const drained = tags.flatMap(({ movedFrom }) => movedFrom ?? []);
  const names = fleet.templates.flatMap(({ name: template, clones }) => {
    const first = clones.find(({ number }) => !copies.has(cloneKey({ template, number })));
    if (!first) return [];
    const own = tags.filter((tag) => tag.template === template);
    // A template that has no clone left cannot tell, so the others are asked, unless they saw the host drained.
    return own.length > 0
      ? own.flatMap(({ spread }) => (spread && first.number <= spread.count ? spread.hosts : []))
      : tags.flatMap(({ spread }) => spread?.hosts ?? []).filter((name) => !drained.includes(name));
  });
  return names
    .filter((name) => !fleet.hosts.some((host) => host.name === name))
    .map((name) => ({ name, uri: '' }));
}

/** The hosts that have clones and that the file does not lead to. A host may change its name, or else its URI. */
export const missingHosts = remembered((all: FleetFacts): KnownHost[] => {
  const records = all.hosts.flatMap(({ state }) => state.record ?? []);
  const names = [...records.map(({ host }) => host), ...all.unreachable.map(({ name }) => name)];
  const uris = all.fleet.hosts.map((host) => knownHost(host).uri);
  const known = records.length > 0 ? records.flatMap(({ hosts }) => hosts) : missedByTags(all);
  // Tags know a host by its name alone.
  const isInFile = ({ name, uri }: KnownHost): boolean =>
    uri ? uris.includes(uri) : all.fleet.hosts.some((host) => host.name === name);
  const missing = known.filter((host) => !names.includes(host.name) && !isInFile(host));
  return [...new Map(missing.map((host) => [host.name, host])).values()];
});

/** Those of `missingHosts` that the user has not given up. */
export const lostHosts = remembered((all: FleetFacts): KnownHost[] =>
  missingHosts(all).filter(({ name }) => !all.hosts[0]?.options?.forgetHost?.includes(name)),
);

export function lostHostsProblem(all: FleetFacts): PlanPart {
  const [facts] = all.hosts;
  const { forgetHost = [] } = facts?.options ?? {};
  const needless = facts?.earlier
    ? []
    : forgetHost.filter((name) => !missingHosts(all).some((one) => one.name === name));
  const notices = needless.map((name) =>
    notice(
      noHost,
      {},
      'info',
      `--forget-host names ${quote(name)}, and no such host has left the file undrained`,
    ),
  );
  const names = lostHosts(all).map(({ name }) => name);
  if (!facts || names.length === 0) return merge(notices);
  const meant = { ...facts.options, forgetHost: forgetHost.filter((name) => !needless.includes(name)) };
  const why = refusal(
    'conflict',
    `${listOf(names.map((name) => `host ${name}`))} had clones, and left the file without being drained`,
    `put it back with \`drain: true\`, or if it is gone for good, run ${applyAgain({ ...facts, options: meant }, { forgetHost: names })}`,
  );
  return merge([...notices, problem(noHost, {}, why)]);
}
