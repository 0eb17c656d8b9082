// The QEMU guest agent's commands. It runs as root, and its answers are the guest's word.
import { setTimeout as sleep } from 'node:timers/promises';
import { type DomainRef, hasCode } from '../../libvirt-rpc/index.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { KiB, MiB } from '../../model/units.js';
import type { Host } from '../host.js';

export interface Agent {
  readonly host: Host;
  readonly domain: DomainRef;
  readonly signal?: AbortSignal;
}

export interface Exited {
  /** Absent if a signal ended it. */
  readonly exitCode?: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** As base64 this is well within the 4 MiB that libvirt allows a string. */
const readSize = MiB;
/** libvirt 9.0 gets no answer to a command that overfills its socket to the agent, which holds 208 KiB by default. */
const writeSize = 96 * KiB;
const timeoutSeconds = 60;

const fieldOf = (value: unknown, name: string): unknown => (Object(value) as Record<string, unknown>)[name];

function bytesOf(answer: unknown, name: string): Buffer {
  const text = fieldOf(answer, name);
  return Buffer.from(typeof text === 'string' ? text : '', 'base64');
}

async function ask({ host, domain, signal }: Agent, execute: string, args: object = {}): Promise<unknown> {
  signal?.throwIfAborted();
  const command = JSON.stringify({ execute, arguments: args });
  const reply = await host.virt
    .domainQemuAgentCommand(domain, command, timeoutSeconds)
    .catch((error: unknown) => {
      if (!hasCode(error, 'agentUnresponsive')) throw error;
      const next = 'try again, or run `systemctl restart qemu-guest-agent` in the guest';
      throw new Qq2Error(Exit.libvirt, `its guest agent does not answer; ${next}`, { cause: error });
    });
  return fieldOf(JSON.parse(reply ?? '{}'), 'return');
}

/** What `runProgram`, `writeFile` and `readFile` need and the agent lacks, or was told to refuse. */
export async function disabledCommands(agent: Agent): Promise<string[]> {
  const known = fieldOf(await ask(agent, 'guest-info'), 'supported_commands');
  const enabled = (Array.isArray(known) ? known : [])
    .filter((one) => fieldOf(one, 'enabled'))
    .map((one) => fieldOf(one, 'name'));
  return ['exec', 'exec-status', 'file-open', 'file-close', 'file-read', 'file-write']
    .map((name) => `guest-${name}`)
    .filter((name) => !enabled.includes(name));
}

/** How far the guest's clock is from this machine's, in milliseconds. */
export async function clockError(agent: Agent): Promise<number> {
  return Math.abs(Number(await ask(agent, 'guest-get-time')) / 1e6 - Date.now());
}

/** Returns what `statusOf` knows it by. The agent logs arguments, and not `input`. */
export async function startProgram(
  agent: Agent,
  path: string,
  args: readonly string[],
  input?: string,
): Promise<unknown> {
  const piped = input === undefined ? {} : { 'input-data': Buffer.from(input).toString('base64') };
  return fieldOf(
    await ask(agent, 'guest-exec', { path, arg: args, 'capture-output': true, ...piped }),
    'pid',
  );
}

/** Undefined while the program runs. */
export async function statusOf(agent: Agent, pid: unknown): Promise<Exited | undefined> {
  const status = await ask(agent, 'guest-exec-status', { pid });
  if (!fieldOf(status, 'exited')) return undefined;
  const exitCode = fieldOf(status, 'exitcode');
  return {
    exitCode: typeof exitCode === 'number' ? exitCode : undefined,
    stdout: bytesOf(status, 'out-data').toString(),
    stderr: bytesOf(status, 'err-data').toString(),
  };
}

/** Its output must fit in one of libvirt's strings. The signal ends the wait, and not the program. */
export async function runProgram(
  agent: Agent,
  path: string,
  args: readonly string[],
  input?: string,
): Promise<Exited> {
  const pid = await startProgram(agent, path, args, input);
  for (let pause = 10; ; pause = Math.min(pause * 1.5, 250)) {
    await sleep(pause);
    const exited = await statusOf(agent, pid);
    if (exited) return exited;
  }
}

/** A handle outlives the connection, so it is closed even after an interruption. */
const close = (agent: Agent, handle: unknown): Promise<unknown> =>
  ask({ ...agent, signal: undefined }, 'guest-file-close', { handle });

async function* inChunks(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunk = Buffer.allocUnsafe(writeSize);
  let filled = 0;
  for await (const piece of content) {
    for (let at = 0; at < piece.length;) {
      const copied = piece.copy(chunk, filled, at);
      at += copied;
      filled = (filled + copied) % writeSize;
      if (filled === 0) yield chunk;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

/** The agent lets everyone write to a file that it makes, so `path` belongs in a private folder. */
export async function writeFile(agent: Agent, path: string, content: AsyncIterable<Buffer>): Promise<void> {
  const handle = await ask(agent, 'guest-file-open', { path, mode: 'wb' });
  try {
    for await (const chunk of inChunks(content)) {
      const written = await ask(agent, 'guest-file-write', { handle, 'buf-b64': chunk.toString('base64') });
      if (fieldOf(written, 'count') !== chunk.length)
        throw new Qq2Error(Exit.fileAccess, `its guest agent wrote only part of ${path}; is the disk full?`);
    }
  } finally {
    await close(agent, handle);
  }
}

async function* readOn(agent: Agent, handle: unknown): AsyncGenerator<Buffer> {
  for (let ended = false; !ended;) {
    const read = await ask(agent, 'guest-file-read', { handle, count: readSize });
    const chunk = bytesOf(read, 'buf-b64');
    ended = chunk.length === 0 || fieldOf(read, 'eof') === true;
    if (chunk.length > 0) yield chunk;
  }
}

export async function* readFile(agent: Agent, path: string): AsyncGenerator<Buffer> {
  const handle = await ask(agent, 'guest-file-open', { path, mode: 'rb' });
  try {
    yield* readOn(agent, handle);
  } finally {
    await close(agent, handle);
  }
}

/** Returns a function that reads what has been added to a file since its last call. The file stays open. */
export async function follow(agent: Agent, path: string): Promise<() => AsyncGenerator<Buffer>> {
  const handle = await ask(agent, 'guest-file-open', { path, mode: 'rb' });
  return () => readOn(agent, handle);
}
