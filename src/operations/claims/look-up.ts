import { type CloneRef, tagOn } from '../../host/domains/clone.js';
import type { Host } from '../../host/host.js';
import { UnreadableTag } from '../../host/xml/tag.js';
import { hasCode } from '../../libvirt-rpc/index.js';
import { cloneOfClaim } from '../../model/claims.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { assertSameFleet } from '../../model/fleet-id.js';
import type { Fleet } from '../../model/fleet.js';
import { type CloneId, cloneName } from '../../model/names.js';
import type { Tag } from '../../model/tag.js';
import { quote } from '../../model/text.js';
import { existingClones } from '../clones/find.js';
import type { ConnectedFleet } from '../connect.js';

/** A clone, found by its usual name. One that somebody has renamed is not found. */
export async function lookUpClone(
  host: Host,
  of: Fleet,
  { template, number }: CloneId,
): Promise<{ ref: CloneRef; tag: Tag } | undefined> {
  const fleet = of.name;
  try {
    const domain = await host.virt.domainLookupByName(cloneName(fleet, template, number));
    const tag = await tagOn(host, domain);
    const isIt = tag?.fleet === fleet && tag.template === template && tag.number === number;
    if (isIt) assertSameFleet(of, host.target.uri, tag);
    return isIt ? { ref: { ...domain, fleet, template, number }, tag } : undefined;
  } catch (error) {
    if (error instanceof UnreadableTag || hasCode(error, 'noDomain')) return undefined;
    throw error;
  }
}

/** The clone that has this claim, whether or not the claim has ended. */
export async function findClaimed(
  connected: ConnectedFleet,
  id: string,
): Promise<{ host: Host; ref: CloneRef } | undefined> {
  const { fleet, hosts, unreachable } = connected;
  const clone = cloneOfClaim(id);
  if (!clone)
    throw new Qq2Error(
      Exit.badInput,
      `${quote(id)} is not the id of a claim, such as web-3.9f86d081884c; \`qq2 status\` lists them`,
    );
  for (const host of hosts) {
    const found = await lookUpClone(host, fleet, clone);
    if (found?.tag.claim?.id === id) return { host, ref: found.ref };
  }
  const renamed = (await existingClones(connected)).find(({ claim }) => claim?.id === id);
  if (renamed) return { host: renamed.connection, ref: renamed.ref };
  const [lost] = unreachable.keys();
  if (lost === undefined) return undefined;
  throw new Qq2Error(Exit.libvirt, `the claim ${id} may be on ${lost}; try again once that answers`);
}
