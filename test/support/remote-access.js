// Keys, certificates and a real sshd for the hosts of test/support/network.js.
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

/** A certificate authority in a new folder. */
export function newCa(dir) {
  fs.mkdirSync(dir);
  const [cert, key] = [join(dir, 'cacert.pem'), join(dir, 'cakey.pem')];
  const make = (name, certFile, keyFile, extensions, ...more) =>
    run(
      ...['openssl', 'req', '-x509', '-config', '/dev/null', '-days', '2', '-nodes', '-subj', `/CN=${name}`],
      ...['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-out', certFile, '-keyout', keyFile],
      ...extensions.flatMap((extension) => ['-addext', extension]),
      ...more,
    );
  make('test CA', cert, key, ['basicConstraints=critical,CA:TRUE', 'keyUsage=keyCertSign,cRLSign']);

  function issue(role, name, folder) {
    fs.mkdirSync(folder, { recursive: true });
    const extensions = [
      'basicConstraints=CA:FALSE',
      `extendedKeyUsage=${role}Auth`,
      `subjectAltName=DNS:${name}`,
    ];
    const [certFile, keyFile] = [join(folder, `${role}cert.pem`), join(folder, `${role}key.pem`)];
    make(name, certFile, keyFile, extensions, '-CA', cert, '-CAkey', key);
    return { certFile, keyFile };
  }

  return {
    cert,
    /** The lines of libvirtd.conf that serve TLS as `name`. */
    server(name) {
      const { certFile, keyFile } = issue('server', name, join(dir, name));
      return [
        'listen_tls = 1',
        `ca_file = "${cert}"`,
        `cert_file = "${certFile}"`,
        `key_file = "${keyFile}"`,
      ];
    },
    /** A folder for `pkipath=`, with a client certificate from this CA. It trusts `trusted`. */
    client(name, trusted = cert) {
      issue('client', name, join(dir, name));
      fs.copyFileSync(trusted, join(dir, name, 'cacert.pem'));
      return join(dir, name);
    },
  };
}
