// Where a program of this machine finds a display whose password it is to give.
import type { Writable } from 'node:stream';
import { wayToLoopback } from '../../host/whereabouts.js';
import type { Display } from '../../host/xml/displays.js';
import { ConnectError, type Endpoint, forwardOverSsh } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { loopback } from '../../model/ports.js';
import type { FoundClone } from './find.js';

export type { Endpoint };

export interface DisplayRoute {
  readonly endpoint: Endpoint;
  /** The display's other port, where that can be reached too. */
  readonly tlsPort?: number;
  /** If the route is an ssh forward, it lasts while any process has this open. */
  readonly lifeline?: Writable;
}

const isWildcard = (address: string): boolean => ['0.0.0.0', '::'].includes(address);

/** Whether only programs on its host can connect to it. */
export const isHostOnly = ({ socket, address = loopback }: Display): boolean =>
  socket !== undefined || /^(127\.|::1$|localhost$)/.test(address);

/** Its address for a program that connects straight from this machine. */
export const directAddress = ({ connection }: FoundClone, { address = loopback }: Display): string =>
  isWildcard(address) ? (connection.target.host ?? 'localhost') : address;

/** A forward is a port that all of this machine's users can open, so it is only for a display with a password. */
export async function routeToDisplay(clone: FoundClone, display: Display): Promise<DisplayRoute> {
  const { connection, name } = clone;
  const { socket, address = loopback, port, tlsPort } = display;
  const at = (host: string): Endpoint => {
    if (socket) return { path: socket };
    if (port) return { host, port };
    const next = "allow plain channels in its source's <graphics>, or open it with virt-manager";
    throw new Qq2Error(
      Exit.badInput,
      `the display of ${name} has no socket and no port without TLS; ${next}`,
    );
  };
  // Whatever listens at the same port of the wrong machine would be told the password.
  const { jump, why } =
    isHostOnly(display) || !connection.target.host || connection.target.transport === 'ssh'
      ? await wayToLoopback(connection)
      : {};
  if (why) throw new Qq2Error(Exit.badInput, `${name} ${why}`);
  if (!jump) return { endpoint: at(directAddress(clone, display)), tlsPort };

  const far = at(isWildcard(address) ? 'localhost' : address);
  // In turn, since sshd drops logins when more than ten are under way.
  return connection
    .inTurn('forward', () => forwardOverSsh(jump, far))
    .catch((error: unknown) => {
      if (!(error instanceof ConnectError)) throw error;
      const message = `cannot reach the display of ${name} over ssh to ${jump.host}: ${error.message}`;
      throw new Qq2Error(Exit.libvirt, message, { cause: error });
    });
}
