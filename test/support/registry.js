// Real registries, with skopeo as their witness, and container images to put into them.
import { execFileSync } from 'node:child_process';
import { sign, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { startRegistry } from '../../scripts/setup/registry.js';
import { launch } from './lab.js';

export const [user, password] = ['lab', 'open sesame:42'];
const bcryptOfPassword = '$2b$04$OoQNEvNaS3blnPetJOe7iuCigomokU4w37VIAsEkLMkataRrS0Y1e';

function certify(folder) {
  const [key, certificate] = ['key.pem', 'ca.crt'].map((name) => join(folder, name));
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=registry -addext subjectAltName=IP:127.0.0.1 -days 2';
  fs.mkdirSync(folder, { recursive: true });
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], { stdio: 'pipe' });
  return { key, certificate };
}

export async function startWithPassword(folder) {
  const [tls, path] = [certify(folder), join(folder, 'htpasswd')];
  fs.writeFileSync(path, `${user}:${bcryptOfPassword}\n`);
  return { ...(await startRegistry(folder, { tls, auth: { htpasswd: { realm: 'lab', path } } })), ...tls };
}

/** Its token service lets everybody pull, and only the user push. */
export async function startWithTokens(folder) {
  const { key, certificate } = certify(folder);
  const x5c = [new X509Certificate(fs.readFileSync(certificate)).raw.toString('base64')];
  const service = createServer(({ url, headers: { authorization } }, response) => {
    if (authorization && authorization !== `Basic ${btoa(`${user}:${password}`)}`)
      return response.writeHead(401).end();
    const access = new URL(url, 'http://service').searchParams.getAll('scope').map((scope) => {
      const [type, name, wanted] = scope.split(':');
      return {
        type,
        name,
        actions: wanted.split(',').filter((action) => authorization || action === 'pull'),
      };
    });
    const claims = { iss: 'lab', aud: 'lab', exp: Math.round(Date.now() / 1000) + 300, access };
    const signed = [{ typ: 'JWT', alg: 'RS256', x5c }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
      .join('.');
    const signature = sign('sha256', Buffer.from(signed), fs.readFileSync(key)).toString('base64url');
    response.end(JSON.stringify({ token: `${signed}.${signature}` }));
  });
  await once(service.listen(0, '127.0.0.1'), 'listening');
  const realm = `http://127.0.0.1:${service.address().port}/token`;
  const token = { realm, service: 'lab', issuer: 'lab', rootcertbundle: certificate };
  const registry = await startRegistry(folder, { auth: { token } });
  return { ...registry, stop: () => (service.close(), registry.stop()) };
}

/** Runs skopeo with a lab's home, and returns what it prints. */
export async function skopeo(lab, ...args) {
  const env = { ...lab.env, XDG_RUNTIME_DIR: lab.dir };
  const { code, stdout, stderr } = await launch('skopeo', ['--insecure-policy', ...args], {
    cwd: lab.dir,
    env,
  }).done;
  if (code !== 0) throw new Error(`skopeo ${args.join(' ')}:\n${stderr}`);
  return stdout;
}

/** The files of the image's one layer, as skopeo fetches it and GNU tar lists and unpacks it. */
export async function witness(lab, reference, ...options) {
  const folder = fs.mkdtempSync(join(lab.dir, 'witness-'));
  await skopeo(lab, 'copy', '--src-tls-verify=false', ...options, `docker://${reference}`, `dir:${folder}`);
  const read = (digest) => join(folder, digest.replace('sha256:', ''));
  const manifest = JSON.parse(fs.readFileSync(join(folder, 'manifest.json')));
  const layer = read(manifest.layers[0].digest);
  return {
    manifest,
    config: JSON.parse(fs.readFileSync(read(manifest.config.digest))),
    tar: execFileSync('gzip', ['-dc', layer], { maxBuffer: 2 ** 28 }),
    listing: execFileSync('tar', ['-xzvvf', layer, '--numeric-owner', '-C', folder], { encoding: 'utf8' }),
    disk: join(folder, 'disk/disk.img'),
  };
}
