import { once } from 'node:events';
import { connect } from 'node:net';
import type { Target } from '../uri.js';

const patienceSeconds = 2;

async function fromHere(address: string, port: number): Promise<string | undefined> {
  const socket = connect({ host: address, port });
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(patienceSeconds * 1000) });
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ECONNREFUSED'
      ? 'connection refused'
      : 'no answer from this machine';
  } finally {
    socket.destroy();
  }
}

/** A guest behind the host's NAT has an address that means something else, or nothing, on this machine. */
async function fromHost(target: Target, address: string, port: number): Promise<string | undefined> {
  const knock = `timeout ${patienceSeconds} bash -c ': </dev/tcp/${address}/${port}' 2>/dev/null`;
  // Several knocks a login, since a login costs more than a knock.
  const script = `for i in 1 2 3 4 5; do ${knock} && echo open && exit; sleep 1; done; echo shut`;
  const link = await (await import('./ssh.js')).runOverSsh(target, script);
  try {
    const [said] = (await once(link, 'data')) as [Buffer];
    return said.includes('open') ? undefined : `no answer from ${target.host}`;
  } catch (error) {
    return (error as Error).message;
  } finally {
    link.destroy();
  }
}

/** Knocks at a TCP port of one of a host's guests, whose `address` must be an IP address. Says why it is shut, if it is. */
export function reachPort(target: Target, address: string, port: number): Promise<string | undefined> {
  return target.transport === 'ssh' ? fromHost(target, address, port) : fromHere(address, port);
}
