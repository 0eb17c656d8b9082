// Each download has a folder to itself, named after its process, so none needs a lock.
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { errnoOf } from '../../model/errors.js';

const ours = new Set<string>();

function isAbandoned(name: string): boolean {
  const pid = Number(/^partial-(\d+)-/.exec(name)?.[1]);
  if (!pid) return false;
  if (pid === process.pid) return !ours.has(name);
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return errnoOf(error) === 'ESRCH';
  }
}

/**
 * Runs `work` in a folder of its own under `parent`, taking over one that an earlier run left if there is one.
 * The folder stays for the next run unless the work succeeds.
 */
export async function inWorkspace<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  const name = `partial-${process.pid}-${randomUUID()}`;
  const folder = join(parent, name);
  const abandoned = async (): Promise<string[]> =>
    (await readdir(parent)).filter(isAbandoned).map((each) => join(parent, each));
  ours.add(name);
  try {
    await mkdir(parent, { recursive: true, mode: 0o700 });
    const [earlier] = await abandoned();
    // Of two processes that want the same folder, one renames it and the other starts afresh.
    if (earlier) await rename(earlier, folder).catch(() => undefined);
    await mkdir(folder, { recursive: true });
    const result = await work(folder);
    for (const each of [folder, ...(await abandoned())]) await rm(each, { recursive: true, force: true });
    return result;
  } finally {
    ours.delete(name);
  }
}
