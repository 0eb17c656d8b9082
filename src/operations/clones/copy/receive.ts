// From a guest to this machine. Nothing that the guest sends is trusted.
import * as fs from 'node:fs/promises';
import { ByteReader } from '../../../images/packing/byte-reader.js';
import { type Chunks, Damaged, Unsupported } from '../../../images/packing/input.js';
import { bytesOf, entriesIn } from '../../../images/packing/tar.js';
import { errnoOf, Exit, Qq2Error } from '../../../model/errors.js';
import { quote } from '../../../model/text.js';
import type { Shell } from '../shells/shell.js';
import { fromHome, nameOf, type Tally, withoutSlash } from './paths.js';
import { place } from './place.js';
import { marker, sendingScript } from './scripts.js';

const markerLine = new RegExp(`${marker}(folder|[0-7]{1,4})\n$`);

/** The mode of the file that follows, or undefined for a folder. */
async function modeFrom(reader: ByteReader): Promise<number | undefined> {
  for (let tail = ''; ;) {
    tail = tail.slice(-32) + (await reader.read(1)).toString('latin1');
    const [, what] = markerLine.exec(tail) ?? [];
    if (what) return what === 'folder' ? undefined : parseInt(what, 8);
  }
}

/** It never opens what exists, so it cannot write through a link. */
async function createFile(path: string | Buffer, mode: number, content: Chunks, tally: Tally): Promise<void> {
  const file = await fs.open(path, 'wx', mode & 0o777);
  try {
    for await (const piece of content) {
      await file.writeFile(piece);
      tally.bytes += piece.length;
    }
  } finally {
    await file.close();
  }
}

const shown = (name: string): string => bytesOf(name).toString();

const unsafe = (name: string): Qq2Error =>
  new Qq2Error(
    Exit.refused,
    `the guest sent ${quote(shown(name))}, which is no new name inside the folder, so nothing was copied; ` +
      'copy the files that you need one by one',
  );

/** Each entry must be new, and directly inside a folder that an earlier entry made. So no path has a link in it. */
async function unpack(reader: ByteReader, root: string, tally: Tally): Promise<void> {
  const folders = new Set<string>();
  const pathOf = (name: string): Buffer => {
    const [, parent = '', last = ''] = /^(.*)\/([^/\0]+)$/s.exec(name) ?? [];
    const isRoot = name === '.' && folders.size === 0;
    if (!isRoot && (!folders.has(parent) || last === '.' || last === '..')) throw unsafe(name);
    return Buffer.concat([Buffer.from(root), bytesOf(name.slice(1))]);
  };
  for await (const { kind, mode, size, target = '', ...entry } of entriesIn(reader)) {
    const name = entry.name.replace(/\/$/, '');
    const path = pathOf(name);
    if ((name === '.' && kind !== 'folder') || target.includes('\0')) throw unsafe(name);
    try {
      if (kind === 'other') tally.skipped.push(shown(name));
      else if (kind === 'folder') {
        await fs.mkdir(path, (mode & 0o777) | 0o700);
        folders.add(name);
      } else {
        if (kind === 'file') await createFile(path, mode, reader.stream(size), tally);
        else if (kind === 'link') await fs.symlink(bytesOf(target), path);
        else await duplicate(pathOf(target), path);
        tally.files++;
      }
    } catch (error) {
      throw errnoOf(error) === 'EEXIST' ? unsafe(name) : error;
    }
  }
}

/** As with cp -r, the names of a hard link become files of their own. */
async function duplicate(from: Buffer, to: Buffer): Promise<void> {
  if ((await fs.lstat(from)).isSymbolicLink()) await fs.symlink(await fs.readlink(from, 'buffer'), to);
  else await fs.copyFile(from, to, fs.constants.COPYFILE_EXCL);
}

export async function receive(shell: Shell, source: string, destination: string): Promise<Tally> {
  const tally: Tally = { files: 0, bytes: 0, skipped: [] };
  const from = fromHome(source);
  const output = shell(sendingScript(from));
  try {
    const reader = new ByteReader(output);
    const mode = await modeFrom(reader);
    await place(withoutSlash(destination, mode === undefined), nameOf(from), async (path) => {
      if (mode === undefined) await unpack(reader, path, tally);
      else {
        await createFile(path, mode, reader.stream(), tally);
        tally.files++;
      }
      await reader.finish();
    });
    return tally;
  } catch (error) {
    if (!(error instanceof Damaged || error instanceof Unsupported)) throw error;
    throw new Qq2Error(
      Exit.commandFailed,
      `what the guest sent is damaged (${error.message}), so nothing was copied`,
    );
  } finally {
    await output.return(undefined);
  }
}
