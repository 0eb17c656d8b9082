import { randomBytes } from 'node:crypto';
import { crc32, inflateSync } from 'node:zlib';
import { toPng } from '../../src/cli/render/png.js';

function decode(png) {
  expect(png.toString('hex', 0, 8)).toBe('89504e470d0a1a0a');
  const chunks = {};
  for (let at = 8; at < png.length;) {
    const end = at + 8 + png.readUInt32BE(at);
    expect(png.readUInt32BE(end)).toBe(crc32(png.subarray(at + 4, end)));
    chunks[png.toString('latin1', at + 4, at + 8)] = png.subarray(at + 8, end);
    at = end + 4;
  }
  expect(Object.keys(chunks)).toEqual(['IHDR', 'IDAT', 'IEND']);
  expect([...chunks.IHDR.subarray(8)]).toEqual([8, 2, 0, 0, 0]);
  const [width, height] = [chunks.IHDR.readUInt32BE(0), chunks.IHDR.readUInt32BE(4)];
  const data = inflateSync(chunks.IDAT);
  const row = 1 + 3 * width;
  expect(data).toHaveLength(row * height);
  const rows = Array.from({ length: height }, (_, y) => data.subarray(y * row, (y + 1) * row));
  expect(rows.map(([filter]) => filter)).toEqual(Array(height).fill(0));
  return { width, height, pixels: Buffer.concat(rows.map((each) => each.subarray(1))).toString('hex') };
}

test.each([
  ['P6\n720 400\n255\n', 720, 400],
  ['P6 1 1 255 ', 1, 1],
  ['P6\r\n# 9 9\n3\t# wide\n5\n255\n', 3, 5],
])('%j decodes to the same pixels, and passes through a second time', (header, width, height) => {
  // The first pixel looks like more of the header.
  const pixels = Buffer.concat([Buffer.from('\n #'), randomBytes(3 * (width * height - 1))]);
  const png = toPng(Buffer.concat([Buffer.from(header), pixels]));
  expect(decode(png)).toEqual({ width, height, pixels: pixels.toString('hex') });
  expect(toPng(png)).toBe(png);
});

test.each([
  ['', 'neither a PNG nor'],
  ['P3\n1 1\n255\n0 0 0', 'neither a PNG nor'],
  ['P6\n1 1\n65535\nrrggbb', 'neither a PNG nor'],
  ['P6\n0 1\n255\n', 'is empty'],
  ['P6\n2 1\n255\nrgbrg', 'is cut off'],
  ['P6\n99999999999 99999999999\n255\nrgb', 'is cut off'],
])('%j is refused', (text, words) => {
  expect(() => toPng(Buffer.from(text))).toThrow(words);
});
