import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib';
import { downloadImage } from '../../src/images/download/image.js';
import { Exit } from '../../src/model/errors.js';
import { checksumOf, file, redirect, status, useWeb } from '../support/web.js';

const { serve } = useWeb();
const disk = randomBytes(300_000);
const sum = checksumOf(disk);

const download = (url, checksum = sum, options) => downloadImage(url, checksum, { retryMs: 1, ...options });
const ranges = ({ requests }) => requests.map(({ range }) => range);
const cachedFiles = () =>
  readdirSync(process.env.XDG_CACHE_HOME, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && entry.parentPath.includes('downloads'))
    .map((entry) => join(entry.parentPath, entry.name));

async function expectDisk(pending, bytes = disk) {
  const { path, image } = await pending;
  expect(image).toEqual({ sha256: checksumOf(bytes).hex, format: 'raw', size: bytes.length });
  expect(readFileSync(path).equals(bytes)).toBe(true);
  expect(cachedFiles()).toEqual([path]);
  return path;
}

const expectFailure = (pending, words) =>
  expect(pending).rejects.toMatchObject({ exitCode: Exit.source, message: expect.stringContaining(words) });

/** Leaves the first 1000 bytes of `bytes` in the cache, as a run that was interrupted does. */
async function interrupt(bytes) {
  const { url } = await serve(file(bytes, { cutAfter: 1000, hang: true }));
  const stop = new AbortController();
  const reason = new Error('interrupted');
  const onProgress = (done) => done === 1000 && stop.abort(reason);
  await expect(download(url, sum, { signal: stop.signal, onProgress })).rejects.toBe(reason);
}

describe('the cache', () => {
  test.each(['sha256', 'sha512'])('an image with a %s is fetched once, with progress', async (algorithm) => {
    const web = await serve(file(disk));
    const { hex } = checksumOf(disk, algorithm);
    const onProgress = jest.fn();
    await expectDisk(download(web.url, { algorithm, hex }, { onProgress }));
    expect(onProgress).toHaveBeenNthCalledWith(1, 0, disk.length, 'downloading');
    expect(onProgress).toHaveBeenLastCalledWith(disk.length, disk.length, 'downloading');
    await expectDisk(download(web.url, { algorithm, hex: hex.toUpperCase() }));
    expect(web.requests).toHaveLength(1);
  });

  test.each([
    ['changed', (path) => writeFileSync(path, 'damage', { flag: 'r+' })],
    ['emptied', (path) => truncateSync(path)],
  ])('a copy that was %s is fetched again', async (_, damage) => {
    const { url } = await serve(file(disk));
    damage((await download(url)).path);
    await expectDisk(download(url));
  });

  test('bytes with another checksum are not kept, nor unpacked', async () => {
    const other = Buffer.from('\x1f\x8b\x08 and no gzip at all', 'latin1');
    const { url } = await serve([file(other), file(disk)]);
    await expectFailure(download(url), `its sha256 is ${checksumOf(other).hex}, not ${sum.hex}`);
    expect(cachedFiles().filter((path) => !path.endsWith('.validator'))).toEqual([]);
    await expectDisk(download(url));
  });

  test('a cache that cannot be written, and a checksum that is a path, are reported', async () => {
    const { url } = await serve(file(disk));
    await expectFailure(download(url, { algorithm: 'sha256', hex: '/../x' }), 'not hexadecimal');
    writeFileSync(join(process.env.XDG_CACHE_HOME, 'qq2'), '');
    await expectFailure(download(url), process.env.XDG_CACHE_HOME);
  });

  test('three downloads at once in one process all succeed', async () => {
    await interrupt(disk);
    const { url } = await serve(file(disk, { cutAfter: 100_000 }));
    const results = await Promise.all([1, 2, 3].map(() => download(url)));
    for (const result of results) await expectDisk(result);
  });
});

describe('resuming', () => {
  test('cuts are survived for as long as each try gets further', async () => {
    const web = await serve(file(disk, { cutAfter: 50_000 }));
    await expectDisk(download(web.url));
    expect(ranges(web)).toEqual([undefined, ...[1, 2, 3, 4, 5].map((n) => `bytes=${n * 50_000}-`)]);
    expect(web.requests.at(-1)['if-range']).toBe('"one"');
  });

  test('a weak ETag gives way to the date', async () => {
    const date = new Date(0).toUTCString();
    const cut = file(disk, { etag: 'W/"one"', headers: { 'last-modified': date }, cutAfter: 1000 });
    const web = await serve([cut, file(disk)]);
    await expectDisk(download(web.url));
    expect(web.requests[1]['if-range']).toBe(date);
  });

  const long = Buffer.concat([disk, disk]);
  const wrongPart = (request, response) =>
    response.writeHead(206, { 'content-range': 'bytes 5-9/10' }).end('wrong');
  test.each([
    ['the server honours ranges', disk, file(disk), 1],
    ['the server ignores ranges', disk, file(disk, { ranges: false }), 1],
    ['the file and its ETag have changed', randomBytes(2000), file(disk, { etag: '"two"' }), 1],
    ['the file has changed under the same ETag', randomBytes(2000), file(disk), 2],
    ['the range is refused', long, [status(416), file(disk)], 2],
    ['another range is sent', disk, [wrongPart, file(disk)], 2],
  ])('the next run finishes when %s', async (_, before, after, requests) => {
    await interrupt(before);
    const web = await serve(after);
    await expectDisk(download(web.url));
    expect(ranges(web)).toEqual(['bytes=1000-', undefined].slice(0, requests));
  });

  test('silence, before the reply or within it, ends the try', async () => {
    const web = await serve([() => {}, file(disk, { cutAfter: 1000, hang: true }), file(disk)]);
    await expectDisk(download(web.url, sum, { stallMs: 300 }));
    expect(ranges(web)).toContain('bytes=1000-');
  });

  test.each([
    ['the server answered 503 (tried 4 times)', status(503), 4],
    ['the connection was cut (tried 4 times)', file(disk, { ranges: false, cutAfter: 1000 }), 4],
    ['the server answered 404; check the URL', status(404), 1],
    ['the server answered 429 and asks for a pause of 60 min', status(429, { 'retry-after': 3600 }), 1],
    ...['Sun, 06 Nov 1994 08:10:00 GMT', 'Sunday, 06-Nov-94 08:10:00 GMT', 'Sun Nov  6 08:10:00 1994'].map(
      (date) => [
        'the server answered 503 and asks for a pause of 10 min',
        status(503, { date: 'Sun, 06 Nov 1994 08:00:00 GMT', 'retry-after': date }),
        1,
      ],
    ),
    ['the server answered 429 (tried 4 times)', status(429, { 'retry-after': 'soon' }), 4],
    ['it redirects more than 10 times', redirect('/again'), 11],
    ['it redirects to something that is not an http or https URL', redirect('file:///disk.img'), 1],
  ])('it gives up: %s', async (words, handler, requests) => {
    const web = await serve(handler);
    await expectFailure(download(web.url), `cannot download ${web.url}: ${words}`);
    expect(web.requests).toHaveLength(requests);
  });
});

test('the next try waits for Retry-After', async () => {
  let ready = false;
  const busy = (...exchange) => {
    setTimeout(() => (ready = true), 500);
    status(429, { 'retry-after': 1 })(...exchange);
  };
  const { url } = await serve([busy, (...exchange) => (ready ? file(disk) : status(403))(...exchange)]);
  await expectDisk(download(url));
});

test.each([
  ['UTF-8', Buffer.from('/é 盘?é').toString('latin1'), '/%C3%A9%20%E7%9B%98?%C3%A9'],
  ['Latin-1', '/é', '/%E9'],
  ['escapes', '/%C3%A9', '/%C3%A9'],
])('a Location in %s is followed byte for byte', async (_, location, asked) => {
  const web = await serve([redirect(location), file(disk)]);
  await expectDisk(download(web.url));
  expect(web.requests[1].url).toBe(asked);
});

describe('packing', () => {
  test('gzip is verified as served, even as a Content-Encoding, and unpacked sparsely', async () => {
    const sparse = Buffer.concat([disk, Buffer.alloc(8e6), disk, Buffer.alloc(8e6)]);
    const packed = gzipSync(sparse);
    const web = await serve(file(packed, { headers: { 'content-encoding': 'gzip' } }));
    const path = await expectDisk(download(web.url, checksumOf(packed)), sparse);
    expect(statSync(path).blocks * 512).toBeLessThan(2e6);
    await expectDisk(download(web.url, checksumOf(packed)), sparse);
    expect(web.requests).toMatchObject([{ 'accept-encoding': 'identity' }]);
  });

  test.each([
    ['gzip', gzipSync, disk],
    ['X-Gzip', gzipSync, gzipSync(disk)],
    ['deflate, br', (bytes) => brotliCompressSync(deflateSync(bytes), { params: { 1: 0 } }), disk],
    ['gzip', (bytes) => bytes, disk],
  ])(
    'a Content-Encoding of %s is removed if the checksum calls for that (%#)',
    async (name, encode, bytes) => {
      const { url } = await serve(
        file(encode(bytes), { headers: { 'content-encoding': name }, cutAfter: 200_000 }),
      );
      await expectFailure(
        download(url, checksumOf('other')),
        `its sha256 is ${checksumOf(encode(bytes)).hex}, not`,
      );
      const { path } = await download(url, checksumOf(bytes));
      expect(readFileSync(path).equals(disk)).toBe(true);
      expect(cachedFiles().filter((each) => !each.endsWith('.validator'))).toEqual([path]);
    },
  );

  const starting = (magic) => Buffer.concat([Buffer.from(magic, 'latin1'), Buffer.alloc(1024)]);
  const qcow2 = (at, value) => starting('QFI\xfb\0\0\0\x03').fill(value, at, at + 1);
  test.each([
    ['is a damaged xz file', starting('\xfd7zXZ\0')],
    ['is a zip archive', starting('PK\x03\x04')],
    ['is a tar archive', gzipSync(starting(`${' '.repeat(257)}ustar`))],
    ['is a damaged gzip file', gzipSync(disk).subarray(0, 9000)],
    ['names a backing file', qcow2(15, 200)],
    ['names a data file', gzipSync(qcow2(79, 4))],
  ])('an image that %s is refused, the second time without a download', async (words, bytes) => {
    const web = await serve(file(bytes));
    await expectFailure(download(web.url, checksumOf(bytes)), `${web.url} ${words}`);
    await expectFailure(download(web.url, checksumOf(bytes)), `${web.url} ${words}`);
    expect(web.requests).toHaveLength(1);
  });
});

describe('credentials', () => {
  test('they follow a redirect within their origin and no further', async () => {
    const other = await serve(file(disk));
    const toItself = (request, response) => redirect(`${web.origin}/moved`)(request, response);
    const web = await serve([toItself, redirect(`//${other.host}/signed?key=1`)]);
    await expectDisk(download(`http://user:p%40ss%@${web.host}/disk.img`));
    const basic = `Basic ${btoa('user:p@ss%')}`;
    expect(web.requests.map(({ authorization }) => authorization)).toEqual([basic, basic]);
    expect(other.requests[0].url).toBe('/signed?key=1');
    expect(other.requests[0]).not.toHaveProperty('authorization');
  });

  test('they appear in no error', async () => {
    const { host, server } = await serve([
      status(401),
      redirect('ftp://secret@127.0.0.1/'),
      file(Buffer.from('x')),
    ]);
    const url = `http://secret:secret@${host}/disk.img?token=secret`;
    const errors = [];
    const attempt = (...args) => download(...args).catch((error) => errors.push(error));
    for (const checksum of [sum, sum, sum, checksumOf('x')]) await attempt(url, checksum);
    server.close();
    for (const each of [url, `ftp://secret@${host}/`, `secret:secret@${host}`, 'http://secret:secret@'])
      await attempt(each);
    expect(errors.map(({ exitCode }) => exitCode)).toEqual(Array(8).fill(Exit.source));
    for (const error of errors) expect(`${error.message} ${error.cause}`).not.toContain('secret');
  });
});
