import { BadText } from '../fleet/text-file.js';
import { BadImage, NotFetched } from '../images/image-header.js';
import { errnoOf, Exit, Qq2Error, whyUnreadable } from '../model/errors.js';
import type { Input } from '../model/fleet.js';

/** A file that `Files` cannot or may not read, though nothing is wrong with it. The message follows its name. */
export class Unseen extends Error {}

export const describeBadText = (label: string, { line, column, message }: BadText): string =>
  `${label}:${line}:${column}: the file ${message}`;

/** Turns a failure to read into a result. A file that is `rare` is one that a checkout usually lacks. */
export async function attempt(
  what: string,
  label: string,
  rare: boolean,
  read: () => Promise<Input>,
): Promise<Input> {
  try {
    return await read();
  } catch (error) {
    const unreadable = { kind: 'unreadable', exitCode: Exit.source } as const;
    if (error instanceof Qq2Error) return { ...unreadable, exitCode: error.exitCode, message: error.message };
    if (error instanceof Unseen)
      return { ...unreadable, message: `the ${what} ${label} ${error.message}`, absent: 'unasked' };
    if (error instanceof BadText) {
      const exitCode = what === 'XML file' ? Exit.badXml : Exit.source;
      return { ...unreadable, exitCode, message: describeBadText(label, error) };
    }
    if (!(error instanceof BadImage) && !errnoOf(error)) throw error;
    const absent = errnoOf(error) === 'ENOENT' || error instanceof NotFetched;
    const message = `the ${what} ${label} ${error instanceof BadImage ? error.message : whyUnreadable(error)}`;
    return { ...unreadable, message, absent: absent ? (rare ? 'usual' : 'unusual') : undefined };
  }
}
