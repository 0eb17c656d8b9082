import { isIP } from 'node:net';
import {
  type DomainRef,
  type GuestInterfaceRef,
  hasCode,
  LibvirtError,
  paramValue,
  unlessRefused,
} from '../../libvirt-rpc/index.js';
import { describeNic, readNic } from '../../model/nics.js';
import { type Forward, readPorts } from '../../model/ports.js';
import { devices, find } from '../../model/xml.js';
import type { Host } from '../host.js';
import { macOf } from '../xml/interfaces.js';
import { agentOf } from '../xml/machine.js';
import { parse } from '../xml/parse.js';
import { isUnfinishedFork, staticAddressesOf } from '../xml/tag.js';
import { type Cause, whyNoLease } from './dhcp.js';

export interface Address {
  readonly address: string;
  readonly mac: string;
  /** The network or bridge that its interface is on. */
  readonly network: string;
  readonly from: 'lease' | 'agent' | 'arp' | 'seed';
  /** It is on a user-mode network, where it means nothing outside the guest. */
  readonly isolated: boolean;
}

/** What a running guest shows of itself. */
export interface Signs {
  /** In the order of its interfaces, IPv4 first. */
  readonly addresses: readonly Address[];
  readonly agent: 'connected' | 'silent' | 'absent';
  /** It is a fork that still has its parent's identity. */
  readonly isUnfinishedFork: boolean;
  readonly forwards: readonly Forward[];
  /** How many interfaces the host can see traffic on, and on how many it has seen some. */
  readonly interfaces: number;
  readonly speaking: number;
  /** The lookups that libvirt could not make, each with its reason. */
  readonly failures: readonly string[];
  /** Why its interfaces have no address, if that was asked and it has none at all. */
  readonly causes?: readonly Cause[];
}

const sourceIds = { lease: 0, agent: 1, arp: 2 } as const;
/** Not a link-local, loopback or unspecified address, nor one with a zone. */
const namesAGuest = (address: string): boolean =>
  isIP(address) !== 0 && !/^(169\.254\.|127\.|0\.|fe80:|0*:)|%/i.test(address);

const arpHides = ', which hides an address that the guest has from elsewhere';

/**
 * Tries leases, the guest agent, the host's ARP table and the seed, for as long as an interface has no address.
 * `withCauses` reads all leases of its networks, which is too much for every poll.
 */
export async function signsOf(host: Host, domain: DomainRef, withCauses = false): Promise<Signs> {
  const { virt } = host;
  const [xml, [stats]] = await Promise.all([
    virt.domainGetXMLDesc(domain),
    virt.connectGetAllDomainStats([domain], ['interface']),
  ]);
  const root = parse(xml);
  const agent = agentOf(root);
  const nics = devices(root, 'interface').map((node, index) => ({
    nic: readNic(node),
    unplugged: find(node, 'link')?.attributes.state === 'down',
    mac: macOf(node) ?? '',
    network: describeNic({ ...readNic(node), filter: undefined }),
    isolated: readNic(node).type === 'user',
    // A lease or an ARP entry outlives the guest that had it. This one has earned it only if it has sent something.
    speaking: Number(paramValue(stats?.params ?? [], `net.${index}.tx.pkts`) ?? 0) > 0,
    addresses: [] as Address[],
  }));

  const failures: string[] = [];
  for (const from of ['lease', 'agent', 'arp'] as const) {
    const wanting = nics.filter(
      (nic) => nic.addresses.length === 0 && (from === 'agent' ? agent === 'connected' : nic.speaking),
    );
    if (wanting.length === 0) continue;
    const found = await virt
      .domainInterfaceAddresses(domain, sourceIds[from])
      .catch((error: unknown): GuestInterfaceRef[] => {
        // Each way can be closed: to a read-only connection, by a busy agent, by an older host.
        if (!(error instanceof LibvirtError)) throw error;
        // libvirt 9.0 fails at the ARP table of newer kernels, in words that would pass for the guest's trouble.
        const cryptic = from === 'arp' && hasCode(error, 'internalError');
        failures.push(`libvirt's ${from} lookup failed${cryptic ? arpHides : `: ${error.message}`}`);
        return [];
      });
    for (const { mac, network, isolated, addresses } of wanting) {
      const own = found.filter((one) => one.mac?.toLowerCase() === mac).flatMap((one) => one.addresses);
      // The guest agent's word is the guest's, and goes on into ssh's arguments and inventories.
      const usable = own.filter(({ address }) => namesAGuest(address)).sort((a, b) => a.type - b.type);
      addresses.push(...usable.map(({ address }) => ({ address, mac, network, from, isolated })));
    }
  }
  const seeded = staticAddressesOf(root);
  for (const { nic, mac, network, speaking, addresses } of nics) {
    const index = nic.type === 'bridge' ? seeded.findIndex(({ bridge }) => bridge === nic.source) : -1;
    const [{ address } = {}] = index < 0 ? [] : seeded.splice(index, 1);
    // An agent knows better whether the guest has taken it.
    if (address && speaking && addresses.length === 0 && agent !== 'connected')
      addresses.push({ address, mac, network, from: 'seed', isolated: false });
  }
  const addresses = nics.flatMap((nic) => nic.addresses);
  const causes = (withCauses && addresses.length === 0 ? nics : []).map(
    async ({ nic, mac, network, unplugged, speaking }): Promise<Cause | undefined> => {
      if (unplugged) return { words: `its XML sets its link to ${network} down`, sure: true };
      return speaking ? unlessRefused(whyNoLease(host, nic, mac)) : undefined;
    },
  );
  return {
    addresses,
    causes: (await Promise.all(causes)).filter((cause) => cause !== undefined),
    agent,
    isUnfinishedFork: isUnfinishedFork(root),
    forwards: readPorts(root),
    failures,
    interfaces: nics.filter(({ isolated }) => !isolated).length,
    speaking: nics.filter(({ speaking }) => speaking).length,
  };
}

export function whyNoAddress({ interfaces, speaking, agent, failures, causes = [] }: Signs): string {
  const known = [...new Set(causes.map(({ words }) => words))];
  if (causes.length > 0 && causes.every(({ sure }) => sure)) return known.join('; ');
  const noAgent = agent === 'connected' ? 'its guest agent knows of none' : 'no guest agent has connected';
  const failed = failures.length > 0 ? ` (${failures.join('; ')})` : '';
  if (interfaces === 0)
    return `the host sees no interface of it (user-mode ones are hidden), and ${noAgent}${failed}`;
  if (speaking === 0)
    return 'it has sent nothing on its network, so it may not have booted; `qq2 console` and `qq2 screenshot` show it';
  const seen = `it has sent packets, but no DHCP lease or ARP entry was found, and ${noAgent}${failed}`;
  return [...known, seen].join('; ');
}
