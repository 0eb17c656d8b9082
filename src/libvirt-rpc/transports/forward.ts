// A port of this machine that leads, through ssh, to a port or a socket of a host.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { ConnectError } from '../errors.js';
import type { Target } from '../uri.js';

/** As `net.connect` takes it. */
export type Endpoint = { readonly host: string; readonly port: number } | { readonly path: string };

export interface Forward {
  readonly endpoint: Endpoint;
  /** ssh's input. The forward lasts until every process that has been given this has closed it, or has ended. */
  readonly lifeline: Writable;
}

const host = '127.0.0.1';

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, host), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

function privateFolder(): string {
  try {
    return mkdtempSync(join(process.env.XDG_RUNTIME_DIR || tmpdir(), 'qq2-ssh-'));
  } catch (error) {
    const fix = 'set XDG_RUNTIME_DIR to a folder of your own';
    throw new ConnectError('unreachable', `${(error as Error).message}; ${fix}`);
  }
}

/** Has the ssh at the socket `control` do something. Returns why it did not, if so. */
async function request(target: Target, control: string, ...args: string[]): Promise<string | undefined> {
  const { execFile } = await import('node:child_process');
  // Without the ProxyCommand, an ssh that is refused there would log in by itself.
  const options = ['-F', '/dev/null', '-S', control, '-o', 'ProxyCommand=false'];
  return new Promise((resolve) => {
    execFile(target.command ?? 'ssh', [...options, ...args, 'host'], { timeout: 30_000 }, (error, _, said) =>
      resolve(error ? said.trim().split(/[\r\n]/)[0] || 'ssh had no answer' : undefined),
    ).stdin?.end();
  });
}

/**
 * The login is made with no forwards, since the one way to leave out those of ~/.ssh/config also drops those of
 * the command line. This one is then added through a control socket, which is gone when the function returns.
 */
export async function forwardOverSsh(target: Target, far: Endpoint): Promise<Forward> {
  const { runOverSsh } = await import('./ssh.js');
  const folder = privateFolder();
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  const control = join(folder, 'control').replaceAll('%', '%%');
  // Without keepalives, ssh would outlast its input if the network had failed.
  const settings = ['ControlMaster=yes', 'ControlPersist=no', 'ServerAliveInterval=30'];
  const options = ['-S', control, ...settings.flatMap((line) => ['-o', line])];
  let link;
  try {
    link = await runOverSsh(target, 'echo ready; exec cat >/dev/null', options);
    link.on('error', () => undefined);
    await once(link, 'data');
    const port = await freePort();
    const to = 'path' in far ? far.path : `[${far.host}]:${far.port}`;
    // The host is not asked about a forward until it is used. Before OpenSSH 9.4, -W takes no socket.
    const failure =
      ('path' in far ? undefined : await request(target, control, '-W', to)) ??
      (await request(target, control, '-O', 'forward', '-L', `${host}:${port}:${to}`));
    if (failure)
      throw new ConnectError('unreachable', `${failure}; see that its sshd allows forwarding to ${to}`);
    const { child } = link;
    for (const output of [child.stdout, child.stderr]) output.destroy();
    child.unref();
    return { endpoint: { host, port }, lifeline: child.stdin };
  } catch (error) {
    link?.destroy();
    throw error;
  } finally {
    process.off('exit', remove);
    remove();
  }
}
