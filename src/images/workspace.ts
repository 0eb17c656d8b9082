// Each download or unpacking has a folder to itself, named after its process, so none needs a lock.
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { errnoOf } from '../model/errors.js';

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

const abandonedIn = async (parent: string): Promise<string[]> =>
  (await readdir(parent)).filter(isAbandoned).map((each) => join(parent, each));

async function remove(folders: readonly string[]): Promise<void> {
  for (const folder of folders) await rm(folder, { recursive: true, force: true });
}

async function withName<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  const name = `partial-${process.pid}-${randomUUID()}`;
  ours.add(name);
  try {
    await mkdir(parent, { recursive: true, mode: 0o700 });
    return await work(join(parent, name));
  } finally {
    ours.delete(name);
  }
}

/**
 * Runs `work` in a folder of its own under `parent`, taking over one that an earlier run left if there is one.
 * The folder stays for the next run unless the work succeeds.
 */
export function inWorkspace<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  return withName(parent, async (folder) => {
    const [earlier] = await abandonedIn(parent);
    // Of two processes that want the same folder, one renames it and the other starts afresh.
    if (earlier) await rename(earlier, folder).catch(() => undefined);
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const result = await work(folder);
    await remove([folder, ...(await abandonedIn(parent))]);
    return result;
  });
}

/** Runs `work` in an empty folder under `parent` that never stays. Those of killed runs go first, to make room. */
export function inScratch<T>(parent: string, work: (folder: string) => Promise<T>): Promise<T> {
  return withName(parent, async (folder) => {
    await remove(await abandonedIn(parent));
    await mkdir(folder, 0o700);
    return work(folder).finally(() => remove([folder]));
  });
}
