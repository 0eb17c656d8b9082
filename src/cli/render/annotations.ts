import { relative } from 'node:path';
import type { Fault } from '../../model/errors.js';

const escape = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);

/** The workflow commands that make GitHub Actions show faults on the lines of a pull request. */
export function annotations(faults: readonly Fault[]): string[] {
  if (process.env.GITHUB_ACTIONS !== 'true') return [];
  return faults.map(({ file, line, column, message }) => {
    const path = escape(relative(process.env.GITHUB_WORKSPACE ?? '.', file), /[%\r\n:,]/g);
    return `::error file=${path},line=${line},col=${column}::${escape(message, /[%\r\n]/g)}`;
  });
}
