import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isoFiles, isoImage } from '../../src/host/storage/iso9660.js';

const folder = mkdtempSync(join(tmpdir(), 'qq2-iso-'));
afterAll(() => rmSync(folder, { recursive: true }));

const path = join(folder, 'seed.iso');
const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
const run = (program, ...args) => execFileSync(program, args, { env, maxBuffer: Infinity });
const isoinfo = (...args) => run('isoinfo', '-i', path, ...args);
const lines = (output) => output.toString().split('\n').filter(Boolean);

const seed = (...sizes) =>
  new Map(
    sizes.map((size, i) => [
      ['user-data', 'meta-data', 'network-config', 'vendor-data'][i],
      randomBytes(size),
    ]),
  );

test.each([[[]], [[0, 0]], [[1, 2047, 2048, 2049]], [[5_000_001, 0, 70, 0]]])(
  'isoinfo and blkid read a seed with files of %j bytes',
  (sizes) => {
    const files = seed(...sizes);
    const image = isoImage('cidata', files);
    writeFileSync(path, image);

    expect(lines(run('blkid', '-p', '-o', 'export', path))).toEqual(
      expect.arrayContaining(['LABEL=cidata', 'TYPE=iso9660']),
    );
    expect(lines(isoinfo('-d'))).toEqual(
      expect.arrayContaining([
        `Volume size is: ${image.length / 2048}`,
        'Rock Ridge signatures version 1 found',
      ]),
    );
    expect(lines(isoinfo('-R', '-f'))).toEqual([...files.keys()].map((name) => `/${name}`).sort());
    for (const [name, bytes] of files) {
      expect(isoinfo('-R', '-x', `/${name}`).equals(bytes)).toBe(true);
      expect(isoinfo('-x', `/${name.toUpperCase()}.;1`).equals(bytes)).toBe(true);
    }
  },
);

test('only root may read the files, and the path table leads to them', () => {
  writeFileSync(path, isoImage('cidata', seed(9)));
  expect(isoinfo('-R', '-l').toString()).toMatch(/^-r-------- +1 +0 +0 +9 .* user-data/m);
  expect(isoinfo('-p').toString()).toMatch(/^ +1: +1 14 /m);
});

test('the same files in any order give the same bytes', () => {
  const files = seed(10, 20, 30, 40);
  expect(isoImage('cidata', new Map([...files].reverse())).equals(isoImage('cidata', files))).toBe(true);
});

test('the files are read back, as far as the bytes go, and bytes that are no image have none', () => {
  const files = seed(5000, 0, 2048);
  const image = isoImage('cidata', files);
  expect(isoFiles(image)).toEqual(files);
  expect([...isoFiles(image.subarray(0, 22 * 2048 + 7)).values()].map(({ length }) => length)).toEqual([
    0, 2048, 7,
  ]);
  expect(isoFiles(image.subarray(0, 20 * 2048 + 9))).toEqual(new Map());
  for (const size of [0, image.length]) expect(isoFiles(Buffer.alloc(size))).toBeUndefined();
});

test('what the format cannot hold is refused', () => {
  const named = (...names) => new Map(names.map((name) => [name, Buffer.alloc(0)]));
  expect(() => isoImage('x'.repeat(33), named())).toThrow('cannot label');
  for (const name of ['', 'a/b', 'é', 'x'.repeat(31)])
    expect(() => isoImage('cidata', named(name))).toThrow('cannot name');
  expect(() => isoImage('cidata', named(...'abcdefghijklmnopqrstuvwxyz'))).toThrow('too many');
});
