import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { Exit, Qq2Error } from '../model/errors.js';
import { currentUid, daemonAccount, daemonMay } from './account.js';
import { makeLink, shortPath } from './short-path.js';

const MARKER = 'qq2-sandbox';

export const socketOf = (dir: string): string => join(shortPath(dir), 'run/libvirt/libvirt-sock');
export const logOf = (dir: string): string => join(dir, 'libvirtd.log');
export const tmpOf = (dir: string): string => join(dir, 'daemon-tmp');

/** One spelling for each folder. A link in the last place is not followed: `inspect` refuses it. */
export function canonical(path: string): string {
  const absolute = resolve(path);
  const parent = dirname(absolute);
  return join(fs.existsSync(parent) ? fs.realpathSync(parent) : canonical(parent), basename(absolute));
}

/** Refuses what another user could have planted, and any folder that holds other things. */
export function inspect(dir: string): 'absent' | 'empty' | 'sandbox' {
  const refuse = (why: string): Qq2Error =>
    new Qq2Error(Exit.refused, `${dir} ${why}, so it was left alone. Choose another folder with --dir.`);
  const stats = fs.lstatSync(dir, { throwIfNoEntry: false });
  if (!stats) return 'absent';
  if (stats.isSymbolicLink()) throw refuse('is a symbolic link');
  if (!stats.isDirectory()) throw refuse('is not a folder');
  if (stats.uid !== currentUid()) throw refuse(`belongs to another user (uid ${stats.uid})`);
  const marker = fs.lstatSync(join(dir, MARKER), { throwIfNoEntry: false });
  if (marker?.isFile() && marker.uid === stats.uid) return 'sandbox';
  if (fs.readdirSync(dir).length > 0) throw refuse('is not empty and is not a qq2 sandbox');
  return 'empty';
}

/** Makes the folder a sandbox, or finishes doing so after an interruption. */
export function prepare(dir: string): void {
  checkReachable(dirname(dir));
  if (inspect(dir) === 'absent') {
    // Whatever the umask, the daemon's user must get through the folders made here.
    const umask = process.umask(0o022);
    try {
      fs.mkdirSync(dir, { recursive: true });
    } finally {
      process.umask(umask);
    }
  }
  // Looked at again, because another user may have got there first.
  if (inspect(dir) === 'empty') {
    fs.chmodSync(dir, 0o700);
    fs.writeFileSync(join(dir, MARKER), '`qq2 sandbox down` deletes this folder and all in it.\n', {
      flag: 'wx',
    });
  }
  if (!fs.existsSync(logOf(dir))) prepareVolume(dir);
  makeLink(dir);
}

function checkReachable(parent: string): void {
  if (!fs.existsSync(parent)) return checkReachable(dirname(parent));
  if (!fs.statSync(parent).isDirectory() || daemonMay('execute', parent)) return;
  const who = daemonAccount().uid === undefined ? 'you' : 'nobody';
  throw new Qq2Error(
    Exit.fileAccess,
    `The sandbox's daemon runs as ${who} and cannot reach ${parent}. ` +
      'Choose a folder that it can reach with --dir, such as /var/tmp/lab.',
  );
}

function prepareVolume(dir: string): void {
  const folders = [join(dir, 'libvirt'), join(dir, 'run'), tmpOf(dir)];
  for (const folder of folders) fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const config = join(dir, 'libvirt/qemu.conf');
  // Logging to files needs no virtlogd beside the daemon.
  fs.writeFileSync(config, 'stdio_handler = "file"\nmax_core = 0\n');
  fs.writeFileSync(logOf(dir), '', { mode: 0o600 });
  const { uid, gid } = daemonAccount();
  if (uid === undefined || gid === undefined) return;
  for (const path of [config, ...folders]) fs.chownSync(path, uid, gid);
  // Root keeps the folder, and the sticky bit keeps the daemon's user from replacing the marker or the log.
  fs.chownSync(dir, 0, gid);
  fs.chmodSync(dir, 0o1770);
}

/** The marker goes last, so that a removal that was cut short can be run again. */
export function remove(dir: string): void {
  const entries = fs.readdirSync(dir).filter((name) => name !== MARKER);
  // Unlike fs.rm, rm stays out of mounts and cannot be led astray by a folder swapped for a link.
  const rm = spawnSync('rm', ['-rf', '--one-file-system', '--', ...entries], { cwd: dir, encoding: 'utf8' });
  if (rm.status !== 0) {
    const why = rm.error?.message ?? rm.stderr.trim();
    throw new Qq2Error(Exit.fileAccess, `Cannot empty ${dir}: ${why}. Remove that and try again.`);
  }
  fs.rmSync(join(dir, MARKER));
  fs.rmdirSync(dir);
}
