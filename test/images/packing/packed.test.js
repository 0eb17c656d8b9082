// In a folder of its own because it needs xz, zstd and bzip2, which the unit tests may not.
import { execFileSync, spawnSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { downloadImage } from '../../../src/images/download/image.js';
import { inspectImage } from '../../../src/images/image-file.js';
import { BadImage } from '../../../src/images/image-header.js';
import { decode } from '../../../src/images/packing/decode.js';
import { withUnpacked } from '../../../src/images/with-unpacked.js';
import { Exit } from '../../../src/model/errors.js';
import { localImages } from '../../../src/operations/local-images.js';
import { checksumOf, file, useWeb } from '../../support/web.js';

// Jest cannot load a package that is only a module.
jest.mock('zstddec/stream', () => {
  const source = require('node:fs').readFileSync(require.resolve('zstddec/stream'), 'utf8');
  const module = {};
  new Function('module', require('esbuild').transformSync(source, { format: 'cjs' }).code)(module);
  return module.exports;
});

const { folder, serve, bundle } = useWeb();
const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16)).update(Buffer.alloc(150_000));
const disk = Buffer.concat([noise, Buffer.alloc(2e6), Buffer.from('text '.repeat(999)), Buffer.alloc(1e6)]);
const small = Buffer.concat([noise.subarray(0, 40), Buffer.alloc(600)]);
const path = join(folder, 'disk.img');

const pack = (command, input = disk) => execFileSync('sh', ['-c', command], { input, maxBuffer: Infinity });
const cached = () => fs.readdirSync(join(process.env.XDG_CACHE_HOME, 'qq2/unpacked'));
const contentOf = ({ path: copy }) => fs.promises.readFile(copy);

async function unpack(bytes, options = {}, use = contentOf) {
  fs.writeFileSync(path, bytes);
  let result;
  const source = { kind: 'file', path, image: await inspectImage(path) };
  await localImages()(options)(source, async (image) => (result = await use(image)));
  return result;
}

const expectRefusal = (pending, words) =>
  expect(pending).rejects.toMatchObject({
    exitCode: Exit.source,
    message: expect.stringContaining(`the image ${path} ${words}`),
  });

async function decoded(codec, bytes, step = Infinity) {
  async function* pieces() {
    for (let at = 0; at < bytes.length; at += step) yield bytes.subarray(at, at + step);
  }
  const chunks = [];
  for await (const chunk of decode(codec, pieces())) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

describe.each([
  ['gzip', 'gzip'],
  ['xz', 'xz -0'],
  ['xz', 'xz -0 --check=sha256'],
  ['zstd', 'zstd'],
  ['bzip2', 'bzip2 -1'],
])('%s, by `%s`', (packed, command) => {
  test('a local file is inspected as it is, and unpacked sparsely for as long as it is used', async () => {
    const bytes = pack(command);
    fs.writeFileSync(path, bytes);
    const image = await inspectImage(path);
    expect(image).toEqual({ sha256: checksumOf(bytes).hex, size: bytes.length, format: 'raw', packed });
    const onProgress = jest.fn();
    const used = await withUnpacked(path, image, { onProgress }, async (copy) => {
      expect(fs.statSync(copy.path).blocks * 512).toBeLessThan(disk.length / 4);
      return [copy.image, checksumOf(await contentOf(copy)).hex];
    });
    const { hex } = checksumOf(disk);
    expect(used).toEqual([{ sha256: hex, size: disk.length, format: 'raw' }, hex]);
    expect(onProgress).toHaveBeenLastCalledWith(bytes.length, bytes.length, 'unpacking');
    expect(cached()).toEqual([]);
  });

  test('a download is unpacked', async () => {
    const bytes = pack(command, small);
    const { url } = await serve(file(bytes));
    expect(await contentOf(await downloadImage(url, checksumOf(bytes)))).toEqual(small);
  });

  test('streams that follow one another are all unpacked, wherever a read ends', async () => {
    const bytes = Buffer.concat([small, Buffer.alloc(0), small].map((part) => pack(command, part)));
    for (const step of [1, 7, Infinity])
      expect(await decoded(packed, bytes, step)).toEqual(Buffer.concat([small, small]));
  });

  test('a file that is cut off within any stream is refused', async () => {
    const one = pack(command, small);
    const both = Buffer.concat([one, one]);
    const lengths = [
      0,
      5,
      11,
      30,
      ...[-25, -9, -4, -1, 1, 3, 30].map((by) => one.length + by),
      both.length - 1,
    ];
    for (const length of lengths)
      await expect(decoded(packed, both.subarray(0, length))).rejects.toThrow(`is a damaged ${packed} file`);
  });

  test('a changed byte is refused, or makes no difference', async () => {
    const bytes = pack(command, small);
    for (let at = 0; at < bytes.length; at += 3) {
      const damaged = Buffer.from(bytes).fill(bytes[at] ^ 0x10, at, at + 1);
      const result = await decoded(packed, damaged).catch((error) => error);
      if (!(result instanceof BadImage)) expect(result).toEqual(small);
    }
  });
});

test.each([
  'xz -T2 -0 --block-size=100000',
  'xz -T2 -0 --block-size=100000 --check=sha256',
  'xz -0 --check=crc32; head -c 8 /dev/zero',
  'xz -0 --check=sha256; head -c 8 /dev/zero; xz -0 </dev/null',
  'pzstd -q -p2 -1',
  'zstd --long=26',
  'gzip; printf "# a signature"',
  'gzip; head -c 3000000 /dev/zero; printf "past the last read of the stream"',
])('`%s` is unpacked', async (command) => {
  expect((await unpack(pack(command))).equals(disk)).toBe(true);
});

test('the optional fields of a gzip header are passed over', async () => {
  const bytes = gzipSync(small).fill(0x1e, 3, 4);
  const fields = Buffer.from('\x02\0\0xname\0comment\0\0\0');
  expect(await unpack(Buffer.concat([bytes.subarray(0, 10), fields, bytes.subarray(10)]))).toEqual(small);
});

const qcow2WithBacking = Buffer.from('QFI\xfb\0\0\0\x03\0\0\0\0\0\0\0\x70'.padEnd(1024, '\0'), 'latin1');
test.each([
  ['is packed with a zstd window of over 64 MiB', 'zstd --long', small],
  ['is packed with a zstd window of over 64 MiB', 'zstd --long=28', small],
  ['is packed with an xz dictionary of over 64 MiB', 'xz -T1 --lzma2=preset=0,dict=65M', small],
  ['is packed with an xz filter other than LZMA2', 'xz --x86 --lzma2=preset=0', small],
  ['is a damaged xz file', 'xz -0; printf "more than padding"', small],
  ['is a damaged xz file', 'xz -0 --check=sha256; printf "more than padding"', small],
  ['is a damaged zstd file', 'zstd; printf more', small],
  ['is a damaged bzip2 file', 'bzip2; printf more', small],
  ['is packed twice, the inner time with xz', 'xz -0 | gzip', small],
  ['names a backing file', 'xz -0', qcow2WithBacking],
])('an image that %s is refused: `%s`', async (words, command, input) => {
  await expectRefusal(unpack(pack(command, input)), words);
  expect(cached()).toEqual([]);
});

test.each([
  ['checksum', 30],
  ['index', 3],
])('an xz file with SHA-256 is refused if its %s is wrong', async (part, fromEnd) => {
  const bytes = pack('xz -0 --check=sha256', small);
  bytes[bytes.length - fromEnd] ^= 1;
  await expectRefusal(unpack(bytes), `is a damaged xz file (its ${part} is wrong)`);
});

test('an image may reach the limit and not pass it', async () => {
  const bytes = gzipSync(small);
  expect(await unpack(bytes, { limit: 640 })).toEqual(small);
  await expectRefusal(unpack(bytes, { limit: 639 }), 'unpacks to more than the limit of 639 B');
  const { url } = await serve(file(bytes));
  await expect(downloadImage(url, checksumOf(bytes), { limit: 639 })).rejects.toThrow(
    `${url} unpacks to more`,
  );
});

test('a file that has changed or gone since it was inspected, or changes as it is read, is not used', async () => {
  const use = jest.fn();
  const onProgress = jest.fn().mockImplementationOnce(() => fs.appendFileSync(path, 'more'));
  await expectRefusal(unpack(gzipSync(small), { onProgress }, use), 'has changed');
  const image = await inspectImage(path);
  fs.writeFileSync(path, small);
  await expectRefusal(withUnpacked(path, image, {}, use), 'has changed');
  fs.rmSync(path);
  await expectRefusal(withUnpacked(path, image, {}, use), 'does not exist');
  expect(use).not.toHaveBeenCalled();
});

test('no copy outlasts a failure, an interruption or a killed run', async () => {
  const left = join(process.env.XDG_CACHE_HOME, `qq2/unpacked/partial-${spawnSync('true').pid}-1`);
  fs.mkdirSync(left, { recursive: true });
  const failure = Object.assign(new Error('the upload failed'), { code: 'EPIPE' });
  await expect(unpack(gzipSync(small), {}, () => Promise.reject(failure))).rejects.toBe(failure);
  const stop = new AbortController();
  const options = { signal: stop.signal, onProgress: () => stop.abort('enough') };
  await expect(unpack(gzipSync(disk), options)).rejects.toBe('enough');
  expect(cached()).toEqual([]);
});

test('a cache that cannot be written is reported, and a plain image does not need it', async () => {
  fs.writeFileSync(join(process.env.XDG_CACHE_HOME, 'qq2'), '');
  await expectRefusal(unpack(gzipSync(small)), `cannot be unpacked into ${process.env.XDG_CACHE_HOME}`);
  expect(await unpack(small, {}, async (copy) => copy.path)).toBe(path);
});

describe('memory', () => {
  let program;
  beforeAll(() => (program = bundle()));

  test.each([
    ['xz -T1 --lzma2=preset=0,dict=64M', 70, 3],
    ['zstd -1 --long=26', 70, 3],
    ['bzip2', 45, 1],
  ])('`%s` of %i MiB, %i times over, takes under 200 MB', (command, mebibytes, times) => {
    const one = pack(`head -c ${mebibytes}M /dev/zero | ${command}`, '');
    fs.writeFileSync(path, Buffer.concat(Array(times).fill(one)));
    const output = execFileSync(process.execPath, [program, 'unpackLocal', JSON.stringify([path])], {
      env: process.env,
    });
    const { image, peakKiB } = JSON.parse(output);
    expect(image.size).toBe(times * mebibytes * 2 ** 20);
    expect(peakKiB * 1024).toBeLessThan(200e6);
  });
});
