import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { loadFleet } from '../fleet/load.js';
import { Exit } from '../model/errors.js';
import { type Fleet, soleHost } from '../model/fleet.js';
import { parseTarget } from '../model/sets.js';
import type { Unreachable } from '../model/state.js';
import { parseDuration } from '../model/units.js';
import { type ConnectedFleet, withFleet } from '../operations/connect.js';
import { tell } from './terminal.js';
import { tuneForShortRun } from './tuning.js';

/** The options that `qq2` takes before or after any command. */
export interface Globals {
  readonly file?: string;
  readonly connection?: string;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
  readonly json?: boolean;
}

export function fleetFile({ file }: Globals): string {
  return file ?? (!existsSync('fleet.yaml') && existsSync('fleet.yml') ? 'fleet.yml' : 'fleet.yaml');
}

export function fleetOf(options: Globals): Promise<Fleet> {
  return loadFleet(fleetFile(options)).finally(tuneForShortRun);
}

/** Stands in for a fleet where a command needs only a connection. */
export const bareHost: Fleet = {
  name: '',
  file: '',
  hosts: [{ name: soleHost }],
  templates: [],
  resources: [],
};

/** Runs `work` with the fleet file loaded and its hosts connected. */
export async function connected<T>(
  options: Globals,
  work: (fleet: ConnectedFleet) => Promise<T>,
): Promise<T> {
  return withFleet(await fleetOf(options), options, work);
}

/** As `connected`, for a command that can do with the read-only socket. */
export async function reading<T>(options: Globals, work: (fleet: ConnectedFleet) => Promise<T>): Promise<T> {
  return withFleet(await fleetOf(options), { ...options, reading: true }, work);
}

export async function fleetOrBareHost(options: Globals): Promise<Fleet> {
  return options.file !== undefined || existsSync(fleetFile(options)) ? fleetOf(options) : bareHost;
}

/**
 * An action that gets the command's options with the global ones, then its arguments, and may return an exit
 * code. If it returns none, the code says whether a host was left out.
 */
export function action<O, A extends unknown[]>(
  run: (options: O & Globals, ...args: A) => Promise<number | void> | number | void,
): (this: Command) => Promise<void> {
  return async function () {
    let partial = false;
    const onUnreachable = ({ name, reason }: Unreachable): void => {
      partial = true;
      tell(`qq2: host ${name} is left out: ${reason}`);
    };
    const code = await run(
      { ...this.optsWithGlobals<O & Globals>(), onUnreachable },
      ...(this.processedArgs as A),
    );
    process.exitCode = code ?? (partial ? Exit.libvirt : Exit.ok);
  };
}

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

/** In milliseconds. A bare number means seconds. */
export function duration(text: string): number {
  const ms = parseDuration(/^[\d.]+$/.test(text) ? `${text}s` : text);
  if (ms === undefined) throw new InvalidArgumentError('It must be a time such as 30s, 5m or 1h.');
  return ms;
}

function addTarget(text: string, earlier: readonly string[] = []): string[] {
  parseTarget(text);
  return [...earlier, text];
}

export function addPath(text: string, earlier: readonly string[] = []): string[] {
  if (!text.startsWith('/')) throw new InvalidArgumentError('It must be an absolute path on the host.');
  return [...earlier, posix.normalize(text)];
}

export const pullHelp = 'look up `os`, SUMS files and registry tags again, and move to their newest build';

/** The options that `plan` and `apply` share. */
export function withPlanOptions(command: Command): Command {
  return command
    .option('--destroy', 'remove the whole fleet')
    .option('--target <target>', 'plan only for these clones; may be repeated', addTarget)
    .option('--replace <target>', 'start these clones afresh from their source; may be repeated', addTarget)
    .option('--restart <target>', 'shut these clones down and start them again; may be repeated', addTarget)
    .option('--discard-saved <target>', 'drop the saved memory of these clones; may be repeated', addTarget)
    .option(
      '--accept-disk <path>',
      'take a disk that qq2 has a doubt about as it is; may be repeated',
      addPath,
    )
    .option(
      '--remove-orphans',
      "also delete files in the fleet's storage that look like its own and that no tag names",
    )
    .option('--pull', pullHelp)
    .option('--take-over', "give this file's id to the host's fleet of the same name")
    .option(
      '--forget-host <name>',
      'say that a host which left the file undrained is gone for good; may be repeated',
      (name: string, earlier: readonly string[] = []) => [...earlier, name],
    );
}

export function withLockTimeout(command: Command): Command {
  return command.option('--lock-timeout <time>', 'wait this long for another writer to finish', duration);
}

export function withParallel(command: Command): Command {
  return command.option(
    '--parallel <n>',
    'changes under way at once on each host (default: 16)',
    wholeNumber,
  );
}
