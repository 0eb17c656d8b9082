import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { Exit } from '../../model/errors.js';
import { findActiveClone } from '../../operations/clones/find.js';
import { type GuestConsole, withConsole } from '../../operations/clones/guests.js';
import { action, connected, duration, type Globals } from '../options.js';
import { tell } from '../terminal.js';

interface Options extends Globals {
  readonly force?: boolean;
  readonly staging?: boolean;
  readonly linger?: number;
}

/** Ctrl-] */
const escapeKey = 0x1d;
const signals = ['SIGHUP', 'SIGQUIT', 'SIGTERM'] as const;

/** Resolves with true at the escape key, and with false at the end of input. */
async function type(stream: GuestConsole): Promise<boolean> {
  for await (const keys of process.stdin.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    const at = keys.indexOf(escapeKey);
    await stream.write(at < 0 ? keys : keys.subarray(0, at));
    if (at >= 0) return true;
  }
  return false;
}

/** Joins the terminal to the stream until either side leaves. */
async function converse(stream: GuestConsole, lingerMs: number): Promise<number> {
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

function run(options: Options, target: string): Promise<number> {
  return connected(options, async (hosts) => {
    const clone = await findActiveClone(hosts, target, options);
    const speaks = process.stdin.isTTY && !options.quiet;
    const exitCode = await withConsole(clone, options.force ?? false, (stream) => {
      if (speaks) tell(`Connected to ${clone.label}. Enter may bring a prompt; Ctrl-] leaves.`);
      return converse(stream, options.linger ?? 2000).finally(() => speaks && tell(''));
    });
    return exitCode ?? Exit.ok;
  });
}

export function addConsole(program: Command): void {
  program
    .command('console')
    .description("join a clone's serial console; Ctrl-] leaves")
    .argument('<target>', 'one clone, such as web:1')
    .option('--staging', "join the template's staging guest, which `qq2 image prepare` made")
    .option('--force', 'take the console from whoever has it')
    .option(
      '--linger <time>',
      'after piped input, leave once the guest is silent this long (default: 2s)',
      duration,
    )
    .action(action(run));
}
