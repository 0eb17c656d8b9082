import { remembered } from '../../model/collections.js';
import type { Hardware } from '../../model/hardware.js';
import { heldPorts } from '../../model/state.js';
import type { HostFacts } from '../facts.js';
import { type Refusal, refusal } from '../refusal.js';

/** The fleet's own clones are left out: this plan may stop one that has another's port. */
const portsOfOthers = remembered(({ state, fleet }: HostFacts) => {
  const others = state.domains.filter(({ tag }) => tag?.fleet !== fleet.name);
  return new Map(others.flatMap((domain) => heldPorts(domain).map((port) => [port, domain.name] as const)));
});

/** Why a guest with this hardware cannot start. What other programs listen on shows only when it tries. */
export function portInTheWay(facts: HostFacts, { ports = [] }: Partial<Hardware>): Refusal | undefined {
  const taken = ports.find(({ host }) => portsOfOthers(facts).has(host))?.host;
  if (taken === undefined) return undefined;
  const cause = `port ${taken} of the host is taken by ${portsOfOthers(facts).get(taken)}`;
  return refusal('conflict', cause, 'stop that guest, or choose another in `ports`');
}
