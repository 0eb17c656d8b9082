import { type DomainRef, LibvirtError } from '../../libvirt-rpc/index.js';
import type { Host } from '../host.js';
import { agentOf } from '../xml/machine.js';
import { parse } from '../xml/parse.js';

/**
 * A guest's clock stands still while the guest does. This sets it to this machine's, if the guest has an agent.
 * The guest runs either way, so a failure is only a remark.
 */
export async function setClock({ virt }: Host, domain: DomainRef): Promise<string | undefined> {
  try {
    if (agentOf(parse(await virt.domainGetXMLDesc(domain))) !== 'connected') return undefined;
    const now = Date.now();
    await virt.domainSetTime(domain, Math.floor(now / 1000), (now % 1000) * 1e6);
    return undefined;
  } catch (error) {
    if (!(error instanceof LibvirtError)) throw error;
    return `its clock may be behind, since its guest agent did not confirm the time (${error.message})`;
  }
}
