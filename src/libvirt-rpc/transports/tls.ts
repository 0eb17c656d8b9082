import { existsSync, readFileSync, statSync } from 'node:fs';
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { connect, createSecureContext, type SecureContext, type TLSSocket } from 'node:tls';
import { isRoot } from '../client-config.js';
import { ConnectError } from '../errors.js';
import type { Target } from '../uri.js';
import { connectTimeoutMs, dialTcp } from './tcp.js';

type PkiFiles = Readonly<Record<'ca' | 'crl' | 'cert' | 'key', string>>;

const systemFiles: PkiFiles = {
  ca: '/etc/pki/CA/cacert.pem',
  crl: '/etc/pki/CA/cacrl.pem',
  cert: '/etc/pki/libvirt/clientcert.pem',
  key: '/etc/pki/libvirt/private/clientkey.pem',
};

const filesIn = (folder: string): PkiFiles => ({
  ca: join(folder, 'cacert.pem'),
  crl: join(folder, 'cacrl.pem'),
  cert: join(folder, 'clientcert.pem'),
  key: join(folder, 'clientkey.pem'),
});

/** Where virsh looks. A user's own files come before the system's, the certificate and its key as a pair. */
function locate({ pkiPath }: Target): PkiFiles {
  if (pkiPath) return filesIn(pkiPath);
  if (isRoot()) return systemFiles;
  const own = filesIn(join(homedir(), '.pki/libvirt'));
  const either = (file: 'ca' | 'crl'): string => (existsSync(own[file]) ? own : systemFiles)[file];
  const pair = existsSync(own.cert) && existsSync(own.key) ? own : systemFiles;
  return { ...pair, ca: either('ca'), crl: either('crl') };
}

const failure = (message: string): ConnectError => new ConnectError('unreachable', message);
const reasonOf = (error: unknown): string =>
  (error as { reason?: string }).reason ?? (error as Error).message;

function contextOf(files: PkiFiles): SecureContext {
  const read = (path: string): Buffer | undefined => {
    try {
      // A device or a pipe would never end.
      return statSync(path, { throwIfNoEntry: false })?.isFile() ? readFileSync(path) : undefined;
    } catch (error) {
      throw failure(`${path} cannot be read: ${reasonOf(error)}`);
    }
  };
  const [ca, crl, cert, key] = [files.ca, files.crl, files.cert, files.key].map(read);
  if (!ca?.length) {
    throw failure(`TLS needs the CA's certificate at ${files.ca}; put it there, or connect with qemu+ssh://`);
  }
  try {
    return createSecureContext({ ca, crl, cert, key });
  } catch (error) {
    const paths = [crl && files.crl, cert && files.cert, key && files.key].filter(Boolean);
    throw failure(`TLS cannot use ${paths.join(' with ')}: ${reasonOf(error)}`);
  }
}

export async function dialTls(target: Target): Promise<TLSSocket> {
  const { host = '' } = target;
  const files = locate(target);
  const secureContext = contextOf(files);
  const socket = connect({
    socket: await dialTcp(target, 16_514),
    host,
    servername: isIP(host) ? undefined : host,
    secureContext,
    rejectUnauthorized: target.verify !== 'ignore',
  });
  // Writes are not merged: the daemon does not notice a second message in a record that it has opened.
  socket._writev = undefined;
  return new Promise((resolve, reject) => {
    let shaken = false;
    const fail = (message: string): void => {
      clearTimeout(timer);
      socket.destroy();
      reject(failure(message));
    };
    const timer = setTimeout(() => fail(`no TLS answer in ${connectTimeoutMs / 1000} s`), connectTimeoutMs);
    const ended = (error?: unknown): void => {
      if (shaken) {
        const what = existsSync(files.cert)
          ? 'did not accept the client certificate'
          : 'needs a client certificate at';
        fail(`the daemon ${what} ${files.cert}; its log says more`);
      } else if (socket.authorizationError) {
        const misnamed = String(socket.authorizationError) === 'ERR_TLS_CERT_ALTNAME_INVALID';
        const why = misnamed
          ? `it was not issued for ${host}`
          : `${reasonOf(error)}; it must be signed by ${files.ca}`;
        fail(`the host's certificate was refused: ${why}`);
      } else {
        fail(`the TLS handshake failed${error ? `: ${reasonOf(error)}` : ''}; is that libvirt's TLS port?`);
      }
    };
    socket
      .once('secureConnect', () => (shaken = true))
      .on('error', ended)
      .on('close', ended);
    // Once it has checked our certificate, the daemon sends one byte and then waits for a call.
    socket.once('data', (verdict: Buffer) => {
      if (!verdict.equals(Buffer.of(1))) return ended();
      clearTimeout(timer);
      resolve(socket.off('error', ended).off('close', ended));
    });
  });
}
