// The fixed addresses of one clone, which are DHCP reservations on the fleet's own networks.
import { groupBy, remembered } from '../../model/collections.js';
import { addressesOf } from '../../model/fleet.js';
import { formatAddress } from '../../model/ipv4.js';
import { type CloneId, hostName, isOwnedUuid } from '../../model/names.js';
import type { Detail } from '../../model/plan.js';
import type { Reservation } from '../../model/resources.js';
import type { Clone } from '../../model/state.js';
import type { FixedAddress, Step } from '../../model/steps.js';
import type { HostFacts } from '../facts.js';
import { hasStep, notice, type PlanPart } from '../parts.js';
import { unprovided } from '../resources/needs.js';
import { type CloneChange, type ClonePlan, type DeclaredClone, updateOf } from './change.js';

type Held = Reservation & { readonly network: string };

const reservationsOn = remembered(({ state, fleet }: HostFacts) => {
  const all = state.networks
    .filter(({ uuid, name }) => isOwnedUuid(uuid, fleet.name, 'network', name))
    .flatMap(({ name: network, reservations }) => reservations.map((one): Held => ({ ...one, network })));
  return {
    byName: groupBy(all, ({ name }) => name),
    byAddress: groupBy(all, ({ network, address }) => `${network} ${address}`),
  };
});

/**
 * A clone's reservations. Their name alone is no proof, since `my_app:1` and `my-app:1` share one: a
 * reservation also has the clone's MAC, or is on a network where the clone is to have that name.
 */
function heldBy(facts: HostFacts, id: CloneId, clone?: Clone, wanted: readonly FixedAddress[] = []): Held[] {
  const named = reservationsOn(facts).byName.get(hostName(id.template, id.number)) ?? [];
  return named.filter(
    ({ mac, network }) => clone?.machine.macs?.includes(mac) || wanted.some((one) => one.network === network),
  );
}

function reserve(addresses: readonly FixedAddress[], held: readonly Held[]): Step {
  return { op: 'reserve', addresses, former: held.map(({ network, mac }) => ({ network, mac })) };
}

export function releaseAddresses(facts: HostFacts, clone: Clone): Step[] {
  const held = heldBy(facts, clone.tag, clone);
  return held.length > 0 ? [reserve([], held)] : [];
}

const definesDomain = ({ op }: Step): boolean => ['clone', 'replace', 'update', 'persist'].includes(op);

/** New interfaces may have other MACs, which only the step that makes them knows. */
const rewires = ({ details }: CloneChange): boolean =>
  details.some(({ field }) => field === 'networks' || field === 'definition');

const listed = (list: readonly { readonly address: string }[]): string | undefined =>
  list.map(({ address }) => address).join(', ') || undefined;

const leasedOn = remembered(
  ({ state }: HostFacts) =>
    new Set(
      state.networks.flatMap(({ name, leases = [] }) => leases.map(({ address }) => `${name} ${address}`)),
    ),
);

/** dnsmasq honours a lease over a reservation, and libvirt has no call that ends a lease. */
function leaseWarning(
  declared: DeclaredClone,
  wanted: readonly FixedAddress[],
  starts: boolean,
): PlanPart | undefined {
  const { facts, template, number } = declared;
  // Where it is leased to another guest, `leaseWarnings` says so and knows until when.
  const isLeased = ({ network, address }: FixedAddress): boolean =>
    leasedOn(facts).has(`${network} ${address}`);
  const holders = wanted
    .filter((one) => !starts || !isLeased(one))
    .flatMap(({ network, address }) => reservationsOn(facts).byAddress.get(`${network} ${address}`) ?? []);
  const message =
    'takes over the address of another guest, and gets it only once that guest has asked for a new lease, or its lease has run out (an hour)';
  return holders.some(({ name }) => name !== hostName(template, number))
    ? notice(facts, declared, 'warning', message)
    : undefined;
}

/** The clone's change, with the step that sets its reservations once it is defined and before it starts. */
export function withAddresses(
  declared: DeclaredClone,
  clone: Clone | undefined,
  planned?: CloneChange,
): ClonePlan {
  const { facts, settings, number } = declared;
  const wanted = addressesOf(settings, number).map((one) => ({
    ...one,
    address: formatAddress(one.address),
  }));
  const held = heldBy(facts, declared, clone, wanted);
  const isHeld = ({ index, network, address }: FixedAddress): boolean =>
    held.some(
      (one) =>
        one.network === network &&
        one.address === address &&
        one.mac === clone?.machine.macs?.[index] &&
        !one.partial,
    );
  const settled = held.length === wanted.length && wanted.every(isHeld);
  const due = !settled || (planned && wanted.length > 0 && rewires(planned));
  const change = due && (planned ?? (clone && updateOf(clone, [], [])));
  if (!change || wanted.some(({ network }) => unprovided(facts, 'network', network)))
    return { change: planned };

  const [before, after] = [listed(held), listed(wanted)];
  const keepsLease = clone?.inEffect !== undefined && before !== after && !hasStep(change, 'stop', 'kill');
  const detail: Detail = {
    field: 'address',
    before: clone && (before === after ? 'lost' : before),
    after,
    pending: keepsLease || undefined,
  };
  const { details, steps } = change;
  return {
    change: {
      ...change,
      details: settled ? details : [...details, detail],
      steps: steps.toSpliced(steps.findLastIndex(definesDomain) + 1, 0, reserve(wanted, held)),
    },
    also:
      before === after ? undefined : leaseWarning(declared, wanted, hasStep(change, 'start') || keepsLease),
  };
}
