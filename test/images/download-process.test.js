// Downloads in processes of their own: proxies, TLS, rivals, a kill and memory.
import { execFile, execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline, Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { downloadImage } from '../../src/images/download/image.js';
import { checksumOf, file, redirect, status, useWeb } from '../support/web.js';

const { folder, serve, bundle } = useWeb();
const disk = randomBytes(300_000);
const sum = checksumOf(disk);
const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(folder, name));
const trusting = { NODE_EXTRA_CA_CERTS: cert };
let program, tls;

beforeAll(() => {
  program = bundle();
  const request =
    'req -x509 -newkey ed25519 -nodes -subj /CN=localhost -addext subjectAltName=IP:127.0.0.1,DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'pipe' });
  tls = { key: readFileSync(key), cert: readFileSync(cert) };
});

const start = (name, args, env) =>
  promisify(execFile)(process.execPath, [program, name, JSON.stringify(args)], {
    env: { XDG_CACHE_HOME: process.env.XDG_CACHE_HOME, ...env },
  });
async function call(...args) {
  const { stdout, stderr } = await start(...args);
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}
const download = (url, env, options) => call('downloadImage', [url, sum, { retryMs: 1, ...options }], env);
const fetched = { image: { sha256: sum.hex } };

describe('TLS', () => {
  test('a certificate must be trusted', async () => {
    const { url } = await serve(file(disk), tls);
    expect((await download(url)).error).toMatch(/self.signed certificate; .* NODE_EXTRA_CA_CERTS$/);
    expect(await download(url, trusting)).toMatchObject(fetched);
  });

  test('an image may be redirected to plain http, and its checksum may not', async () => {
    const plain = await serve(file(disk));
    const { url } = await serve(redirect(plain.url), tls);
    expect((await call('checksumFromSums', [url, url], trusting)).error).toContain('from https to http');
    expect(plain.requests).toEqual([]);
    expect(await download(url, trusting)).toMatchObject(fetched);
  });
});

describe('proxies', () => {
  test.each(['https_proxy', 'HTTPS_PROXY'])(
    '%s tunnels, and each password goes to its owner',
    async (name) => {
      const web = await serve(file(disk, { cutAfter: 200_000 }), tls);
      const proxy = await serve(status(500));
      const tunnels = [];
      proxy.server.on('connect', ({ url, headers }, client) => {
        tunnels.push([url, headers['proxy-authorization'], headers.authorization]);
        client.write('HTTP/1.1 200 OK\r\n\r\n');
        pipeline(client, connect(web.server.address().port, '127.0.0.1'), client, () => {});
      });
      const env = { ...trusting, [name]: `gate:key@${proxy.host}` };
      expect(await download(`https://user:word@${web.host}/disk.img`, env)).toMatchObject(fetched);
      expect(tunnels).toEqual(Array(2).fill([web.host, `Basic ${btoa('gate:key')}`, undefined]));
      expect(web.requests[0].authorization).toBe(`Basic ${btoa('user:word')}`);
      expect(web.requests[0]).not.toHaveProperty('proxy-authorization');
    },
  );

  test.each([
    ['the proxy answered 407', (request, client) => client.end('HTTP/1.1 407 Who\r\n\r\n'), {}],
    ['nothing arrived for 0.1 s', () => {}, { stallMs: 100 }],
  ])('a tunnel that does not open is reported: %s', async (words, answer, options) => {
    const proxy = await serve(status(500));
    proxy.server.on('connect', answer);
    const env = { HTTPS_PROXY: `http://secret:secret@${proxy.host}` };
    const { error } = await download(`https://${proxy.host}/disk.img`, env, options);
    expect(error).toContain(words);
    expect(error).not.toContain('secret');
  });

  test.each([
    [{ http_proxy: 'PROXY' }, true],
    [{ HTTP_PROXY: 'PROXY' }, true],
    [{ HTTPS_PROXY: 'PROXY' }, false],
    [{ HTTP_PROXY: 'PROXY', NO_PROXY: 'other, LOCALHOST' }, false],
    [{ HTTP_PROXY: 'PROXY', no_proxy: '.localhost:PORT' }, false],
    [{ HTTP_PROXY: 'PROXY', no_proxy: '*' }, false],
    [{ HTTP_PROXY: 'PROXY', no_proxy: 'host,localhost:1,' }, true],
  ])('with %j, plain http goes by proxy: %s', async (settings, proxied) => {
    const [web, proxy] = [await serve(file(disk)), await serve(file(disk))];
    const { port } = web.server.address();
    for (const [name, value] of Object.entries(settings))
      process.env[name] = value.replace('PROXY', proxy.origin).replace('PORT', port);
    const url = `http://localhost:${port}/disk.img`;
    expect(await downloadImage(url, sum)).toMatchObject(fetched);
    expect(proxy.requests.map((request) => request.url)).toEqual(proxied ? [url] : []);
    expect(web.requests).toHaveLength(proxied ? 0 : 1);
  });

  test('a proxy may itself speak TLS', async () => {
    const [web, proxy] = [await serve(file(disk), tls), await serve(file(disk), tls)];
    proxy.server.on('connect', (request, client) => {
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      pipeline(client, connect(web.server.address().port, '127.0.0.1'), client, () => {});
    });
    const env = { ...trusting, all_proxy: proxy.origin };
    expect((await download('https://127.0.0.2:1/disk.img', env)).error).toContain("not in the cert's list");
    expect(await download('https://localhost:1/disk.img', env)).toMatchObject(fetched);
    expect(web.requests).toMatchObject([{ url: '/disk.img', host: 'localhost:1' }]);
  });

  test('a SOCKS proxy is logged in to, and given the name', async () => {
    const web = await serve(file(disk));
    const heard = [];
    const proxy = createServer(async (client) => {
      const hear = async () => heard.push((await once(client, 'data'))[0].toString('latin1'));
      await hear();
      client.write(Buffer.of(5, 2));
      await hear();
      if (!heard.at(-1).endsWith('k@y')) return client.end(Buffer.of(1, 1));
      client.write(Buffer.of(1, 0));
      await hear();
      client.write(Buffer.of(5, 0, 0, 1, 0, 0, 0, 0, 0, 0));
      pipeline(client, connect(web.server.address().port, '127.0.0.1'), client, () => {});
    }).unref();
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const through = (password) => {
      process.env.all_proxy = `socks5h://gate:${password}@127.0.0.1:${proxy.address().port}`;
      return downloadImage('http://localhost:1/disk.img', sum);
    };
    await expect(through('wrong')).rejects.toThrow('the SOCKS proxy refused the login');
    expect(await through('k%40y')).toMatchObject(fetched);
    expect(heard.slice(2)).toEqual([
      '\x05\x02\0\x02',
      '\x01\x04gate\x03k@y',
      '\x05\x01\0\x03\x09localhost\0\x01',
    ]);
    proxy.close();
  });

  test('a proxy of another kind is refused, not bypassed', async () => {
    const web = await serve(file(disk));
    process.env.http_proxy = `socks4://${web.host}`;
    await expect(downloadImage(web.url, sum)).rejects.toThrow(
      'HTTP_PROXY is not an http, https, socks5 or socks5h URL',
    );
    expect(web.requests).toEqual([]);
  });
});

describe('processes', () => {
  test('a killed download is resumed by one of two rivals, and both get the image', async () => {
    const waiting = [];
    const together = (...exchange) =>
      waiting.push(exchange) === 2 && waiting.forEach((each) => file(disk)(...each));
    const web = await serve([file(disk, { cutAfter: 1000, hang: true }), together]);
    const cache = process.env.XDG_CACHE_HOME;
    const sizes = () =>
      readdirSync(cache, { recursive: true }).map((name) => statSync(join(cache, name)).size);
    const doomed = start('downloadImage', [web.url, sum]);
    while (!sizes().includes(1000) && doomed.child.exitCode === null) await sleep(10);
    doomed.child.kill('SIGKILL');
    await expect(doomed).rejects.toMatchObject({ signal: 'SIGKILL' });

    const results = await Promise.all([download(web.url), download(web.url)]);
    expect(results).toMatchObject([fetched, fetched]);
    expect(web.requests.map(({ range }) => range).filter(Boolean)).toEqual(['bytes=1000-']);
    for (const { path } of results) expect(readFileSync(path).equals(disk)).toBe(true);
    expect(readdirSync(join(results[0].path, '..'))).toHaveLength(1);
  });

  test('an image of no stated length is never held in memory', async () => {
    const chunks = Array(800).fill(disk);
    const hex = chunks.reduce((hash, chunk) => hash.update(chunk), createHash('sha256')).digest('hex');
    const { url } = await serve((request, response) => Readable.from(chunks).pipe(response));
    const { image, peakKiB } = await call('downloadImage', [url, { algorithm: 'sha256', hex }]);
    expect(image.sha256).toBe(hex);
    expect(peakKiB * 1024).toBeLessThan(image.size);
  });
});
