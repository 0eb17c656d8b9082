// Two projects can give their fleets one name. The id tells them apart.
import { randomBytes, randomInt } from 'node:crypto';
import { Exit, Qq2Error } from './errors.js';
import type { Fleet } from './fleet.js';
import { qq2cloneFleet } from './names.js';
import { qq2Command } from './shell.js';
import type { Tag } from './tag.js';

/** It begins with a letter, so that YAML does not take it for a number. */
export const newFleetId = (): string =>
  'abcdef'.charAt(randomInt(6)) + randomBytes(6).toString('hex').slice(1);

/** The refusal of a fleet file whose `id` is not that of the host's fleet. */
export function notThisFleet(fleet: Fleet, uri: string, found: string | undefined): string {
  const words = (id?: string): string => (id ? `the id ${id}` : 'no id');
  return (
    `the fleet ${fleet.name} on ${uri} has ${words(found)}, and ${fleet.file} has ${words(fleet.id)}, so it may be another project's; ` +
    `give this file another \`name\`, or if that fleet is yours, run ${qq2Command(fleet, 'apply', '--take-over')}`
  );
}

/** Whether a host's fleet with this id is the one that is meant. Whoever names a fleet without its file means any. */
export const isSameFleet = (fleet: Fleet, found: string | undefined): boolean =>
  found === fleet.id || !fleet.file || fleet.name === qq2cloneFleet;

export function assertSameFleet(fleet: Fleet, uri: string, { fleetId }: Tag): void {
  if (!isSameFleet(fleet, fleetId)) throw new Qq2Error(Exit.refused, notThisFleet(fleet, uri, fleetId));
}
