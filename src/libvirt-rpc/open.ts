// From a target to a connection that is ready for calls.
import { Connection, type Timing } from './connection.js';
import { ConnectError, ConnectionLost, hasCode, LibvirtError } from './errors.js';
import { Remote } from './generated/remote.js';
import { Program } from './message.js';
import { dial } from './transports/dial.js';
import type { Access } from './transports/link.js';
import type { Target } from './uri.js';

const Auth = { none: 0, polkit: 2 } as const;
/** polkit does not say whether it asked anyone, but no person answers this fast. */
const unattendedMs = 1000;

function asConnectError(error: unknown): unknown {
  if (!(error instanceof LibvirtError || error instanceof ConnectionLost)) return error;
  if (hasCode(error, 'authFailed', 'authCancelled', 'authUnavailable', 'accessDenied')) {
    return new ConnectError('denied', `${error.message}; join the "libvirt" group, or ask for a polkit rule`);
  }
  if (error.cause instanceof ConnectError) return error.cause;
  return new ConnectError('unreachable', error.cause instanceof Error ? error.cause.message : error.message);
}

/** Dials, and lets `greet` make the first calls. What goes wrong until then is a failure to connect. */
export async function open<T>(
  target: Target,
  access: Access,
  timing: Timing | undefined,
  greet: (connection: Connection) => Promise<T>,
): Promise<T> {
  const program = access === 'admin' ? Program.admin : Program.remote;
  const connection = new Connection(await dial(target, access), program, timing);
  try {
    return await greet(connection);
  } catch (error) {
    connection.close();
    throw asConnectError(error);
  }
}

/** Says whether a person may have had to answer. */
async function authenticate(remote: Remote, target: Target): Promise<boolean> {
  const ways = await remote.authList();
  if (ways.length === 0 || ways.includes(Auth.none)) return false;
  if (!ways.includes(Auth.polkit)) {
    throw new ConnectError(
      'denied',
      'the daemon asks for SASL, which qq2 does not speak; connect with qemu+ssh://, or with qemu+tls:// and a client certificate',
    );
  }
  const began = performance.now();
  try {
    await remote.authPolkit();
    return performance.now() - began > unattendedMs;
  } catch (error) {
    const canAsk = target.transport === 'unix' && target.mayPrompt && process.stdin.isTTY;
    if (!canAsk || !hasCode(error, 'authUnavailable')) throw error;
    const { withTerminalAgent } = await import('./polkit-agent.js');
    await withTerminalAgent(() => remote.authPolkit());
    return true;
  }
}

export function openRemote(
  target: Target,
  { readOnly, timing }: { readonly readOnly?: boolean; readonly timing?: Timing },
): Promise<{ connection: Connection; mayHaveAsked: boolean }> {
  return open(target, readOnly ? 'read' : 'write', timing, async (connection) => {
    const remote = new Remote(connection);
    const asked = await authenticate(remote, target);
    await remote.connectOpen(target.name, readOnly ? 1 : 0);
    connection.version = await remote.connectGetLibVersion();
    return { connection, mayHaveAsked: asked || target.transport === 'ssh' || target.transport === 'ext' };
  });
}
