import { hostname, userInfo } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { Lock } from '../../host/lock.js';
import type { Claimed } from '../../model/claims.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Inputs, Template } from '../../model/fleet.js';
import type { ConnectedFleet } from '../connect.js';
import { readInputs } from '../inputs.js';
import { Attempt, type Wanted } from './attempt.js';
import { checkOwner, checkTtl, noneFree, pooledTemplate } from './refusals.js';
import { Spares } from './spares.js';

export interface ClaimOptions extends Partial<Omit<Wanted, 'fleet' | 'template'>> {
  /** How long to wait for enough clones to be free. */
  readonly waitMs?: number;
}

const lookAgainMs = 500;
/** After this many spares have failed to come up, the fault is the host's or the template's. */
const hopeless = 3;

function defaultOwner(): string {
  try {
    return `${userInfo().username}@${hostname()}`;
  } catch {
    // A container may run as a user who has no name.
    return hostname();
  }
}

async function claimOnce(
  connected: ConnectedFleet,
  inputs: Inputs,
  of: Template,
  options: Wanted,
): Promise<Claimed[] | Qq2Error> {
  const { fleet, hosts } = connected;
  const { count, signal } = options;
  const spares = await Spares.of(connected, inputs, of);
  const attempt = new Attempt(spares, options);
  // Two callers who each want several could otherwise hold a part each, and both go without.
  const gather = (): Promise<boolean> =>
    count > 1 && hosts[0]
      ? Lock.around(hosts[0], `${fleet.name}/${of.name}`, { timeoutMs: Infinity, signal }, () =>
          attempt.gather(),
        )
      : attempt.gather();
  try {
    while (attempt.failures.length < hopeless && (await gather())) {
      const claimed = await attempt.handOver();
      if (claimed) return claimed;
    }
    const [failure] = attempt.failures;
    if (failure) throw failure;
    return noneFree(fleet, of, count, await attempt.putBack(), spares.unfree);
  } finally {
    await attempt.putBack();
  }
}

/** Takes ready, unused and current clones of a template. It does not wait for the fleet's lock. */
export async function claim(
  connected: ConnectedFleet,
  template: string,
  options: ClaimOptions = {},
): Promise<Claimed[]> {
  const { fleet } = connected;
  const { count = 1, waitMs = 0, owner = defaultOwner(), signal } = options;
  const { of, ttlMs } = pooledTemplate(fleet, template, count);
  const wanted = {
    ...options,
    fleet: fleet.name,
    template,
    count,
    owner: checkOwner(owner),
    ttlMs: checkTtl(options.ttlMs ?? ttlMs),
  };
  const deadline = performance.now() + waitMs;
  try {
    const inputs = await readInputs({ ...fleet, templates: [of], resources: [] });
    for (;;) {
      const result = await claimOnce(connected, inputs, of, wanted);
      if (Array.isArray(result)) return result;
      const left = deadline - performance.now();
      if (left <= 0) throw result;
      await sleep(Math.min(lookAgainMs, left), undefined, { signal });
    }
  } catch (error) {
    throw signal?.aborted ? new Qq2Error(Exit.interrupted, 'interrupted; nothing was claimed') : error;
  }
}
