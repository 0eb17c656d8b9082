import { setTimeout as sleep } from 'node:timers/promises';
import { type DomainRef, LibvirtError, unlessRefused } from '../../libvirt-rpc/index.js';
import { type Element, find } from '../../model/xml.js';
import type { Host } from '../host.js';
import { agentChannel, agentOf } from '../xml/machine.js';
import { parse } from '../xml/parse.js';

const catchUpMs = 30_000;

/** Whether QEMU says that something in the guest has opened the agent's port. */
async function isPortOpen({ virt }: Host, domain: DomainRef, definition: Element): Promise<boolean> {
  const reply = await unlessRefused(virt.domainQemuMonitorCommand(domain, '{"execute":"query-chardev"}'));
  const { return: ports = [] } = JSON.parse(reply ?? '{}') as { return?: Record<string, unknown>[] };
  const label = `char${find(agentChannel(definition), 'alias')?.attributes.name}`;
  return ports.some((port) => port.label === label && port['frontend-open'] === true);
}

/**
 * libvirt learns of a restored guest's agent from an event, which one thread handles for all guests, and only after
 * the restore has returned. QEMU knows at once, so a guest that has no agent is not waited for.
 */
async function hasAgent(host: Host, domain: DomainRef, restored: boolean): Promise<boolean> {
  const read = async (): Promise<Element> => parse(await host.virt.domainGetXMLDesc(domain));
  const definition = await read();
  const agent = agentOf(definition);
  if (agent !== 'silent' || !restored) return agent === 'connected';
  if (!(await isPortOpen(host, domain, definition))) return false;
  const deadline = performance.now() + catchUpMs;
  while (agentOf(await read()) === 'silent' && performance.now() < deadline) await sleep(25);
  return true;
}

/**
 * A guest's clock stands still while the guest does. This sets it to this machine's, if the guest has an agent.
 * The guest runs either way, so a failure is only a remark.
 */
export async function setClock(host: Host, domain: DomainRef, restored = true): Promise<string | undefined> {
  try {
    if (!(await hasAgent(host, domain, restored))) return undefined;
    const now = Date.now();
    await host.virt.domainSetTime(domain, Math.floor(now / 1000), (now % 1000) * 1e6);
    return undefined;
  } catch (error) {
    if (!(error instanceof LibvirtError)) throw error;
    return `its clock may be behind, since its guest agent did not confirm the time (${error.message})`;
  }
}
