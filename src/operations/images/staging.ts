// Updating a template's image through its staging guest, clone number 0.
import { Exit, Qq2Error } from '../../model/errors.js';
import { stagingNumber } from '../../model/names.js';
import type { Clone } from '../../model/state.js';
import { isUnfinished, overlaysOf } from '../../model/tag.js';
import { planClones, planOnHosts, planRemovals, planSwitch } from '../../plan/clones/commands.js';
import { missingFile, unsafeToStart } from '../../plan/clones/health.js';
import { factsOn, type PlanRequest } from '../../plan/facts.js';
import type { PlanPart } from '../../plan/parts.js';
import { orFail } from '../../plan/refusal.js';
import { type KeptCopies, planKeptCopies } from '../../plan/storage/kept-bases.js';
import type { Planner, RunOptions } from '../apply.js';
import { type Choose, removeClones } from '../clones/commands.js';
import { clonesIn, type FoundClone, stagingGuestIn } from '../clones/find.js';
import { applyCommand, assertDone, withKeptCopies } from '../command.js';
import type { ConnectedFleet } from '../connect.js';

export function requireStaging(all: readonly FoundClone[], template: string): FoundClone {
  const staging = stagingGuestIn(all, template);
  if (staging) return staging;
  throw new Qq2Error(Exit.badInput, `${template} has no staged image; prepare one first`);
}

/** Makes the staging guest unless there is one, whose work then stays. Returns the name of its host. */
export async function prepareImage(
  connected: ConnectedFleet,
  template: string,
  start: boolean,
  run: RunOptions,
): Promise<string | undefined> {
  let staging: FoundClone | undefined;
  const planner: Planner = (request) => {
    staging = stagingGuestIn(clonesIn(connected, request.state.hosts), template);
    return staging?.tag.phase === 'live' && !isUnfinished(staging.tag)
      ? planSwitch(request, start ? [staging] : [], 'start')
      : planClones(request, template, [stagingNumber], start ? 'running' : 'off');
  };
  const { plan } = assertDone(await applyCommand(connected, run, planner));
  return (staging ?? plan.changes.find(({ kind }) => kind === 'clone'))?.host;
}

export async function discardImage(
  connected: ConnectedFleet,
  template: string,
  run: RunOptions,
): Promise<void> {
  const choose: Choose = (all) => [requireStaging(all, template)];
  assertDone(await removeClones(connected, { template, choose }, run));
}

/** By slot: the files that the guest writes to. After an external snapshot those are above its overlays. */
function stagedDisks({ name, power, tag, machine }: Clone): Map<string, string> {
  if (power !== 'off') {
    const fix =
      power === 'saved' ? 'prepare the image again to restore it, then shut it down' : 'shut it down first';
    throw new Qq2Error(
      Exit.refused,
      `the staging guest ${name} is ${power}, so its disks are not whole; ${fix}`,
    );
  }
  return new Map(
    overlaysOf(tag).map(({ slot, path }) => [
      slot,
      machine.disks.find(({ target }) => target === slot)?.path ?? path,
    ]),
  );
}

/** The new bases by target device, with their host and their pool. */
export type Committed = Omit<KeptCopies, 'part'>;

interface Commit {
  readonly template: string;
  /** May refuse before anything is copied. */
  readonly check?: (slots: readonly string[]) => void;
  /** Sends the new bases elsewhere. It runs without the lock, since it may take hours. */
  readonly publish?: (committed: Committed) => Promise<void>;
  /** Makes the template use the new bases. */
  readonly point: (committed: Committed) => Promise<void>;
}

/**
 * Seals the staged disks, has the template use them, and only then removes the staging guest.
 * Undefined if only the last of that was left to do.
 */
export async function commitImage(
  connected: ConnectedFleet,
  { template, check, publish, point }: Commit,
  run: RunOptions,
): Promise<Committed | undefined> {
  let committed: Committed | undefined;
  const copies = (request: PlanRequest): KeptCopies | { part: PlanPart } => {
    const staging = requireStaging(clonesIn(connected, request.state.hosts), template);
    if (staging.tag.phase === 'removing') return { part: {} };
    const [facts, disks] = [factsOn(request, staging.host), stagedDisks(staging)];
    check?.([...disks.keys()]);
    const afresh = 'discard the image';
    orFail(
      missingFile(facts, staging.tag.volumes, [], afresh) ??
        unsafeToStart(facts, staging.tag.volumes, afresh),
    );
    return planKeptCopies(facts, template, disks);
  };
  const pathsOf = ({ bases }: Committed): string => [...bases.values()].join();
  if (publish) {
    await withKeptCopies(connected, run, copies, (kept, request) => {
      if ('bases' in kept) committed = kept;
      return planOnHosts(request);
    });
    if (committed) await publish(committed);
  }
  await withKeptCopies(connected, run, copies, async (kept, request) => {
    if ('bases' in kept) {
      if (publish && (!committed || pathsOf(committed) !== pathsOf(kept)))
        throw new Qq2Error(Exit.source, 'the staging guest has changed since it was copied; commit again');
      await point((committed = kept));
    } else committed = undefined;
    return planRemovals(request, template, [stagingNumber]);
  });
  return committed;
}
