// Keys and a real sshd for the hosts of test/support/network.js.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { amongItsProcesses, shellIn } from './network.js';

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });

/** Writes a key pair, and returns the public key. */
export function newSshKey(path, passphrase = '') {
  run('ssh-keygen', '-q', '-t', 'ed25519', '-a', '1', '-N', passphrase, '-C', '', '-f', path);
  return fs.readFileSync(`${path}.pub`, 'utf8');
}

/**
 * Starts sshd on a host, to end with it, so that `uri` works from the client without a question.
 * `config` is extra lines for sshd_config, and `authorize` lets in one more key.
 */
export function startSshd(network, host, config = []) {
  const dir = join(host.dir, 'sshd');
  fs.mkdirSync(dir);
  const hostKey = newSshKey(join(dir, 'key'));
  fs.appendFileSync(join(network.home, '.ssh/known_hosts'), `${host.name},${host.address} ${hostKey}`);
  const authorize = (key) => fs.appendFileSync(join(dir, 'authorized'), key);
  const identity = join(network.home, '.ssh/id_ed25519');
  authorize(fs.existsSync(identity) ? fs.readFileSync(`${identity}.pub`) : newSshKey(identity));
  const lines = [
    `HostKey ${dir}/key`,
    `AuthorizedKeysFile ${dir}/authorized`,
    'StrictModes no',
    'AuthenticationMethods publickey',
    'Port 22',
    ...config,
  ];
  fs.writeFileSync(join(dir, 'config'), `${lines.join('\n')}\n`);
  shellIn(
    host.pid,
    `mkdir -m 755 /run/sshd
     ${amongItsProcesses} "$(command -v sshd)" -f "$1/config" -E "$1/log"
     timeout 30 sh -c 'until test -s /run/sshd.pid; do sleep 0.02; done'`,
    dir,
  );
  return {
    uri: `qemu+ssh://${host.name}/system`,
    hostKey,
    authorize,
    logins: () => fs.readFileSync(join(dir, 'log'), 'utf8').match(/^Accepted publickey/gm)?.length ?? 0,
  };
}
