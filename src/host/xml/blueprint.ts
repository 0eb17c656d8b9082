import { Exit, Qq2Error } from '../../model/errors.js';
import { digest } from '../../model/names.js';
import type { Blueprint, Machine } from '../../model/state.js';
import { byText } from '../../model/text.js';
import { children, devices, type Element, find } from '../../model/xml.js';
import { agentChannel, readDisk, readMachine } from './machine.js';
import { parseFile } from './parse.js';

/** Elements that are the source's own affair, or that are compared as hardware. */
const ignored = new Set(
  ['name', 'uuid', 'genid', 'title', 'description', 'metadata', 'memory', 'currentMemory', 'vcpu']
    .map((name) => `domain/${name}`)
    .concat('os/nvram', 'interface/mac', 'disk/backingStore'),
);

/**
 * The definition without its spelling. Its digest is stored in tags, so a change to this function
 * would make every existing clone look changed.
 */
function canonical(node: Element): unknown {
  const ownDisk = node.name === 'disk' && readDisk(node).own;
  const kept = children(node)
    .filter(({ name }) => !ignored.has(`${node.name}/${name}`) && !(ownDisk && name === 'source'))
    .map((child) =>
      ownDisk && child.name === 'driver' ? [child.name, attributes(child, 'type')] : canonical(child),
    );
  // libvirt lists devices, and controllers among themselves, in another order after a start or a restart.
  if (node.name === 'devices') kept.sort((a, b) => byText(orderOf(a), orderOf(b)));
  const without = node.name === 'domain' ? 'id' : ownDisk ? 'type' : '';
  return [node.name, attributes(node, without), children(node).length > 0 ? kept : node.text.trim()];
}

function orderOf(device: unknown): string {
  const [name] = device as [string];
  return name === 'controller' ? `${name} ${JSON.stringify(device)}` : name;
}

function attributes(node: Element, without: string): [string, string][] {
  return Object.entries(node.attributes)
    .filter(([name]) => name !== without)
    .sort(([a], [b]) => byText(a, b));
}

export const characterDevices = ['serial', 'console', 'parallel', 'channel', 'redirdev', 'smartcard'];

function exclusiveUse(device: Element): string | undefined {
  const { type = '', model } = device.attributes;
  const source = find(device, 'source')?.attributes;
  switch (device.name) {
    case 'hostdev':
      return 'a passed-through host device';
    case 'lease':
      return 'a lease';
    case 'input':
      return type === 'passthrough' || type === 'evdev' ? 'a passed-through input device' : undefined;
    case 'memory':
      return find(device, 'source', 'path') && `a file-backed ${model} device`;
    case 'tpm':
      return find(device, 'backend')?.attributes.type === 'emulator' ? undefined : 'a TPM of the host';
    case 'interface': {
      if (find(device, 'portForward')) return 'a forwarded host port';
      const fixed = find(device, 'target')?.attributes.managed === 'no' || source?.mode === 'passthrough';
      return fixed || ['hostdev', 'vhostuser', 'vdpa', 'server', 'udp'].includes(type)
        ? `an interface of type ${type} that is tied to the host`
        : undefined;
    }
    default: {
      const tied = ['dev', 'pipe', 'udp'].includes(type) || (type === 'tcp' && source?.mode === 'bind');
      return tied && characterDevices.includes(device.name)
        ? `a ${device.name} on a fixed ${type} of the host`
        : undefined;
    }
  }
}

function whyUnforkable(domain: Element): string | undefined {
  if (!agentChannel(domain)) return 'no channel for the guest agent, org.qemu.guest_agent.0';
  if (devices(domain, 'filesystem').length + devices(domain, 'shmem').length > 0)
    return 'a folder or memory that it shares with the host';
  if (devices(domain, 'disk').some((disk) => find(disk, 'shareable')))
    return 'a disk that all guests write to';
  const isDown = (nic: Element): boolean => find(nic, 'link')?.attributes.state === 'down';
  return devices(domain, 'interface').some(isDown) ? 'an interface whose link is down' : undefined;
}

function readBlueprint(domain: Element): Blueprint {
  return {
    definition: digest(JSON.stringify(canonical(domain))),
    exclusive: [...new Set(devices(domain).flatMap((device) => exclusiveUse(device) ?? []))],
    numa: Boolean(find(domain, 'cpu', 'numa') ?? find(domain, 'maxMemory')),
    unforkable: whyUnforkable(domain),
  };
}

/** A machine that may serve as a template. */
export function readSource(domain: Element): Machine {
  return { ...readMachine(domain), blueprint: readBlueprint(domain) };
}

export function readSourceFile(xml: string, label: string): Machine {
  const machine = readSource(parseFile(xml, label, 'domain'));
  const { memory, vcpus } = machine.hardware;
  if (!(memory.most > 0 && memory.now > 0 && Number.isInteger(vcpus.most) && Number.isInteger(vcpus.now))) {
    throw new Qq2Error(
      Exit.badXml,
      `${label} needs a <memory> with a number and a known unit, and a number in <vcpu>`,
    );
  }
  return machine;
}
