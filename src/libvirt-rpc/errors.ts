import { errorCodes } from './generated/error-codes.js';

/** Any failure to get something done through libvirt. */
export class RpcError extends Error {}

/** The daemon answered a call with an error. Decide by `code`: messages change and are translated. */
export class LibvirtError extends RpcError {
  override readonly name = 'LibvirtError';

  constructor(
    readonly code: number,
    message: string,
    readonly procedure: string,
    readonly object?: string,
    /** Of a `systemError`: the host's own number for it. */
    readonly errno?: number,
  ) {
    super(message);
  }
}

/** No connection could be made. */
export class ConnectError extends RpcError {
  override readonly name = 'ConnectError';

  constructor(
    readonly reason: 'unreachable' | 'denied',
    message: string,
  ) {
    super(message);
  }
}

/** The connection broke or went silent, so whether the calls in flight took effect is unknown. */
export class ConnectionLost extends RpcError {
  override readonly name = 'ConnectionLost';
}

/** The other end sent something that is not libvirt's protocol. */
export class ProtocolError extends RpcError {
  override readonly name = 'ProtocolError';
}

/** A connection URI, or the configuration behind it, makes no sense. */
export class UriError extends RpcError {
  override readonly name = 'UriError';
}

export class NeedsNewerLibvirt extends RpcError {
  override readonly name = 'NeedsNewerLibvirt';

  constructor(what: string, since: number, version: number) {
    super(`${what} needs libvirt ${formatVersion(since)}; this host has ${formatVersion(version)}`);
  }
}

export function formatVersion(version: number): string {
  return [version / 1e6, (version / 1e3) % 1000, version % 1000].map(Math.floor).join('.');
}

type ErrorName = keyof typeof errorCodes;

export function hasCode(error: unknown, ...names: readonly ErrorName[]): boolean {
  return error instanceof LibvirtError && names.some((name) => errorCodes[name] === error.code);
}

/** The call's result, or undefined if it fails with one of these errors. */
export async function unless<T>(call: Promise<T>, ...names: readonly ErrorName[]): Promise<T | undefined> {
  try {
    return await call;
  } catch (error) {
    if (hasCode(error, ...names)) return undefined;
    throw error;
  }
}

/** The call's result, or undefined if libvirt answers with any error. A lost connection still throws. */
export function unlessRefused<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error: unknown) =>
    error instanceof LibvirtError ? undefined : Promise.reject(error as Error),
  );
}
