import type { Command } from 'commander';
import { Exit, Qq2Error } from '../../model/errors.js';
import type { WatchEvent } from '../../operations/watch/events.js';
import { type ListenAddress, listenAddress, Metrics, serve } from '../metrics.js';
import { action, duration, fleetFile, type Globals, pullHelp, withParallel } from '../options.js';
import { interruptible } from '../process.js';
import { watchLog } from '../render/watch-log.js';
import { oneLine, print, tell } from '../terminal.js';

interface Options extends Globals {
  readonly prune?: boolean;
  readonly pull?: boolean;
  readonly dryRun?: boolean;
  readonly interval?: number;
  readonly listen?: ListenAddress;
  readonly parallel?: number;
}

/** Node runs a timer of more than 596 hours at once. */
const longestIntervalMs = 500 * 3_600_000;
const routine = new Set<string>(['loaded', 'connected', 'applying', 'run', 'stopping', 'listening']);

async function run(options: Options): Promise<number> {
  const {
    json,
    quiet,
    verbose = false,
    prune = false,
    dryRun = false,
    interval: intervalMs = 60_000,
    listen,
  } = options;
  if (intervalMs < 100 || intervalMs > longestIntervalMs)
    throw new Qq2Error(Exit.badInput, '--interval must be between 100ms and 500h');
  const metrics = new Metrics();
  const words = watchLog(verbose);
  const log = (event: WatchEvent | { type: 'listening'; url: string }): void => {
    if (event.type !== 'listening') metrics.record(event);
    const time = new Date().toISOString();
    if (json) return print(JSON.stringify({ time, ...event }));
    const lines =
      event.type === 'listening' ? [`serving /metrics and /healthz at ${event.url}`] : words(event);
    if (!quiet || !routine.has(event.type))
      for (const line of lines) tell(`${time.replace(/\.\d+/, '')} ${oneLine(line)}`);
  };

  const { watchFleet } = await import('../../operations/watch/watch-machine.js');
  const server = listen && (await serve(metrics, listen));
  if (server) log({ type: 'listening', url: server.url });
  return interruptible(async (signal) => {
    await watchFleet({ ...options, file: fleetFile(options), prune, dryRun, intervalMs, signal, log });
    // Being told to stop is how a service ends.
    return signal.reason === 'SIGTERM' ? Exit.ok : Exit.interrupted;
  }).finally(() => server?.close());
}

export function addWatch(program: Command): void {
  withParallel(program.command('watch').description('apply on every change of the files or the host'))
    .option('--prune', 'also remove and replace, which deletes data without asking')
    .option('--pull', `${pullHelp}, every 5 minutes`)
    .option('--dry-run', 'only report drift')
    .option('--interval <time>', 'also look this often (default: 60s)', duration)
    .option(
      '--listen <[address:]port>',
      'serve /metrics and /healthz, on loopback unless an address is given',
      listenAddress,
    )
    .action(action(run));
}
