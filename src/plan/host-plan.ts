import { groupBy } from '../model/collections.js';
import { describeSource, type Template } from '../model/fleet.js';
import { type Clone, clonesOf } from '../model/state.js';
import { collectBases } from './bases.js';
import { planCreation, planRemaking, planReplacement } from './create.js';
import { type Draft, notice, refuse } from './draft.js';
import { cloneKey, findLeftovers, type Leftover } from './leftovers.js';
import type { Pass, Slot } from './pass.js';
import { withdrawPools } from './pools.js';
import { isProtected, planRemoval, planSweep } from './remove.js';
import type { Selection } from './selection.js';
import { isObstacle, sourceOf, type SourceView } from './sources.js';
import { storagePool, unmountedPools } from './storage.js';
import { planUpdate } from './update.js';

function planSlot(pass: Pass, slot: Slot, selection: Selection, clone?: Clone, leftover?: Leftover): void {
  const asked = (what: 'target' | 'replace' | 'restart'): boolean =>
    selection[what](slot.template, slot.number, clone?.power);
  if (!asked('target')) return;
  if (!clone) planCreation(pass, slot, leftover, asked('replace'));
  else if (clone.tag.phase === 'removing') planRemaking(pass, slot, clone);
  else if (asked('replace')) planReplacement(pass, slot, clone, 'asked for');
  else planUpdate(pass, slot, clone, asked('restart'));
}

/** Says once for a template what its source hides, unless a clone was refused for it. */
function noteSource(pass: Pass, template: Template, { disks }: SourceView): void {
  const about = { template: template.name };
  const obstacle = isObstacle(disks) ? disks : disks.busy;
  if (obstacle && !pass.problems.some(({ message }) => message === obstacle.message)) {
    notice(pass, about, 'unknown', `${obstacle.message} (no change needs it now)`);
  } else if (!isObstacle(disks) && disks.assumed) {
    notice(
      pass,
      about,
      'unknown',
      `${describeSource(template.source)} cannot be seen from here, so its content is unknown`,
    );
  }
}

/** Plans one host. `templates` hold only the clones that belong on it. */
export function planHost(
  draft: Draft,
  templates: readonly Template[],
  selection: Selection,
  destroy: boolean,
): void {
  const departures = { files: new Map<string, string>(), domains: new Map<string, string>() };
  const pass: Pass = { ...draft, storage: storagePool(draft), unmounted: unmountedPools(draft), departures };
  const sources = new Map(templates.map((template) => [template.name, sourceOf(pass, template)]));
  const clones = groupBy(clonesOf(pass.view.state, pass.fleet.name), ({ tag }) =>
    cloneKey(tag.template, tag.number),
  );
  const leftovers = findLeftovers(pass, (template, path) => {
    const disks = sources.get(template)?.disks;
    return (
      !!disks &&
      !isObstacle(disks) &&
      disks.parts.some(({ use, from }) => use !== 'copy' && from.path === path)
    );
  });
  for (const key of clones.keys()) leftovers.delete(key);

  const slots = new Map<string, Slot>();
  for (const of of templates) {
    const shared = { of, template: of.name, source: sources.get(of.name) as SourceView, recipes: new Map() };
    for (const { number, settings } of of.clones)
      slots.set(cloneKey(of.name, number), { ...shared, number, settings });
  }

  for (const [key, slot] of destroy ? [] : slots) {
    const [clone, twin] = clones.get(key) ?? [];
    if (clone && twin) {
      refuse(pass, slot, {
        kind: 'conflict',
        message: `both ${clone.name} and ${twin.name} are tagged as this clone; undefine one`,
      });
    } else planSlot(pass, slot, selection, clone, leftovers.get(key));
  }

  for (const [key, [clone]] of clones) {
    const { template, number } = clone.tag;
    const settings = slots.get(key)?.settings;
    if ((settings && !destroy) || !selection.target(template, number, clone.power)) continue;
    const reason = destroy
      ? 'the fleet is destroyed'
      : sources.has(template)
        ? 'beyond the count'
        : 'template no longer declared';
    if (settings?.protect) refuse(pass, clone.tag, isProtected);
    else planRemoval(pass, clone, reason, settings?.shutdown);
  }
  for (const [key, leftover] of leftovers) {
    const settings = slots.get(key)?.settings;
    if ((settings && !destroy) || !selection.target(leftover.template, leftover.number)) continue;
    if (settings?.protect) refuse(pass, leftover, isProtected);
    else planSweep(pass, leftover);
  }

  if (selection.partial) return;
  for (const template of destroy ? [] : templates)
    noteSource(pass, template, sources.get(template.name) as SourceView);
  const wanted = destroy ? [] : [...sources.values()];
  if (pass.unmounted.size > 0) return;
  collectBases(pass, pass.storage, wanted, departures, destroy);
  withdrawPools(pass, destroy ? undefined : pass.storage, wanted, departures);
}
