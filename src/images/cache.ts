// What qq2 keeps on this machine so as not to work it out or fetch it again. Any of it may be deleted.
import { mkdir, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

export function cachePath(...names: readonly string[]): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'qq2', ...names);
}

/** Writes a small file of the cache, if that can be done. */
export async function keepNote(path: string, text: string): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 })
    .then(() => writeFile(path, text, { mode: 0o600 }))
    .catch(() => undefined);
}
