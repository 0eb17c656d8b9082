import { ADDRCONFIG, lookup, type LookupAddress } from 'node:dns';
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
};
const silence = `no answer in ${connectTimeoutMs / 1000} s; check that the host is up and that no firewall is in the way`;

const headStartMs = 250;

/** The families take turns, so that a network without IPv6 costs one head start and not one for each address. */
function inTurns(found: readonly LookupAddress[]): string[] {
  const first = found.filter(({ family }) => family === found[0]?.family);
  const other = found.filter((each) => !first.includes(each));
  return found.flatMap((_, at) => [first[at], other[at]].flatMap((each) => each?.address ?? []));
}

/**
 * Connects to whichever address of `host` answers first. Node gives an address up when it tries the next,
 * and so never reaches a distant server; here the earlier tries go on.
 */
function connectFirst(host: string, port: number, signal: AbortSignal): Promise<Socket> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const trying = new Set<Socket>();
    let timer: NodeJS.Timeout | undefined;
    let failure: Error | undefined;
    const stop = (): void => {
      clearTimeout(timer);
      signal.removeEventListener('abort', abort);
      for (const socket of trying) socket.destroy();
    };
    const fail = (error: Error): void => {
      stop();
      reject(error);
    };
    const abort = (): void => fail(signal.reason as Error);
    function tryNext(addresses: string[]): void {
      clearTimeout(timer);
      const address = addresses.shift();
      if (address === undefined) return failure && trying.size === 0 ? fail(failure) : undefined;
      const socket = connect({ host: address, port, noDelay: true });
      const failed = (error: Error): void => {
        failure ??= error;
        trying.delete(socket);
        tryNext(addresses);
      };
      trying.add(socket);
      socket.once('error', failed).once('connect', () => {
        trying.delete(socket);
        stop();
        resolve(socket.off('error', failed));
      });
      timer = setTimeout(tryNext, headStartMs, addresses);
    }
    signal.addEventListener('abort', abort);
    lookup(host, { all: true, hints: ADDRCONFIG }, (error, found) => {
      if (error) fail(error);
      else if (!signal.aborted) tryNext(inTurns(found));
    });
  });
}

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
