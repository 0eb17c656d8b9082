// Web servers on loopback and a private cache, for the tests of downloads.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

export const checksumOf = (bytes, algorithm = 'sha256') => ({
  algorithm,
  hex: createHash(algorithm).update(bytes).digest('hex'),
});

/** A handler that serves `bytes` as a file server does. It cuts each reply after `cutAfter` bytes, or hangs. */
export function file(
  bytes,
  { etag = '"one"', ranges = true, cutAfter = Infinity, hang = false, headers } = {},
) {
  return (request, response) => {
    const honoured = ranges && [undefined, etag].includes(request.headers['if-range']);
    const start = honoured ? Number(/\d+/.exec(request.headers.range ?? '')?.[0] ?? 0) : 0;
    if (start > 0 && start >= bytes.length) return response.writeHead(416).end();
    const rest = bytes.subarray(start);
    const range = start > 0 && { 'content-range': `bytes ${start}-${bytes.length - 1}/${bytes.length}` };
    response.writeHead(range ? 206 : 200, { etag, 'content-length': rest.length, ...range, ...headers });
    if (rest.length <= cutAfter) return response.end(rest);
    response.write(rest.subarray(0, cutAfter), () => hang || request.socket.end());
  };
}

export const status = (code, headers) => (request, response) => response.writeHead(code, headers).end();
export const redirect = (location) => (request, response) => response.writeHead(302, { location }).end();

/** Gives each test of a file an empty cache and no proxy settings, and closes the servers that it starts. */
export function useWeb() {
  const environment = { ...process.env };
  const folder = mkdtempSync(join(tmpdir(), 'qq2-web-'));
  const closers = [];
  beforeEach(() => {
    for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];
    process.env.XDG_CACHE_HOME = mkdtempSync(join(folder, 'cache-'));
  });
  afterEach(() => closers.splice(0).forEach((close) => close()));
  afterAll(() => {
    process.env = environment;
    rmSync(folder, { recursive: true });
  });

  /** Answers with each of `handlers` in turn, and from then on with the last. */
  async function serve(handlers, tls) {
    const queue = [handlers].flat();
    const requests = [];
    const handle = (request, response) => {
      requests.push({ url: request.url, ...request.headers });
      (queue.length > 1 ? queue.shift() : queue[0])(request, response);
    };
    const server = tls ? https.createServer(tls, handle) : http.createServer(handle);
    server.on('connection', (socket) => closers.push(() => socket.destroy()));
    closers.push(() => server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const host = `127.0.0.1:${server.address().port}`;
    const origin = `${tls ? 'https' : 'http'}://${host}`;
    return { server, requests, host, origin, url: `${origin}/disk.img` };
  }

  /** Bundles a program, as qq2 is bundled, that prints what `NAME(...JSON)` gives and its peak memory. */
  function bundle() {
    const contents = `
      import { downloadImage } from './image.js';
      import { checksumFromSums } from './sums.js';
      import { inspectImage } from '../image-file.js';
      import { withUnpacked } from '../with-unpacked.js';
      const unpackLocal = async (path) => withUnpacked(path, await inspectImage(path), {}, async (copy) => copy);
      // maxRSS would count the process that this one was forked from.
      const peakKiB = () => parseInt(require('node:fs').readFileSync('/proc/self/status', 'utf8').split('VmHWM:')[1]);
      const [name, args] = process.argv.slice(2);
      ({ downloadImage, checksumFromSums, unpackLocal })[name](...JSON.parse(args))
        .catch((error) => ({ error: error.message }))
        .then((result) => console.log(JSON.stringify({ ...result, peakKiB: peakKiB() })));`;
    const outfile = join(folder, 'download.cjs');
    const resolveDir = join(__dirname, '../../src/images/download');
    buildSync({ stdin: { contents, resolveDir }, bundle: true, platform: 'node', outfile });
    return outfile;
  }

  return { folder, serve, bundle };
}

export async function freePort() {
  const server = http.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
