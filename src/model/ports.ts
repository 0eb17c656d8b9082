// Ports of the host's loopback that lead to a guest. libvirt has an element for that only with passt, which few
// hosts have. So QEMU gets a user-mode network of qq2's, and the first user-mode interface is plugged into it.
import { append, children, devices, el, type Element, ensure, find, remove, setAttributes } from './xml.js';

export interface Forward {
  readonly guest: number;
  readonly host: number;
}

export const loopback = '127.0.0.1';

export const unforwarded = (port: number): string =>
  `port ${port} cannot be reached on a user-mode network unless it is in \`ports\`; add it there`;

/** QEMU's name for that network. */
export const forwardingNetwork = 'qq2-ports';

const namespace = 'http://libvirt.org/schemas/domain/qemu/1.0';
const ownAlias = `ua-${forwardingNetwork}`;

/** The name of an element in libvirt's QEMU namespace, under the prefix that this document has for it. */
function qemu({ attributes }: Element, name: string): string {
  const declaration = Object.keys(attributes).find((key) => attributes[key] === namespace) ?? 'xmlns:qemu';
  return `${declaration.slice('xmlns:'.length)}:${name}`;
}

const isNetwork = (value = ''): boolean => value.startsWith(`user,id=${forwardingNetwork},`);
const isPlug = (value = ''): boolean => value.endsWith(`.netdev=${forwardingNetwork}`);

function addToQemu(domain: Element, section: 'commandline' | 'override', ...nodes: readonly Element[]): void {
  if (!Object.values(domain.attributes).includes(namespace))
    setAttributes(domain, { 'xmlns:qemu': namespace });
  ensure(domain, qemu(domain, section)).children.push(...nodes);
}

function addOption(domain: Element, ...words: readonly string[]): void {
  addToQemu(domain, 'commandline', ...words.map((value) => el(qemu(domain, 'arg'), { value })));
}

function removeFromQemu(
  domain: Element,
  section: 'commandline' | 'override',
  nodes: readonly Element[],
): void {
  const parent = find(domain, qemu(domain, section));
  remove(parent, ...nodes);
  if (parent && nodes.length > 0 && children(parent).length === 0) remove(domain, parent);
}

const argumentsOf = (domain: Element): Element[] => children(find(domain, qemu(domain, 'commandline')));

/** The option that has such a value, as its two arguments. */
function optionOf(domain: Element, matches: (value?: string) => boolean): Element[] {
  const all = argumentsOf(domain);
  const at = all.findIndex(({ attributes }) => matches(attributes.value));
  return at < 1 ? [] : all.slice(at - 1, at + 1);
}

export function readPorts(domain: Element): Forward[] {
  const value = optionOf(domain, isNetwork)[1]?.attributes.value ?? '';
  return [...value.matchAll(/:(\d+)-:(\d+)/g)].map(([, host, guest]) => ({
    guest: Number(guest),
    host: Number(host),
  }));
}

export function setPorts(domain: Element, ports: readonly Forward[]): void {
  removeFromQemu(domain, 'commandline', optionOf(domain, isNetwork));
  const rules = ports.map(({ guest, host }) => `,hostfwd=tcp:${loopback}:${host}-:${guest}`);
  if (rules.length > 0) addOption(domain, '-netdev', `user,id=${forwardingNetwork}${rules.join('')}`);
}

/** Whether the interface is plugged in by QEMU's `-set`, which does not reach a device that is given as JSON. */
export const isPluggedBySet = (domain: Element): boolean => optionOf(domain, isPlug).length > 0;

/** Plugs the first user-mode interface, and no other, into the network of the ports, if there are any. */
export function plugPorts(domain: Element, by: 'override' | 'set'): void {
  const [frontend, property] = [qemu(domain, 'frontend'), qemu(domain, 'property')];
  const overrides = children(find(domain, qemu(domain, 'override'))).filter(
    (device) => find(device, frontend, property)?.attributes.value === forwardingNetwork,
  );
  removeFromQemu(domain, 'override', overrides);
  removeFromQemu(domain, 'commandline', optionOf(domain, isPlug));
  const interfaces = devices(domain, 'interface');
  const aliasOf = (node: Element): string => find(node, 'alias')?.attributes.name ?? '';
  for (const node of interfaces) if (aliasOf(node) === ownAlias) remove(node, 'alias');

  const user = interfaces.find(({ attributes }) => attributes.type === 'user');
  if (!user || readPorts(domain).length === 0) return;
  if (!aliasOf(user).startsWith('ua-')) setAttributes(ensure(user, 'alias'), { name: ownAlias });
  const alias = aliasOf(user);
  if (by === 'set') return addOption(domain, '-set', `device.${alias}.netdev=${forwardingNetwork}`);
  const device = el(qemu(domain, 'device'), { alias });
  append(
    device,
    el(frontend, {}, el(property, { name: 'netdev', type: 'string', value: forwardingNetwork })),
  );
  addToQemu(domain, 'override', device);
}
