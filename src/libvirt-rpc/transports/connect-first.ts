import { ADDRCONFIG, lookup, type LookupAddress } from 'node:dns';
import { connect, type Socket } from 'node:net';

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
export function connectFirst(host: string, port: number, signal: AbortSignal): Promise<Socket> {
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
