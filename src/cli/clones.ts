import type { Host } from '../host/host.js';
import { observeDomains } from '../host/observe-domains.js';
import type { CloneRef } from '../host/clone.js';
import type { Fleet, Settings } from '../model/fleet.js';
import { stagingNumber } from '../model/names.js';
import { isTargeted, parseTarget } from '../model/sets.js';
import type { Clone } from '../model/state.js';
import { byText } from '../model/text.js';
import { checkTarget } from '../plan/selection.js';

export interface FoundClone extends Clone {
  readonly host: Host;
  readonly ref: CloneRef;
  /** Such as web:1. */
  readonly label: string;
  /** Absent when its template is no longer declared. */
  readonly settings?: Settings;
}

/** The existing clones of a target, or of the whole fleet, in order. It reads no pool and no image. */
export async function findClones(hosts: readonly Host[], fleet: Fleet, text?: string): Promise<FoundClone[]> {
  const target = text === undefined ? undefined : parseTarget(text);
  const on = async (host: Host): Promise<FoundClone[]> =>
    (await observeDomains(host, () => false)).domains.flatMap(({ tag, ...domain }) => {
      if (tag?.fleet !== fleet.name || tag.number === stagingNumber || tag.phase === 'arriving') return [];
      const { template, number } = tag;
      const of = fleet.templates.find(({ name }) => name === template);
      const ref = { name: domain.name, uuid: domain.uuid, id: -1, fleet: fleet.name, template, number };
      return {
        ...domain,
        tag,
        host,
        ref,
        label: `${template}:${number}`,
        settings: of?.clones[number - 1]?.settings ?? of?.settings,
      };
    });
  const all = (await Promise.all(hosts.map(on))).flat();
  if (target)
    checkTarget(
      target,
      all.map(({ tag, power }) => ({ ...tag, power })),
    );
  return all
    .filter(({ tag, power }) => !target || isTargeted(target, tag.template, tag.number, power))
    .sort((a, b) => byText(a.tag.template, b.tag.template) || a.tag.number - b.tag.number);
}
