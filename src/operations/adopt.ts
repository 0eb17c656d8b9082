import { probeFiles } from '../host/storage/probe.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { CloneId } from '../model/names.js';
import type { Plan } from '../model/plan.js';
import type { HostState } from '../model/state.js';
import { publicPlan } from '../plan/assemble.js';
import { planAdoption } from '../plan/clones/adopt.js';
import { cloneKey } from '../plan/parts.js';
import type { Planner, RunOptions } from './apply.js';
import { applyCommand, assertDone } from './command.js';
import { type ConnectedFleet, hostNamed } from './connect.js';
import { readInputs } from './inputs.js';
import { observeAndPlan } from './observe.js';

/** Takes over an existing linked clone as it is. Returns what the next apply would do to it. */
export async function adopt(
  connected: ConnectedFleet,
  id: CloneId,
  domain: string,
  run: RunOptions,
): Promise<Plan> {
  const { fleet } = connected;
  const inputs = await readInputs(fleet);
  const planner: Planner = async (request) => {
    const having = request.state.hosts.filter(({ domains }) => domains.some(({ name }) => name === domain));
    if (having.length > 1)
      throw new Qq2Error(Exit.refused, `several hosts have a domain named ${domain}; rename all but one`);
    const state = (having[0] ?? request.state.hosts[0]) as HostState;
    const files = await probeFiles(hostNamed(connected, state.name), fleet.name, state, {
      readableOnly: true,
    });
    return planAdoption(request, { ...id, domain, host: state.name, files });
  };
  assertDone(await applyCommand(connected, { ...run, inputs, thorough: true }, planner));
  return publicPlan((await observeAndPlan(connected, { inputs, options: { target: [cloneKey(id)] } })).plan);
}
