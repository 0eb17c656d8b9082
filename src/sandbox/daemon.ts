import { spawn, spawnSync } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Exit, Qq2Error } from '../model/errors.js';
import { daemonAccount, daemonMay } from './account.js';
import { logOf, socketOf, tmpOf } from './folder.js';
import { findProgram, searchPath } from './programs.js';
import { shortPath } from './short-path.js';

const PATIENCE_MS = 60_000;

/** libvirt's AUTH_LIST call: length, program, version, procedure, type, serial, status. */
const GREETING = Buffer.alloc(28);
[28, 0x20008086, 1, 66, 0, 0, 0].forEach((word, index) => GREETING.writeUInt32BE(word, index * 4));

/** libvirtd listens before its drivers have started, and may yet fail, so only a reply counts. */
export function answers(socketPath: string): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const socket = connect(socketPath, () => socket.write(GREETING));
    socket.setTimeout(PATIENCE_MS, () => {
      const advice = 'Run `qq2 sandbox down` to end it and start afresh.';
      reject(new Qq2Error(Exit.libvirt, `The daemon at ${socketPath} does not answer. ${advice}`));
      socket.destroy();
    });
    socket.on('data', () => {
      resolve(true);
      socket.end();
    });
    socket.on('error', () => resolve(false));
    socket.on('close', () => resolve(false));
  });
}

export async function startDaemon(dir: string, libvirtd: string): Promise<void> {
  // Under a slow init, libvirt waits two seconds for the zombie of each guest that it destroys.
  const tini = findProgram('tini');
  const [program = libvirtd, ...args] = [...withoutKvm(dir), ...(tini ? [tini, '-s', '--'] : []), libvirtd];
  const log = openSync(logOf(dir), constants.O_WRONLY | constants.O_TRUNC | constants.O_NOFOLLOW);
  const child = spawn(program, args, {
    ...daemonAccount(),
    cwd: '/',
    env: environment(dir),
    detached: true,
    stdio: ['ignore', log, log],
  });
  closeSync(log);
  child.unref();
  let failure: string | undefined;
  child.on('error', (error) => (failure = error.message));
  child.on('exit', (code, signal) => (failure = `it ended with ${signal ?? `status ${code}`}`));

  const deadline = Date.now() + PATIENCE_MS;
  while (!(await answers(socketOf(dir)))) {
    if (Date.now() > deadline) failure ??= 'it never listened';
    if (failure) {
      const tail = readFileSync(logOf(dir), 'utf8').trim().split('\n').slice(-5).join('\n');
      throw new Qq2Error(
        Exit.libvirt,
        `libvirtd did not start in ${dir}: ${failure}. ${logOf(dir)} ends:\n${tail}`,
      );
    }
    await sleep(10);
  }
}

/** Nothing of the caller's but PATH: no session bus, no systemd sockets, no secrets. */
function environment(dir: string): NodeJS.ProcessEnv {
  return {
    PATH: searchPath().join(':'),
    HOME: dir,
    TMPDIR: tmpOf(dir),
    XDG_CONFIG_HOME: shortPath(dir),
    XDG_RUNTIME_DIR: join(shortPath(dir), 'run'),
    XDG_CACHE_HOME: join(shortPath(dir), 'cache'),
    XDG_DATA_HOME: join(dir, 'data'),
    XDG_STATE_HOME: join(dir, 'state'),
  };
}

/**
 * libvirt has no setting that turns KVM off, so the daemon gets a mount namespace in which /dev/kvm is a
 * file that cannot be opened. Mounting takes root of a user namespace; a second one gives back the real ids.
 */
function withoutKvm(dir: string): string[] {
  if (process.env.QQ2_SANDBOX_KVM !== '0' || !daemonMay('write', '/dev/kvm')) return [];
  const { uid = process.geteuid?.(), gid = process.getegid?.() } = daemonAccount();
  const script =
    'install -m 000 /dev/null "$TMPDIR/no-kvm" && mount --bind "$TMPDIR/no-kvm" /dev/kvm && ' +
    `exec unshare --map-user=${uid} --map-group=${gid} -- "$@"`;
  const args = ['--map-root-user', '--mount', 'sh', '-c', script, 'sh'];
  const trial = spawnSync('unshare', [...args, 'true'], {
    ...daemonAccount(),
    cwd: '/',
    env: environment(dir),
    encoding: 'utf8',
  });
  if (trial.status === 0) return ['unshare', ...args];
  throw new Qq2Error(
    Exit.commandFailed,
    `QQ2_SANDBOX_KVM=0 needs unprivileged user namespaces to hide /dev/kvm, and that failed here: ` +
      `${trial.error?.message ?? trial.stderr.trim()}. Unset it, or run as a user who cannot open /dev/kvm.`,
  );
}
