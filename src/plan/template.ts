import { cached } from '../model/collections.js';
import type { CloneSpec, Template } from '../model/fleet.js';
import { cloneName } from '../model/names.js';
import type { Clone } from '../model/state.js';
import { listOf } from '../model/text.js';
import { planCreation } from './create.js';
import { notice, type Obstacle, refuse, refuseAnywhere } from './draft.js';
import { cloneKey } from './leftovers.js';
import { type Copy, isSettled, planMove } from './move.js';
import type { Pass, Slot } from './pass.js';
import type { Place } from './placement.js';
import { planFreshStart, planRemaking } from './replace.js';
import { attachResources } from './resources/needs.js';
import { planRevival } from './revive.js';
import { type Member, planMembers } from './rollout.js';
import type { Selection } from './selection.js';
import type { SourceView } from './sources.js';

/** The fleet across its reachable hosts. */
export interface Spread {
  readonly passes: readonly [Pass, ...Pass[]];
  /** By `cloneKey`, without the clones whose move was cut off. */
  readonly copies: ReadonlyMap<string, readonly Copy[]>;
  readonly inTransit: ReadonlySet<string>;
  readonly unreachable: readonly string[];
  readonly place: Place;
  readonly selection: Selection;
}

const nowhere: Obstacle = {
  kind: 'unsupported',
  message: 'has no host to go to: those that its template allows are drained or cannot be reached',
};

/** The hosts that have left the file since the template's clones were made, and how many clones there were then. */
function lostHosts({ passes, copies }: Spread, { name }: Template): { names: string[]; count: number } {
  const present = passes[0].fleet.hosts.map((host) => host.name);
  const spreads = [...copies.values()]
    .flat()
    .flatMap(({ clone: { tag } }) => (tag.template === name ? (tag.spread ?? []) : []));
  const outlived = spreads.filter(({ hosts }) => hosts.some((host) => !present.includes(host)));
  const names = new Set(outlived.flatMap(({ hosts }) => hosts).filter((host) => !present.includes(host)));
  return { names: [...names], count: outlived.reduce((most, { count }) => Math.max(most, count), 0) };
}

/** Plans the move of a clone that is on a drained host, and says whether it did. */
function planDrain({ place }: Spread, pass: Pass, slot: Slot, clone: Clone): boolean {
  const { name, drain } = pass.host;
  if (!drain && slot.of.hosts?.includes(name) === false) {
    notice(
      pass,
      slot,
      'info',
      `stays on ${name}, which its template no longer lists: a clone moves only off a drained host`,
    );
  }
  if (!drain) return false;
  if (!isSettled(clone)) {
    pass.unsettled.add(clone.uuid);
    notice(pass, slot, 'info', `moves off ${name} once it is running, paused, saved or off`);
    return false;
  }
  const to = place(slot.of, slot.settings, clone.machine.hardware.memory.most);
  const obstacle = to ? planMove(pass, to, slot, clone) : nowhere;
  if (obstacle) refuse(pass, slot, obstacle);
  return !obstacle;
}

/** Plans the clones that a template declares. */
export function planTemplate(spread: Spread, of: Template): void {
  const { passes, selection, unreachable } = spread;
  const recipes = new Map<Pass, Slot['recipes']>();
  const slotOn = (pass: Pass, { number, settings }: CloneSpec): Slot => {
    const source = pass.sources.get(of.name) as SourceView;
    return {
      of,
      template: of.name,
      number,
      settings,
      source,
      recipes: cached(recipes, pass, () => new Map()),
    };
  };
  const lost = lostHosts(spread, of);
  const members: Member[] = [];
  const planned: Parameters<typeof attachResources>[] = [];

  for (const spec of of.clones) {
    const key = cloneKey(of.name, spec.number);
    const [copy, twin] = spread.copies.get(key) ?? [];
    const asked = (what: 'target' | 'replace' | 'restart'): boolean =>
      selection[what](of.name, spec.number, copy?.clone.power);
    if (!asked('target') || spread.inTransit.has(key)) continue;

    if (copy) {
      const [{ pass, clone }, slot] = [copy, slotOn(copy.pass, spec)];
      if (twin) {
        const both = [copy, twin].map((one) =>
          twin.pass === pass ? one.clone.name : `${one.clone.name} on ${one.pass.host.name}`,
        );
        refuse(pass, slot, {
          kind: 'conflict',
          message: `both ${listOf(both)} are tagged as this clone; undefine one`,
        });
      } else if (clone.tag.phase === 'removing') planRemaking(pass, slot, clone);
      else if (!asked('replace') && !asked('restart') && planDrain(spread, pass, slot, clone)) continue;
      else members.push({ pass, slot, clone, replace: asked('replace'), restart: asked('restart') });
      planned.push([pass, slot, clone.tag.phase === 'removing' ? undefined : clone]);
      continue;
    }

    // Its disks, or a domain of its name that cannot be read, tie a clone to a host as its domain would.
    const name = cloneName(passes[0].fleet.name, of.name, spec.number);
    const tied = passes.find(
      ({ leftovers, view }) => leftovers.has(key) || view.state.unreadable.some((one) => one.name === name),
    );
    const pass = unreachable.length > 0 ? undefined : (tied ?? spread.place(of, spec.settings));
    if (!pass) {
      const unknown = {
        kind: 'unreachable',
        message: `is not made, since it may exist on ${listOf(unreachable, 'or')}`,
      } as const;
      refuseAnywhere(
        passes[0],
        { template: of.name, number: spec.number },
        unreachable.length > 0 ? unknown : nowhere,
      );
      continue;
    }
    const [slot, leftover] = [slotOn(pass, spec), pass.leftovers.get(key)];
    if (!leftover) planCreation(pass, slot);
    else if (asked('replace')) planFreshStart(pass, slot, leftover);
    else planRevival(pass, slot, leftover);
    // Once it is back, it may turn out to be outdated, or have to leave.
    if (leftover && (pass.host.drain || of.rolling)) pass.unsettled.add(key);
    if (!leftover && spec.number <= lost.count) {
      const message = `may still exist on ${listOf(lost.names, 'or')}, which is no longer in the file, and would then be doubled; put it back with drain: true first`;
      notice(pass, slot, 'warning', message);
    }
    planned.push([pass, slot, undefined]);
  }

  // The clones that cannot be seen may be down, so a rollout has no budget to spend.
  planMembers(unreachable.length > 0 ? { ...of, rolling: undefined } : of, members);
  for (const one of planned) attachResources(...one);
}
