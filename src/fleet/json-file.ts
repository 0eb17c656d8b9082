import { Exit, Qq2Error, whyUnreadable } from '../model/errors.js';
import { MiB } from '../model/units.js';
import { BadText, readText } from './text-file.js';

const maxSize = 256 * MiB;

/** Reads JSON that qq2 wrote in format 1. `isSound` may throw on what it does not expect. */
export async function readJson<T>(path: string, what: string, isSound: (value: T) => boolean): Promise<T> {
  const text = await readText(path, maxSize).catch((error: unknown) => {
    throw error instanceof BadText
      ? new Qq2Error(Exit.badInput, `${path} is not ${what}: it ${error.message}`)
      : new Qq2Error(Exit.fileAccess, `${path} ${whyUnreadable(error)}`, { cause: error });
  });
  let version: unknown;
  try {
    const value = JSON.parse(text) as T & { version?: unknown };
    ({ version } = value);
    if (version === 1 && isSound(value)) return value;
  } catch {
    // Reported below, like any other file of the wrong shape.
  }
  const why =
    typeof version === 'number' && version > 1
      ? `is of format ${version}, which needs a newer qq2`
      : `is not ${what}`;
  throw new Qq2Error(Exit.badInput, `${path} ${why}`);
}
