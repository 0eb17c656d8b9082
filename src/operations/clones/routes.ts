// Where ssh finds a clone. An address alone does not say: every host has its own 192.168.122.0/24.
import type { Host } from '../../host/host.js';
import { type Address, type Signs, signsOf, whyNoAddress } from '../../host/observe/addresses.js';
import { observeDomains } from '../../host/observe/domains.js';
import { isElsewhere, ownAddresses, sshTo, wayToLoopback } from '../../host/whereabouts.js';
import { parse } from '../../host/xml/parse.js';
import { LibvirtError, type Target, unless } from '../../libvirt-rpc/index.js';
import { groupBy, remembered } from '../../model/collections.js';
import type { Fleet } from '../../model/fleet.js';
import { loopback } from '../../model/ports.js';
import { isActive } from '../../model/power.js';
import { qq2Command } from '../../model/shell.js';
import type { Domain, Machine } from '../../model/state.js';
import { quote } from '../../model/text.js';
import { children, type Element, find } from '../../model/xml.js';
import type { ConnectedFleet } from '../connect.js';
import { clonesIn, clonesOfTarget, type FoundClone } from './find.js';

export interface Route {
  readonly clone: FoundClone;
  readonly address: string;
  /** Where its sshd is forwarded to, if it is. */
  readonly port?: number;
  /** The machine from which the address leads to the clone, if not this one. */
  readonly jump?: Target;
}

export interface NoRoute {
  readonly clone: FoundClone;
  readonly why: string;
}

/** An address that a running clone of any fleet has. */
interface Claim extends Address {
  readonly host: Host;
  readonly domain: string;
  readonly jump?: Target;
  /** This machine has a network of its own with the same addresses, so another guest may answer. */
  readonly shadowed: boolean;
}

const runs = ({ power }: Domain): boolean => isActive(power) && power !== 'paused' && power !== 'crashed';

/** A bridge, which libvirt does not manage, has none. */
const definitionOf = remembered(async ({ virt }: Host, name: string): Promise<Element | undefined> => {
  const network = await unless(virt.networkLookupByName(name), 'noNetwork');
  return network && parse(await virt.networkGetXMLDesc(network));
});

async function wayTo(host: Host, network: string): Promise<Pick<Claim, 'jump' | 'shadowed'>> {
  const { target } = host;
  if (target.transport === 'ssh') return { jump: target, shadowed: false };
  const definition = await definitionOf(host, network);
  if (!definition) return { shadowed: false };
  const gateways = children(definition, 'ip').map(({ attributes }) => attributes.address);
  const alike = ownAddresses(host).filter(({ address }) => gateways.includes(address));
  if (!(await isElsewhere(host))) {
    // A socket may be forwarded from anywhere. The bridge's MAC shows whether the network is this machine's.
    const bridge = find(definition, 'mac')?.attributes.address;
    return { shadowed: alike.length > 0 && !alike.some(({ mac }) => mac === bridge) };
  }
  const isPrivate = ['nat', 'none'].includes(find(definition, 'forward')?.attributes.mode ?? 'nat');
  return { jump: isPrivate || alike.length > 0 ? sshTo(host) : undefined, shadowed: false };
}

interface Guest {
  readonly signs: Signs;
  readonly claims: readonly Claim[];
}

/** A failure is returned, since it matters only if the clone is one that was asked for. */
async function guestOf(host: Host, { name, uuid }: Domain): Promise<Guest | LibvirtError> {
  try {
    const signs = await signsOf(host, { name, uuid, id: -1 });
    const claims = signs.addresses
      .filter(({ isolated }) => !isolated)
      .map(async (one) => ({ ...one, host, domain: name, ...(await wayTo(host, one.network)) }));
    return { signs, claims: await Promise.all(claims) };
  } catch (error) {
    if (error instanceof LibvirtError) return error;
    throw error;
  }
}

const destinationOf = ({ jump, address }: Claim): string => `${jump?.uri ?? ''} ${address}`;

/** Whether ssh might reach `other` instead. A lease shows which of two networks the host routes to. */
function isRival(own: Claim, other: Claim): boolean {
  if (other.shadowed || (other.host === own.host && other.domain === own.domain)) return false;
  return !(own.from === 'lease' && other.from !== 'lease' && own.network !== other.network);
}

const sshPortOf = ({ hardware }: Machine): number | undefined =>
  hardware.ports.find(({ guest }) => guest === 22)?.host;

/** A running guest holds its ports, so no other can answer there. */
async function forwardedRoute(clone: FoundClone, port: number): Promise<Route | NoRoute> {
  const { jump, why } = await wayToLoopback(clone.connection);
  return why ? { clone, why } : { clone, address: loopback, port, jump };
}

function routeTo(
  fleet: Fleet,
  clone: FoundClone,
  guest: Guest,
  all: ReadonlyMap<string, readonly Claim[]>,
): Route | NoRoute {
  const { signs, claims } = guest;
  const none = (why: string): NoRoute => ({ clone, why });
  if (signs.interfaces === 0) {
    const { hardware } = clone.inEffect ?? clone.machine;
    if (hardware.networks.length === 0)
      return none('has no network; give it one such as `default`, or use `qq2 console`');
    const restart = qq2Command(fleet, 'apply', '--restart', clone.label);
    const next = sshPortOf(clone.machine)
      ? `run ${restart}`
      : `declare \`ports: { 22: 2201 }\` and run ${restart}`;
    return none(
      `is on a user-mode network, and its port 22 is not forwarded; ${next}, or use \`qq2 console\``,
    );
  }
  const rivalOf = (own: Claim): Claim | undefined =>
    all.get(destinationOf(own))?.find((other) => isRival(own, other));
  const sure = claims.find((one) => !one.shadowed && !rivalOf(one));
  if (sure) return { clone, address: sure.address, jump: sure.jump };
  const [first] = claims;
  if (!first) return none(`has no address: ${whyNoAddress(signs)}; \`qq2 wait\` waits for one`);
  const rival = first.shadowed ? undefined : rivalOf(first);
  if (!rival) {
    const clash = `is not this machine's network with the same addresses, where another guest may answer`;
    return none(`is on network ${quote(first.network)}, which ${clash}; connect with a qemu+ssh:// URI`);
  }
  const next = rival.host === first.host ? 'give one of them another' : 'connect with qemu+ssh:// URIs';
  const shares = `has the same address as ${rival.domain}, ${first.address}, so either may answer`;
  return none(`${shares}; ${next}, or use \`qq2 console ${clone.label}\``);
}

/** For each clone that a target names, the route that leads to it and to no other clone of any fleet. */
export async function findRoutes(connected: ConnectedFleet, target?: string): Promise<(Route | NoRoute)[]> {
  const hosts = await Promise.all(
    connected.hosts.map(async (host) => ({
      host,
      name: host.name,
      ...(await observeDomains(host, () => false)),
    })),
  );
  const clones = clonesOfTarget(clonesIn(connected, hosts), target);
  const asked = hosts.flatMap(({ host, domains }) =>
    domains
      .filter((domain) => domain.tag && runs(domain))
      .map(async (domain) => [`${host.name} ${domain.uuid}`, await guestOf(host, domain)] as const),
  );
  const guests = new Map(await Promise.all(asked));
  const claims = [...guests.values()].flatMap((guest) => ('claims' in guest ? guest.claims : []));
  const byDestination = groupBy(claims, destinationOf);
  const copies = groupBy(clones.filter(runs), ({ label }) => label);
  const routes = clones.map(async (clone) => {
    const guest = guests.get(`${clone.host} ${clone.uuid}`);
    if (!guest) return { clone, why: `is ${clone.power}; declare it with \`state: running\` and apply` };
    if (guest instanceof LibvirtError) throw guest;
    if (copies.get(clone.label)?.some((copy) => copy !== clone))
      return { clone, why: 'runs more than once, so its name is ambiguous; `qq2 plan` says what to do' };
    const port = clone.inEffect && sshPortOf(clone.inEffect);
    return port ? forwardedRoute(clone, port) : routeTo(connected.fleet, clone, guest, byDestination);
  });
  return Promise.all(routes);
}
