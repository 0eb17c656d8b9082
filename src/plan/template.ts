import { cached } from '../model/collections.js';
import type { Template } from '../model/fleet.js';
import { planCreation } from './create.js';
import { refuse } from './draft.js';
import { cloneKey } from './leftovers.js';
import type { Pass, Slot } from './pass.js';
import { planFreshStart, planRemaking } from './replace.js';
import { attachResources } from './resources/needs.js';
import { planRevival } from './revive.js';
import { type Member, planMembers } from './rollout.js';
import type { Selection } from './selection.js';
import type { SourceView } from './sources.js';

/** Plans the clones that a template declares. */
export function planTemplate(passes: readonly Pass[], of: Template, selection: Selection): void {
  const recipes = new Map<Pass, Slot['recipes']>();
  const members: Member[] = [];
const planned: Parameters<typeof attachResources>[] = [];
  for (const { number, settings } of of.clones) {
    const key = cloneKey(of.name, number);
    const pass = passes[0] as Pass;
    const source = pass.sources.get(of.name) as SourceView;
    const slot: Slot = {
      of,
      template: of.name,
      number,
      settings,
      source,
      recipes: cached(recipes, pass, () => new Map()),
    };
    const [[clone, twin] = [], leftover] = [pass.clones.get(key), pass.leftovers.get(key)];
    const asked = (what: 'target' | 'replace' | 'restart'): boolean =>
      selection[what](of.name, number, clone?.power);

    if (!asked('target')) continue;
planned.push([pass, slot, clone?.tag.phase === 'removing' ? undefined : clone]);
    if (clone && twin) {
      refuse(pass, slot, {
        kind: 'conflict',
        message: `both ${clone.name} and ${twin.name} are tagged as this clone; undefine one`,
      });
    } else if (clone?.tag.phase === 'removing') planRemaking(pass, slot, clone);
    else if (clone) members.push({ pass, slot, clone, replace: asked('replace'), restart: asked('restart') });
    else if (!leftover) planCreation(pass, slot);
    else if (asked('replace')) planFreshStart(pass, slot, leftover);
    else planRevival(pass, slot, leftover);
  }
  planMembers(of, members);
for (const one of planned) attachResources(...one);
}
