import { explain } from '../host/failures.js';
import { type ConnectOptions, Host, targetOf } from '../host/host.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Fleet } from '../model/fleet.js';
import type { Unreachable } from '../model/state.js';

/** A fleet, with open connections to those of its hosts that answer. Operations on hosts take this. */
export interface ConnectedFleet {
  readonly fleet: Fleet;
  readonly hosts: readonly Host[];
  /** By name: the hosts that did not answer, or were lost since. */
  readonly unreachable: Map<string, Unreachable>;
  /** Told of each of those, once. */
  readonly onUnreachable?: (host: Unreachable) => void;
}

export type FleetConnectOptions = ConnectOptions & Pick<ConnectedFleet, 'onUnreachable'>;

export function checkConnection({ hosts }: Fleet, { connection }: ConnectOptions): void {
  if (connection !== undefined && hosts.length > 1)
    throw new Qq2Error(
      Exit.badInput,
      '-c names one host, and this fleet has several; change their URIs under "hosts"',
    );
}

export function leaveOut({ unreachable, onUnreachable }: ConnectedFleet, host: Unreachable): void {
  if (!unreachable.has(host.name)) onUnreachable?.(host);
  unreachable.set(host.name, unreachable.get(host.name) ?? host);
}

/** Runs `work` with the fleet connected, and gives whatever it throws an exit code. */
export async function withFleet<T>(
  fleet: Fleet,
  options: FleetConnectOptions,
  work: (connected: ConnectedFleet) => Promise<T>,
): Promise<T> {
  checkConnection(fleet, options);
  const specs = fleet.hosts.map((spec) => ({ spec, uri: targetOf(spec, options).uri }));
  const results = await Promise.all(
    specs.map(({ spec, uri }) =>
      Host.connect(spec, options).catch((error: unknown) => ({
        name: spec.name,
        uri,
        error: explain(error),
      })),
    ),
  );
  const hosts = results.filter((result) => result instanceof Host);
  const failures = results.filter((result) => 'error' in result);
  try {
    const { error: first } = failures[0] ?? {};
    if (first && hosts.length === 0)
      throw new Qq2Error(first.exitCode, failures.map(({ error }) => error.message).join('\n'), {
        cause: first.cause,
      });
    const connected: ConnectedFleet = {
      fleet: { ...fleet, connection: options.connection },
      hosts,
      unreachable: new Map(),
      onUnreachable: options.onUnreachable,
    };
    for (const { name, uri, error } of failures) leaveOut(connected, { name, uri, reason: error.message });
    return await work(connected);
  } catch (error) {
    throw explain(error);
  } finally {
    for (const host of hosts) host.close();
  }
}

export const hostNamed = ({ hosts }: ConnectedFleet, name: string): Host =>
  hosts.find((host) => host.name === name) as Host;
