import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { BadImage, headerLength, imageFormat } from '../../src/images/image-header.js';
import { scratchFolder } from '../fleet/loading.js';

const { dir } = scratchFolder();
const formatOf = (bytes) => imageFormat(bytes.subarray(0, headerLength), bytes.length);

function image(format, ...options) {
  execFileSync('qemu-img', ['create', '-q', '-f', format, ...options, 'image', '4M'], { cwd: dir });
  return readFileSync(join(dir, 'image'));
}

test.each([
  ['raw', []],
  ['qcow2', []],
  ['qcow2', ['-o', 'compat=0.10']],
  ['qcow2', ['-o', 'cluster_size=2M,extended_l2=on']],
])('%s %j', (format, options) => expect(formatOf(image(format, ...options))).toBe(format));

test.each([
  ['names a backing file', () => image('qcow2', '-u', '-b', 'other', '-F', 'raw')],
  ['names a data file', () => image('qcow2', '-o', 'data_file=data')],
  ['is encrypted', () => image('qcow2').fill(2, 35, 36)],
  ['cut off', () => image('qcow2').subarray(0, 70_000)],
  ['cut off', () => image('qcow2').subarray(0, 50)],
  ['is qcow version 1', () => image('qcow')],
  ['is a VMDK image', () => image('vmdk')],
  ['is a VDI image', () => image('vdi')],
  ['is a VHD image', () => image('vpc')],
  ['is a VHDX image', () => image('vhdx')],
  ['is packed with lz4', () => Buffer.from('\x04\x22\x4d\x18'.padEnd(2000))],
  ['is a web page', () => Buffer.from('<!DOCTYPE html>'.padEnd(2000))],
  ['is only 5 bytes long', () => Buffer.from('hello')],
  ['is empty', () => Buffer.alloc(0)],
])('an image is refused: %s', (words, make) => expect(() => formatOf(make())).toThrow(words));

test('a damaged qcow2 header is refused, or is still qcow2 and names no other file', () => {
  const sound = image('qcow2');
  const edits = fc.array(fc.tuple(fc.integer({ min: 4, max: 111 }), fc.nat(255)), { maxLength: 4 });
  const length = fc.oneof(fc.integer({ min: 4, max: 120 }), fc.constant(sound.length));
  const property = fc.property(edits, length, (changes, size) => {
    const header = Buffer.from(sound.subarray(0, Math.min(size, headerLength)));
    for (const [at, byte] of changes) header[at] = byte;
    let format;
    try {
      format = imageFormat(header, size);
    } catch (error) {
      return error instanceof BadImage;
    }
    return format === 'qcow2' && header.subarray(8, 16).every((byte) => byte === 0);
  });
  fc.assert(property, { seed: 8, numRuns: 3000 });
});
