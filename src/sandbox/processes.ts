import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { errnoOf, Exit, Qq2Error } from '../model/errors.js';
import { daemonAccount } from './account.js';
import { tmpOf } from './folder.js';

/**
 * The sandbox's live processes, known by TMPDIR: libvirt passes it even to the children whose environment it
 * empties. Unlike a pid file or the process tree, that outlasts the daemon and never points at a stranger.
 */
function processesOf(dir: string): number[] {
  const files = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => `${pid}/environ`);
  // Read as the daemon's user, because root in a container may not read another user's environment.
  const found = spawnSync('grep', ['-lszxF', `TMPDIR=${tmpOf(dir)}`, ...files], {
    ...daemonAccount(),
    cwd: '/proc',
    env: { PATH: `/usr/bin:/bin:${process.env.PATH ?? ''}`, LC_ALL: 'C' },
    encoding: 'utf8',
  });
  if (found.error) throw found.error;
  return (found.stdout.match(/\d+/g) ?? []).map(Number);
}

export async function endProcesses(dir: string): Promise<void> {
  const deadline = Date.now() + 30_000;
  for (let pids = processesOf(dir); pids.length > 0; pids = processesOf(dir)) {
    if (Date.now() > deadline) {
      throw new Qq2Error(
        Exit.commandFailed,
        `The sandbox in ${dir} still has processes (${pids.join(', ')}) that do not end when killed. ` +
          'Run `qq2 sandbox down` again once they have gone.',
      );
    }
    // Guests go before the daemon and the daemon before tini, so that each is reaped at once.
    const ranks = pids.map((pid) => ['libvirtd', 'tini'].indexOf(nameOf(pid)));
    const lowest = Math.min(...ranks);
    await kill(pids.filter((_, index) => ranks[index] === lowest));
  }
}

function nameOf(pid: number): string {
  try {
    return readFileSync(`/proc/${pid}/comm`, 'utf8').trim();
  } catch {
    return '';
  }
}

async function kill(pids: readonly number[]): Promise<void> {
  for (const pid of pids) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch (error) {
      if (errnoOf(error) !== 'ESRCH') throw error;
    }
  }
  // Bounded, because some containers' init never reaps an orphan.
  const deadline = Date.now() + 3000;
  while (pids.some((pid) => existsSync(`/proc/${pid}`)) && Date.now() < deadline) await sleep(10);
}
