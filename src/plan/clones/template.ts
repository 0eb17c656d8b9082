// The clones that one template declares. Where each is, or is to go, decides how it is planned.
import type { Template } from '../../model/fleet.js';
import type { Clone } from '../../model/state.js';
import { listOf } from '../../model/text.js';
import type { Copy, FleetFacts } from '../hosts/fleet-facts.js';
import { type Located, mayExistElsewhere, stopsFirst } from '../hosts/locate.js';
import { planMove } from '../hosts/move.js';
import { cloneKey, merge, noHost, notice, type PlanPart, unsettled } from '../parts.js';
import { isRefusal, problem, type Refusal, refusal, refuse } from '../refusal.js';
import { blocked, type DeclaredClone, persist, updateOf } from './change.js';
import { planCreation } from './create.js';
import { partFor } from './declared.js';
import { leftoversOn } from './leftovers.js';
import { planFreshStart, planRemaking, planReplacement } from './replace.js';
import { planRevival } from './revive.js';
import { type Member, planMembers } from './rollout.js';

function twins(one: Copy, other: Copy): Refusal {
  const apart = one.facts !== other.facts;
  const both = [one, other].map(({ clone, facts }) =>
    apart ? `${clone.name} on ${facts.host.name}` : clone.name,
  );
  const fix =
    one.clone.uuid === other.clone.uuid
      ? 'unless that is one host listed twice, undefine one'
      : 'undefine one, and mind that one which was made after --forget-host lacks the data of the other';
  return refusal('conflict', `both ${listOf(both)} are tagged as this clone`, fix);
}

function planAbsent(all: FleetFacts, declared: DeclaredClone): PlanPart {
  const { facts, of } = declared;
  const leftover = leftoversOn(facts).get(cloneKey(declared));
  if (!leftover) return partFor(declared, undefined, planCreation(declared));
  const hasOverlay = leftover.doubt ?? leftover.volumes.some(({ role }) => role === 'overlay');
  const afresh = all.selection.replace(declared) || !hasOverlay;
  const plan = (afresh ? planFreshStart : planRevival)(declared, leftover);
  // Once it is back, it may turn out to be outdated, or have to leave.
  return merge([partFor(declared, undefined, plan), !!(facts.host.drain || of.rolling) && unsettled(facts)]);
}

function planHalfRemoved(all: FleetFacts, declared: DeclaredClone, clone: Clone): PlanPart {
  // It may be what a move left behind.
  const elsewhere = mayExistElsewhere(all);
  if (elsewhere) return refuse(declared.facts, declared, elsewhere);
  const { facts } = declared;
  return merge([
    partFor(declared, undefined, planRemaking(declared, clone, 'its removal was interrupted')),
    facts.host.drain && unsettled(facts),
  ]);
}

/** Nothing that the file says reaches a clone while it is claimed. */
function planClaimed(declared: DeclaredClone, clone: Clone, restarts: boolean): PlanPart {
  const { facts } = declared;
  const reason = 'it was undefined while it ran';
  const change = clone.persistent ? undefined : { ...updateOf(clone, [], persist(clone)), reason };
  const waits = facts.host.drain ? `, so it stays on ${facts.host.name} for now` : '';
  const also = notice(facts, declared, 'info', `claimed, and left alone until the claim ends${waits}`);
  const refusals = restarts
    ? [refusal('in-use', 'is claimed, so it is not restarted', 'wait, or break the claim with --replace')]
    : [];
  return partFor(declared, clone, { change, blocked: true, refusals, also: restarts ? {} : also });
}

function planReturned(declared: DeclaredClone, clone: Clone): PlanPart {
  const { facts } = declared;
  const wipe = planReplacement(declared, clone, 'its claim has ended');
  return merge([partFor(declared, clone, wipe), facts.host.drain && unsettled(facts)]);
}

/** Why a clone is not moved, though its host is drained or is one that its template does not list. */
function whyStaying({ facts, of, settings, ...id }: DeclaredClone, clone: Clone): PlanPart | undefined {
  const { name, drain } = facts.host;
  const say = (message: string): PlanPart => notice(facts, id, 'info', message);
  const ready = stopsFirst(clone, settings) ? 'has shut down' : 'is running, paused, saved or off';
  if (drain) return merge([say(`moves off ${name} once it ${ready}`), unsettled(facts)]);
  return of.hosts?.includes(name) === false
    ? say(`stays on ${name}, which its template no longer lists: a clone moves only off a drained host`)
    : undefined;
}

/** A clone that stays is a `member`: it is planned with the others, since a rollout orders them. */
function planLocated(all: FleetFacts, located: Located): { part?: PlanPart; member?: Member } {
  if (located.is === 'homeless') return { part: problem(noHost, located, located.why) };
  const { declared } = located;
  switch (located.is) {
    case 'absent':
      return { part: planAbsent(all, declared) };
    case 'doubled':
      return { part: partFor(declared, located.copies[0].clone, blocked(twins(...located.copies))) };
    case 'half-removed':
      return { part: planHalfRemoved(all, declared, located.clone) };
    case 'claimed':
      return { part: planClaimed(declared, located.clone, !!located.asked) };
    case 'returned':
      return { part: planReturned(declared, located.clone) };
    case 'staying': {
      const { clone, asked } = located;
      return { part: asked ? undefined : whyStaying(declared, clone), member: { declared, clone, asked } };
    }
    case 'leaving': {
      const { clone, to } = located;
      const move = isRefusal(to) ? to : planMove(declared, clone, to);
      return isRefusal(move) ? { member: { declared, clone, stranded: move } } : { part: move };
    }
  }
}

export function planTemplate(all: FleetFacts, of: Template, clones: readonly Located[]): PlanPart {
  const planned = clones.map((located) => planLocated(all, located));
  const members = planned.flatMap(({ member }) => member ?? []);
  // The clones that cannot be seen may be down, so a rollout has no budget to spend.
  const batchSize = all.unreachable.length > 0 ? undefined : of.rolling;
  return merge([...planned.map(({ part }) => part), planMembers(members, batchSize)]);
}
