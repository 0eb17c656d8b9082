import { resolveTarget } from './client-config.js';
import { ConnectError, ConnectionLost, UriError } from './errors.js';
import { Admin } from './generated/admin.js';
import { open } from './open.js';
import { parseUri, type Target } from './uri.js';

/**
 * The admin socket of the daemon that a URI leads to. The user's own URI may also be one of virt-admin's,
 * such as libvirtd:///system, whose `socket=` is the admin socket itself.
 */
export function resolveAdminTarget(own: string | undefined, fromFile?: string): Target {
  const given = own || (fromFile ? undefined : process.env.LIBVIRT_ADMIN_DEFAULT_URI);
  const [, daemon, rest] = /^(libvirtd|virt[a-z]+d)(:\/\/\/.*)$/.exec(given ?? '') ?? [];
  if (daemon) {
    const target = parseUri(`qemu${rest}`, 'user');
    return { ...target, uri: target.uri.replace('qemu', daemon), daemons: [daemon] };
  }
  const target = resolveTarget(given, fromFile);
  if (target.transport !== 'unix' && target.transport !== 'ssh') {
    throw new UriError(
      `${target.uri} does not lead to the admin socket, which is a Unix socket; use qemu+ssh://, or run this on the host`,
    );
  }
  return {
    ...target,
    proxy: 'netcat',
    socket: target.socket?.replace(/(-admin)?-sock(-ro)?$/, '-admin-sock'),
  };
}

export function connectAdmin(target: Target): Promise<{ admin: Admin; close: () => void }> {
  return open(target, 'admin', undefined, async (connection) => {
    const admin = new Admin(connection);
    await admin.connectOpen().catch((error: unknown) => {
      // The daemon hangs up on any other user, root included.
      if (!(error instanceof ConnectionLost) || target.transport !== 'unix') throw error;
      throw new ConnectError(
        'denied',
        `${error.message}; only the user who runs the daemon may use its admin socket`,
      );
    });
    return { admin, close: () => connection.close() };
  });
}
