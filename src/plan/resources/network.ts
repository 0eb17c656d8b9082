import { isHeld } from '../../model/claims.js';
import { groupBy, remembered } from '../../model/collections.js';
import { formatCidr, formatSpan, parseAddress, type Span } from '../../model/ipv4.js';
import { digest, ownBridge } from '../../model/names.js';
import type { Detail } from '../../model/plan.js';
import { isActive } from '../../model/power.js';
import type { Network } from '../../model/resources.js';
import type { Domain } from '../../model/state.js';
import { listOf } from '../../model/text.js';
import type { HostFacts } from '../facts.js';
import type { Effects } from '../parts.js';
import { isRefusal, refusal } from '../refusal.js';
import { attachmentsOf, domainsAttachedTo, formerNetworks, interfaceUses, type Kind } from './kind.js';
import { fixedAddresses, type Shape, shapeOf, subnetsOf, unfitNetwork } from './network-shape.js';
import { dynamicRanges, standIns } from './ranges.js';

/** A guest can be on a network by its name, or by that of its bridge. */
const waysOnto = ({ name, bridge }: Pick<Network, 'name' | 'bridge'>): string[] => [
  `network ${name}`,
  `bridge ${bridge}`,
];

const macsOn = remembered(
  ({ state }: HostFacts) => new Set(state.domains.flatMap(({ machine }) => machine.macs ?? [])),
);

function definitionOf(shape: Shape): string {
  return 'subnet' in shape
    ? digest(shape.mode, formatCidr(shape.subnet), shape.domain ?? '')
    : shape.definition;
}

/** Reservations that qq2 made for a clone which is gone. A MAC under libvirt's own prefix is somebody else's. */
function staleReservations(facts: HostFacts, found: Network): string[] {
  const [macs, fixed] = [macsOn(facts), fixedAddresses(facts.fleet, found.name)];
  return found.reservations
    .filter(({ mac, name }) => /^52:(?!54:00)/.test(mac) && /-\d+$/.test(name))
    .filter(({ mac, address }) => !macs.has(mac) && !fixed.has(parseAddress(address) ?? 0))
    .map(({ name }) => name);
}

function differences(shape: Shape, found: Network | undefined): Detail[] {
  const fields: Detail[] =
    'subnet' in shape
      ? [
          { field: 'mode', before: found?.mode, after: shape.mode },
          {
            field: 'cidr',
            before: found && (subnetsOf(found).map(formatCidr).join() || undefined),
            after: formatCidr(shape.subnet),
          },
          { field: 'domain', before: found?.domain, after: shape.domain },
        ]
      : [{ field: 'xml', before: found && (found.definition ?? 'unknown'), after: shape.definition }];
  return fields.filter(({ before, after }) => before !== after);
}

/** How a network whose declaration is the same has to change. */
function repairs(found: Network, ranges: readonly Span[] | undefined): Detail[] {
  const [before, after] = [found.ranges, ranges?.map(formatSpan) ?? found.ranges].map(
    (list) => list.toSorted().join(', ') || 'none',
  );
  return [
    ...(found.drift ? [{ field: 'xml', before: 'changed by hand', after: 'as declared' }] : []),
    ...(before === after ? [] : [{ field: 'dhcp', before, after }]),
  ];
}

function switchedOff(found: Network): Detail[] {
  return (['active', 'autostart'] as const)
    .filter((field) => !found[field])
    .map((field) => ({ field, before: 'false', after: 'true' }));
}

/** The guests that run on a network: the fleet's own, which qq2 plugs into a new bridge, and the others. */
function guestsOn(facts: HostFacts, network: Pick<Network, 'name' | 'bridge'>): [Domain[], Domain[]] {
  const ways = waysOnto(network);
  const all = domainsAttachedTo(facts, ways).filter(
    ({ power, machine, inEffect = machine }) =>
      isActive(power) && attachmentsOf(inEffect).some((to) => ways.includes(to)),
  );
  const isOurs = ({ tag, persistent }: Domain): boolean => tag?.fleet === facts.fleet.name && persistent;
  return [all.filter(isOurs), all.filter((guest) => !isOurs(guest))];
}

const namesOf = (guests: readonly Domain[]): string => listOf(guests.map(({ name }) => name));

/** By network: the tasks that give up a reservation there, and so need the network until they end. */
const releasesIn = remembered(({ tasks }: Effects) => {
  const all = [...tasks.values()].flatMap(({ id, name, steps }) =>
    formerNetworks(steps).map((network) => ({ network, name, until: id })),
  );
  return groupBy(all, ({ network }) => network);
});

/** libvirt neither defines nor starts a network while another has its bridge, unless the file chose that name. */
function sharesBridge({ state }: HostFacts, shape: Shape, found: Network): boolean {
  const isChosen = !('subnet' in shape) && shape.bridge === found.bridge;
  return (
    !!found.bridge && !isChosen && state.networks.some((one) => one !== found && one.bridge === found.bridge)
  );
}

export const networkKind: Kind<'network', Network> = {
  found: ({ state }) => state.networks,
  uses: (facts, found, effects) => [
    ...interfaceUses(facts, waysOnto(found), effects),
    ...(releasesIn(effects).get(found.name) ?? []),
  ],
  assess(facts, declared, found) {
    const { name } = declared;
    const shape = shapeOf(facts, declared);
    if (isRefusal(shape)) return shape;
    const definition = definitionOf(shape);
    const changed = definition !== found?.definition;
    const starts = changed || !found.active || found.drift === 'running';
    const why = unfitNetwork(facts, name, shape, starts);
    if (why) return why;

    const restart = starts && found?.active === true;
    const newBridge = starts && !!found && sharesBridge(facts, shape, found);
    const ranges = 'subnet' in shape ? dynamicRanges(facts.fleet, name, shape.subnet) : undefined;
    const release = found ? staleReservations(facts, found) : [];
    const hold = standIns(facts, name, shape, found);
    // Of several hosts each lacks some clones for good, so there stand-ins only go along with another change.
    const held = found && facts.fleet.hosts.length === 1 ? hold.map((one) => one.name) : [];
    const [ours, others] = starts ? guestsOn(facts, found ?? { name }) : [[], []];
    const claimed = restart ? ours.filter(({ tag }) => isHeld(tag?.claim)) : [];
    if (claimed.length > 0)
      return refusal(
        'in-use',
        `network ${name} has to restart, which would interrupt the claimed ${namesOf(claimed)}`,
        'apply again once no clone on it is claimed',
      );
    const details: Detail[] = [
      ...(changed ? differences(shape, found) : repairs(found, ranges)),
      ...(newBridge ? [{ field: 'bridge', before: found.bridge, after: ownBridge(found.uuid) }] : []),
      ...(found ? switchedOff(found) : []),
      ...(release.length + held.length > 0
        ? [{ field: 'reservations', before: listOf(release) || undefined, after: listOf(held) || undefined }]
        : []),
      ...(restart ? [{ field: 'restart', after: namesOf([...ours, ...others]) || 'no guest' }] : []),
    ];
    if (details.length === 0) return undefined;

    const renumbers =
      ours.length + others.length > 0 && details.some((one) => one.field === 'cidr' && one.before);
    const effects = [
      restart && 'restarts the network',
      ours.length > 0 && `saves and restores ${namesOf(ours)} to reconnect them`,
      others.length > 0 && `leaves ${namesOf(others)} without a link until restarted`,
      renumbers && 'a guest keeps its old address until it asks for a new lease',
    ];
    const from = changed || newBridge || found.drift ? shape : undefined;
    const guests = ours.map((guest) => ({ name: guest.name, uuid: guest.uuid }));
    return {
      resource: {
        kind: 'network',
        name,
        definition,
        from,
        restart,
        newBridge,
        guests,
        ranges,
        release,
        hold,
      },
      details,
      reason: effects.filter(Boolean).join('; ') || undefined,
    };
  },
};
