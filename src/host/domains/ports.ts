// A start that fails over a clone's forwarded ports.
import type { LibvirtError } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { isPluggedBySet } from '../../model/ports.js';
import { heldPorts } from '../../model/state.js';
import { Retryable } from '../failures.js';
import type { Host } from '../host.js';
import { observeDomains } from '../observe/domains.js';
import { holdsFor } from '../versions.js';
import { type CloneRef, currentDefinition, define } from './clone.js';

/** Throws a better error if the ports are the cause. Only QEMU's words, which are never translated, tell. */
export async function explainPorts(host: Host, clone: CloneRef, error: LibvirtError): Promise<void> {
  if (error.message.includes(' -set ') && holdsFor(host.client.version, 'deviceOverrides')) {
    // libvirt has been upgraded since the clone was defined.
    const { domain, tag } = await currentDefinition(host, clone);
    if (!isPluggedBySet(domain)) return;
    await define(host, domain, tag);
    throw new Retryable('its ports were set up for an older libvirt');
  }
  const port = Number(/host forwarding rule 'tcp:[\d.]+:(\d+)-/.exec(error.message)?.[1]);
  if (!port) return;
  const { domains } = await observeDomains(host, () => false);
  const holder = domains.find((domain) => heldPorts(domain).includes(port));
  const isOurs = holder?.tag?.fleet === clone.fleet;
  const other = (await host.virt.domainHasManagedSaveImage(clone))
    ? 'since its saved memory is tied to it, or drop that memory with --discard-saved'
    : isOurs
      ? 'as by restarting that clone with --restart'
      : 'or choose another in `ports`';
  const message = `port ${port} of the host is taken by ${holder?.name ?? 'another program'}; free it, ${other}`;
  // The same apply may be about to stop or remove that clone.
  throw isOurs ? new Retryable(message) : new Qq2Error(Exit.libvirt, message);
}
