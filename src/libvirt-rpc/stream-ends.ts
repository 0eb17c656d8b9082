/**
 * libvirt 9.0 puts its answer to the end of an upload in its queue of replies while that message is still in
 * the stream's own queue (`daemonStreamHandleWrite`). A reply that a worker adds at that moment is taken
 * for the stream's, and is lost. So streams are ended only while their connection has no call in flight.
 */
export class StreamEnds {
  /** Called when calls may be sent again. */
  onClear: () => void = () => undefined;
  private readonly due = new Map<number, () => void>();
  private readonly unanswered = new Set<number>();
  private readonly held: (() => void)[] = [];
  private closed = false;

  constructor(private readonly callsInFlight: () => number) {}

  /** New calls should go elsewhere, or these ends may never get their turn. */
  get busy(): boolean {
    return this.due.size + this.unanswered.size > 0;
  }

  end(serial: number, send: () => void): void {
    this.due.set(serial, send);
    this.advance();
  }

  /** Only an end that has been sent holds a call back, so the lock is renewed while one waits behind a slow call. */
  call(send: () => void): void {
    if (this.unanswered.size > 0) this.held.push(send);
    else send();
  }

  answered(serial: number): void {
    if (this.unanswered.delete(serial)) this.advance(true);
  }

  /** Nothing is held back any more, so that all of it fails with the connection. */
  close(): void {
    this.closed = true;
    this.giveUp();
  }

  /** For ends that may never get an answer. */
  giveUp(): void {
    this.unanswered.clear();
    this.advance(true);
  }

  advance(freed = false): void {
    if (this.unanswered.size === 0) for (const send of this.held.splice(0)) send();
    for (const [serial, send] of this.callsInFlight() === 0 ? this.due : []) {
      this.due.delete(serial);
      if (!this.closed) this.unanswered.add(serial);
      send();
    }
    if (freed && !this.busy) this.onClear();
  }
}
