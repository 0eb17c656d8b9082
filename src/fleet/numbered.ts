// What counts up from clone to clone, and no two clones may share: ports, MACs and static addresses.
import { cached } from '../model/collections.js';
import { type Settings, unfitAddress } from '../model/fleet.js';
import { formatAddress, parseAddress, parseCidr, prefixOf, type Span, withoutPrefix } from '../model/ipv4.js';
import { formatMac, parseMac } from '../model/macs.js';
import type { Nic } from '../model/nics.js';
import type { Forward } from '../model/ports.js';
import type { Scope } from './scope.js';

/** Where each forward and each interface stands in its file. */
export const places = new WeakMap<Forward | Nic, Scope>();

const isNumbered = ({ hardware: { ports = [], networks = [] } }: Settings): boolean =>
  ports.length > 0 || networks.some(({ mac, fixed }) => mac ?? fixed);

/** For a guest that has no number in the file, such as a staging guest. */
export function withoutNumbers(settings: Settings): Settings {
  if (!isNumbered(settings)) return settings;
  const { ports, networks, ...rest } = settings.hardware;
  const plain = networks && { networks: networks.map(({ mac, fixed, ...nic }) => nic) };
  return { ...settings, hardware: { ...rest, ...plain } };
}

/** Gives the clones of one file their numbers, and notes the first clone for which each entry is unfit. */
export class Numbering {
  private readonly holders = new Map<string, string>();
  private readonly faulty = new Map<object, Set<string>>();

  settingsFor(template: string, number: number, settings: Settings): Settings {
    if (!isNumbered(settings)) return settings;
    const [clone, step] = [`${template}:${number}`, number - 1];
    const { ports, networks } = settings.hardware;
    const hardware = {
      ...settings.hardware,
      ...(ports && { ports: ports.map((forward) => this.forward(clone, step, forward, settings)) }),
      ...(networks && { networks: networks.map((nic) => this.nic(clone, step, nic, settings)) }),
    };
    const addressed = networks?.some(({ fixed }) => fixed);
    return { ...(addressed && { cloudInit: {} }), ...settings, hardware, unnumbered: settings };
  }

  private forward(clone: string, step: number, forward: Forward, { hardware }: Settings): Forward {
    const host = forward.host + step;
    const why =
      (hardware.networks?.some(({ type }) => type === 'user') === false &&
        `needs a user-mode network, which ${clone} lacks; add user to its networks`) ||
      (forward.host < 1024 &&
        `is ${forward.host}; the host's port stands second, and must be at least 1024`) ||
      (host > 65535 && `gives ${clone} port ${host}, and the last is 65535; start lower`) ||
      this.take(clone, `port ${host}`);
    this.fault(forward, [], why);
    return { ...forward, host };
  }

  private nic(clone: string, step: number, nic: Nic, { cloudInit }: Settings): Nic {
    let { mac, fixed } = nic;
    if (mac) {
      mac = formatMac(parseMac(mac) + step);
      const isUnfit = parseInt(mac.slice(0, 2), 16) % 2 === 1 || parseMac(mac) === 0;
      const unfit = `gives ${clone} ${mac}, which is a multicast address or none; begin with 52:54:00`;
      this.fault(nic, ['mac'], isUnfit ? unfit : this.take(clone, mac));
    }
    if (fixed) {
      const subnet = parseCidr(fixed.address) as Span;
      const address = (parseAddress(withoutPrefix(fixed.address)) as number) + step;
      const text = formatAddress(address);
      const why =
        (cloudInit?.networkConfig &&
          `cannot reach ${clone}, whose networkConfig takes its place; keep one`) ||
        (text === fixed.gateway && `gives ${clone} ${text}, which is its gateway; start elsewhere`) ||
        unfitAddress(clone, address, subnet) ||
        this.take(clone, text, nic.source);
      this.fault(nic, ['address'], why);
      fixed = { ...fixed, address: `${text}/${prefixOf(subnet)}` };
    }
    return (mac ?? fixed) ? { ...nic, mac, fixed } : nic;
  }

  /** Why the clone cannot have this. */
  private take(clone: string, what: string, where = ''): string | undefined {
    const holder = this.holders.get(`${where} ${what}`);
    this.holders.set(`${where} ${what}`, clone);
    return holder && `gives ${clone} ${what}, which ${holder} has; start elsewhere`;
  }

  private fault(entry: Forward | Nic, keys: readonly string[], why: string | undefined): void {
    if (!why) return;
    const told = cached(this.faulty, entry, () => new Set());
    if (!told.has(keys.join()))
      places
        .get(entry)
        ?.at(...keys)
        .fault(why);
    told.add(keys.join());
  }
}
