// What the two ways into a guest have in common.
import { Exit, Qq2Error } from '../../../model/errors.js';

/**
 * Runs a POSIX shell script in a guest, as its user, and yields what it prints. If the script fails, the
 * iteration ends by throwing. If the caller stops early, or `input` throws, the script's streams are closed.
 */
export type Shell = (script: string, input?: AsyncIterable<Buffer>) => AsyncGenerator<Buffer>;

/** How much of the end of a script's standard error is kept. */
export const longestComplaint = 2000;

/** What the command exits with that cloud-init puts on root's keys. */
const rootRefused = 142;

/** A script may exit with one of qq2's codes for files and programs, which then stands. */
export function scriptFailure(exitCode: number | undefined, stderr: string): Qq2Error {
  if (exitCode === rootRefused)
    return new Qq2Error(
      Exit.commandFailed,
      "the guest refuses this account, as cloud images do root; use the image's own",
    );
  const own = [Exit.fileAccess, Exit.missingProgram, Exit.wrongFileType].find((code) => code === exitCode);
  const silent = exitCode === undefined ? 'its shell was killed' : `its shell exited with ${exitCode}`;
  const lines = stderr.slice(-longestComplaint).match(/[^\r\n]+/g) ?? [silent];
  return new Qq2Error(own ?? Exit.commandFailed, lines.join('; '));
}
