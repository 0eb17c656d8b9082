import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';

/** Runs `work` while polkit can ask for a password on the terminal, if polkit's program for that is there. */
export async function withTerminalAgent<T>(work: () => Promise<T>): Promise<T> {
  // Its prompts go to standard error, which keeps them out of results.
  const agent = spawn('pkttyagent', ['--process', String(process.pid), '--notify-fd', '3'], {
    stdio: ['inherit', 2, 2, 'pipe'],
  });
  const stop = (): void => void agent.kill();
  process.once('exit', stop);
  try {
    // It closes the descriptor once polkit knows of it.
    await Promise.race([once((agent.stdio[3] as Readable).resume(), 'close'), once(agent, 'error')]);
    return await work();
  } finally {
    process.off('exit', stop);
    stop();
  }
}
