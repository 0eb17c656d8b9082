// What a command runs with: the configuration, with the flags laid over it.
import { posix } from 'node:path';
import type { Command } from 'commander';
import { showing } from '../cli/applying.js';
import { ask, canAsk, tell } from '../cli/terminal.js';
import type { Viewer } from '../cli/viewer/open.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { type Fleet, soleHost } from '../model/fleet.js';
import { qq2cloneFleet } from '../model/names.js';
import type { Unreachable } from '../model/state.js';
import { quote } from '../model/text.js';
import type { RunOptions } from '../operations/apply.js';
import { type ConnectedFleet, withFleet } from '../operations/connect.js';
import { type Config, isLocation, loadConfig } from './config.js';
import { declared, templateFile, templateNames } from './templates.js';
import { asThisUser } from './user.js';

/** Only what the command line says. */
export interface Flags {
  readonly connection?: string;
  readonly copyDisks?: boolean;
  readonly storage?: string;
  readonly template?: string;
  readonly display?: boolean;
  readonly start?: boolean;
  readonly viewer?: Viewer;
  readonly output?: 'verbose' | 'quiet' | 'silent';
  readonly yes?: boolean;
  readonly fleet?: string;
  readonly fleetFile?: string;
  readonly lockTimeout?: number;
  readonly removeOrphans?: boolean;
  readonly takeOver?: boolean;
  readonly acceptDisk?: readonly string[];
}

export interface Context {
  readonly flags: Flags;
  readonly config: Config;
  readonly quiet: boolean;
}

/** Scripts run several commands at once, and expect each to get its turn. */
const defaultLockTimeoutMs = 600_000;

/** An action that gets the context, then its arguments, and may return an exit code. */
export function inContext<A extends unknown[]>(
  run: (context: Context, ...args: A) => Promise<number | void> | number | void,
): (this: Command) => Promise<void> {
  return async function () {
    const flags = this.optsWithGlobals<Flags>();
    const config = await loadConfig();
    const quiet = flags.output ? flags.output !== 'verbose' : config.QUIET === '1';
    process.exitCode = (await run({ flags, config, quiet }, ...(this.processedArgs as A))) ?? Exit.ok;
  };
}

export function say({ quiet }: Context, text: string): void {
  if (!quiet) tell(text);
}

export function warn(text: string): void {
  tell(`qq2clone: warning: ${text}`);
}

/** No, unless the user says yes. */
export async function agrees(
  { flags, quiet }: Context,
  question: string,
  signal?: AbortSignal,
): Promise<boolean> {
  if (flags.yes) return true;
  return !quiet && canAsk() && /^y(es)?$/i.test((await ask(`${question} [y/N] `, signal)) ?? '');
}

/** Where this command is to put new files. Only commands that make some ask, so that others ignore -s. */
export function storageOf({ flags, config }: Context): string {
  const storage = flags.storage ?? config.STORAGE;
  if (isLocation(storage)) return storage;
  throw new Qq2Error(
    Exit.badInput,
    `--storage is ${quote(storage)}; give a pool's name or an absolute directory`,
  );
}

export function withStorage(fleet: Fleet, location: string): Fleet {
  const storage = location.startsWith('/') ? posix.resolve(location) : location;
  return { ...fleet, hosts: fleet.hosts.map((host) => ({ ...host, storage })) };
}

/** The fleet that a file would have to declare for these templates, by default for all. */
export function ownFleet({ config }: Context, names = templateNames(config.TEMPLATE_DIR)): Fleet {
  const templates = names.map((name) => declared(name, templateFile(config.TEMPLATE_DIR, name)));
  const fleet = {
    name: qq2cloneFleet,
    file: config.TEMPLATE_DIR,
    hosts: [{ name: soleHost }],
    resources: [],
    templates,
  };
  return withStorage(fleet, config.STORAGE);
}

/** Runs `work` with the fleet's hosts connected. If it returns no exit code, that says whether a host was left out. */
export async function connected(
  { flags: { connection }, config }: Context,
  fleet: Fleet,
  work: (hosts: ConnectedFleet) => Promise<number | void>,
  reading = false,
): Promise<number> {
  const onUnreachable = ({ name, reason }: Unreachable): void =>
    warn(`the clones on ${name} are left out: ${reason}`);
  return withFleet(
    fleet.name === qq2cloneFleet ? await asThisUser(fleet, config) : fleet,
    { connection, reading, onUnreachable },
    async (hosts) => (await work(hosts)) ?? (hosts.unreachable.size > 0 ? Exit.libvirt : Exit.ok),
  );
}

/** Runs an operation that changes a host, with its progress and its failures shown. */
export function changing<T>(
  { flags, quiet }: Context,
  operation: (run: RunOptions) => Promise<T>,
): Promise<T> {
  const { lockTimeout = defaultLockTimeoutMs, output } = flags;
  return showing({ program: 'qq2clone', lockTimeout, quiet, verbose: output === 'verbose' }, operation);
}
