// Ports of the host's loopback that lead to a guest. libvirt has an element for that only with passt, which few
// hosts have, so they are QEMU options. docs/formats.md describes their two forms.
import { children, devices, el, type Element, ensure, find, put, remove, setAttributes } from './xml.js';

export interface Forward {
  readonly guest: number;
  readonly host: number;
}

export const loopback = '127.0.0.1';

export const unforwarded = (port: number): string =>
  `port ${port} cannot be reached on a user-mode network unless it is in \`ports\`; add it there`;

/** QEMU's name for the user-mode network that has the ports. */
const forwardingNetwork = 'qq2-ports';

const namespace = 'http://libvirt.org/schemas/domain/qemu/1.0';
const ownAlias = `ua-${forwardingNetwork}`;

/** The name of an element in libvirt's QEMU namespace, under the prefix that this document has for it. */
function qemu({ attributes }: Element, name: string): string {
  const declaration = Object.keys(attributes).find((key) => attributes[key] === namespace) ?? 'xmlns:qemu';
  return `${declaration.slice('xmlns:'.length)}:${name}`;
}

const isNetwork = (value = ''): boolean => value.startsWith(`user,id=${forwardingNetwork},`);
const isSetting = (value = ''): boolean => value.startsWith(`netdev.host${ownAlias}.hostfwd=`);
const ruleOf = ({ guest, host }: Forward): string => `hostfwd=tcp:${loopback}:${host}-:${guest}`;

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

/** The options that hold the ports, each as its two arguments. */
function optionsOf(domain: Element): Element[] {
  const all = children(find(domain, qemu(domain, 'commandline')));
  return all.flatMap(({ attributes: { value } }, at) =>
    at > 0 && (isNetwork(value) || isSetting(value)) ? all.slice(at - 1, at + 1) : [],
  );
}

export function readPorts(domain: Element): Forward[] {
  return optionsOf(domain)
    .flatMap(({ attributes: { value = '' } }) => [...value.matchAll(/:(\d+)-:(\d+)/g)])
    .map(([, host, guest]) => ({ guest: Number(guest), host: Number(host) }));
}

/** They lead nowhere until `plugPorts` has been called. */
export function setPorts(domain: Element, ports: readonly Forward[]): void {
  removeFromQemu(domain, 'commandline', optionsOf(domain));
  if (ports.length > 0)
    addOption(domain, '-netdev', [`user,id=${forwardingNetwork}`, ...ports.map(ruleOf)].join());
}

/** Whether they are given by QEMU's `-set`, which does not reach a network that libvirt gives as JSON. */
export const isPluggedBySet = (domain: Element): boolean =>
  optionsOf(domain).some(({ attributes }) => isSetting(attributes.value));

/** Has the ports, if there are any, lead to the first user-mode interface and to no other. */
export function plugPorts(domain: Element, by: 'override' | 'set'): void {
  const [frontend, property] = [qemu(domain, 'frontend'), qemu(domain, 'property')];
  const overrides = children(find(domain, qemu(domain, 'override'))).filter(
    (device) => find(device, frontend, property)?.attributes.value === forwardingNetwork,
  );
  removeFromQemu(domain, 'override', overrides);
  const interfaces = devices(domain, 'interface');
  for (const node of interfaces) if (find(node, 'alias')?.attributes.name === ownAlias) remove(node, 'alias');

  const [user, ports] = [interfaces.find(({ attributes }) => attributes.type === 'user'), readPorts(domain)];
  if (!user || ports.length === 0) return;
  put(user, el('alias', { name: ownAlias }));
  setPorts(domain, by === 'set' ? [] : ports);
  if (by === 'set')
    return addOption(domain, ...ports.flatMap((one) => ['-set', `netdev.host${ownAlias}.${ruleOf(one)}`]));
  const netdev = el(property, { name: 'netdev', type: 'string', value: forwardingNetwork });
  addToQemu(domain, 'override', el(qemu(domain, 'device'), { alias: ownAlias }, el(frontend, {}, netdev)));
}
