// What commands that change clones by hand have in common: a fleet, its hosts, and the way to change them.
import { readInputs } from '../apply/inputs.js';
import { type HostOptions, type Hosts, observeFleet, withHosts } from '../apply/survey.js';
import type { Host } from '../host/host.js';
import { observeDomains } from '../host/observe-domains.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Fleet } from '../model/fleet.js';
import type { ApplyResult } from '../model/outcome.js';
import type { Work } from '../model/plan.js';
import { type Placed, placedClones } from '../plan/by-hand.js';
import type { PlanRequest } from '../plan/draft.js';
import { applyAndShow, type Applying } from './applying.js';

export interface Site {
  readonly fleet: Fleet;
  readonly hosts: Hosts;
  readonly applying: Applying;
  /** Read every volume in depth, clones' own disks too. */
  readonly thorough?: boolean;
}

/** Ends a command whose failures have been shown already. */
class Shown extends Qq2Error {}

/** Runs `work` with the fleet's hosts connected, and returns the exit code. */
export function atSite(
  fleet: Fleet,
  options: HostOptions & Applying,
  work: (site: Site) => Promise<number | void>,
): Promise<number> {
  return withHosts(fleet, options, async (hosts) => {
    try {
      return (
        (await work({ fleet, hosts, applying: options })) ??
        (hosts.unreachable?.length ? Exit.libvirt : Exit.ok)
      );
    } catch (error) {
      if (error instanceof Shown && !options.json) return error.exitCode;
      throw error;
    }
  });
}

export function hostOf({ hosts }: Site, clone: Placed): Host {
  return hosts.find(({ name }) => name === clone.host) as Host;
}

/** Staging guests included. It reads no pool. */
export async function existingClones({ fleet, hosts }: Site): Promise<Placed[]> {
  const seen = hosts.map(async (host) => ({ name: host.name, ...(await observeDomains(host, () => false)) }));
  return placedClones({ hosts: await Promise.all(seen) }, fleet.name);
}

export async function look({ fleet, hosts, thorough }: Site, refresh = false): Promise<PlanRequest> {
  const inputs = await readInputs(fleet);
  return {
    fleet,
    inputs,
    state: await observeFleet(hosts, fleet, inputs, { refresh, everything: thorough }),
  };
}

export type Decide = (request: PlanRequest, signal: AbortSignal) => Work | Promise<Work>;

/** Unlike an apply, a command must not be decided twice: `clone 2` would make four. So pools go ahead alone. */
function onceOnly(work: Work): Work {
  const pools = work.again ? work.changes.filter(({ kind }) => kind === 'pool') : [];
  return pools.length > 0 ? { ...work, changes: pools, problems: [] } : { ...work, again: false };
}

/** Takes the lock, looks at the hosts, and does what `decide` says. */
export function attempt(site: Site, decide: Decide): Promise<ApplyResult> {
  const { fleet, hosts, applying } = site;
  const once = async (signal: AbortSignal): Promise<Work> =>
    onceOnly(await decide(await look(site, true), signal));
  return applyAndShow(fleet.name, hosts, once, applying);
}

export function assertDone({ exitCode }: Pick<ApplyResult, 'exitCode'>): void {
  if (exitCode !== Exit.ok) throw new Shown(exitCode, 'not all of it was done; standard error says why');
}

/** As `attempt`, but the command ends unless all of it succeeds. */
export async function change(site: Site, decide: Decide): Promise<ApplyResult> {
  const result = await attempt(site, decide);
  assertDone(result);
  return result;
}

/** Two rounds are the most that pools and copies need. Any more means that something keeps changing. */
const maxRounds = 5;

/**
 * Does what `prepare` plans until it plans nothing, and then, under the same hold of the lock, what
 * `finish` does with its result. Each round starts from the host, so a killed run is simply run again.
 */
export async function inRounds<T>(
  site: Site,
  prepare: (request: PlanRequest) => { work: Work; result: T },
  finish: (result: T, request: PlanRequest) => Promise<Work>,
): Promise<void> {
  let finished = false;
  for (let round = 0; round < maxRounds && !finished; round++) {
    await change(site, (request) => {
      const { work, result } = prepare(request);
      finished = work.changes.length === 0;
      return finished ? finish(result, request) : work;
    });
  }
  if (!finished) throw new Qq2Error(Exit.source, 'the disks keep changing; stop what writes to them');
}
