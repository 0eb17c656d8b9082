import { addressesOf, fileKey, type Fleet, unfitAddress } from '../../model/fleet.js';
import {
  formatCidr,
  formatSpan,
  holds,
  overlap,
  parseAddress,
  parseCidr,
  type Span,
  without,
} from '../../model/ipv4.js';
import { digest } from '../../model/names.js';
import type { Detail } from '../../model/plan.js';
import type { Declared, Document, Network, SimpleNetwork } from '../../model/resources.js';
import { clonesOf, isActive } from '../../model/state.js';
import { listOf } from '../../model/text.js';
import type { Obstacle } from '../draft.js';
import type { Pass } from '../pass.js';
import { isObstacle, unreadableInput } from '../sources.js';
import { interfaceUses, type Kind } from './kind.js';

type Shape = SimpleNetwork | Document;

function shapeOf({ inputs }: Pass, { from }: Declared & { kind: 'network' }): Shape | Obstacle {
  if ('subnet' in from) return from;
  const input = inputs.get(fileKey(from));
  return input?.kind === 'document' ? input : unreadableInput(input);
}

const spansOf = (gateways: readonly string[]): Span[] =>
  gateways.flatMap((gateway) => parseCidr(gateway) ?? []);
const subnetsOf = (shape: Shape): Span[] => ('subnet' in shape ? [shape.subnet] : spansOf(shape.gateways));

/** The fixed addresses on a network, each with its clone. They are the fleet's, on whichever host. */
function fixedAddresses({ templates }: Fleet, name: string): Map<number, string> {
  const fixed = new Map<number, string>();
  for (const template of templates) {
    for (const { number, settings } of template.clones) {
      for (const { network, address } of addressesOf(settings, number))
        if (network === name) fixed.set(address, `${template.name}:${number}`);
    }
  }
  return fixed;
}

function unfit(pass: Pass, name: string, shape: Shape, changed: boolean): Obstacle | undefined {
  const subnets = subnetsOf(shape);
  if ('subnet' in shape && pass.view.state.session) {
    return {
      kind: 'unsupported',
      message: `network ${name} needs qemu:///system; a session daemon cannot make a bridge`,
    };
  }
  for (const [address, clone] of 'subnet' in shape ? [] : fixedAddresses(pass.fleet, name)) {
    const gateway =
      (shape as Document).gateways.find((one) => holds(parseCidr(one) as Span, address)) ??
      (shape as Document).gateways[0];
    const why = gateway
      ? unfitAddress(clone, address, parseCidr(gateway) as Span, parseAddress(gateway.replace(/\/.*/, '')))
      : `is given to ${clone}, but the network has no IPv4 range`;
    if (why) return { kind: 'unsupported', message: `an address on network ${name} ${why}` };
  }
  const declared = pass.fleet.resources.flatMap((other) => {
    const theirs = other.kind === 'network' ? shapeOf(pass, other) : undefined;
    return theirs && !isObstacle(theirs)
      ? { name: other.name, subnets: subnetsOf(theirs), kind: 'unsupported' as const }
      : [];
  });
  const present = pass.view.state.networks
    .filter(({ active }) => active && changed)
    .map((one) => ({ name: one.name, subnets: spansOf(one.gateways), kind: 'conflict' as const }));
  for (const other of [...declared, ...present].filter((one) => one.name !== name)) {
    const clash = other.subnets.find((span) => subnets.some((ours) => overlap(ours, span)));
    if (clash)
      return {
        kind: other.kind,
        message: `network ${name} overlaps ${formatCidr(clash)} of network ${other.name}; choose another range`,
      };
  }
  return undefined;
}

function differences(shape: Shape, definition: string, found: Network | undefined): Detail[] {
  const wanted =
    'subnet' in shape
      ? { mode: shape.mode, cidr: formatCidr(shape.subnet), domain: shape.domain }
      : { xml: definition };
  const had: Record<string, string | undefined> = found
    ? {
        ...{ mode: found.mode, domain: found.domain },
        cidr: spansOf(found.gateways).map(formatCidr).join(),
        xml: found.definition,
      }
    : {};
  return Object.entries(wanted).flatMap(([field, after]) =>
    had[field] === after ? [] : { field, before: had[field], after },
  );
}

/** Reservations that qq2 made for a clone which is gone. A MAC under libvirt's own prefix is somebody else's. */
function staleReservations({ view, fleet }: Pass, found: Network | undefined): string[] {
  const macs = new Set(view.state.domains.flatMap(({ machine }) => machine.macs ?? []));
  const fixed = fixedAddresses(fleet, found?.name ?? '');
  const stale = found?.reservations.filter(
    ({ mac, name, address }) =>
      /^52:(?!54:00)/.test(mac) &&
      /-\d+$/.test(name) &&
      !macs.has(mac) &&
      !fixed.has(parseAddress(address) ?? 0),
  );
  return stale?.map(({ name }) => name) ?? [];
}

export const networkKind: Kind<'network', Network> = {
  found: ({ view }) => view.state.networks,
  uses: (pass, { name, bridge }) =>
    interfaceUses(pass, ({ type, source }) => source === (type === 'bridge' ? bridge : name)),
  assess(pass, declared, found) {
    const { name } = declared;
    const shape = shapeOf(pass, declared);
    if (isObstacle(shape)) return shape;
    const definition =
      'subnet' in shape ? digest(shape.mode, formatCidr(shape.subnet), shape.domain ?? '') : shape.definition;
    const changed = definition !== found?.definition;
    const obstacle = unfit(pass, name, shape, changed || !found?.active);
    if (obstacle) return obstacle;

    // Fixed addresses stay out of the ranges, so that no other guest is leased one.
    const ranges =
      'subnet' in shape
        ? without(
            { first: shape.subnet.first + 2, last: shape.subnet.last - 1 },
            fixedAddresses(pass.fleet, name).keys(),
          )
        : undefined;
    const redefine = changed || found?.drift !== undefined;
    const restart = !!found?.active && (changed || found.drift === 'running');
    const release = staleReservations(pass, found);
    const cutOff =
      !found || (found.active && !restart)
        ? []
        : pass.view.state.domains.filter(({ power, inEffect }) => {
            return (
              isActive(power) &&
              inEffect?.hardware.networks.some(
                ({ type, source }) => source === (type === 'bridge' ? found.bridge : name),
              )
            );
          });
    const ours = new Set(clonesOf(pass.view.state, pass.fleet.name).map(({ uuid }) => uuid));
    const guests = cutOff
      .filter(({ uuid, persistent }) => ours.has(uuid) && persistent)
      .map((guest) => ({ name: guest.name, uuid: guest.uuid }));
    const others = cutOff.filter(({ uuid }) => !guests.some((guest) => guest.uuid === uuid));

    const [rangesNow, rangesWanted] = [
      found?.ranges.toSorted().join(', '),
      ranges?.map(formatSpan).sort().join(', '),
    ];
    const mended: (Detail | false)[] = !found
      ? []
      : [
          !changed && !!found.drift && { field: 'xml', before: 'changed by hand', after: 'as declared' },
          !found.active && { field: 'active', before: 'false', after: 'true' },
          !found.autostart && { field: 'autostart', before: 'false', after: 'true' },
          !changed &&
            rangesWanted !== undefined &&
            rangesNow !== rangesWanted && {
              field: 'dhcp',
              before: rangesNow || 'none',
              after: rangesWanted || 'none',
            },
          release.length > 0 && { field: 'reservations', before: listOf(release) },
        ];
    const details = [
      ...(changed ? differences(shape, definition, found) : []),
      ...mended.filter((detail) => detail !== false),
    ];
    if (!changed && details.length === 0) return undefined;
    const effects = [
      restart && 'restarts the network',
      guests.length > 0 &&
        `saves and restores ${listOf(guests.map((guest) => guest.name))} to reconnect them`,
      others.length > 0 &&
        `leaves ${listOf(others.map((other) => other.name))} without a link until restarted`,
    ].filter((effect) => effect !== false);
    return {
      resource: {
        kind: 'network',
        name,
        definition,
        from: redefine ? shape : undefined,
        restart,
        guests,
        ranges,
        release,
      },
      details: restart
        ? [...details, { field: 'restart', after: listOf(cutOff.map((guest) => guest.name)) || 'no guest' }]
        : details,
      reason: effects.join('; ') || undefined,
    };
  },
};
