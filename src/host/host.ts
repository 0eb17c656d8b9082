import {
  Client,
  ConnectError,
  ProtocolError,
  type Remote,
  resolveTarget,
  type Target,
} from '../libvirt-rpc/index.js';
import { cached } from '../model/collections.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { HostSpec } from '../model/fleet.js';
import { explain } from './failures.js';

export interface ConnectOptions {
  /** From the command line: it takes the place of the fleet file's. */
  readonly connection?: string;
  /** Only reads will be made, so the read-only socket will do if the other is denied. */
  readonly reading?: boolean;
}

/** Four connections of four writing calls each leave some of the daemon's twenty workers to others. */
const connections = 4;

export function targetOf(spec: HostSpec, options: ConnectOptions): Target {
  try {
    return resolveTarget(options.connection, spec.connection);
  } catch (error) {
    throw explain(error);
  }
}

export function connectFailure(target: Target, error: unknown): Qq2Error {
  if (!(error instanceof ConnectError || error instanceof ProtocolError)) return explain(error);
  const denied = error instanceof ConnectError && error.reason === 'denied';
  const what = denied ? 'not allowed to use' : 'cannot reach';
  return new Qq2Error(Exit.libvirt, `${what} ${target.uri}: ${error.message}`, { cause: error });
}

/** An open connection to one of a fleet's hosts. */
export class Host {
  readonly virt: Remote;
  private readonly facts = new Map<string, Promise<unknown>>();
  private readonly listeners = new Set<(reason: Error) => void>();
  private readonly turns = new Map<string, Promise<unknown>>();

  private constructor(
    readonly name: string,
    readonly target: Target,
    readonly client: Client,
  ) {
    this.virt = client.remote;
    void client.ended.then((reason) => this.listeners.forEach((listener) => listener(reason)));
  }

  static async connect(spec: HostSpec, options: ConnectOptions = {}): Promise<Host> {
    const target = targetOf(spec, options);
    try {
      const client = await Client.connect(target, { connections }).catch((error: unknown) => {
        if (!(options.reading && error instanceof ConnectError && error.reason === 'denied')) throw error;
        return Client.connect(target, { connections, readOnly: true }).catch(() => Promise.reject(error));
      });
      return new Host(spec.name, target, client);
    } catch (error) {
      throw connectFailure(target, error);
    }
  }

  /** Looks something up once for all the steps of a run. A failure is not remembered. */
  remember<T>(key: string, lookUp: () => Promise<T>): Promise<T> {
    return cached(this.facts, key, () =>
      lookUp().catch((error: unknown) => {
        this.facts.delete(key);
        throw error;
      }),
    ) as Promise<T>;
  }

  /** Runs `work` after all earlier work of the same kind has ended. */
  inTurn<T>(kind: string, work: () => Promise<T>): Promise<T> {
    const turn = (this.turns.get(kind) ?? Promise.resolve()).then(work, work);
    this.turns.set(kind, turn);
    return turn;
  }

  /** Calls `listener` when the connection ends. Returns the function that calls that off. */
  onLost(listener: (reason: Error) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Drops one remembered fact, or all. */
  forget(key?: string): void {
    if (key === undefined) this.facts.clear();
    else this.facts.delete(key);
  }

  close(reason?: Error): void {
    this.client.close(reason);
  }
}
