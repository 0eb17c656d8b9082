import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { ConnectError } from '../errors.js';
import type { Target } from '../uri.js';

export const connectTimeoutMs = 15_000;

const causes: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens there; have libvirtd listen on that port, or connect with qemu+ssh://',
  ENOTFOUND: 'no host has that name',
  EAI_AGAIN: 'the name could not be looked up',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'there is no route to it',
  ABORT_ERR: `no answer in ${connectTimeoutMs / 1000} s; check that the host is up and that no firewall is in the way`,
};

export async function dialTcp(target: Target, usualPort: number): Promise<Socket> {
  const { host, port = usualPort } = target;
  const socket = connect({ host, port, noDelay: true });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(connectTimeoutMs) });
    return socket;
  } catch (error) {
    socket.destroy();
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ConnectError('unreachable', `${host} port ${port}: ${causes[code] ?? (message || code)}`);
  }
}
