// Certificates for libvirt's and QEMU's TLS.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';

const run = (program, ...args) => execFileSync(program, args, { encoding: 'utf8', stdio: 'pipe' });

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

  function issue(role, name, folder, also = []) {
    fs.mkdirSync(folder, { recursive: true });
    const extensions = [
      'basicConstraints=CA:FALSE',
      `extendedKeyUsage=${role}Auth`,
      `subjectAltName=${[`DNS:${name}`, ...also].join()}`,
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
    /** Fills a folder with what QEMU needs to send and receive guests as `name`, and as `also`, such as `IP:…`. */
    qemu(folder, name, also) {
      fs.copyFileSync(cert, join(folder, 'ca-cert.pem'));
      for (const role of ['server', 'client']) {
        const { certFile, keyFile } = issue(role, name, folder, also);
        fs.renameSync(certFile, join(folder, `${role}-cert.pem`));
        fs.renameSync(keyFile, join(folder, `${role}-key.pem`));
      }
    },
    /** A folder for `pkipath=`, with a client certificate from this CA. It trusts `trusted`. */
    client(name, trusted = cert) {
      issue('client', name, join(dir, name));
      fs.copyFileSync(trusted, join(dir, name, 'cacert.pem'));
      return join(dir, name);
    },
  };
}
