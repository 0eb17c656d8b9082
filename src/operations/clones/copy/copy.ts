// Copying a file or a folder between this machine and clones.
import { explain } from '../../../host/failures.js';
import { Exit, Qq2Error } from '../../../model/errors.js';
import { inParallel } from '../../../model/parallel.js';
import { plural, quote } from '../../../model/text.js';
import type { ConnectedFleet } from '../../connect.js';
import type { FoundClone } from '../find.js';
import { findLogins } from '../logins.js';
import { openShell, type Way } from '../shells/open.js';
import type { SshOptions } from '../shells/ssh.js';
import type { Tally } from './paths.js';
import { receive } from './receive.js';
import { checkSource, send } from './send.js';

export interface CopyRequest {
  /** `in` is from this machine into the clones. */
  readonly direction: 'in' | 'out';
  readonly target: string;
  readonly source: string;
  readonly destination: string;
}

export interface CopyOptions extends SshOptions {
  readonly parallel?: number;
  readonly signal?: AbortSignal;
}

export type Copied = { readonly clone: FoundClone; readonly way?: Way } & (
  Readonly<Tally> | { readonly error: Qq2Error }
);

/** Says how it went for each clone. One clone's failure does not stop the others. */
export async function copy(
  connected: ConnectedFleet,
  { direction, target, source, destination }: CopyRequest,
  { parallel = 8, signal, ...ssh }: CopyOptions = {},
): Promise<Copied[]> {
  if (direction === 'in') await checkSource(source);
  const logins = await findLogins(connected, 'command', target);
  if (direction === 'out' && logins.length > 1) {
    const several = `${quote(target)} is ${plural(logins.length, 'clone')}, whose files would overwrite each other`;
    throw new Qq2Error(Exit.badInput, `${several}; copy from one, such as ${logins[0]?.clone.label}`);
  }
  return inParallel(logins, parallel, async (login): Promise<Copied> => {
    const { clone } = login;
    let way: Way | undefined;
    try {
      signal?.throwIfAborted();
      const opened = await openShell(login, { batch: logins.length > 1, ...ssh }, signal);
      way = opened.way;
      return {
        clone,
        way,
        ...(await (direction === 'in' ? send : receive)(opened.shell, source, destination)),
      };
    } catch (error) {
      return {
        clone,
        way,
        error: signal?.aborted ? new Qq2Error(Exit.interrupted, 'interrupted') : explain(error),
      };
    }
  });
}
