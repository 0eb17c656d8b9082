// Which files some process has open for writing. Only Linux tells, and only root is told of other users' processes.
import {
  type BigIntStats,
  constants,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { basename } from 'node:path';
import { asOnDisk } from '../fleet/text-file.js';

/** Processes end and close their files at any moment. */
function ifPossible<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

interface Sought {
  readonly path: string;
  readonly name: string;
  readonly stat: BigIntStats;
}

function writtenThrough(pid: string, fd: string, files: readonly Sought[]): Sought | undefined {
  const link = `/proc/${pid}/fd/${fd}`;
  const target = readlinkSync(link);
  if (!target.startsWith('/')) return undefined;
  const info = readFileSync(`/proc/${pid}/fdinfo/${fd}`, 'latin1');
  const flags = parseInt(/^flags:\s*(\d+)/m.exec(info)?.[1] ?? '0', 8);
  if (!(flags & (constants.O_WRONLY | constants.O_RDWR))) return undefined;
  // Only a likely file is looked at, since another may be on a server that hangs.
  const inode = /^ino:\s*(\d+)/m.exec(info)?.[1];
  if (!files.some(({ name, stat }) => name === basename(target) || String(stat.ino) === inode))
    return undefined;
  const { dev, ino } = statSync(link, { bigint: true });
  return files.find(({ stat }) => stat.dev === dev && stat.ino === ino);
}

/** Says which of these files is open for writing, and in which process, if one is. */
export function openForWriting(paths: readonly string[]): string | undefined {
  const files = paths.flatMap((path) => {
    const real = ifPossible(() => realpathSync(asOnDisk(path)));
    const stat = real === undefined ? undefined : ifPossible(() => statSync(real, { bigint: true }));
    return real && stat?.isFile() ? { path, name: basename(real), stat } : [];
  });
  const pids = files.length > 0 ? (ifPossible(() => readdirSync('/proc')) ?? []) : [];
  for (const pid of pids.filter((name) => /^\d+$/.test(name))) {
    for (const fd of ifPossible(() => readdirSync(`/proc/${pid}/fd`)) ?? []) {
      const file = ifPossible(() => writtenThrough(pid, fd, files));
      if (file) return `${file.path} is still being written: process ${pid} has it open`;
    }
  }
  return undefined;
}
