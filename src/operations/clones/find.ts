import type { CloneRef } from '../../host/domains/clone.js';
import type { Host } from '../../host/host.js';
import { observeDomains } from '../../host/observe/domains.js';
import type { Claim } from '../../model/claims.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { assertSameFleet } from '../../model/fleet-id.js';
import type { Settings } from '../../model/fleet.js';
import { type CloneId, stagingNumber } from '../../model/names.js';
import { isActive } from '../../model/power.js';
import { matching, parseTarget } from '../../model/sets.js';
import { type HostState, type PlacedClone, placedClones } from '../../model/state.js';
import { plural, quote } from '../../model/text.js';
import { domainsSeenBy } from '../../model/users.js';
import { templatesByName } from '../../plan/facts.js';
import { cloneKey } from '../../plan/parts.js';
import { type ConnectedFleet, hostNamed } from '../connect.js';

export interface FoundClone extends PlacedClone, CloneId {
  readonly connection: Host;
  readonly ref: CloneRef;
  /** Such as web:1. */
  readonly label: string;
  readonly claim?: Claim;
  /** Absent when its template is no longer declared. */
  readonly settings?: Settings;
}

/** The fleet's clones in what was observed, in order. Staging guests are among them. */
export function clonesIn(connected: ConnectedFleet, hosts: Parameters<typeof placedClones>[0]): FoundClone[] {
  const { fleet } = connected;
  return placedClones(hosts, fleet.name).map((clone) => {
    const { template, number, claim } = clone.tag;
    const [of, connection] = [templatesByName(fleet).get(template), hostNamed(connected, clone.host)];
    assertSameFleet(fleet, connection.target.uri, clone.tag);
    return {
      ...clone,
      template,
      number,
      claim,
      connection,
      ref: { name: clone.name, uuid: clone.uuid, id: -1, fleet: fleet.name, template, number },
      label: cloneKey(clone.tag),
      settings: of?.clones[number - 1]?.settings ?? of?.settings,
    };
  });
}

/** The hosts' domains as they are now. It reads no pool and no image. */
export function domainsNow({ fleet, hosts }: ConnectedFleet): Promise<Pick<HostState, 'name' | 'domains'>[]> {
  return Promise.all(
    hosts.map(async (host) => {
      const { domains } = await observeDomains(host, () => false);
      return { name: host.name, domains: domainsSeenBy(fleet, host.target.session, domains) };
    }),
  );
}

export async function existingClones(connected: ConnectedFleet): Promise<FoundClone[]> {
  return clonesIn(connected, await domainsNow(connected));
}

/** The clones that a target names, or all. A staging guest is no clone. */
export function clonesOfTarget(all: readonly FoundClone[], target?: string): FoundClone[] {
  const clones = all.filter(({ number }) => number !== stagingNumber);
  return target === undefined ? clones : matching(parseTarget(target), clones);
}

export async function findClones(connected: ConnectedFleet, target?: string): Promise<FoundClone[]> {
  return clonesOfTarget(await existingClones(connected), target);
}

export const stagingGuestIn = (all: readonly FoundClone[], name: string): FoundClone | undefined =>
  all.find(({ template, number }) => template === name && number === stagingNumber);

export async function findStagingGuest(connected: ConnectedFleet, template: string): Promise<FoundClone> {
  const guest = stagingGuestIn(await existingClones(connected), template);
  if (guest) return guest;
  throw new Qq2Error(Exit.badInput, `${template} has no staging guest; \`qq2 image prepare\` makes one`);
}

/** The one clone that a target names, which must have a console and a screen to show. */
export async function findActiveClone(
  connected: ConnectedFleet,
  target: string,
  { staging = false } = {},
): Promise<FoundClone> {
  const clones = staging ? [await findStagingGuest(connected, target)] : await findClones(connected, target);
  const clone = clones[0] as FoundClone;
  if (clones.length > 1)
    throw new Qq2Error(
      Exit.badInput,
      `${quote(target)} is ${plural(clones.length, 'clone')}; name one, such as ${clone.label}`,
    );
  if (isActive(clone.power)) return clone;
  const fix = staging
    ? `\`qq2 image prepare ${target}\` starts it`
    : 'declare it with `state: running` and apply';
  throw new Qq2Error(Exit.libvirt, `${clone.label} is ${clone.power}; ${fix}`);
}
