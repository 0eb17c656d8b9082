import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { withHosts } from '../../apply/survey.js';
import { stateOf } from '../../host/power.js';
import { hasCode, LibvirtError, type Stream } from '../../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { findActiveClone } from '../active-clone.js';
import type { FoundClone } from '../clones.js';
import { action, duration, fleetOf, type Globals } from '../options.js';
import { tell } from '../terminal.js';

interface Options extends Globals {
  readonly force?: boolean;
  readonly linger?: number;
}

/** Ctrl-] */
const escapeKey = 0x1d;
const signals = ['SIGHUP', 'SIGQUIT', 'SIGTERM'] as const;

async function open({ host, ref, label }: FoundClone, force = false): Promise<Stream> {
  try {
    return await host.virt.domainOpenConsole(ref, undefined, force ? ['force'] : []);
  } catch (error) {
    if (!hasCode(error, 'operationFailed')) throw error;
    throw new Qq2Error(Exit.refused, `${label}: ${messageOf(error)}; --force takes the console over`);
  }
}

/** Resolves with true at the escape key, and with false at the end of input. */
async function type(stream: Stream): Promise<boolean> {
  for await (const keys of process.stdin.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    const at = keys.indexOf(escapeKey);
    await stream.write(at < 0 ? keys : keys.subarray(0, at));
    if (at >= 0) return true;
  }
  return false;
}

/** Joins the terminal to the stream until either side leaves. */
async function converse(stream: Stream, lingerMs: number): Promise<number> {
  const { stdin, stdout } = process;
  let silence: NodeJS.Timeout | undefined;
  let onSignal = (): void => undefined;
  if (stdin.isTTY) stdin.setRawMode(true);
  try {
    return await new Promise<number>((resolve, reject) => {
      const leave = (): void => resolve(Exit.ok);
      onSignal = () => resolve(Exit.interrupted);
      for (const signal of signals) process.on(signal, onSignal);
      stdout.once('error', leave);
      pipeline(stream.input, stdout, { end: false }).then(leave, reject);
      stream.input.on('data', () => silence?.refresh());
      // Piped input ends before the guest has answered it.
      type(stream).then((escaped) => (escaped ? leave() : (silence = setTimeout(leave, lingerMs))), reject);
    });
  } finally {
    if (stdin.isTTY) stdin.setRawMode(false);
    for (const signal of signals) process.off(signal, onSignal);
    clearTimeout(silence);
    stdin.destroy();
  }
}

async function run(options: Options, target: string): Promise<number> {
  const fleet = await fleetOf(options);
  return withHosts(fleet, options, async (hosts) => {
    const clone = await findActiveClone(hosts, fleet, target);
    const stream = await open(clone, options.force);
    const speaks = process.stdin.isTTY && !options.quiet;
    if (speaks) tell(`Connected to ${clone.label}. Enter may bring a prompt; Ctrl-] leaves.`);
    try {
      const exitCode = await converse(stream, options.linger ?? 2000);
      // The daemon has taken what was typed only once it has answered this.
      stream.input.unpipe().resume();
      await stream.finish();
      return exitCode;
    } catch (error) {
      // libvirt ends the stream of a guest that has shut down with an error.
      if (error instanceof LibvirtError && (await stateOf(clone.host, clone.ref)) === 'off') return Exit.ok;
      throw error;
    } finally {
      if (speaks) tell('');
    }
  });
}

export function addConsole(program: Command): void {
  program
    .command('console')
    .description("join a clone's serial console; Ctrl-] leaves")
    .argument('<target>', 'one clone, such as web:1')
    .option('--force', 'take the console from whoever has it')
    .option(
      '--linger <time>',
      'after piped input, leave once the guest is silent this long (default: 2s)',
      duration,
    )
    .action(action(run));
}
