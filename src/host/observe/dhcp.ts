// Why a network has given a guest's interface no address.
import { unless } from '../../libvirt-rpc/index.js';
import { describeSupply, formatEnd, leasesInTheWay, shortageOf } from '../../model/dhcp.js';
import { describeNic, type Nic } from '../../model/nics.js';
import type { Host } from '../host.js';
import { ipv4Leases } from '../resources/networks.js';
import { dhcpSetupOf, rangesOf } from '../xml/network.js';
import { parse } from '../xml/parse.js';

export interface Cause {
  readonly words: string;
  /** DHCP cannot serve it, whatever the guest does. Otherwise this is only the likeliest cause. */
  readonly sure: boolean;
}

const sure = (words: string): Cause => ({ words, sure: true });
const likely = (words: string): Cause => ({ words, sure: false });

/** A client id of this type is made from the machine-id, and not from the MAC. */
const isDuid = (clientId = ''): boolean => clientId.startsWith('ff:');

/** For an interface that has sent packets. */
export async function whyNoLease({ virt }: Host, nic: Nic, mac: string): Promise<Cause> {
  const { type, source, filter } = nic;
  const ref = type === 'network' ? await unless(virt.networkLookupByName(source), 'noNetwork') : undefined;
  const name = type === 'network' ? `network ${source}` : describeNic({ type, source });
  if (type === 'network' && !(ref && (await virt.networkIsActive(ref))))
    return sure(`${name} is not running; start it, and then restart the guest`);
  const xml = ref && parse(await virt.networkGetXMLDesc(ref));
  const setup = xml && dhcpSetupOf(xml);
  const filtered = filter ? `its filter ${filter} drops DHCP (UDP ports 67 and 68), or ` : '';
  if (!ref || !setup)
    return likely(
      `libvirt keeps no leases for ${name}, so either ${filtered}no DHCP server answers there, or the guest needs qemu-guest-agent to tell its address`,
    );

  const all = await virt.networkGetDHCPLeases(ref, undefined);
  const dhcp = { ...setup, ranges: rangesOf(xml), leases: ipv4Leases(all) };
  const asker = { mac, fixed: setup.hosts.find((one) => one.mac === mac)?.address };
  if (dhcp.ranges.length === 0 && !asker.fixed)
    return likely(`${name} has no DHCP range; give it one, or have the guest set its own address`);
  const shortage = shortageOf(dhcp, [asker]);
  if (shortage) {
    const held = leasesInTheWay(dhcp.leases)(asker);
    const first = held ?? shortage.leases[0];
    const own = held ? `its address ${held.address} is leased to ${held.mac}, and ` : '';
    const end = first?.expires
      ? `; ${held ? 'that' : 'the first'} lease ends at ${formatEnd(first)} unless its guest renews it`
      : '';
    const used = `the DHCP range of ${name} is used up (it ${describeSupply(shortage)}, and has leased ${shortage.leases.length})`;
    return sure(`${own}${used}${end}; run fewer guests there, or widen the range`);
  }
  const shared = all.some(({ clientId }) => isDuid(clientId))
    ? 'a clone with the same /etc/machine-id has taken over its lease (`cloudInit` prevents that), or '
    : '';
  return likely(
    `${name} has an address for it, so either ${filtered}${shared}the guest has not asked for one, or the host's firewall drops DHCP`,
  );
}
