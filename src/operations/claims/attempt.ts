// One try at taking spares. Each is locked, looked at again, marked as claimed and brought up, and only then let go of.
import { lockName, writeClaim } from '../../host/domains/claims.js';
import { start } from '../../host/domains/power.js';
import { explain } from '../../host/failures.js';
import { Lock } from '../../host/lock.js';
import { type Signs, signsOf } from '../../host/observe/addresses.js';
import { signsIfReady, waitUntilReady } from '../../host/observe/readiness.js';
import { ConnectionLost } from '../../libvirt-rpc/index.js';
import { type Claim, type Claimed, ended, newClaimId } from '../../model/claims.js';
import { Qq2Error } from '../../model/errors.js';
import { cloneKey } from '../../plan/parts.js';
import type { Slot, Spare, Spares } from './spares.js';

export interface Wanted {
  readonly fleet: string;
  readonly template: string;
  /** All of them are taken, or none. */
  readonly count: number;
  readonly ttlMs: number;
  readonly owner: string;
  readonly signal?: AbortSignal;
  /** Told of a spare that could not be brought up, and was passed over. */
  readonly onWarning?: (message: string) => void;
}

/** Other callers hold a clone's lock only for a moment, unless they take it. */
const patienceMs = 1000;

export function claimedOf({ host, ref }: Pick<Spare, 'host' | 'ref'>, claim: Claim, signs?: Signs): Claimed {
  const { id, expires, owner } = claim;
  const addresses = signs?.addresses.map(({ address }) => address) ?? [];
  return { id, clone: cloneKey(ref), domain: ref.name, host: host.name, addresses, expires, owner };
}

export const expiryAfter = (ttlMs: number): string => new Date(Date.now() + ttlMs).toISOString();

interface Taken {
  readonly spare: Spare;
  readonly lock: Lock;
  /** Present once it is ready. */
  signs?: Signs;
  claim?: Claim;
}

export class Attempt {
  readonly failures: Qq2Error[] = [];
  private taken: Taken[] = [];

  constructor(
    private readonly spares: Spares,
    private readonly options: Wanted,
  ) {}

  /** Locks spares until it has enough, and says whether it has. */
  async gather(): Promise<boolean> {
    const { spares, options } = this;
    const { count, signal } = options;
    while (this.taken.length < count) {
      signal?.throwIfAborted();
      const seen = await spares.next();
      if (!seen && spares.busy.length === 0) return false;
      // Whoever had a clone locked may have let go of it, or been killed.
      const slots = seen ? [seen] : spares.busy.splice(0);
      await Promise.all(slots.map((slot) => this.tryFor(slot, seen)));
    }
    return true;
  }

  private async tryFor(slot: Slot, seen?: Spare): Promise<void> {
    const { spares, options } = this;
    const name = lockName({ ...options, number: slot.number });
    const lock = await Lock.ifFree(slot.host, name, {
      impatient: !!seen,
      timeoutMs: patienceMs,
      signal: options.signal,
    });
    if (!lock) return seen && spares.putAside(slot);
    try {
      const [spare] = await spares.freeAmong([slot]);
      if (!spare) return;
      const runs = spare.clone.power === 'running';
      const signs = runs ? await signsIfReady(spare.host, spare.ref, spare.settings.ready) : undefined;
      if (this.taken.length === options.count) spares.putBack(spare);
      else if (seen && runs && !signs && !seen.booting) spares.putBack({ ...spare, booting: true });
      else this.taken.push({ spare, lock, signs });
    } finally {
      if (!this.taken.some((one) => one.lock === lock)) await lock.release();
    }
  }

  private async mark(one: Taken): Promise<void> {
    const { ttlMs, owner } = this.options;
    const { host, ref } = one.spare;
    one.claim = { id: one.claim?.id ?? newClaimId(ref), owner, expires: expiryAfter(ttlMs) };
    one.lock.check();
    await writeClaim(host, ref, one.claim);
  }

  /** A spare that fails to come up is left to be wiped, which is the likeliest cure. */
  private async bringUp(one: Taken): Promise<void> {
    const { host, ref, settings } = one.spare;
    const { signal, onWarning } = this.options;
    // Before the start, so that a watch does not set out to undo that.
    await this.mark(one);
    try {
      const remark = await start(host, ref);
      if (remark) onWarning?.(`${cloneKey(ref)}: ${remark}`);
      one.signs = await (settings.ready
        ? waitUntilReady(host, ref, settings.ready, signal)
        : signsOf(host, ref));
    } catch (error) {
      if (signal?.aborted || error instanceof ConnectionLost) throw error;
      const { exitCode, message } = explain(error);
      this.failures.push(new Qq2Error(exitCode, `${cloneKey(ref)}: ${message}`, { cause: error }));
      onWarning?.(`${cloneKey(ref)} is passed over, and will be wiped: ${message}`);
      this.spares.unfree.set(ref.number, 'unwiped');
      this.taken = this.taken.filter((other) => other !== one);
      await writeClaim(host, ref, ended(one.claim as Claim)).finally(() => one.lock.release());
    }
  }

  /** Undefined if some of the spares did not come up. */
  async handOver(): Promise<Claimed[] | undefined> {
    const results = await Promise.allSettled(
      this.taken.flatMap((one) => (one.signs ? [] : this.bringUp(one))),
    );
    for (const result of results) if (result.status === 'rejected') throw result.reason;
    if (this.taken.length < this.options.count) return undefined;
    // The time of a claim begins when its clone is ready.
    await Promise.all(this.taken.map((one) => this.mark(one)));
    const handed = this.taken.splice(0).sort((a, b) => a.spare.number - b.spare.number);
    await Promise.all(handed.map(({ lock }) => lock.release()));
    return handed.map(({ spare, claim, signs }) => claimedOf(spare, claim as Claim, signs));
  }

  /** What was not handed over is as unused as before. If it cannot be put back, its claim expires. */
  async putBack(): Promise<number[]> {
    const undo = async ({ spare, claim, lock }: Taken): Promise<number> => {
      lock.check();
      if (claim) await writeClaim(spare.host, spare.ref, undefined).catch(() => undefined);
      await lock.release();
      return spare.number;
    };
    return Promise.all(this.taken.splice(0).map(undo));
  }
}
