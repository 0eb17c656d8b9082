// All users of qq2clone on a host share one fleet's name. Each has an id, which is the `id` of that fleet to them.
import type { Fleet, User } from './fleet.js';
import { qq2cloneFleet } from './names.js';
import type { Domain } from './state.js';
import { overlaysOf, type Tag } from './tag.js';

/** The folder in a user's home that qq2clone keeps its files in by default. */
export const userFolder = 'storage-qq2clone';

/** What stands for the fleet in the names of its bases and owner files. */
export const fileOwner = ({ name, id }: Pick<Fleet, 'name' | 'id'>): string =>
  name === qq2cloneFleet && id ? `${name}_${id}` : name;

/** The fleets that the planner sees the clones of others in. */
const othersFleet = `${qq2cloneFleet} of another user`;
export const ownerlessFleet = `${qq2cloneFleet} of an unknown user`;

/** Whether a file's place alone shows that it is the user's, or that it is not. A session daemon has one user. */
export function isUsersByPlace({ home }: User, session: boolean, path: string): boolean | undefined {
  const at = path.indexOf(`/${userFolder}/`);
  return session || (at < 0 ? undefined : path.slice(0, at) === home);
}

function fleetSeenBy(user: User, id: string | undefined, session: boolean, tag: Tag): string {
  if (tag.fleetId) return tag.fleetId === id ? tag.fleet : othersFleet;
  const [overlay] = overlaysOf(tag);
  const base = (overlay?.base ?? overlay?.formerBase)?.path ?? '';
  const isOwn =
    isUsersByPlace(user, session, overlay?.path ?? '') ?? user.disksOf(tag.template).includes(base);
  return isOwn ? tag.fleet : ownerlessFleet;
}

/** The tag as this fleet's user is to see it: the clone of another user is of another fleet. */
export function asSeenBy({ user, id }: Fleet, session: boolean, tag: Tag): Tag {
  return user && tag.fleet === qq2cloneFleet ? { ...tag, fleet: fleetSeenBy(user, id, session, tag) } : tag;
}

export function domainsSeenBy(fleet: Fleet, session: boolean, domains: readonly Domain[]): readonly Domain[] {
  if (!fleet.user) return domains;
  return domains.map((one) => (one.tag ? { ...one, tag: asSeenBy(fleet, session, one.tag) } : one));
}
