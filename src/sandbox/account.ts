import { spawnSync } from 'node:child_process';

/** The user and group that the daemon runs as. Empty means those of this process. */
type Account = { readonly uid?: number; readonly gid?: number };

/** The kernel's overflow id, which is `nobody` on current distributions and owns no files. */
const NOBODY = 65534;

export function currentUid(): number {
  return process.geteuid?.() ?? NOBODY;
}

/**
 * A libvirtd run by root would be the machine's system daemon, so root's sandbox runs as nobody.
 * Node drops the supplementary groups of a child whose user it changes.
 */
export function daemonAccount(): Account {
  return currentUid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
}

/** Asks the kernel as the daemon's user, so that ACLs and every folder on the way count. */
export function daemonMay(access: 'execute' | 'write', path: string): boolean {
  const flag = access === 'execute' ? '-x' : '-w';
  return (
    spawnSync('/bin/sh', ['-c', `test ${flag} "$0"`, path], { ...daemonAccount(), cwd: '/' }).status === 0
  );
}
