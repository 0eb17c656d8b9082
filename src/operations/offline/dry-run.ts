// Plans that need no hypervisor.
import { readJson } from '../../fleet/json-file.js';
import type { Fleet, Inputs } from '../../model/fleet.js';
import type { Plan } from '../../model/plan.js';
import { powers } from '../../model/power.js';
import type { State } from '../../model/state.js';
import { indexHost } from '../../plan/facts.js';
import { withBuilds } from '../builds.js';
import { type LossOptions, planWithDoubts, possibleLoss } from '../possible-losses.js';
import { emptyState } from './simulation.js';

export function planOffline(fleet: Fleet, inputs: Inputs, state: State, options: LossOptions): Plan {
  return planWithDoubts({ fleet, inputs, state, options, offline: true });
}

export function planForEmptyHost(fleet: Fleet, inputs: Inputs, options: LossOptions): Plan {
  const plan = planOffline(fleet, inputs, emptyState(fleet, 'an empty host'), options);
  const blind = possibleLoss(
    { host: '' },
    '--offline sees no clone, and so no loss; use --against or --state',
  );
  return options.failOnLoss ? { ...plan, notices: [blind, ...plan.notices] } : plan;
}

export async function planForStateFile(
  fleet: Fleet,
  inputs: Inputs,
  options: LossOptions,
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
  return planWithDoubts(await withBuilds({ fleet, inputs, state, options, offline: true }));
}
