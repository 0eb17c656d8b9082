// A socket's path holds 107 bytes, so libvirt is given a short link to a folder whose own path is long.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { errnoOf, Exit, Qq2Error } from '../model/errors.js';
import { currentUid } from './account.js';

/**
 * The longest socket that libvirt makes under XDG_CONFIG_HOME, which is the folder itself for that reason.
 * It cuts domain names to 20 characters; the monitor's and swtpm's sockets are shorter.
 */
const LONGEST_SOCKET = `/libvirt/qemu/channel/target/domain-9999-${'n'.repeat(20)}/org.qemu.guest_agent.0`;
const MAX_BYTES = 107 - LONGEST_SOCKET.length;

/** The folder, or its link. That is the same at every start, because libvirt writes it into domains' XML. */
export function shortPath(dir: string): string {
  if (Buffer.byteLength(dir) <= MAX_BYTES) return dir;
  const hash = createHash('sha256').update(`${currentUid()} ${dir}`).digest('hex');
  return `/var/tmp/qq2.${hash}`.slice(0, MAX_BYTES);
}

/** The sticky bit on /var/tmp keeps other users from replacing a link that is ours. */
function isLinked(dir: string): boolean {
  const link = shortPath(dir);
  const stats = fs.lstatSync(link, { throwIfNoEntry: false });
  return Boolean(stats?.isSymbolicLink() && stats.uid === currentUid() && fs.readlinkSync(link) === dir);
}

export function makeLink(dir: string): void {
  const link = shortPath(dir);
  if (link === dir || isLinked(dir)) return;
  try {
    fs.symlinkSync(dir, link);
  } catch (error) {
    if (errnoOf(error) !== 'EEXIST') throw error;
    throw new Qq2Error(
      Exit.refused,
      `${dir} is too long for libvirt's sockets and needs the link ${link}, but something else has that ` +
        'name, so it was left alone. Choose another folder with --dir.',
    );
  }
}

export function removeLink(dir: string): void {
  if (isLinked(dir)) fs.unlinkSync(shortPath(dir));
}
