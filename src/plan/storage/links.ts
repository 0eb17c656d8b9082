// A file can be in use under another path. A plan sees only what pools show, so what deletes a file looks first.
import { basename, dirname } from 'node:path/posix';
import { groupBy, remembered } from '../../model/collections.js';
import { parseBaseName, stemOf } from '../../model/names.js';
import { type Domain, filesOf, unseenFiles, type Volume } from '../../model/state.js';
import type { Step } from '../../model/steps.js';
import { pathsOf } from '../../model/tag.js';
import type { HostFacts } from '../facts.js';

export const unseenOn = remembered((facts: HostFacts) => unseenFiles(facts.state));

const unseenByName = remembered((facts: HostFacts) => {
  const unseen = unseenOn(facts).flatMap(
    (path) => facts.users.get(path)?.map((user) => ({ path, user })) ?? [],
  );
  return groupBy(unseen, ({ path }) => basename(path));
});

/** The disks of this file's name in folders that no pool shows. Such a folder may be a link to the file's own. */
export const namesakesOf = (facts: HostFacts, path: string): readonly { path: string; user: Domain }[] =>
  unseenByName(facts).get(basename(path)) ?? [];

/** By capacity: the pooled files that something needs, those that tags name apart from the rest. */
const neededFiles = remembered(({ state, volumes, users, dependents }: HostFacts) => {
  const named = new Set(state.domains.flatMap(({ tag }) => (tag ? pathsOf(tag) : [])));
  const needed = [...volumes.values()].filter(
    ({ name, path }) => (users.has(path) || dependents.has(path)) && !parseBaseName(name),
  );
  const byCapacity = (tagged: boolean): Map<number | undefined, Volume[]> =>
    groupBy(
      needed.filter(({ path }) => named.has(path) === tagged),
      ({ capacity }) => capacity,
    );
  return { tagged: byCapacity(true), foreign: byCapacity(false) };
});

/** The step that makes sure that deleting these files harms nothing, if a plan cannot. `domain` is their owner. */
export function probeBefore(facts: HostFacts, paths: readonly string[], domain?: Domain): Step[] {
  if (paths.length === 0) return [];
  const { tagged, foreign } = neededFiles(facts);
  const alike = paths.flatMap((path) => {
    const { capacity, allocation, name } = facts.volumes.get(path) ?? {};
    if (capacity === undefined) return [];
    // A file that no domain names may be where a clone's disk was moved to, with a link left in its place.
    const linked = (domain ? [] : (tagged.get(capacity) ?? [])).filter((one) =>
      dirname(one.path) === dirname(path)
        ? stemOf(one.path) === stemOf(path)
        : one.name === name || one.allocation === allocation,
    );
    return [...(foreign.get(capacity) ?? []), ...linked].map((one) => one.path);
  });
  const others = [...new Set([...unseenOn(facts), ...alike])].filter((path) => !paths.includes(path));
  return others.length > 0 ? [{ op: 'probe', others, attached: domain ? filesOf(domain) : [], paths }] : [];
}
