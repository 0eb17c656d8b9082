// Claims are made and ended without the fleet's lock. So whoever changes a spare holds a lock on that clone.
import { unless } from '../../libvirt-rpc/index.js';
import { type Claim, isHeld } from '../../model/claims.js';
import { isActive } from '../../model/power.js';
import type { Standing } from '../../model/steps.js';
import type { Host } from '../host.js';
import { type CloneRef, currentTag, writeTagEverywhere } from './clone.js';
import { stateOf } from './power.js';

/** What a clone's lock is called. No fleet's name has a slash. */
export const lockName = ({ fleet, template, number }: Omit<CloneRef, 'name' | 'uuid' | 'id'>): string =>
  `${fleet}/${template}:${number}`;

export async function standingNow(host: Host, clone: CloneRef): Promise<Standing | undefined> {
  const reading = Promise.all([currentTag(host, clone), stateOf(host, clone)]);
  const [tag, power] = (await unless(reading, 'noDomain')) ?? [];
  return tag && power && { claim: tag.claim, instance: tag.instance, active: isActive(power) };
}

export async function writeClaim(host: Host, clone: CloneRef, claim: Claim | undefined): Promise<void> {
  await writeTagEverywhere(host, clone, { ...(await currentTag(host, clone)), claim });
}

/** A claim that is held runs its course. */
export async function unspare(host: Host, clone: CloneRef, protects: boolean): Promise<void> {
  const { claim, ...tag } = await currentTag(host, clone);
  await writeTagEverywhere(host, clone, {
    ...tag,
    spare: false,
    protect: tag.protect || protects,
    claim: isHeld(claim) ? claim : undefined,
  });
}
