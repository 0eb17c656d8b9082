// From this machine to a guest.
import type { Stats } from 'node:fs';
import { createReadStream } from 'node:fs';
import { lstat, readdir, readlink, stat } from 'node:fs/promises';
import { ByteReader } from '../../../images/packing/byte-reader.js';
import { bytesOf, endOfArchive, headerOf, padding } from '../../../images/packing/tar.js';
import { Exit, Qq2Error } from '../../../model/errors.js';
import { quote } from '../../../model/text.js';
import type { Shell } from '../shells/shell.js';
import { fileFailure, fromHome, nameOf, type Tally, withoutSlash } from './paths.js';
import { members, receivingScript } from './scripts.js';

/** A link that the user names is followed. */
export async function checkSource(path: string): Promise<Stats> {
  const stats = await stat(path).catch((error: unknown) => {
    throw fileFailure(error, 'read', path);
  });
  if (stats.isFile() || stats.isDirectory()) return stats;
  throw new Qq2Error(Exit.wrongFileType, `${quote(path)} is neither a file nor a folder`);
}

/** A file that grows meanwhile is sent as long as it was. */
async function* contentOf(path: Buffer, size: number): AsyncGenerator<Buffer> {
  if (size === 0) return;
  const stream = createReadStream(path, { end: size - 1, highWaterMark: 2 ** 18 });
  yield* stream as AsyncIterable<Buffer>;
  if (stream.bytesRead < size)
    throw new Qq2Error(Exit.fileAccess, `${quote(path.toString())} shrank while it was read; copy it again`);
  yield padding(size);
}

async function* packed(path: Buffer, name: string, tally: Tally, known?: Stats): AsyncGenerator<Buffer> {
  try {
    const stats = known ?? (await lstat(path));
    // Root's tar ignores the umask.
    const entry = { name, mode: stats.mode & 0o755, size: 0 };
    if (stats.isDirectory()) {
      yield headerOf({ ...entry, kind: 'folder', mode: entry.mode | 0o700 });
      for (const child of await readdir(path, 'latin1'))
        yield* packed(Buffer.concat([path, bytesOf(`/${child}`)]), `${name}/${child}`, tally);
    } else if (stats.isSymbolicLink()) {
      yield headerOf({ ...entry, kind: 'link', target: await readlink(path, 'latin1') });
      tally.files++;
    } else if (stats.isFile()) {
      yield headerOf({ ...entry, kind: 'file', size: stats.size });
      yield* contentOf(path, stats.size);
      tally.files++;
      tally.bytes += stats.size;
    } else tally.skipped.push(path.toString());
  } catch (error) {
    throw fileFailure(error, 'read', path);
  }
}

export async function send(shell: Shell, source: string, destination: string): Promise<Tally> {
  const stats = await checkSource(source);
  const tally: Tally = { files: 0, bytes: 0, skipped: [] };
  async function* archive(): AsyncGenerator<Buffer> {
    yield* packed(Buffer.from(source), members.copy, tally, stats);
    yield headerOf({ kind: 'file', name: members.last, mode: 0o600, size: 0 });
    yield endOfArchive;
  }
  const script = receivingScript(withoutSlash(fromHome(destination), stats.isDirectory()), nameOf(source));
  await new ByteReader(shell(script, archive())).finish();
  return tally;
}
