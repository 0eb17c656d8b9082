import { cached } from '../model/collections.js';
import type { CloneSpec, Template } from '../model/fleet.js';
import { cloneName } from '../model/names.js';
import type { Clone } from '../model/state.js';
import { listOf } from '../model/text.js';
import { planCreation } from './create.js';
import type { Copy } from './cut-move.js';
import { notice, type Obstacle, refuse, refuseAnywhere } from './draft.js';
import { cloneKey } from './leftovers.js';
import { isSettled, planMove } from './move.js';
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

/** The hosts that have left the file, and the highest number of the template's clones that they may have. */
function lostHosts({ passes, copies }: Spread, { name }: Template): { names: string[]; count: number } {
  const tags = [...copies.values()].flat().map(({ clone }) => clone.tag);
  const own = tags.filter(({ template }) => template === name);
  // A template that has no clone left cannot tell, so the others are asked, unless they saw the host drained.
  const drained = own.length > 0 ? [] : tags.flatMap(({ movedFrom }) => movedFrom ?? []);
  const accounted = new Set([...passes[0].fleet.hosts.map((host) => host.name), ...drained]);
  const isLost = (host: string): boolean => !accounted.has(host);
  const outlived = (own.length > 0 ? own : tags).flatMap(({ spread }) =>
    spread?.hosts.some(isLost) ? spread : [],
  );
  return {
    names: [...new Set(outlived.flatMap(({ hosts }) => hosts.filter(isLost)))],
    count: outlived.reduce((most, { count }) => Math.max(most, own.length > 0 ? count : Infinity), 0),
  };
}

function twinsObstacle(one: Copy, other: Copy): Obstacle {
  const apart = one.pass !== other.pass;
  const both = [one, other].map(({ clone, pass }) =>
    apart ? `${clone.name} on ${pass.host.name}` : clone.name,
  );
  const fix =
    one.clone.uuid === other.clone.uuid
      ? 'unless that is one host listed twice, undefine one'
      : 'undefine one';
  return { kind: 'conflict', message: `both ${listOf(both)} are tagged as this clone; ${fix}` };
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
      recipes: cached(recipes, pass, (): Slot['recipes'] => new Map()),
    };
  };
  const unknown: Obstacle | undefined =
    unreachable.length > 0
      ? { kind: 'unreachable', message: `is not made, since it may exist on ${listOf(unreachable, 'or')}` }
      : undefined;
  let lost: ReturnType<typeof lostHosts> | undefined;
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
      if (twin) refuse(pass, slot, twinsObstacle(copy, twin));
      // It may be what a move left behind.
      else if (clone.tag.phase === 'removing' && unknown) refuse(pass, slot, unknown);
      else if (clone.tag.phase === 'removing') {
        planRemaking(pass, slot, clone);
        if (pass.host.drain) pass.unsettled.add(key);
      } else if (!asked('replace') && !asked('restart') && planDrain(spread, pass, slot, clone)) continue;
      else members.push({ pass, slot, clone, replace: asked('replace'), restart: asked('restart') });
      planned.push([pass, slot, clone.tag.phase === 'removing' ? undefined : clone]);
      continue;
    }

    // Its disks, or a domain of its name that cannot be read, tie a clone to a host as its domain would.
    const name = cloneName(passes[0].fleet.name, of.name, spec.number);
    const tied = passes.find(
      ({ leftovers, view }) => leftovers.has(key) || view.state.unreadable.some((one) => one.name === name),
    );
    const pass = unknown ? undefined : (tied ?? spread.place(of, spec.settings));
    if (!pass) {
      refuseAnywhere(passes[0], { template: of.name, number: spec.number }, unknown ?? nowhere);
      continue;
    }
    const [slot, leftover] = [slotOn(pass, spec), pass.leftovers.get(key)];
    if (!leftover) planCreation(pass, slot);
    else if (asked('replace')) planFreshStart(pass, slot, leftover);
    else planRevival(pass, slot, leftover);
    // Once it is back, it may turn out to be outdated, or have to leave.
    if (leftover && (pass.host.drain || of.rolling)) pass.unsettled.add(key);
    lost ??= lostHosts(spread, of);
    if (!leftover && spec.number <= lost.count) {
      const message = `may still exist on ${listOf(lost.names, 'or')}, which is no longer in the file, and would then be doubled; put it back with drain: true first`;
      notice(pass, slot, 'warning', message);
    }
    planned.push([pass, slot, undefined]);
  }

  // The clones that cannot be seen may be down, so a rollout has no budget to spend.
  planMembers(unknown ? { ...of, rolling: undefined } : of, members);
  for (const one of planned) attachResources(...one);
}
