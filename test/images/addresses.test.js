// A host with several addresses, of which some are distant, silent or closed.
import dns from 'node:dns';
import { once } from 'node:events';
import { connect } from 'node:net';
import { Worker } from 'node:worker_threads';
import { downloadImage } from '../../src/images/download/image.js';
import { dialTcp } from '../../src/libvirt-rpc/transports/tcp.js';
import { checksumOf, file, useWeb } from '../support/web.js';

const { serve } = useWeb();
const disk = Buffer.alloc(512);
const [near, held, closed] = ['127.0.0.1', '127.0.0.2', '127.0.0.3'];
const closers = [];
afterEach(() => Promise.all(closers.splice(0).map((close) => close())));

function resolveTo(...addresses) {
  const { lookup } = dns;
  const found = addresses.map((address) => ({ address, family: 4 }));
  dns.lookup = (host, ...rest) =>
    host.endsWith('.test') ? process.nextTick(rest.at(-1), null, found) : lookup(host, ...rest);
  closers.push(() => (dns.lookup = lookup));
}

/** A web server whose queue is full for `ms`. Until then the kernel drops each SYN, to be sent again after 1 s. */
async function holdBack(port, ms) {
  const source = `
    const server = require('node:http').createServer((_, response) => response.end(Buffer.alloc(512)));
    server.listen({ host: '${held}', port: ${port}, backlog: 1 }, () => {
      require('node:worker_threads').parentPort.postMessage(server.address().port);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${ms});
    });`;
  const worker = new Worker(source, { eval: true });
  const [bound] = await once(worker, 'message');
  const queue = [1, 2].map(() => connect(bound, held));
  closers.push(...queue.map((socket) => () => socket.destroy()), () => worker.terminate());
  await Promise.all(queue.map((socket) => once(socket, 'connect')));
  return bound;
}

async function dialled(port) {
  const socket = await dialTcp({ host: 'host.test', port });
  closers.unshift(() => socket.destroy());
  return socket.remoteAddress;
}

/** A second try would hide the failure of the first, so there is no time for one. */
async function downloaded(origin, hash) {
  const options = { retryMs: 60_000, signal: AbortSignal.timeout(10_000) };
  return (await downloadImage(`${origin}/disk.img`, checksumOf(disk, hash), options)).image.size;
}

test('a server, a proxy and a daemon that answer late are waited for, though the next address refuses', async () => {
  resolveTo(held, closed);
  const port = await holdBack(0, 700);
  Object.assign(process.env, { http_proxy: `proxy.test:${port}`, no_proxy: 'host.test' });
  const all = [
    dialled(port),
    downloaded(`http://host.test:${port}`),
    downloaded('http://other.test', 'sha512'),
  ];
  expect(await Promise.all(all)).toEqual([held, 512, 512]);
});

test('addresses that are silent or refuse give way to the next', async () => {
  resolveTo(held, closed, near);
  const port = await holdBack((await serve(file(disk))).server.address().port, Infinity);
  expect(await Promise.all([dialled(port), downloaded(`http://host.test:${port}`)])).toEqual([near, 512]);
});

test('if every address refuses, the error says so', async () => {
  resolveTo(held, closed);
  const { port } = (await serve(file(disk))).server.address();
  await expect(dialled(port)).rejects.toThrow(`host.test port ${port}: nothing listens there`);
  const download = downloadImage(`http://host.test:${port}/`, checksumOf(disk), { retryMs: 1 });
  await expect(download).rejects.toThrow('ECONNREFUSED');
});
