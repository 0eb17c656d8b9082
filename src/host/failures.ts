import { ConnectionLost, hasCode, LibvirtError, RpcError, UriError } from '../libvirt-rpc/index.js';
import { asQq2Error, Exit, messageOf, Qq2Error } from '../model/errors.js';

/** A failure that is expected to clear by itself, so that the step is worth another try. */
export class Retryable extends Qq2Error {
  constructor(cause: unknown) {
    super(Exit.libvirt, messageOf(cause), { cause });
  }
}

/** The daemon is at work on a volume, perhaps for a run that was killed. That takes as long as its data. */
export class Busy extends Retryable {}

/** What a task was planned for no longer holds. That is no failure, and another plan shows what is due. */
export class Superseded extends Error {}

export function isRetryable(error: unknown): boolean {
  return (
    error instanceof Retryable || hasCode(error, 'operationTimeout', 'agentUnresponsive', 'resourceBusy')
  );
}

/** Marks these errors of a call as retryable. Used where libvirt has no code of its own for "busy". */
export async function retryOn<T>(call: Promise<T>, ...codes: Parameters<typeof hasCode>[1][]): Promise<T> {
  try {
    return await call;
  } catch (error) {
    throw hasCode(error, ...codes) ? new Retryable(error) : error;
  }
}

/** When a helper such as qemu-img fails, libvirt puts its whole command line before the cause. */
const withoutCommandLine = (message: string): string =>
  message.replace(/^.*?Child process \(.*?\) unexpected (exit status|fatal signal) \d+: (?=\S)/s, '');

function describe(error: RpcError): string {
  if (error instanceof LibvirtError && hasCode(error, 'accessDenied')) {
    const operation = error.object ? `${error.procedure} on ${error.object}` : error.procedure;
    return `an access rule of the host denies ${operation}; ask its administrator to allow that`;
  }
  if (hasCode(error, 'operationDenied'))
    return `${error.message}; this needs a connection that is not read-only`;
  if (error instanceof ConnectionLost)
    return `${error.message}; what was under way is finished by running this again`;
  return error instanceof LibvirtError ? `libvirt: ${withoutCommandLine(error.message)}` : error.message;
}

/** libvirt has many codes for a definition that it will not take, and judges some only when they are started. */
function refusesXml(error: unknown): boolean {
  const defines =
    error instanceof LibvirtError && /^(domain|network|nWFilter)DefineXML$/.test(error.procedure);
  return hasCode(error, 'xmlError', 'configUnsupported') || (defines && !hasCode(error, ...notAboutXml));
}

const notAboutXml = [
  'accessDenied',
  'operationDenied',
  'systemError',
  'noConnect',
  'operationTimeout',
  'operationFailed',
  'operationInvalid',
  'domExist',
] as const;

/** Any error as one with an exit code, and that of a libvirt call in words for the user. */
export function explain(error: unknown): Qq2Error {
  if (error instanceof UriError) return new Qq2Error(Exit.badInput, error.message, { cause: error });
  if (error instanceof RpcError)
    return new Qq2Error(refusesXml(error) ? Exit.badXml : Exit.libvirt, describe(error), { cause: error });
  return asQq2Error(error);
}
