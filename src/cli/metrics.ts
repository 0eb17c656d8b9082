import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { InvalidArgumentError } from 'commander';
import { Exit, messageOf, Qq2Error } from '../model/errors.js';
import type { PoolCount, RunSummary, WatchEvent } from '../operations/watch/events.js';

export interface ListenAddress {
  readonly host: string;
  readonly port: number;
}

/** PORT, ADDRESS:PORT or [IPv6]:PORT. */
export function listenAddress(text: string): ListenAddress {
  const [, v6, v4, port] = /^(?:(?:\[([^\]]+)\]|([^:]*)):)?(\d{1,5})$/.exec(text) ?? [];
  if (port === undefined || Number(port) > 65_535)
    throw new InvalidArgumentError('It must be PORT or ADDRESS:PORT.');
  return { host: v6 || v4 || '127.0.0.1', port: Number(port) };
}

type Sample = readonly [labels: Readonly<Record<string, string>>, value: number];

function family(name: string, help: string, samples: readonly Sample[] | number): string {
  const lines = (typeof samples === 'number' ? [[{}, samples] as const] : samples).map(([labels, value]) => {
    const pairs = Object.entries(labels).map(([key, text]) => `${key}=${JSON.stringify(text)}`);
    return `qq2_${name}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''} ${value}\n`;
  });
  return `# HELP qq2_${name} ${help}\n# TYPE qq2_${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}\n${lines.join('')}`;
}

/** What a watch's events add up to, for Prometheus and for health checks. */
export class Metrics {
  private readonly hosts = new Map<string, boolean>();
  private readonly changes = { done: 0, failed: 0, skipped: 0 };
  private spares: readonly PoolCount[] = [];
  private valid = true;
  private runs = 0;
  private last: (RunSummary & { readonly at: number }) | undefined;

  record(event: WatchEvent): void {
    if (event.type === 'loaded' || event.type === 'invalid') this.valid = event.type === 'loaded';
    else if (event.type === 'connected' || event.type === 'disconnected')
      this.hosts.set(event.host, event.type === 'connected');
    else if (event.type === 'outcome') this.changes[event.status]++;
    else if (event.type === 'spares') this.spares = event.templates;
    else if (event.type === 'run') {
      this.runs++;
      this.last = { ...event, at: Date.now() };
      for (const host of this.hosts.keys()) if (!event.hosts.includes(host)) this.hosts.delete(host);
    }
  }

  /** Why the watch cannot do its job. A bad file is no such reason: the last good one is in force. */
  ailment(): string | undefined {
    const down = [...this.hosts].filter(([, up]) => !up).map(([host]) => host);
    return down.length > 0
      ? `not connected to ${down.join(', ')}`
      : this.hosts.size === 0
        ? 'starting'
        : undefined;
  }

  text(): string {
    const { clones = [], pending = 0, held = 0, problems = 0, ms = 0, at = 0 } = this.last ?? {};
    return [
      family(
        'host_up',
        'Whether the host is connected.',
        [...this.hosts].map(([host, up]) => [{ host }, Number(up)]),
      ),
      family('fleet_file_valid', 'Whether the fleet file on disk is the one in force.', Number(this.valid)),
      family('runs_total', 'Completed runs.', this.runs),
      family(
        'changes_total',
        'Changes by how they ended.',
        Object.entries(this.changes).map(([status, count]) => [{ status }, count]),
      ),
      family(
        'clones',
        'Clones by template and power state.',
        clones.map(({ count, ...labels }) => [labels, count]),
      ),
      family(
        'free_clones',
        'Clones that can be claimed now, by template.',
        this.spares.map(({ template, free }) => [{ template }, free]),
      ),
      family(
        'claimed_clones',
        'Clones that are claimed, by template.',
        this.spares.map(({ template, claimed }) => [{ template }, claimed]),
      ),
      family('pending_changes', 'Changes that are due and not made.', pending),
      family('held_changes', 'Removals and replacements held back without --prune.', held),
      family('problems', 'Things asked for that cannot be done.', problems),
      family('last_run_timestamp_seconds', 'When the last run ended.', at / 1000),
      family('last_run_duration_seconds', 'How long the last run took.', ms / 1000),
    ].join('');
  }
}

/** Serves /metrics and /healthz. Returns where, and the function that stops it. */
export async function serve(
  metrics: Metrics,
  address: ListenAddress,
): Promise<{ url: string; close(): void }> {
  const { createServer } = await import('node:http');
  const server = createServer((request, response) => {
    const [path] = (request.url ?? '').split('?');
    const ailment = metrics.ailment();
    const [status, body] =
      path === '/metrics'
        ? [200, metrics.text()]
        : path === '/healthz'
          ? [ailment ? 503 : 200, `${ailment ?? 'ok'}\n`]
          : [404, 'not found\n'];
    response.writeHead(status, { 'content-type': 'text/plain; version=0.0.4; charset=utf-8' }).end(body);
  });
  await once(server.listen(address), 'listening').catch((error: unknown) => {
    throw new Qq2Error(
      Exit.badInput,
      `cannot listen on ${address.host}:${address.port}: ${messageOf(error)}`,
      { cause: error },
    );
  });
  const { address: host, port, family: kind } = server.address() as AddressInfo;
  return {
    url: `http://${kind === 'IPv6' ? `[${host}]` : host}:${port}`,
    close: () => server.close().closeAllConnections(),
  };
}
