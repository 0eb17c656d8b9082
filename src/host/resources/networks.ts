import {
  type DomainRef,
  type LeaseRef,
  LibvirtError,
  type NetworkRef,
  unless,
  unlessRefused,
} from '../../libvirt-rpc/index.js';
import type { Lease } from '../../model/dhcp.js';
import { formatSpan } from '../../model/ipv4.js';
import { ownedUuid } from '../../model/names.js';
import type { Network, NetworkSpec } from '../../model/resources.js';
import { byText, listOf } from '../../model/text.js';
import { type Element, remove, serialize } from '../../model/xml.js';
import { setClock } from '../domains/clock.js';
import { stateOf } from '../domains/power.js';
import type { Host } from '../host.js';
import {
  networkXml,
  rangeElement,
  rangesOf,
  readNetwork,
  setStamp,
  shapeDigest,
  stampOf,
} from '../xml/network.js';
import { parse } from '../xml/parse.js';
import { mayBeOwned, ownedOrNone } from './ownership.js';
import { hold, release, updateNetwork } from './reservations.js';

const definitionOf = async ({ virt }: Host, ref: NetworkRef): Promise<Element> =>
  parse(await virt.networkGetXMLDesc(ref, ['inactive']));
const runningOf = async ({ virt }: Host, ref: NetworkRef): Promise<Element> =>
  parse(await virt.networkGetXMLDesc(ref));

/** libvirt keeps a network's leases while it is stopped, and drops them only when it is undefined. */
export function ipv4Leases(all: readonly LeaseRef[]): Lease[] {
  return all
    .flatMap(({ type, mac, address, expires }) => (type === 0 && mac ? { mac, address, expires } : []))
    .sort((a, b) => byText(a.address, b.address));
}

export async function observeNetworks(host: Host): Promise<Network[]> {
  // A daemon may have been built or installed without the network driver.
  const list = async (...flags: ('active' | 'autostart')[]): Promise<readonly NetworkRef[]> =>
    (await unless(host.virt.connectListAllNetworks(flags), 'noSupport', 'noConnect')) ?? [];
  const [all, ...having] = await Promise.all([list(), list('active'), list('autostart')]);
  const read = async (ref: NetworkRef): Promise<Network> => {
    const [active = false, autostart = false] = having.map((refs) =>
      refs.some(({ uuid }) => uuid === ref.uuid),
    );
    const reading = Promise.all([definitionOf(host, ref), active ? runningOf(host, ref) : undefined]);
    const [xml, leases] = await Promise.all([
      mayBeOwned(ref.uuid) ? unless(reading, 'noNetwork', 'accessDenied') : unlessRefused(reading),
      unlessRefused(host.virt.networkGetDHCPLeases(ref, undefined)),
    ]);
    const details = xml
      ? readNetwork(...xml, host.client.version)
      : { gateways: [], ranges: [], reservations: [] };
    return { ...ref, active, autostart, ...details, leases: leases && ipv4Leases(leases) };
  };
  return Promise.all(all.map(read));
}

/**
 * A network's restart takes its guests' interfaces off the bridge for good. Restoring a guest plugs them
 * in again without its help, and if this is cut short, the next apply restores it.
 */
async function restart(host: Host, ref: NetworkRef, guests: NetworkSpec['guests']): Promise<string | void> {
  const { virt } = host;
  const saved: DomainRef[] = [];
  const unplugged: string[] = [];
  for (const guest of guests.map((one) => ({ ...one, id: -1 }))) {
    try {
      await virt.domainManagedSave(guest);
      saved.push(guest);
    } catch (error) {
      if (!(error instanceof LibvirtError)) throw error;
      unplugged.push(guest.name);
    }
  }
  await unless(virt.networkDestroy(ref), 'operationInvalid');
  await virt.networkCreate(ref);
  for (const guest of saved) await virt.domainCreateWithFlags(guest);
  await Promise.all(
    saved.map(async (guest) => (await stateOf(host, guest)) === 'running' && setClock(host, guest)),
  );
  if (unplugged.length > 0)
    return `${listOf(unplugged)} could not be saved, and must be restarted to get a link`;
}

/** Records what the network was made from, and what libvirt made of that. */
async function stamp(host: Host, ref: NetworkRef, definition: string): Promise<void> {
  const [defined, running] = await Promise.all([definitionOf(host, ref), runningOf(host, ref)]);
  const old = stampOf(defined);
  setStamp(defined, {
    ...old,
    definition,
    defined: shapeDigest(defined, old),
    running: shapeDigest(running, old),
    libvirt: String(host.client.version),
  });
  await host.virt.networkDefineXML(serialize(defined));
}

async function setRanges(host: Host, ref: NetworkRef, wanted: readonly string[]): Promise<void> {
  for (const [where, network] of [
    ['config', await definitionOf(host, ref)],
    ['live', await runningOf(host, ref)],
  ] as const) {
    const present = rangesOf(network);
    // Added first: with no range left, DHCP would stop for a moment.
    for (const range of wanted.filter((one) => !present.includes(one)))
      await updateNetwork(host, ref, 'add', 'range', rangeElement(range), where);
    for (const range of present.filter((one) => !wanted.includes(one)))
      await updateNetwork(host, ref, 'delete', 'range', rangeElement(range), where);
  }
}

export async function provideNetwork(host: Host, fleet: string, spec: NetworkSpec): Promise<string | void> {
  const { virt } = host;
  const { name, from, definition, ranges } = spec;
  let found = ownedOrNone(await unless(virt.networkLookupByName(name), 'noNetwork'), fleet, 'network');
  const former = found && (await definitionOf(host, found));
  const starts = spec.restart || !found || !(await virt.networkIsActive(found));
  if (from) {
    const uuid = found?.uuid ?? ownedUuid(fleet, 'network', name);
    if (spec.newBridge) remove(former, 'bridge');
    const network = networkXml(name, uuid, from, ranges ?? [], former);
    // Until it runs as it is defined, it has no stamp, so that a run which is killed here is seen.
    if (!starts) setStamp(network, stampOf(former));
    found = await virt.networkDefineXML(serialize(network));
  }
  const ref = found ?? (await virt.networkLookupByName(name));
  const remark = starts
    ? await host.inTurn('network restart', () => restart(host, ref, spec.guests))
    : undefined;
  await virt.networkSetAutostart(ref, true);
  if (from || starts) await stamp(host, ref, definition);
  await hold(host, ref, spec.hold);
  if (ranges) await setRanges(host, ref, ranges.map(formatSpan));
  await release(host, ref, spec.release);
  return remark;
}

export async function withdrawNetwork({ virt }: Host, fleet: string, name: string): Promise<void> {
  const ref = ownedOrNone(await unless(virt.networkLookupByName(name), 'noNetwork'), fleet, 'network');
  if (!ref) return;
  await unless(virt.networkDestroy(ref), 'operationInvalid');
  await unless(virt.networkUndefine(ref), 'noNetwork');
}
