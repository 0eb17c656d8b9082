// Every change to a fleet is made by `apply`, so both programs, a watch and the library have the same guards.
import { execute, type ExecuteOptions } from '../execute/execute.js';
import { runUpkeep } from '../host/upkeep.js';
import { ConnectionLost } from '../libvirt-rpc/errors.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Inputs } from '../model/fleet.js';
import type { ApplyResult, Outcome } from '../model/outcome.js';
import { exitCodeOf, type Plan, type PlanOptions, worstExit } from '../model/plan.js';
import type { Task, Upkeep } from '../model/steps.js';
import { plural } from '../model/text.js';
import { type ExecutablePlan, publicPlan } from '../plan/assemble.js';
import { factsOn, type PlanRequest } from '../plan/facts.js';
import { anothersFleet } from '../plan/hosts/ownership.js';
import { merge, noHost } from '../plan/parts.js';
import { planFleet, recordsAfter } from '../plan/plan.js';
import { orFail, problem, refusal } from '../plan/refusal.js';
import { providedBy } from '../plan/resources/kind.js';
import { withBuilds } from './builds.js';
import { type ConnectedFleet, hostNamed } from './connect.js';
import { readInputs } from './inputs.js';
import { localImages } from './local-images.js';
import { type FleetLocks, Locks } from './locks.js';
import { observeFleet } from './observe.js';
import { asSaved } from './saved-plan.js';

/** How a caller takes part in a run. Every operation that changes a host takes these. */
export interface RunOptions extends ExecuteOptions {
  /** How long to wait for another writer to finish. */
  readonly lockTimeoutMs?: number;
  /** Given each plan as soon as it is made. */
  readonly onPlan?: (plan: Plan) => void;
  /** Given each plan that has changes and has passed the guards. It throws to refuse them. */
  readonly confirm?: (plan: Plan, round: number) => Promise<void> | void;
  readonly onResult?: (result: ApplyResult) => void;
}

export type Planner = (request: PlanRequest, round: number) => ExecutablePlan | Promise<ExecutablePlan>;

export interface ApplyOptions extends RunOptions {
  readonly planOptions?: PlanOptions;
  /** Run exactly this plan, or nothing. */
  readonly saved?: Plan;
  /** What to plan, if not the whole fleet. */
  readonly planner?: Planner;
  /** The files that the fleet names. Without this they are read under the lock, as a command may change them. */
  readonly inputs?: Inputs;
  /** Read every volume in depth, clones' own disks too. */
  readonly thorough?: boolean;
  /** In the place of the fleet's lock, for a caller that shares it between runs or needs none. */
  readonly locks?: FleetLocks;
  /** Whether the pools' folders are read first. Only a plan that makes and deletes no file can do without. */
  readonly refresh?: boolean;
  /** Awaited before each task begins. */
  readonly turnOf?: (task: Task) => Promise<void>;
}

/** Starting a pool, finishing a move and replacing a clone take a round each. Ten mean that something interferes. */
const maxRounds = 10;

/** Makes the hosts match the fleet. If a plan's changes reveal more, another round follows. */
export async function apply(connected: ConnectedFleet, options: ApplyOptions = {}): Promise<ApplyResult> {
  const { fleet, hosts } = connected;
  const { saved, planOptions, planner = planFleet, thorough, signal, turnOf } = options;
  const { locks = new Locks(), refresh = true } = options;
  let result: ApplyResult | undefined;
  let earlier: PlanRequest['earlier'];
  try {
    await locks.take(connected, options);
    const files = options.inputs ?? (await readInputs(fleet));
    for (let round = 1; ; round++) {
      const state = await observeFleet(connected, files, { refresh, everything: thorough });
      const asked = { fleet, inputs: files, state, options: saved?.options ?? planOptions, earlier };
      for (const { name } of state.hosts) orFail(anothersFleet(factsOn(asked, name)));
      const request = await withBuilds(asked, signal);

      const fresh = await planner(request, round);
      const plan = saved ? asSaved(saved, fresh) : round > maxRounds ? givenUp(fresh) : fresh;

      const [shown, changing] = [publicPlan(plan), plan.changes.length > 0];
      if (changing || round === 1) options.onPlan?.(shown);
      assertSecretsGiven(plan, round);
      if (changing) await options.confirm?.(shown, round);
      await keepUp(connected, locks, plan.upkeep);

      const { outcomes, superseded } = await execute(fleet.name, hosts, plan.changes, options, {
        beforeStep: locks.check,
        turnOf,
        images: localImages(),
      });
      result = withRound(result, shown, outcomes, signal);
      const allDone = changing && outcomes.every(({ status }) => status === 'done');
      const goesOn = plan.revealsMore || (superseded.size > 0 && planner === planFleet && !saved);
      if (!goesOn || !allDone || signal?.aborted) {
        if (plan.emptiesHost && allDone) {
          const after = await observeFleet(connected, files);
          await keepUp(connected, locks, recordsAfter({ ...request, state: after }));
        }
        break;
      }
      const made = shown.changes.filter(({ id }) => !superseded.has(id));
      earlier = { state: earlier?.state ?? state, changes: [...(earlier?.changes ?? []), ...made] };
    }
  } catch (error) {
    throw signal?.aborted
      ? new Qq2Error(Exit.interrupted, `interrupted; nothing ${result ? 'more ' : ''}was changed`)
      : error;
  } finally {
    await locks.release();
  }
  options.onResult?.(result);
  return result;
}

/** Of several hosts, one that is lost holds up no other. */
async function keepUp(
  connected: ConnectedFleet,
  locks: FleetLocks,
  upkeep: readonly Upkeep[] = [],
): Promise<void> {
  for (const { host, step } of upkeep) {
    locks.check();
    await runUpkeep(hostNamed(connected, host), connected.fleet.name, step).catch((error: unknown) => {
      if (!(error instanceof ConnectionLost) || connected.hosts.length === 1) throw error;
    });
  }
}

/** For each secret that the plan stores and has no value for, why that is. */
export function missingSecrets({ changes }: ExecutablePlan): string[] {
  return [
    ...new Set(
      providedBy(changes, 'secret').flatMap(({ value }) => (typeof value === 'string' ? value : [])),
    ),
  ];
}

/** A plan does without a secret's value. An apply that would stop half-way for lack of one does not begin. */
function assertSecretsGiven(plan: ExecutablePlan, round: number): void {
  const missing = missingSecrets(plan);
  if (missing.length > 0)
    throw new Qq2Error(
      Exit.badInput,
      `${missing.join('\n')}; nothing ${round > 1 ? 'more ' : ''}was changed`,
    );
}

function givenUp(plan: ExecutablePlan): ExecutablePlan {
  if (plan.changes.length === 0) return plan;
  const cause = `stopped after ${maxRounds} rounds, with ${plural(plan.changes.length, 'change')} still due`;
  const why = refusal('unavailable', cause, '`qq2 plan` shows what is left, and `qq2 apply` goes on');
  return {
    ...plan,
    changes: [],
    problems: [...plan.problems, ...merge([problem(noHost, {}, why)]).problems],
  };
}

/** A later round's problems take the place of an earlier one's, which it has seen again. */
function withRound(
  earlier: ApplyResult | undefined,
  plan: Plan,
  outcomes: readonly Outcome[],
  signal?: AbortSignal,
): ApplyResult {
  const failures = outcomes.map((outcome) => (outcome.status === 'failed' ? outcome.exitCode : Exit.ok));
  const unfinished = outcomes.some(({ status }) => status !== 'done') ? Exit.libvirt : Exit.ok;
  return {
    plan: { ...plan, changes: [...(earlier?.plan.changes ?? []), ...plan.changes] },
    outcomes: [...(earlier?.outcomes ?? []), ...outcomes],
    exitCode: signal?.aborted
      ? Exit.interrupted
      : worstExit([...failures, exitCodeOf(plan.problems), unfinished]),
  };
}
