import { Exit, type Fault, Qq2Error } from '../model/errors.js';
import type { Fleet, Inputs } from '../model/fleet.js';
import type { Plan, PlanOptions } from '../model/plan.js';
import type { State } from '../model/state.js';
import { withBuilds } from './builds.js';
import { type FleetConnectOptions, withFleet } from './connect.js';
import { faultsIn } from './file-faults.js';
import { type Files, readInputs } from './inputs.js';
import { observeAndPlan } from './observe.js';
import { planAgainst } from './offline/against.js';
import { planForEmptyHost, planForStateFile } from './offline/dry-run.js';
import { type LossOptions, planWithDoubts } from './possible-losses.js';

/** What to plan for. With none of the last three, it is the live hosts. */
export interface PlanningOptions extends LossOptions, FleetConnectOptions {
  /** Is given the faults of the files that the fleet names, whether or not a change needs those files. */
  readonly onFaults?: (faults: readonly Fault[]) => void;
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
  const read = async (files: Files): Promise<Inputs> => {
    const inputs = await readInputs(fleet, files);
    options.onFaults?.(faultsIn(fleet, inputs));
    return inputs;
  };
  if (against !== undefined) return planAgainst(fleet, read, options, against);
  const inputs = await read({});
  if (state !== undefined) return planForStateFile(fleet, inputs, options, state);
  if (offline) return planForEmptyHost(fleet, inputs, options);
  const seen = await withFleet(fleet, { ...options, reading: true }, (connected) =>
    observeAndPlan(connected, { inputs, options }),
  ).catch((error: unknown) => {
    if (!options.failOnLoss || !(error instanceof Qq2Error) || error.exitCode !== Exit.libvirt) throw error;
    const message = `--fail-on-loss: a loss of data cannot be ruled out: ${error.message}`;
    throw new Qq2Error(Exit.refused, message, { cause: error });
  });
  return planWithDoubts({ fleet, inputs: seen.inputs, state: seen.state, options }, seen.plan);
}

/** As `plan`, for hosts that were observed earlier. */
export async function planObserved(fleet: Fleet, state: State, options: PlanOptions): Promise<Plan> {
  return planWithDoubts(await withBuilds({ fleet, inputs: await readInputs(fleet), state, options }));
}
