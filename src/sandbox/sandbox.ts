import { errnoOf, Exit, messageOf, Qq2Error } from '../model/errors.js';
import { currentUid } from './account.js';
import { answers, startDaemon } from './daemon.js';
import { canonical, inspect, prepare, remove, socketOf } from './folder.js';
import { withLock } from './lock.js';
import { endProcesses } from './processes.js';
import { requirePrograms } from './programs.js';
import { removeLink } from './short-path.js';

/** /var/tmp is on disk where /tmp may be in memory, and is open to all where a home is not. */
export function defaultSandboxDir(): string {
  return process.env.QQ2_SANDBOX || `/var/tmp/qq2-${currentUid()}`;
}

/** Starts the folder's daemon unless it is running. Domains, and guests that outlived a daemon, are kept. */
export function sandboxUp(path: string): Promise<{ uri: string; dir: string; started: boolean }> {
  return atFolder(path, async (dir) => {
    const libvirtd = requirePrograms();
    prepare(dir);
    const started = !(await answers(socketOf(dir)));
    if (started) await startDaemon(dir, libvirtd);
    const socket = socketOf(dir).split('/').map(encodeURIComponent).join('/');
    return { uri: `qemu+unix:///session?socket=${socket}`, dir, started };
  });
}

/** Kills the daemon and all that it started, and deletes the folder. */
export function sandboxDown(path: string): Promise<{ removed: boolean }> {
  return atFolder(path, async (dir) => {
    const removed = inspect(dir) === 'sandbox';
    // Even with no folder: deleting it by hand leaves the daemon running.
    await endProcesses(dir);
    removeLink(dir);
    if (removed) remove(dir);
    return { removed };
  });
}

async function atFolder<T>(path: string, work: (dir: string) => Promise<T>): Promise<T> {
  try {
    const dir = canonical(path);
    if (path === '' || /\p{Cc}/u.test(dir)) {
      throw new Qq2Error(
        Exit.badInput,
        `${JSON.stringify(path)} cannot name a sandbox. Choose a folder with --dir.`,
      );
    }
    return await withLock(dir, () => work(dir));
  } catch (error) {
    if (error instanceof Qq2Error || errnoOf(error) === undefined) throw error;
    const message = `Cannot use ${path} as a sandbox: ${messageOf(error)}. Choose another folder with --dir.`;
    throw new Qq2Error(Exit.fileAccess, message, { cause: error });
  }
}
