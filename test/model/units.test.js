import fc from 'fast-check';
import { formatBytes, formatDuration, formatSize, parseDuration, parseSize } from '../../src/model/units.js';

const runs = { seed: 8, numRuns: 3000 };

test.each([
  ['512b', 512],
  ['3 bytes', 3],
  ['1k', 1024],
  ['1KB', 1000],
  ['512MiB', 536_870_912],
  ['2G', 2_147_483_648],
  ['2 GiB', 2_147_483_648],
  ['2\u00a0gib', 2_147_483_648],
  ['2GB', 2_000_000_000],
  ['1.5GiB', 1_610_612_736],
  ['0.1KiB', 103],
  ['4.03KB', 4030],
  ['1T', 1_099_511_627_776],
])('the size %s', (text, bytes) => expect(parseSize(text)).toBe(bytes));

test.each(['', '2048', 'G', '-1G', '1,5G', '1e3M', '2Gi', '2 gigs', '1G 2M', '8PiB'])(
  '%j is no size',
  (text) => expect(parseSize(text)).toBeUndefined(),
);

test.each([
  ['500ms', 500],
  ['0s', 0],
  ['90 s', 90_000],
  ['1.5m', 90_000],
  ['1h 30m', 5_400_000],
  ['500h', 1_800_000_000],
])('the time %s', (text, ms) => expect(parseDuration(text)).toBe(ms));

test.each(['', '60', 's', '-5s', '1m30', '1,5m', '.5m', '5min', '5M', '1d', '501h'])(
  '%j is no time',
  (text) => expect(parseDuration(text)).toBeUndefined(),
);

test('sizes and times as people read them', () => {
  expect([0, 1023, 1536, 3.14 * 2 ** 30].map(formatBytes)).toEqual(['0 B', '1023 B', '1.5 KiB', '3.1 GiB']);
  expect([1536, 1025].map((mebibytes) => formatSize(mebibytes * 2 ** 20))).toEqual(['1.5 GiB', '1025 MiB']);
  expect([1500, 150_000].map(formatDuration)).toEqual(['1.5 s', '2.5 min']);
});

test('an exact size reads back as itself', () => {
  const size = fc.tuple(fc.nat(100_000), fc.nat(35)).map(([amount, power]) => amount * 2 ** power);
  fc.assert(
    fc.property(size, (bytes) => parseSize(formatSize(bytes)) === bytes),
    runs,
  );
});

test.each([
  [parseSize, Number.MAX_SAFE_INTEGER],
  // The longest wait that a timer can hold.
  [parseDuration, 2 ** 31 - 1],
])('%p gives a whole number in range, or nothing, for any text', (parse, most) => {
  const unit = fc.constantFrom(...'0159.,- eGkbmsh\n', 'iB', 'EiB', 'ms', '9'.repeat(19));
  const property = fc.property(fc.string({ unit, maxLength: 6 }), (text) => {
    const value = parse(text);
    return (
      value === undefined || (/^\s*\d/.test(text) && Number.isInteger(value) && value >= 0 && value <= most)
    );
  });
  fc.assert(property, runs);
});
