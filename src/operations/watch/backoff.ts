interface History {
  /** How many tries in a row failed or did not last. */
  readonly strikes: number;
  readonly lastAt: number;
  readonly delayMs: number;
}

const longestMs = 300_000;
/** A change that has not been needed again for this long has lasted. */
const lastingMs = 60_000;
/** A guest is started again at once this many times before it counts as one that keeps dying. */
const freeRepeats = 3;

/** When each change may be tried again. The clock is an argument. */
export class Backoff {
  private readonly histories = new Map<string, History>();
  private readonly announced = new Set<string>();

  /** Records a try, which sets how long the same change must wait should it be due again. */
  record(id: string, succeeded: boolean, began: number, now: number): void {
    const last = this.histories.get(id);
    const recent = last && began - last.lastAt < last.delayMs + lastingMs ? last.strikes : 0;
    const strikes = succeeded ? recent + 1 : Math.max(recent, freeRepeats) + 1;
    const delayMs = strikes > freeRepeats ? Math.min(1000 * 2 ** (strikes - freeRepeats), longestMs) : 0;
    this.histories.set(id, { strikes, lastAt: now, delayMs });
    this.announced.delete(id);
  }

  waitMs(id: string, now: number): number {
    const last = this.histories.get(id);
    return last ? Math.max(0, last.lastAt + last.delayMs - now) : 0;
  }

  /** True the first time that it is asked about a wait. */
  isNews(id: string): boolean {
    return this.announced.size < this.announced.add(id).size;
  }

  forget(id: string): void {
    this.histories.delete(id);
  }

  reset(): void {
    this.histories.clear();
  }
}
