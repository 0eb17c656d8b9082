import { existsSync, realpathSync } from 'node:fs';
import { relative } from 'node:path';
import type { Fault } from '../../model/errors.js';

const escape = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);

/** The current folder has no link in its path, but the workspace may be named through one. */
function inWorkspace(file: string): string {
  const workspace = process.env.GITHUB_WORKSPACE ?? '.';
  const path = relative(workspace, file);
  return path.startsWith('../') && existsSync(workspace) ? relative(realpathSync(workspace), file) : path;
}

/** The workflow commands that make GitHub Actions show faults on the lines of a pull request. */
export function annotations(faults: readonly Fault[]): string[] {
  if (process.env.GITHUB_ACTIONS !== 'true') return [];
  return faults.map(({ file, line, column, message }) => {
    const path = escape(inWorkspace(file), /[%\r\n:,]/g);
    return `::error file=${path},line=${line},col=${column}::${escape(message, /[%\r\n]/g)}`;
  });
}
