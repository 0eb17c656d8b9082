// Whether the fleet that a host has under this name is the file's.
import { remembered } from '../../model/collections.js';
import { isSameFleet, notThisFleet } from '../../model/fleet-id.js';
import { isOwnedUuid, parseVolumeName } from '../../model/names.js';
import type { ResourceKind } from '../../model/resources.js';
import { clonesOf, type Volume } from '../../model/state.js';
import { clonesOn } from '../clones/existing.js';
import type { HostFacts } from '../facts.js';
import { type Refusal, relayed } from '../refusal.js';
import { kinds } from '../resources/provide.js';
import { isImplicit, isStored } from '../storage/pools.js';
import { isProven, storedBases } from '../storage/unused-bases.js';

/** Whether the host has anything that an apply of a fleet of this name could change or delete. */
export const hasFleet = remembered((facts: HostFacts): boolean => {
  const { fleet, state, volumes } = facts;
  const isOwn = (kind: ResourceKind): boolean =>
    kinds[kind]
      .found(facts)
      .some(
        ({ name, uuid }) =>
          isOwnedUuid(uuid, fleet.name, kind, name) && !(kind === 'pool' && isImplicit(fleet.name, name)),
      );
  // Without a record, a file of such a name may be anybody's.
  const isLeftDisk = ({ name, path }: Volume): boolean =>
    !facts.users.has(path) && !!parseVolumeName(fleet.name, name) && isStored(facts, path);
  return (
    clonesOn(facts).size > 0 ||
    storedBases(facts).some((base) => isProven(facts, base)) ||
    (['network', 'secret', 'filter', 'pool'] as const).some(isOwn) ||
    (!!state.record && [...volumes.values()].some(isLeftDisk))
  );
});

/** The ids that the host's fleet has and the file has not. Its clones tell, and without any its record does. */
export const otherIds = remembered((facts: HostFacts): (string | undefined)[] => {
  const { fleet, state } = facts;
  const tagged = new Set(clonesOf(state, fleet.name).map(({ tag }) => tag.fleetId));
  const others = [...(tagged.size > 0 ? tagged : [state.record?.id])].filter((id) => !isSameFleet(fleet, id));
  return others.length > 0 && (tagged.size > 0 || (!state.unlisted?.secret && hasFleet(facts))) ? others : [];
});

/** Why nothing may be planned for the host. */
export function anothersFleet(facts: HostFacts): Refusal | undefined {
  const { fleet, state, options } = facts;
  const others = options?.takeOver ? [] : otherIds(facts);
  return others.length > 0 ? relayed('conflict', notThisFleet(fleet, state.uri, others[0])) : undefined;
}
