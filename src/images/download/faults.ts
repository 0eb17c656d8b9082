import { setTimeout as sleep } from 'node:timers/promises';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';

/** Why a download failed, as the end of a sentence. */
export class DownloadFault extends Error {}

/** A failure that another try may not meet. */
export class RetryableFault extends DownloadFault {}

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
        throw new DownloadFault(`${error.message} (tried ${tries} times); check the URL, network and proxy`);
      }
      await sleep(retryMs * 2 ** (stuck - 1), undefined, { signal });
    }
  }
}

/** A URL fit for a message: without its user, password and query, any of which may be a secret. */
export function shownUrl(url: string): string {
  const parsed = URL.parse(url);
  return parsed?.host ? `${parsed.protocol}//${parsed.host}${parsed.pathname}` : 'the given URL';
}

/** Throws `error` in the words that a user reads, or the signal's reason if that was the cause. */
export function fail(url: string, error: unknown, signal?: AbortSignal): never {
  signal?.throwIfAborted();
  if (error instanceof Qq2Error) throw error;
  throw new Qq2Error(Exit.source, `cannot download ${shownUrl(url)}: ${messageOf(error)}`);
}
