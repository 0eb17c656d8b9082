import type { Fleet } from '../model/fleet.js';
import type { Plan, PlanOptions } from '../model/plan.js';
import type { State } from '../model/state.js';
import { publicPlan } from '../plan/assemble.js';
import { planFleet } from '../plan/plan.js';
import { type FleetConnectOptions, withFleet } from './connect.js';
import { readInputs } from './inputs.js';
import { observeAndPlan } from './observe.js';
import { planAgainst, planForEmptyHost, planForStateFile } from './offline/dry-run.js';

/** What to plan for. With none of the last three, it is the live hosts. */
export interface PlanningOptions extends PlanOptions, FleetConnectOptions {
  /** An empty host. */
  readonly offline?: boolean;
  /** A file that `qq2 observe` wrote. */
  readonly state?: string;
  /** A host that matches the fleet file at this git revision. */
  readonly against?: string;
}

/** What it takes to make the hosts match the fleet. It changes nothing. */
export async function plan(fleet: Fleet, options: PlanningOptions): Promise<Plan> {
  const { offline, state, against } = options;
  const inputs = await readInputs(fleet, {
    offline: offline || against !== undefined || state !== undefined,
  });
  if (against !== undefined) return planAgainst(fleet, inputs, options, against);
  if (state !== undefined) return planForStateFile(fleet, inputs, options, state);
  if (offline) return planForEmptyHost(fleet, inputs, options);
  const seen = await withFleet(fleet, { ...options, reading: true }, (connected) =>
    observeAndPlan(connected, { inputs, options }),
  );
  return publicPlan(seen.plan);
}

/** As `plan`, for hosts that were observed earlier. */
export async function planObserved(fleet: Fleet, state: State, options: PlanOptions): Promise<Plan> {
  return publicPlan(planFleet({ fleet, inputs: await readInputs(fleet), state, options }));
}
