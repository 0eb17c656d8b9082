// Whether a host is this machine, and how ssh gets to it if not.
import { lookup } from 'node:dns/promises';
import { hostname, type NetworkInterfaceInfo, networkInterfaces } from 'node:os';
import type { Target } from '../libvirt-rpc/index.js';
import { remembered } from '../model/collections.js';
import type { Host } from './host.js';

export const ownAddresses = remembered<[Host], NetworkInterfaceInfo[]>(() =>
  Object.values(networkInterfaces()).flatMap((some) => some ?? []),
);

/** Whether its URI names another machine. */
export const isElsewhere = remembered(async (host: Host): Promise<boolean> => {
  if (host.target.host === undefined) return false;
  const { address } = await lookup(host.target.host);
  return !address.startsWith('127.') && !ownAddresses(host).some((own) => own.address === address);
});

/** For a TCP or TLS connection, whose port is libvirt's and whose no_verify is about certificates. */
export const sshTo = ({ target }: Host): Target => ({
  ...target,
  port: undefined,
  user: undefined,
  verify: 'normal',
});

/** The way to a host's loopback. A socket that is forwarded from another machine gives none. */
export const wayToLoopback = remembered(async (host: Host): Promise<{ jump?: Target; why?: string }> => {
  if (host.target.transport === 'ssh') return { jump: host.target };
  if (await isElsewhere(host)) return { jump: sshTo(host) };
  const name = await host.virt.connectGetHostname();
  const short = (full: string): string | undefined => full.toLowerCase().split('.')[0];
  if (short(name) === short(hostname()) || /^localhost/.test(hostname())) return {};
  return { why: `has its ports on ${name}, which is not this machine; connect with a qemu+ssh:// URI` };
});
