// Warnings about clones that DHCP will not give the addresses that are declared for them.
import { groupBy } from '../../model/collections.js';
import {
  byEnd,
  describeSupply,
  type Dhcp,
  type DhcpSetup,
  formatEnd,
  type Lease,
  leasesInTheWay,
  shortageOf,
} from '../../model/dhcp.js';
import { formatAddress, formatCidr, formatSpan, holds, parseAddress, parseCidr } from '../../model/ipv4.js';
import { formatSet } from '../../model/sets.js';
import { qq2Command, virsh } from '../../model/shell.js';
import { clonesOf, type Domain } from '../../model/state.js';
import { listOf, plural } from '../../model/text.js';
import { declaredResource, type HostFacts } from '../facts.js';
import { type Effects, merge, notice, type PlanPart } from '../parts.js';
import { isRefusal } from '../refusal.js';
import { domainsAttachedTo } from '../resources/kind.js';
import { fixedAddresses, shapeOf } from '../resources/network-shape.js';
import { rangesOf } from '../resources/ranges.js';
import { askersOn, type CloneAsker, willRun } from './askers.js';

/** A network's DHCP as it will be, and what the user can do to get more of it. */
interface Server extends Dhcp {
  readonly name: string;
  readonly enlarge: string;
  /** The fleet made it, and would make all of it again. */
  readonly disposable?: boolean;
}

/** The leases that no guest will renew, and a way to be rid of them if that harms no guest. */
interface Idle {
  readonly macs: ReadonlySet<string>;
  readonly drop: string;
}

function serverOf(facts: HostFacts, name: string): Server | undefined {
  const { fleet, state } = facts;
  const found = state.networks.find((one) => one.name === name);
  const leases = found?.leases ?? [];
  const declared = declaredResource(facts, 'network', name);
  if (declared?.kind !== 'network') {
    const enlarge = 'declare a network with enough addresses under "networks" and put the clones on it';
    return found?.dhcp && { ...found.dhcp, name, ranges: [...new Set(found.ranges)], leases, enlarge };
  }
  const shape = shapeOf(facts, declared);
  const setup: DhcpSetup | undefined = isRefusal(shape)
    ? undefined
    : 'subnet' in shape
      ? { hosts: [] }
      : shape.dhcp;
  if (isRefusal(shape) || !setup) return undefined;
  const ours = new Set<string | undefined>(
    clonesOf(state, fleet.name).flatMap(({ machine }) => machine.macs ?? []),
  );
  return {
    ...setup,
    name,
    ranges: rangesOf(fleet, name, shape).map(formatSpan),
    hosts: [
      ...setup.hosts,
      ...(found?.dhcp?.hosts ?? []).filter(({ mac }) => !ours.has(mac)),
      ...[...fixedAddresses(fleet, name).keys()].map((address) => ({ address: formatAddress(address) })),
    ],
    leases,
    disposable: found?.dhcp?.hosts.every(
      ({ mac }) => ours.has(mac) || setup.hosts.some((one) => one.mac === mac),
    ),
    enlarge:
      'label' in declared.from
        ? `give it a wider DHCP range in ${declared.from.label}`
        : 'give it a wider `cidr`',
  };
}

/** Only undefining a network ends its leases. The next apply makes it again, and reconnects the fleet's guests. */
function idleLeases(facts: HostFacts, effects: Effects, server: Server, askers: readonly CloneAsker[]): Idle {
  const { name, leases, disposable } = server;
  const guests = domainsAttachedTo(facts, [`network ${name}`]);
  const macsOf = (some: readonly Domain[]): string[] =>
    some.flatMap(({ machine, inEffect = machine }) => inEffect.macs ?? []);
  const renewed = new Set([
    ...askers.map(({ mac }) => mac),
    ...macsOf(guests.filter((one) => willRun(effects, one))),
  ]);
  const macs = new Set(leases.map(({ mac }) => mac).filter((mac) => !renewed.has(mac)));
  const harmless =
    leases.every(({ mac }) => macs.has(mac)) &&
    guests.every(
      ({ power, tag }) => power === 'off' || (power !== 'saved' && tag?.fleet === facts.fleet.name),
    );
  const undefine = virsh(facts.state.uri, `net-destroy ${name}; net-undefine ${name}`);
  return {
    macs,
    drop: disposable && harmless ? `end all its leases with ${undefine} and apply again, or ` : '',
  };
}

/** One message for the clones of each template, which a plan then shows as one line. */
function warnEach(
  facts: HostFacts,
  askers: readonly CloneAsker[],
  message: (group: readonly CloneAsker[]) => string,
): PlanPart {
  return merge(
    [...groupBy(askers, ({ template }) => template).values()].flatMap((group) => {
      const text = message(group);
      return group.map((asker) => notice(facts, asker, 'warning', text));
    }),
  );
}

function shortageWarning(
  facts: HostFacts,
  server: Server,
  askers: readonly CloneAsker[],
  { macs, drop }: Idle,
): PlanPart {
  const shortage = shortageOf(server, askers);
  if (!shortage) return {};
  const { leases, wanted, lacking } = shortage;
  const idle = leases.filter(({ mac }) => macs.has(mac));
  const enough = idle[lacking - 1];
  const stale = idle.length > 0 ? ` (${idle.length} to guests that are gone or off)` : '';
  const taken = leases.length > 0 ? `, has leased ${leases.length}${stale},` : '';
  const need = `${wanted}${taken && ' more'} ${wanted === 1 ? 'is' : 'are'} needed`;
  const wait = enough?.expires ? `${drop}wait until ${formatEnd(enough)} for enough to end, or ` : '';
  const cause = `${plural(lacking, 'clone')} will get no address on network ${server.name}: its DHCP ${describeSupply(shortage)}${taken} and ${need}`;
  return notice(facts, {}, 'warning', `${cause}; ${wait}run fewer clones, or ${server.enlarge}`);
}

function leasedWarnings(
  facts: HostFacts,
  { name, leases }: Server,
  askers: readonly CloneAsker[],
  { drop }: Idle,
): PlanPart {
  const inTheWay = leasesInTheWay(leases);
  return warnEach(facts, askers.filter(inTheWay), (group) => {
    const held: Lease[] = group.flatMap((asker) => inTheWay(asker) ?? []);
    const last = held.toSorted(byEnd).at(-1);
    const target = `${group[0]?.template}:${formatSet(group.map(({ number }) => number))}`;
    const holders = listOf(
      held.map(({ address, mac }) => `${address} to ${mac}`),
      'and',
      4,
    );
    const cause = `gets a dynamic address instead of its own, since network ${name} has leased ${holders}`;
    const restart = qq2Command(facts.fleet, 'apply', '--restart', target);
    return last?.expires
      ? `${cause}; ${drop}choose another \`address\`, or run ${restart} after ${formatEnd(last)}`
      : `${cause} for good; choose another \`address\``;
  });
}

function unservedWarnings(
  facts: HostFacts,
  { name, gateway = '' }: Server,
  askers: readonly CloneAsker[],
): PlanPart {
  const served = parseCidr(gateway);
  if (!served) return {};
  const outside = askers.filter(({ fixed }) => fixed && !holds(served, parseAddress(fixed) ?? -1));
  const message = `does not get its address, since network ${name} serves DHCP only on ${formatCidr(served)}; choose an \`address\` there`;
  return warnEach(facts, outside, () => message);
}

function warningsOn(
  facts: HostFacts,
  effects: Effects,
  server: Server,
  all: readonly CloneAsker[],
): PlanPart {
  const reserved = new Map(server.hosts.map(({ mac, address }) => [mac, address]));
  const known = all.map((one) => (one.mac && !one.fixed ? { ...one, fixed: reserved.get(one.mac) } : one));
  // A network may lack DHCP on purpose, which matters only to a clone that has no other way to an address.
  const isServed = ({ fixed }: CloneAsker): boolean => server.ranges.length > 0 || fixed !== undefined;
  const askers = known.filter(isServed);
  const stranded = known.filter((one) => one.awaited && !isServed(one) && !server.ipv6);
  const idle = idleLeases(facts, effects, server, all);
  const noDhcp = `is not ready until it has an address, and network ${server.name} hands out none; unless the guest gets one elsewhere, ${server.enlarge}`;
  return merge([
    shortageWarning(facts, server, askers, idle),
    leasedWarnings(facts, server, all, idle),
    unservedWarnings(facts, server, all),
    warnEach(facts, stranded, () => noDhcp),
  ]);
}

export function leaseWarnings(facts: HostFacts, effects: Effects): PlanPart {
  const byNetwork = groupBy(askersOn(facts, effects), ({ network }) => network);
  return merge(
    [...byNetwork].map(([name, askers]) => {
      const server = serverOf(facts, name);
      return server && warningsOn(facts, effects, server, askers);
    }),
  );
}
