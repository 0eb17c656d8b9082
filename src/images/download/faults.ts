import type { IncomingHttpHeaders } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { formatDuration } from '../../model/units.js';

/** Why a download or an upload failed, as the end of a sentence. */
export class DownloadFault extends Error {
  constructor(
    readonly what: string,
    readonly fix?: string,
  ) {
    super(fix ? `${what}; ${fix}` : what);
  }

  reworded(what: string, fix: string): DownloadFault {
    return new DownloadFault(what, fix);
  }
}

/** The server of an https URL speaks plain HTTP. */
export class NoTls extends DownloadFault {
  constructor(readonly url: URL) {
    super(`${url.host} does not speak TLS`, 'check the URL');
  }
}

/** A failure that another try may not meet. */
export class RetryableFault extends DownloadFault {
  constructor(
    what: string,
    /** How long the server asked to be left alone. */
    readonly waitMs = 0,
    fix = 'check the address, network and proxy',
  ) {
    super(what, fix);
  }

  override reworded(what: string, fix: string): DownloadFault {
    return new RetryableFault(what, this.waitMs, fix);
  }
}

const longestWaitMs = 120_000;

/** Retry-After is a number of seconds, or a date by the server's clock. */
function waitOf({ 'retry-after': after = '', date = '' }: IncomingHttpHeaders): number {
  // The oldest of HTTP's three forms of a date names no zone.
  const timeOf = (text: string): number => Date.parse(text.replace(/:\d\d \d{4}$/, '$& GMT'));
  return /^[\d.]+$/.test(after)
    ? Number(after) * 1000 || 0
    : timeOf(after) - (timeOf(date) || Date.now()) || 0;
}

export function statusFault(
  { status, headers }: { readonly status: number; readonly headers: IncomingHttpHeaders },
  who: 'server' | 'proxy' | 'registry' | 'token service' = 'server',
): DownloadFault {
  const answer = `the ${who} answered ${status}`;
  if (status >= 500 || status === 408 || status === 429) {
    const waitMs = waitOf(headers);
    if (waitMs <= longestWaitMs) return new RetryableFault(answer, waitMs);
    return new DownloadFault(`${answer} and asks for a pause of ${formatDuration(waitMs)}`, 'try again then');
  }
  if (status === 407) return new DownloadFault('the proxy answered 407', 'check its user and password');
  const suspect = status === 401 || status === 403 ? 'URL and its user and password' : 'URL';
  return new DownloadFault(answer, `check the ${suspect}`);
}

export interface Patience {
  readonly signal?: AbortSignal;
  /** How long a server may stay silent. */
  readonly stallMs?: number;
  /** The pause before the second try. Each later one is twice as long. */
  readonly retryMs?: number;
}

const triesInOnePlace = 4;
const triesInAll = 100;

/** Repeats `work` after a retryable fault. A try that got further than any before it starts the count anew. */
export async function retrying<T>(work: () => Promise<T>, patience: Patience, reached = () => 0): Promise<T> {
  const { signal, retryMs = 500 } = patience;
  for (let tries = 1, stuck = 1, furthest = reached(); ; tries++, stuck++) {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof RetryableFault)) throw error;
      if (reached() > furthest) [furthest, stuck] = [reached(), 1];
      if (stuck === triesInOnePlace || tries === triesInAll) {
        throw new DownloadFault(`${error.what} (tried ${tries} times)`, error.fix);
      }
      await sleep(Math.max(error.waitMs, retryMs * 2 ** (stuck - 1)), undefined, { signal });
    }
  }
}

/** A URL fit for a message: without its user, password and query, any of which may be a secret. */
export function shownUrl(url: string): string {
  const parsed = URL.parse(url);
  return parsed?.host ? `${parsed.protocol}//${parsed.host}${parsed.pathname}` : 'the given URL';
}

/** Throws `error` in the words that a user reads, or the signal's reason if that was the cause. */
export function fail(doing: string, error: unknown, signal?: AbortSignal): never {
  signal?.throwIfAborted();
  if (error instanceof Qq2Error) throw error;
  throw new Qq2Error(Exit.source, `cannot ${doing}: ${messageOf(error)}`);
}
