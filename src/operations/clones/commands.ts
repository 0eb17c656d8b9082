// Making, switching, removing and editing single clones, as qq2clone does.
import { editableXml } from '../../host/domains/editing.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { ApplyResult } from '../../model/outcome.js';
import type { Change } from '../../model/plan.js';
import type { Erasure } from '../../model/tag.js';
import { listOf } from '../../model/text.js';
import { assemble } from '../../plan/assemble.js';
import { cloneTask, updateOf } from '../../plan/clones/change.js';
import {
  freeNumbers,
  planClones,
  planRemovals,
  planSwitch,
  switches,
  type SwitchName,
} from '../../plan/clones/commands.js';
import { factsOn } from '../../plan/facts.js';
import type { RunOptions } from '../apply.js';
import { applyCommand } from '../command.js';
import type { ConnectedFleet } from '../connect.js';
import { readInputs } from '../inputs.js';
import { observeAndPlan } from '../observe.js';
import { clonesIn, type FoundClone } from './find.js';

export type { SwitchName };

/** Picks a command's clones from all that the fleet has, once the lock is held. */
export type Choose = (all: readonly FoundClone[]) => FoundClone[];

/** Makes clones with the lowest free numbers. */
export function makeClones(
  connected: ConnectedFleet,
  { template, count, start }: { readonly template: string; readonly count: number; readonly start: boolean },
  run: RunOptions,
): Promise<ApplyResult> {
  return applyCommand(connected, run, (request) =>
    planClones(request, template, freeNumbers(request, template, count), start ? 'running' : 'off'),
  );
}

interface Switching {
  readonly name: SwitchName;
  readonly choose: Choose;
  /** Save to a file in the host's storage. */
  readonly toStorage?: boolean;
  /** It is no mistake if the switch applies to none of the clones. */
  readonly ifNeeded?: boolean;
}

export function switchClones(
  connected: ConnectedFleet,
  { name, choose, toStorage, ifNeeded }: Switching,
  run: RunOptions,
): Promise<ApplyResult> {
  return applyCommand(connected, run, (request) => {
    const clones = choose(clonesIn(connected, request.state.hosts));
    if (ifNeeded || clones.some(switches[name].from)) return planSwitch(request, clones, name, toStorage);
    const states = listOf([...new Set(clones.map(({ power }) => power))], 'or');
    throw new Qq2Error(Exit.badInput, `${name} applies to no clone of the set: each is ${states}`);
  });
}

export function removeClones(
  connected: ConnectedFleet,
  {
    template,
    choose,
    erase,
  }: { readonly template: string; readonly choose: Choose; readonly erase?: Erasure },
  run: RunOptions,
): Promise<ApplyResult> {
  return applyCommand(connected, run, (request) => {
    const numbers = choose(clonesIn(connected, request.state.hosts)).map(({ number }) => number);
    return planRemovals(request, template, numbers, erase);
  });
}

export const xmlToEdit = ({ connection, ref }: FoundClone): Promise<string> => editableXml(connection, ref);

/** Gives a clone the XML that was edited from `before`. It fails if the clone has changed since. */
export function redefineClone(
  connected: ConnectedFleet,
  clone: FoundClone,
  before: string,
  xml: string,
  run: RunOptions,
): Promise<ApplyResult> {
  const change = updateOf(
    clone,
    [{ field: 'XML', before: 'as it was', after: 'as edited' }],
    [{ op: 'redefine', before, xml }],
  );
  return applyCommand(connected, run, (request) =>
    assemble(request.fleet, request.state.hosts, cloneTask(factsOn(request, clone.host), clone, change)),
  );
}

/** What the next apply of the fleet would do to the clones that these changes were made to. */
export async function undoneByApply(connected: ConnectedFleet, done: readonly Change[]): Promise<Change[]> {
  const { plan } = await observeAndPlan(connected, { inputs: await readInputs(connected.fleet) });
  const touched = new Set(done.map(({ id }) => id));
  return plan.changes.filter(({ id }) => touched.has(id));
}
