import { groupBy } from '../../model/collections.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { Fleet } from '../../model/fleet.js';
import type { Clone, Unreachable } from '../../model/state.js';
import { clonesOn } from '../clones/existing.js';
import { factsOn, type HostFacts, type PlanRequest } from '../facts.js';
import { cloneKey } from '../parts.js';
import { type Selection, selectionOf } from '../selection.js';

/** A clone's domain on one host. During a move, and by mistake, a clone has more than one. */
export interface Copy {
  readonly facts: HostFacts;
  readonly clone: Clone;
}

/** The fleet across its hosts. */
export interface FleetFacts {
  readonly fleet: Fleet;
  /** The hosts that answered. */
  readonly hosts: readonly HostFacts[];
  readonly unreachable: readonly Unreachable[];
  readonly selection: Selection;
  /** By `cloneKey`. */
  readonly copies: ReadonlyMap<string, readonly Copy[]>;
  /** The copies of each clone whose move was cut off. Nothing else is planned for such a clone. */
  readonly cutMoves: readonly (readonly Copy[])[];
}

/** The copies that an unfinished move has left, if these are of a clone in one. */
export function copiesInTransit(copies: readonly Copy[] = []): Copy[] | undefined {
  const sameAs = ({ clone }: Copy): Copy[] => copies.filter((other) => other.clone.uuid === clone.uuid);
  const witness = copies.find((copy) => {
    const { phase } = copy.clone.tag;
    return phase === 'leaving' || phase === 'arriving' || (phase === 'removing' && sameAs(copy).length > 1);
  });
  return witness && sameAs(witness);
}

export function fleetFactsOf(request: PlanRequest): FleetFacts {
  const { fleet, state } = request;
  const unreachable =
    state.unreachable?.filter(({ name }) => fleet.hosts.some((one) => one.name === name)) ?? [];
  const hosts = fleet.hosts
    .filter(({ name }) => !unreachable.some((one) => one.name === name))
    .map(({ name }) => factsOn(request, name));
  if (hosts.length === 0)
    throw new Qq2Error(Exit.libvirt, unreachable.map(({ reason }) => reason).join('\n'));
  const copies = groupBy(
    hosts.flatMap((facts) => [...clonesOn(facts).values()].flat().map((clone) => ({ facts, clone }))),
    ({ clone }) => cloneKey(clone.tag),
  );
  const cutMoves = [...copies.values()].map(copiesInTransit).filter((one) => one !== undefined);
  return { fleet, hosts, unreachable, selection: selectionOf(request), copies, cutMoves };
}
