import { formatBytes } from '../../model/units.js';
import { isTerminal, tell } from '../terminal.js';

export const plainProgressEveryMs = 5000;
export const redrawEveryMs = 100;

/** Puts how far a transfer has come into words. */
export class Meter {
  /** Where the transfer under way was first seen. A download may be resumed, and an upload may follow it. */
  private from: { readonly at: number; readonly done: number; readonly total: number } | undefined;
  private done = 0;

  read(done: number, total: number, now: number): string {
    if (this.from?.total !== total || done < this.done) this.from = { at: now, done, total };
    this.done = done;
    const { at, done: before } = this.from;
    const rate = now > at ? `, ${formatBytes(((done - before) / (now - at)) * 1000)}/s` : '';
    return `${formatBytes(done)}${total > 0 ? ` of ${formatBytes(total)}` : ''}${rate}`;
  }
}

export interface Transfer {
  readonly show: (doing: string, done: number, total: number) => void;
  /** Takes the line off the terminal. */
  readonly clear: () => void;
}

/** One transfer that is no part of a plan, on standard error: redrawn on a terminal, and now and then elsewhere. */
export async function showTransfer(): Promise<Transfer> {
  const live = isTerminal(process.stderr)
    ? (await import('log-update')).createLogUpdate(process.stderr, { showCursor: true })
    : undefined;
  const meter = new Meter();
  let toldAt = performance.now();
  return {
    show(doing, done, total) {
      const now = performance.now();
      const amount = meter.read(done, total, now);
      if (now - toldAt < (live ? redrawEveryMs : plainProgressEveryMs)) return;
      toldAt = now;
      (live ?? tell)(`  ${doing} ${amount}`);
    },
    clear: () => live?.clear(),
  };
}
