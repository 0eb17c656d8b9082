// The library. Whatever is exported here is supported for good.
import { loadFleet } from './fleet/load.js';
import type { Claimed } from './model/claims.js';
import type { Fleet as WholeFleet } from './model/fleet.js';
import type { ApplyEvent, ApplyResult } from './model/outcome.js';
import type { Plan, PlanOptions } from './model/plan.js';
import type { State as WholeState } from './model/state.js';
import { apply as applyFleet } from './operations/apply.js';
import { claim as claimClones } from './operations/claims/claim.js';
import { release as releaseClaim } from './operations/claims/release.js';
import { renew as renewClaim } from './operations/claims/renew.js';
import { withFleet } from './operations/connect.js';
import { readInputs } from './operations/inputs.js';
import { observe as observeHosts } from './operations/observe.js';
import { planObserved } from './operations/plan.js';

export { type ExitCode, type Fault, InvalidFleet, Qq2Error } from './model/errors.js';
export type { Claimed as Claim };
export type { ApplyEvent, ApplyResult, Outcome } from './model/outcome.js';
export type { Change, Notice, Plan, PlanOptions, Problem } from './model/plan.js';

/** A fleet file as `load` returns it. Its other fields are qq2's own. */
export interface Fleet {
  readonly name: string;
  readonly file: string;
}

/** What the hosts have, as `observe` returns it. It survives JSON; its other fields are qq2's own. */
export interface State {
  readonly version: 1;
}

export interface ObserveOptions {
  /** A libvirt URI, in the place of the fleet file's. */
  readonly connection?: string;
}

export interface ApplyOptions extends ObserveOptions {
  /** How many changes may be under way on each host. */
  readonly parallel?: number;
  /** How long to wait for another writer to finish. */
  readonly lockTimeoutMs?: number;
  /** Once it is aborted, steps under way finish and no other starts. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: ApplyEvent) => void;
}

export interface RenewOptions extends ObserveOptions {
  /** How long the claim lasts from now, if not as long as its template says. */
  readonly ttlMs?: number;
  readonly signal?: AbortSignal;
}

export interface ClaimOptions extends RenewOptions {
  /** How many clones to take. It is all of them, or none. */
  readonly count?: number;
  /** How long to wait for that many to be free. */
  readonly waitMs?: number;
  readonly owner?: string;
}

export type ReleaseOptions = Omit<ApplyOptions, 'parallel'>;

/** Reads and checks a fleet file. Throws `InvalidFleet` with all of its faults. */
export function load(file: string): Promise<Fleet> {
  return loadFleet(file);
}

/** Reads the fleet's hosts, and changes nothing. */
export function observe(fleet: Fleet, { connection }: ObserveOptions = {}): Promise<State> {
  return withFleet(fleet as WholeFleet, { connection, reading: true }, observeHosts);
}

/** What it takes to make the hosts match the fleet. It reads the fleet's images, but no host. */
export function plan(fleet: Fleet, state: State, options: PlanOptions = {}): Promise<Plan> {
  return planObserved(fleet as WholeFleet, state as WholeState, options);
}

/**
 * Takes the lock and runs exactly this plan, without asking. Throws if the plan has gone stale or a secret
 * that it stores has no value. A change that fails is an outcome, not an exception.
 */
export async function apply(fleet: Fleet, approved: Plan, options: ApplyOptions = {}): Promise<ApplyResult> {
  const { connection, parallel, lockTimeoutMs, signal, onEvent } = options;
  const inputs = await readInputs(fleet as WholeFleet);
  return withFleet(fleet as WholeFleet, { connection }, (connected) =>
    applyFleet(connected, {
      saved: approved,
      inputs,
      parallel,
      lockTimeoutMs,
      signal,
      onEvent: (event) => onEvent?.(event),
    }),
  );
}

/** Takes ready, unused clones of a template. If too few are free, it throws a `Qq2Error` with the exit code 21. */
export function claim(fleet: Fleet, template: string, options: ClaimOptions = {}): Promise<Claimed[]> {
  const { connection, count, ttlMs, waitMs, owner, signal } = options;
  return withFleet(fleet as WholeFleet, { connection }, (connected) =>
    claimClones(connected, template, { count, ttlMs, waitMs, owner, signal }),
  );
}

/** Extends a claim. It throws if the claim has ended. */
export function renew(fleet: Fleet, id: string, options: RenewOptions = {}): Promise<Claimed> {
  const { connection, ttlMs, signal } = options;
  return withFleet(fleet as WholeFleet, { connection }, (connected) =>
    renewClaim(connected, id, { ttlMs, signal }),
  );
}

/**
 * Ends a claim, and wipes its clone. It resolves to undefined if the claim was gone already. A wipe that fails is
 * an outcome, not an exception, and the next apply or watch tries it again.
 */
export function release(
  fleet: Fleet,
  id: string,
  options: ReleaseOptions = {},
): Promise<ApplyResult | undefined> {
  const { connection, lockTimeoutMs, signal, onEvent } = options;
  return withFleet(fleet as WholeFleet, { connection }, (connected) =>
    releaseClaim(connected, id, { lockTimeoutMs, signal, onEvent: (event) => onEvent?.(event) }),
  );
}
