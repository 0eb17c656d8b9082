// A program that runs spicy and gives the display's password for it, since spicy takes one only on its command
// line. spicy connects to a socket in a folder that only this user can enter. The program ends as spicy does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import { constants, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { json } from 'node:stream/consumers';
import { messageOf } from '../../model/errors.js';
import type { Endpoint } from '../../operations/clones/display-routes.js';
import { relayChannel } from './spice-ticket.js';

/** What it reads from standard input, as JSON. */
export interface RelayOrder {
  readonly title: string;
  readonly endpoint: Endpoint;
  readonly password: string;
}

/** Node cuts a longer path short, which could put the socket outside its folder. */
const longestSocketPath = 103;

function serve(client: Socket, { endpoint, password }: RelayOrder): void {
  const server = connect(endpoint).setNoDelay();
  const fail = (error: unknown): void => {
    console.error(messageOf(error));
    for (const socket of [client, server]) socket.destroy();
  };
  for (const socket of [client, server]) socket.on('error', fail);
  relayChannel(client, server, password).catch(fail);
}

async function run(order: RelayOrder): Promise<number> {
  const folder = mkdtempSync(resolve(process.env.XDG_RUNTIME_DIR || tmpdir(), 'qq2-spicy-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, 'socket');
  if (Buffer.byteLength(path) > longestSocketPath)
    throw new Error(`${path} is too long for a socket; set XDG_RUNTIME_DIR to a folder with a shorter path`);
  await once(createServer((client) => serve(client, order)).listen(path), 'listening');

  const args = [`--title=${order.title}`, `--uri=spice+unix://${path}`];
  const spicy = spawn('spicy', args, { stdio: ['ignore', 'ignore', 'inherit'] });
  for (const signal of ['SIGHUP', 'SIGINT', 'SIGTERM'] as const) process.on(signal, () => spicy.kill(signal));
  const [code, signal] = (await once(spicy, 'exit')) as [number | null, NodeJS.Signals];
  return code ?? 128 + constants.signals[signal];
}

try {
  process.exit(await run((await json(process.stdin)) as RelayOrder));
} catch (error) {
  console.error(messageOf(error));
  process.exit(1);
}
