import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { errnoOf, Exit, Qq2Error } from '../model/errors.js';
import { currentUid } from './account.js';

const PATIENCE_MS = 90_000;

/** The lock is an abstract socket: it leaves no file, and the kernel frees it when its holder dies. */
export async function withLock<T>(dir: string, work: () => Promise<T>): Promise<T> {
  const name = `\0qq2-sandbox-${currentUid()}-${createHash('sha256').update(dir).digest('hex')}`;
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(25)) {
    const server = createServer((socket) => socket.destroy());
    try {
      await once(server.listen({ path: name, exclusive: true }), 'listening');
    } catch (error) {
      if (errnoOf(error) === 'EADDRINUSE') continue;
      throw error;
    }
    try {
      return await work();
    } finally {
      server.close();
    }
  }
  throw new Qq2Error(
    Exit.refused,
    `Another \`qq2 sandbox\` is still at work on ${dir}. Let it finish and try again.`,
  );
}
