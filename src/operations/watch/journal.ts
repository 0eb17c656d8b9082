import type { WatchEvent } from './events.js';

/** A watch's log, in which a condition that lasts stands once, when it begins. */
export class Journal {
  private readonly said = new Map<string, string>();

  constructor(private readonly log: (event: WatchEvent) => void) {}

  /** Whether the condition under this key holds. */
  has(key: string): boolean {
    return !!this.said.get(key);
  }

  /** Logs an event unless it is the last one that was logged under this key. No event ends the condition. */
  once(key: string, event: WatchEvent | undefined): void {
    // A guest's disk keeps growing, which is no news.
    const text =
      JSON.stringify(event, (name, value: unknown) => (name === 'bytes' ? undefined : value)) ?? '';
    if (event && this.said.get(key) !== text) this.log(event);
    this.said.set(key, text);
  }
}
