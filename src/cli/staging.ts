// Updating a template's image through its staging guest, clone number 0. Both programs do it this way.
import { Exit, Qq2Error } from '../model/errors.js';
import { stagingNumber } from '../model/names.js';
import { isUnfinished, overlaysOf } from '../model/tag.js';
import { drafted, type Placed, placedClones, planClones, planRemovals, planSwitch } from '../plan/by-hand.js';
import type { PlanRequest } from '../plan/draft.js';
import { missingFile, unsafeToStart } from '../plan/health.js';
import { orFail, planKeeping } from '../plan/kept-bases.js';
import { change, inRounds, type Site } from './site.js';

function stagingOf({ state, fleet }: PlanRequest, template: string): Placed | undefined {
  return placedClones(state, fleet.name).find(
    ({ tag }) => tag.template === template && tag.number === stagingNumber,
  );
}

export function requireStaging(request: PlanRequest, template: string): Placed {
  const staging = stagingOf(request, template);
  if (staging) return staging;
  throw new Qq2Error(Exit.badInput, `${template} has no staged image; prepare one first`);
}

/** Makes the staging guest unless there is one, whose work then stays. */
export async function prepareImage(site: Site, template: string, run: boolean): Promise<void> {
  await change(site, (request) => {
    const staging = stagingOf(request, template);
    return staging?.tag.phase === 'live' && !isUnfinished(staging.tag)
      ? planSwitch(request, run ? [staging] : [], 'start')
      : planClones(request, template, [stagingNumber], run ? 'running' : 'off');
  });
}

export async function discardImage(
  site: Site,
  template: string,
  confirm?: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  await change(site, async (request, signal) => {
    requireStaging(request, template);
    await confirm?.(signal);
    return planRemovals(request, template, [stagingNumber]);
  });
}

/** The files that the guest writes to. After an external snapshot those are above its overlays. */
function stagedDisks({ name, power, tag, machine }: Placed): Map<string, string> {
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

export interface Committed {
  /** The new bases, by target device. */
  readonly bases: ReadonlyMap<string, string>;
  readonly pool: string;
}

/**
 * Seals the staged disks, has `point` make the template use them, and only then removes the staging guest.
 * `check` may refuse before anything is copied. Undefined if only the last of that was left to do.
 */
export async function commitImage(
  site: Site,
  template: string,
  point: (committed: Committed) => Promise<void>,
  check: (slots: readonly string[]) => void = () => undefined,
): Promise<Committed | undefined> {
  let committed: Committed | undefined;
  const seal = (request: PlanRequest) => {
    const staging = requireStaging(request, template);
    let result: Committed | undefined;
    const work = drafted(request, (draft) => {
      if (draft.host.name !== staging.host || staging.tag.phase === 'removing') return;
      const disks = stagedDisks(staging);
      check([...disks.keys()]);
      orFail(missingFile(draft.view, staging) ?? unsafeToStart(draft.view, staging) ?? {});
      const bases = planKeeping(draft, template, disks);
      const [path] = bases.values();
      const pool = draft.view.state.pools.find(({ volumes }) => volumes.some((one) => one.path === path));
      result = pool && { bases, pool: pool.name };
    });
    return { work, result };
  };
  await inRounds({ ...site, thorough: true }, seal, async (result, request) => {
    if (result) await point(result);
    committed = result;
    return planRemovals(request, template, [stagingNumber]);
  });
  return committed;
}
