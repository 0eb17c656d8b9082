// Plans that need no hypervisor.
import { readJson } from '../../fleet/json-file.js';
import { loadFleet } from '../../fleet/load.js';
import { InvalidFleet } from '../../model/errors.js';
import { type Fleet, type Inputs, soleHost } from '../../model/fleet.js';
import type { Notice, Plan, PlanOptions } from '../../model/plan.js';
import { powers } from '../../model/power.js';
import type { State } from '../../model/state.js';
import { publicPlan } from '../../plan/assemble.js';
import { indexHost } from '../../plan/facts.js';
import { planFleet } from '../../plan/plan.js';
import { readInputs } from '../inputs.js';
import { revisionOf } from './git-revision.js';
import { emptyState, stateMatching } from './simulation.js';

function planOffline(fleet: Fleet, inputs: Inputs, state: State, options: PlanOptions): Plan {
  return publicPlan(planFleet({ fleet, inputs, state, options, offline: true }));
}

export function planForEmptyHost(fleet: Fleet, inputs: Inputs, options: PlanOptions): Plan {
  return planOffline(fleet, inputs, emptyState(fleet, 'an empty host'), options);
}

export async function planForStateFile(
  fleet: Fleet,
  inputs: Inputs,
  options: PlanOptions,
  path: string,
): Promise<Plan> {
  const state = await readJson(path, 'the output of `qq2 observe`', ({ hosts }: State) =>
    hosts.every(
      (host) =>
        [host.unreadable, host.networks].every(Array.isArray) &&
        [...indexHost(host).domains.values()].every(
          ({ power, machine }) => powers.includes(power) && machine.hardware.memory.most >= 0,
        ),
    ),
  );
  return planOffline(fleet, inputs, state, options);
}

/** What the fleet's changes since a git revision do to hosts that match that revision. */
export async function planAgainst(
  fleet: Fleet,
  inputs: Inputs,
  options: PlanOptions,
  ref: string,
): Promise<Plan> {
  const revision = revisionOf(fleet.file, ref);
  const uri = `a host that matches ${ref}`;
  const fromNothing = (why: string): Plan => {
    const plan = planForEmptyHost(fleet, inputs, options);
    const message = `${why} at ${ref}, so this is the plan for an empty host, and shows no removal`;
    const notices = fleet.hosts.map(({ name }): Notice => ({ host: name, kind: 'unknown', message }));
    return { ...plan, notices: [...notices, ...plan.notices] };
  };
  if (!revision.has(fleet.file)) return fromNothing('the fleet file does not exist');

  const earlier = await loadFleet(fleet.file, revision.read).catch((error: unknown) => {
    if (!(error instanceof InvalidFleet)) throw error;
  });
  // No error, or the change that mends the file could never pass its own check.
  if (!earlier) return fromNothing('the fleet file is not valid');
  const plan = planOffline(
    fleet,
    inputs,
    stateMatching(earlier, await readInputs(earlier, { ...revision, offline: true }), fleet, uri),
    options,
  );

  const stranded = earlier.hosts.filter(({ name, connection, drain }) => {
    if (drain) return false;
    return (
      earlier.name !== fleet.name || fleet.hosts.find((host) => host.name === name)?.connection !== connection
    );
  });
  const warnings = stranded.map(({ name, connection }): Notice => {
    const where = connection ?? (name === soleHost ? 'its former host' : name);
    const message = `the clones that ${earlier.name} has on ${where} may be left behind; move or destroy them before this change`;
    return { host: name, kind: 'warning', message };
  });
  return {
    ...plan,
    changes: plan.changes.map(({ uuid, ...change }) => change),
    notices: [...warnings, ...plan.notices],
  };
}
