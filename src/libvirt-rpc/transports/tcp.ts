import type { Socket } from 'node:net';
import { ConnectError } from '../errors.js';
import type { Target } from '../uri.js';
import { connectFirst } from './connect-first.js';

export const connectTimeoutMs = 15_000;

const causes: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there; have libvirtd listen on that port, or connect with qemu+ssh://',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'the name could not be looked up',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
};
const silence = `no answer in ${connectTimeoutMs / 1000} s; check that the host is up and that no firewall is in the way`;

export async function dialTcp(target: Target, usualPort: number): Promise<Socket> {
  const { host = 'localhost', port = usualPort } = target;
  const deadline = AbortSignal.timeout(connectTimeoutMs);
  try {
    return await connectFirst(host, port, deadline);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const cause = deadline.aborted ? silence : (causes[code] ?? message);
    throw new ConnectError('unreachable', `${host} port ${port}: ${cause}`);
  }
}
