// Where a copy lands on this machine, and how it takes the place of what is there. scripts.ts does the same in a guest.
import type { Stats } from 'node:fs';
import * as fs from 'node:fs/promises';
import { dirname } from 'node:path';
import { bytesOf } from '../../../images/packing/tar.js';
import { errnoOf, Exit, Qq2Error } from '../../../model/errors.js';
import { quote } from '../../../model/text.js';
import { fileFailure } from './paths.js';

const ifThere = (call: Promise<Stats>): Promise<Stats | undefined> =>
  call.catch((error: Error) => (errnoOf(error) === 'ENOENT' ? undefined : Promise.reject(error)));

/** The path that the copy will have. Only a link that the user names is followed: a guest may have made the others. */
async function landing(destination: string, name: string): Promise<string> {
  const stats = await ifThere(fs.stat(destination));
  if (stats?.isDirectory()) return `${destination.replace(/\/\.$/, '')}/${name}`;
  return stats?.isFile() ? fs.realpath(destination) : destination;
}

type Visit = (from: Buffer, to: Buffer, fresh: Stats, old?: Stats) => Promise<void> | void;

/** Folders merge. Everything else is visited. */
async function each(visit: Visit, from: Buffer, to: Buffer): Promise<void> {
  try {
    const [fresh, old] = await Promise.all([fs.lstat(from), ifThere(fs.lstat(to))]);
    if (!(fresh.isDirectory() && old?.isDirectory())) return await visit(from, to, fresh, old);
    for (const name of await fs.readdir(from, 'latin1')) {
      const inside = (folder: Buffer): Buffer => Buffer.concat([folder, bytesOf(`/${name}`)]);
      await each(visit, inside(from), inside(to));
    }
  } catch (error) {
    throw fileFailure(error, 'write', to);
  }
}

const check: Visit = (_, to, fresh, old) => {
  if (!old || (!fresh.isDirectory() && (old.isFile() || old.isSymbolicLink()))) return;
  const wrong = `${quote(to.toString())} is not a ${fresh.isDirectory() ? 'folder' : 'file'}`;
  throw new Qq2Error(Exit.wrongFileType, `${wrong}; remove it, or copy to another name`);
};

/** As with cp, a file that is replaced keeps its owner and mode. Whoever may read it gains the executable bit. */
const move: Visit = async (from, to, fresh, old) => {
  if (fresh.isFile() && old?.isFile()) {
    await fs
      .chown(from, old.uid, old.gid)
      .catch(() => fs.chown(from, -1, old.gid))
      .catch(() => undefined);
    await fs.chmod(from, (old.mode & 0o777) | (fresh.mode & 0o111 & (old.mode >> 2)));
  }
  await fs.rename(from, to);
};

/** Has `make` write a file or a folder at a private path beside the destination, and moves it there once it is whole. */
export async function place(
  destination: string,
  name: string,
  make: (path: string) => Promise<void>,
): Promise<void> {
  let stage: string | undefined;
  try {
    const to = await landing(destination, name);
    const isFolder = (await ifThere(fs.lstat(to)))?.isDirectory();
    stage = await fs.mkdtemp(`${isFolder ? to : dirname(to)}/.qq2-cp.`);
    const from = `${stage}/copy`;
    await make(from);
    for (const visit of [check, move]) await each(visit, Buffer.from(from), Buffer.from(to));
  } catch (error) {
    throw fileFailure(error, 'write to', destination);
  } finally {
    if (stage) await fs.rm(stage, { recursive: true, force: true });
  }
}
