import { link, mkdir, open, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { Exit, messageOf, Qq2Error } from '../model/errors.js';

/**
 * Writes a file so that a crash leaves the old one or the new, and returns once the new is on the disk.
 * It keeps a link, a mode and an owner that are there. With `fresh`, there must be no such file yet.
 * With `secret`, only the owner may read it, whatever mode it had.
 */
export async function writeWhole(
  file: string,
  content: string | Buffer,
  { fresh = false, secret = false } = {},
): Promise<void> {
  const path = await realpath(file).catch(() => file);
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.draft`);
  try {
    await mkdir(dirname(path), { recursive: true });
    const old = await stat(path).catch(() => undefined);
    await withFile(draft, 'w', async (handle) => {
      await handle.writeFile(content);
      if (!old) return;
      // Only root may give a file away, and only root's write would take it from its owner unasked.
      await handle.chown(old.uid, old.gid).catch(() => undefined);
      await handle.chmod(secret ? 0o600 : old.mode);
    });
    await (fresh ? link : rename)(draft, path);
    await withFile(dirname(path), 'r');
  } catch (error) {
    throw new Qq2Error(Exit.fileAccess, `cannot write ${file}: ${messageOf(error)}`, { cause: error });
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}

/** Opens a file, which only its owner may read if it is new, and syncs it after `work`. */
async function withFile(
  path: string,
  flags: 'r' | 'w',
  work?: (handle: Awaited<ReturnType<typeof open>>) => Promise<void>,
): Promise<void> {
  const handle = await open(path, flags, 0o600);
  try {
    await work?.(handle);
    await handle.sync();
  } finally {
    await handle.close();
  }
}
