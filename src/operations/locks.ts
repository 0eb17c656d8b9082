import type { Host } from '../host/host.js';
import { Lock } from '../host/lock.js';
import { ConnectionLost } from '../libvirt-rpc/index.js';
import type { ApplyEvent } from '../model/outcome.js';
import { byText } from '../model/text.js';
import type { ConnectedFleet } from './connect.js';

interface Waiting {
  readonly lockTimeoutMs?: number;
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: ApplyEvent) => void;
}

/** The fleet's lock on each of its hosts. Runs may share it: it is held until each `take` has had its `release`. */
export class Locks {
  private readonly held: { readonly host: Host; readonly fleet: string; readonly lock: Lock }[] = [];
  private users = 0;

  async take(
    { fleet, hosts }: ConnectedFleet,
    { lockTimeoutMs: timeoutMs, signal, onEvent }: Waiting,
  ): Promise<void> {
    this.users++;
    // Always in one order, so that two writers cannot each hold what the other waits for.
    for (const host of hosts.toSorted((a, b) => byText(a.name, b.name))) {
      if (this.held.some((one) => one.host === host && one.fleet === fleet.name)) continue;
      const onWait = (holder: string): void => onEvent?.({ type: 'lock-wait', host: host.name, holder });
      try {
        const lock = await Lock.take(host, fleet.name, { timeoutMs, signal, onWait });
        this.held.push({ host, fleet: fleet.name, lock });
      } catch (error) {
        // Nothing can be done on a lost connection, so the others are served without its lock.
        if (!(error instanceof ConnectionLost) || hosts.length === 1) throw error;
      }
    }
  }

  /** Closes the connection to each host whose lock may be another's by now. */
  readonly check = (): void => this.held.forEach(({ lock }) => lock.check());

  async release(): Promise<void> {
    if (--this.users === 0) await Promise.all(this.held.splice(0).map(({ lock }) => lock.release()));
  }
}

export type FleetLocks = Pick<Locks, 'take' | 'check' | 'release'>;

/** For a run that changes nothing but a clone whose own lock it takes. */
export const noLocks: FleetLocks = {
  take: () => Promise.resolve(),
  check: () => undefined,
  release: () => Promise.resolve(),
};
