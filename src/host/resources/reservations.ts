// Fixed addresses, changed on a running network so that its guests keep their link.
import { type NetworkRef, unless } from '../../libvirt-rpc/index.js';
import { hostName, isOwnedUuid } from '../../model/names.js';
import type { Reservation } from '../../model/resources.js';
import type { StepOf } from '../../model/steps.js';
import { devices, el, type Element, serialize, textOf } from '../../model/xml.js';
import { type CloneRef, currentDefinition } from '../domains/clone.js';
import type { Host } from '../host.js';
import { macOf } from '../xml/interfaces.js';
import { dhcpHosts, dnsHosts, hasDns } from '../xml/network.js';
import { parse } from '../xml/parse.js';

const commands = { delete: 2, add: 3 } as const;
const sections = { dhcp: 4, range: 5, dns: 10 } as const;
/** Daemons without this feature take the command and the section in each other's place. */
const rightOrderFeature = 16;

type Where = 'config' | 'live';

export async function updateNetwork(
  host: Host,
  ref: NetworkRef,
  command: keyof typeof commands,
  section: keyof typeof sections,
  entry: Element,
  where: Where,
): Promise<void> {
  const { virt } = host;
  const inOrder = await host.remember('update order', () => virt.connectSupportsFeature(rightOrderFeature));
  const [first, second] = inOrder
    ? [commands[command], sections[section]]
    : [sections[section], commands[command]];
  await virt.networkUpdate(ref, first, second, -1, serialize(entry), [where]);
}

interface Table {
  readonly where: Where;
  readonly section: 'dhcp' | 'dns';
  readonly entries: Set<Element>;
}

async function readTables({ virt }: Host, ref: NetworkRef): Promise<Table[]> {
  const tables: Table[] = [];
  const places: Where[] = (await virt.networkIsActive(ref)) ? ['config', 'live'] : ['config'];
  for (const where of places) {
    const network = parse(await virt.networkGetXMLDesc(ref, where === 'config' ? ['inactive'] : []));
    tables.push({ where, section: 'dhcp', entries: new Set(dhcpHosts(network)) });
    if (hasDns(network)) tables.push({ where, section: 'dns', entries: new Set(dnsHosts(network)) });
  }
  return tables;
}

const nameOf = (entry: Element): string | undefined => entry.attributes.name ?? textOf(entry, 'hostname');

interface Wanted {
  readonly mac: string;
  readonly ip: string;
}

/** Makes `wanted` the only entry of a table with this name, its address or its MAC. */
async function setInTable(
  host: Host,
  ref: NetworkRef,
  table: Table,
  name: string,
  wanted?: Wanted,
): Promise<void> {
  const { where, section, entries } = table;
  let present = false;
  for (const entry of entries) {
    const { ip, mac } = entry.attributes;
    const sameName = nameOf(entry) === name;
    const [sameIp, sameMac] = wanted ? [ip === wanted.ip, mac === wanted.mac] : [false, false];
    if (sameName && sameIp && (sameMac || section === 'dns')) present = true;
    else if (sameName || sameIp || sameMac) {
      await updateNetwork(host, ref, 'delete', section, entry, where);
      entries.delete(entry);
    }
  }
  if (!wanted || present) return;
  const entry =
    section === 'dhcp'
      ? el('host', { ...wanted, name })
      : el('host', { ip: wanted.ip }, el('hostname', {}, name));
  await updateNetwork(host, ref, 'add', section, entry, where);
  entries.add(entry);
}

/** With `heldBy`, an entry of this name stays if it has another MAC: it is then another clone's by now. */
function setEntry(
  host: Host,
  ref: NetworkRef,
  name: string,
  wanted?: Wanted,
  heldBy?: string,
): Promise<void> {
  return host.inTurn(`network ${ref.name}`, async () => {
    // Read once and then kept in step, since a thousand clones would each read a thousand entries.
    const tables = await host.remember(`hosts ${ref.name}`, () => readTables(host, ref));
    const isAnothers = ({ attributes }: Element): boolean =>
      attributes.name === name && attributes.mac !== heldBy;
    if (heldBy && tables.some(({ entries }) => [...entries].some(isAnothers))) return;
    for (const table of tables) await setInTable(host, ref, table, name, wanted);
  });
}

/** For a network that may just have been defined anew. */
const forgetTables = (host: Host, { name }: NetworkRef): Promise<void> =>
  host.inTurn(`network ${name}`, () => Promise.resolve(host.forget(`hosts ${name}`)));

export async function hold(host: Host, ref: NetworkRef, wanted: readonly Reservation[]): Promise<void> {
  await forgetTables(host, ref);
  for (const { name, mac, address } of wanted) await setEntry(host, ref, name, { mac, ip: address });
}

export async function release(host: Host, ref: NetworkRef, names: readonly string[]): Promise<void> {
  await forgetTables(host, ref);
  for (const name of names) await setEntry(host, ref, name);
}

/** Gives a clone these reservations, and takes away its `former` ones. */
export async function reserve(
  host: Host,
  clone: CloneRef,
  { addresses, former }: StepOf<'reserve'>,
): Promise<void> {
  const name = hostName(clone.template, clone.number);
  const interfaces =
    addresses.length > 0 ? devices((await currentDefinition(host, clone)).domain, 'interface') : [];
  for (const network of new Set([...former, ...addresses].map((one) => one.network))) {
    const ref = await unless(host.virt.networkLookupByName(network), 'noNetwork');
    if (!ref || !isOwnedUuid(ref.uuid, clone.fleet, 'network', network)) continue;
    const fixed = addresses.find((one) => one.network === network);
    const wanted = fixed && { mac: macOf(interfaces[fixed.index]) ?? '', ip: fixed.address };
    await setEntry(
      host,
      ref,
      name,
      wanted,
      wanted ? undefined : former.find((one) => one.network === network)?.mac,
    );
  }
}
