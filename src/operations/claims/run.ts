// Claiming a clone, running a command in it, and giving it back however that ends.
import { explain } from '../../host/failures.js';
import type { Claimed } from '../../model/claims.js';
import { Exit, Qq2Error } from '../../model/errors.js';
import { receive } from '../clones/copy/receive.js';
import { checkSource, send } from '../clones/copy/send.js';
import { commandLine, type Output } from '../clones/shells/command.js';
import type { SshOptions } from '../clones/shells/ssh.js';
import type { ConnectedFleet } from '../connect.js';
import { claim, type ClaimOptions } from './claim.js';
import { pooledTemplate } from './refusals.js';
import { release } from './release.js';
import { renew } from './renew.js';
import { findWayIn } from './way-in.js';

export interface Copy {
  readonly from: string;
  readonly to: string;
}

export interface RunRequest extends Omit<ClaimOptions, 'count'>, SshOptions, Output {
  readonly command: readonly string[];
  readonly copyIn?: readonly Copy[];
  /** Made whether or not the command succeeds. */
  readonly copyOut?: readonly Copy[];
  readonly onClaimed?: (claimed: Claimed) => void;
  readonly onRelease?: (claimed: Claimed) => void;
}

/** Returns the command's exit code. If that is 0 and a copy out failed, it throws. */
async function work(connected: ConnectedFleet, id: string, request: RunRequest, signal: AbortSignal) {
  const { command, copyIn = [], copyOut = [], onWarning } = request;
  const onWait = (why: string): void => onWarning?.(`waiting for ssh or the guest agent: ${why}`);
  const { shell, run } = await findWayIn(connected, id, request, signal, onWait);
  for (const { from, to } of copyIn) await send(shell, from, to);
  const exitCode = await run(commandLine(command), request);
  const failures: Qq2Error[] = [];
  for (const { from, to } of copyOut) {
    signal.throwIfAborted();
    await receive(shell, from, to).catch((error: unknown) => failures.push(explain(error)));
  }
  const fatal = exitCode === 0 ? failures.pop() : undefined;
  for (const { message } of failures) onWarning?.(message);
  if (fatal) throw fatal;
  return exitCode;
}

/** The claim is renewed for as long as this process lives. A clone that is not wiped at the end is only a warning. */
export async function runInSpare(
  connected: ConnectedFleet,
  template: string,
  request: RunRequest,
): Promise<number> {
  const { signal, onWarning, copyIn = [] } = request;
  const ttlMs = request.ttlMs ?? pooledTemplate(connected.fleet, template).ttlMs;
  for (const { from } of copyIn) await checkSource(from);
  const [claimed] = (await claim(connected, template, request)) as [Claimed];
  const lost = new AbortController();
  let renewing: Promise<unknown> = Promise.resolve();
  const timer = setInterval(() => {
    renewing = renew(connected, claimed.id, { ttlMs }).catch((error: unknown) => lost.abort(error));
  }, ttlMs / 3);
  try {
    request.onClaimed?.(claimed);
    return await work(
      connected,
      claimed.id,
      request,
      AbortSignal.any([lost.signal, ...(signal ? [signal] : [])]),
    );
  } catch (error) {
    if (signal?.aborted) throw new Qq2Error(Exit.interrupted, 'interrupted');
    throw lost.signal.aborted ? lost.signal.reason : error;
  } finally {
    clearInterval(timer);
    await renewing;
    request.onRelease?.(claimed);
    const why = await release(connected, claimed.id).then(
      (result) =>
        [...(result?.plan.problems ?? []), ...(result?.outcomes ?? [])].find((one) => 'message' in one),
      explain,
    );
    if (why) onWarning?.(`${claimed.clone} is left for the next apply or watch to wipe: ${why.message}`);
  }
}
