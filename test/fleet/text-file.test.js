import { randomBytes } from 'node:crypto';
import { readFromDisk } from '../../src/fleet/text-file.js';
import { scratchFolder } from './loading.js';

const { write } = scratchFolder();

test('a small file holds on to little memory, whatever its limit', async () => {
  const bytes = await readFromDisk(write('small', 'abc'), 2 ** 24);
  expect(String(bytes)).toBe('abc');
  expect(bytes.buffer.byteLength).toBeLessThanOrEqual(Buffer.poolSize);
});

test.each([0, 65_535, 65_536, 199_999, 200_000, 200_001])(
  'a limit of %i is passed by one byte at most',
  async (limit) => {
    const content = randomBytes(200_000);
    const bytes = await readFromDisk(write('large', content), limit);
    expect(bytes.equals(content.subarray(0, limit + 1))).toBe(true);
  },
);
