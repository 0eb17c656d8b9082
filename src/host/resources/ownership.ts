import { Exit, Qq2Error } from '../../model/errors.js';
import { isOwnedUuid } from '../../model/names.js';
import type { ResourceKind } from '../../model/resources.js';

/** Whether some fleet may have made it, which the version digit of its UUID shows. */
export const mayBeOwned = (uuid: string): boolean => uuid[14] === '8';

/** What a look-up found, which must be the fleet's own: somebody may have taken the name since the plan. */
export function ownedOrNone<T extends { name: string; uuid: string }>(
  found: T | undefined,
  fleet: string,
  kind: ResourceKind,
): T | undefined {
  if (!found || isOwnedUuid(found.uuid, fleet, kind, found.name)) return found;
  throw new Qq2Error(Exit.refused, `someone else has just made a ${kind} named ${found.name}; plan again`);
}
