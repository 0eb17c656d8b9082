import { explain } from '../../host/failures.js';
import { type ConnectOptions, Host } from '../../host/host.js';
import { onDomainEvent } from '../../host/observe/events.js';
import type { DomainRef } from '../../libvirt-rpc/index.js';
import type { HostSpec } from '../../model/fleet.js';
import type { WatchEvent } from './events.js';

interface LinkListeners {
  readonly onDomain: (domain: DomainRef) => void;
  readonly onLost: () => void;
  readonly log: (event: WatchEvent) => void;
}

/** The connections of a watch, made again whenever they are lost or the fleet names others. */
export class Links {
  private readonly open = new Map<string, Host>();
  private readonly complaints = new Map<string, string>();
  private readonly announced = new Map<string, string>();

  constructor(
    private readonly options: ConnectOptions,
    private readonly listeners: LinkListeners,
  ) {}

  /** The hosts that can be reached. */
  async connect(specs: readonly HostSpec[]): Promise<Host[]> {
    const keyOf = ({ name, connection }: HostSpec): string => `${name} ${connection}`;
    for (const [key, host] of this.open) {
      if (specs.some((spec) => keyOf(spec) === key)) continue;
      this.open.delete(key);
      host.close();
    }
    const hosts = await Promise.all(
      specs.map(async (spec) => this.open.get(keyOf(spec)) ?? this.dial(keyOf(spec), spec)),
    );
    return hosts.filter((host) => host !== undefined);
  }

  /** The next `connect` makes them all anew. */
  close(): void {
    const hosts = [...this.open.values()];
    this.open.clear();
    for (const host of hosts) host.close();
  }

  private async dial(key: string, spec: HostSpec): Promise<Host | undefined> {
    const { onDomain, onLost, log } = this.listeners;
    let host: Host | undefined;
    try {
      host = await Host.connect(spec, this.options);
      await onDomainEvent(host, onDomain);
    } catch (error) {
      host?.close();
      this.complain(spec.name, explain(error).message);
      return undefined;
    }
    this.open.set(key, host);
    if (this.complaints.delete(spec.name) || this.announced.get(spec.name) !== key)
      log({ type: 'connected', host: spec.name, uri: host.target.uri });
    this.announced.set(spec.name, key);
    host.onLost((reason) => {
      if (this.open.get(key) !== host) return;
      this.open.delete(key);
      this.complain(spec.name, reason.message);
      onLost();
    });
    return host;
  }

  private complain(host: string, message: string): void {
    if (this.complaints.get(host) !== message) this.listeners.log({ type: 'disconnected', host, message });
    this.complaints.set(host, message);
  }
}
