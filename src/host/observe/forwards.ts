import { type Answer, type DomainRef, knock, unlessRefused } from '../../libvirt-rpc/index.js';
import type { Forward } from '../../model/ports.js';
import type { Host } from '../host.js';
import { wayToLoopback } from '../whereabouts.js';

/** Knocks at a guest's port through the host's. `closed` means that the guest's network is up, and refuses. */
export async function knockThrough(
  host: Host,
  domain: DomainRef,
  forward: Forward,
  briefly: boolean,
): Promise<Answer> {
  const { jump, why } = await wayToLoopback(host);
  if (why) return { failure: `it ${why}` };
  // A web server says nothing first, and nor does a guest that is not up. QEMU's list of connections tells them apart.
  const established = new RegExp(String.raw`TCP\[ESTABLISHED\] +\d+ +\S+ +${forward.host} `);
  const isTaken = async (): Promise<boolean> =>
    established.test(
      (await unlessRefused(host.virt.domainQemuMonitorCommand(domain, 'info usernet', ['hmp']))) ?? '',
    );
  return knock(jump, forward.host, isTaken, briefly);
}
