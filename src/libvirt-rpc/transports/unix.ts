import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRoot } from '../client-config.js';
import { ConnectError } from '../errors.js';
import type { Target } from '../uri.js';
import { type Access, socketNames } from './link.js';

/** As with virsh, root has no session daemon: its qemu:///session is the system's socket. */
const isOwnDaemon = (target: Target): boolean => target.session && !isRoot();

function socketPaths(target: Target, access: Access): string[] {
  if (target.socket) return [target.socket];
  const { XDG_RUNTIME_DIR, XDG_CACHE_HOME } = process.env;
  const own = isOwnDaemon(target);
  const folder = own ? XDG_RUNTIME_DIR || XDG_CACHE_HOME || join(homedir(), '.cache') : '/var/run';
  return socketNames(target, access).map((name) => join(folder, 'libvirt', name));
}

async function firstListening(paths: readonly string[], access: Access): Promise<Socket | undefined> {
  for (const path of paths) {
    const socket = connect({ path });
    try {
      await once(socket, 'connect');
      return socket;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'ENOENT' || code === 'ECONNREFUSED') continue;
      if (code !== 'EACCES' && code !== 'EPERM') throw new ConnectError('unreachable', message);
      const fix =
        access === 'admin'
          ? 'only the user who runs the daemon (usually root) may use it'
          : 'join the group that owns it (usually "libvirt") and log in again';
      throw new ConnectError('denied', `permission denied on ${path}; ${fix}`);
    }
  }
  return undefined;
}

/** A user's own daemon is started on demand, and ends by itself when idle. */
async function startOwnDaemon(target: Target): Promise<boolean> {
  const folders = [
    ...(process.env.PATH ?? '').split(delimiter).filter(Boolean),
    '/usr/sbin',
    '/usr/local/sbin',
  ];
  const program = target.daemons
    .flatMap((program) => folders.map((folder) => join(folder, program)))
    .find((path) => existsSync(path));
  if (!program) return false;
  const { spawn } = await import('node:child_process');
  spawn(program, ['--timeout=120'], { cwd: '/', detached: true, stdio: 'ignore' })
    .on('error', () => undefined)
    .unref();
  return true;
}

export async function dialUnix(target: Target, access: Access): Promise<Socket> {
  const paths = socketPaths(target, access);
  let socket = await firstListening(paths, access);
  const mayStart =
    access !== 'admin' && isOwnDaemon(target) && !target.socket && process.env.LIBVIRT_AUTOSTART !== '0';
  if (!socket && mayStart && (await startOwnDaemon(target))) {
    for (let tries = 0; !socket && tries < 200; tries++) {
      await sleep(50);
      socket = await firstListening(paths, access);
    }
  }
  if (socket) return socket;
  throw new ConnectError(
    'unreachable',
    `no daemon is listening at ${paths.join(' or ')}; start libvirtd, or make a private one with \`qq2 sandbox up\``,
  );
}
