// A forwarded port accepts every connection, whatever is behind it. Only what happens next says more.
import { once } from 'node:events';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Target } from '../uri.js';

/** `spoke` and `closed` are what the other end did first. A failure is why no connection could be made. */
export type Answer = 'spoke' | 'closed' | 'silent' | 'taken' | { readonly failure: string };

/** Asked, while a silent connection is held, whether the other end has taken it. */
type IsTaken = () => Promise<boolean>;

const heldSeconds = 3;
/** QEMU repeats a connection's first packet only after seconds, so one that came before the guest's address is lost. */
const brieflyMs = 300;

type Watch = (ended: Promise<Answer>) => Promise<Answer>;

async function watchFor(ms: number, ended: Promise<Answer>, isTaken: IsTaken): Promise<Answer> {
  for (let waited = 0, pause = 50; waited < ms; waited += pause, pause *= 2) {
    const answer = await Promise.race([ended, sleep(pause)]);
    if (answer) return answer;
    if (await isTaken()) return 'taken';
  }
  return 'silent';
}

async function fromHere(port: number, watch: Watch): Promise<Answer> {
  const socket = connect({ host: '127.0.0.1', port });
  const ended = new Promise<Answer>((resolve) => {
    socket.on('data', () => resolve('spoke')).on('close', () => resolve('closed'));
    socket.on('error', () => undefined);
  });
  try {
    const failure = await once(socket, 'connect').then(
      () => undefined,
      (error: Error) => error.message,
    );
    return failure ? { failure } : await watch(ended);
  } finally {
    socket.destroy();
  }
}

async function fromHost(target: Target, port: number, watch: Watch): Promise<Answer> {
  const listen = `read -r -N1 -t ${heldSeconds + 1} <&3; case $? in 0) echo spoke;; 1) echo closed;; *) echo silent;; esac`;
  const script = `bash -c 'exec 3<>/dev/tcp/127.0.0.1/${port} || exit; echo held; ${listen}'`;
  const link = await (await import('./ssh.js')).runOverSsh(target, script);
  const lines = createInterface({ input: link })[Symbol.asyncIterator]();
  const next = async (): Promise<unknown> => (await lines.next()).value;
  try {
    if ((await next()) !== 'held') return { failure: `no answer from ${target.host}` };
    const ended = next().then(
      (word): Answer => (word === 'spoke' || word === 'closed' ? word : 'silent'),
      (): Answer => 'silent',
    );
    return await watch(ended);
  } catch (error) {
    return { failure: (error as Error).message };
  } finally {
    link.destroy();
  }
}

/** Connects to a port on the loopback of this machine, or of the one that `jump` logs in to. It sends nothing. */
export function knock(
  jump: Target | undefined,
  port: number,
  isTaken: IsTaken,
  briefly = false,
): Promise<Answer> {
  const watch: Watch = (ended) => watchFor(briefly ? brieflyMs : heldSeconds * 1000, ended, isTaken);
  return jump ? fromHost(jump, port, watch) : fromHere(port, watch);
}
