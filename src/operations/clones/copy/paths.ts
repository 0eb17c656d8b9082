// What paths mean on either side of a copy, and what a copy counts.
import { basename } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { Exit, Qq2Error } from '../../../model/errors.js';
import { quote } from '../../../model/text.js';

export interface Tally {
  files: number;
  bytes: number;
  /** Devices, pipes and sockets in a folder, which are not copied. */
  readonly skipped: string[];
}

/** A guest's path, for a script in the user's home. It begins with / or ., so no program takes it for an option. */
export function fromHome(path: string): string {
  return path.startsWith('/') ? path : `./${path.replace(/^~(\/|$)/, '')}`.replace(/^\.\/$/, '.');
}

/** What a source is called inside the folder that it is copied into. A dot stands for its contents. */
export function nameOf(source: string): string {
  const name = basename(source);
  return name === '' || name === '..' ? '.' : name;
}

/** A destination without its final slash. A folder may be given a new name so, but a file only goes into one. */
export function withoutSlash(destination: string, isFolder: boolean): string {
  const bare = destination.replace(/\/+$/, '');
  return bare === destination || (isFolder && bare) ? bare : `${bare}/.`;
}

/** Explains a failed system call on this machine. Any other error stays as it is. */
export function fileFailure(error: unknown, doing: string, path: string | Buffer): unknown {
  const { errno, syscall } = error as NodeJS.ErrnoException;
  if (!syscall) return error;
  const why = getSystemErrorMap().get(errno ?? 0)?.[1];
  return new Qq2Error(Exit.fileAccess, `cannot ${doing} ${quote(path.toString())}: ${why}`, { cause: error });
}
