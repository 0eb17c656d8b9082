import { didYouMean, listOf, plural, quote } from '../../src/model/text.js';

test('a quoted value is one short line with nothing hidden in it', () => {
  expect(quote('café "日本"')).toBe('"café \\"日本\\""');
  expect(quote('a\n\x1b\x9b\u00a0\u200b\u202e')).toBe('"a\\n\\u001b\\u009b\\u00a0\\u200b\\u202e"');
  expect(quote('x'.repeat(500))).toBe(`"${'x'.repeat(116)}…`);
});

test('counts and lists', () => {
  expect([0, 1, 2].map((count) => plural(count, 'clone'))).toEqual(['0 clones', '1 clone', '2 clones']);
  expect([listOf(['a']), listOf([...'abc'], 'or')]).toEqual(['a', 'a, b or c']);
  expect(listOf([...'abcde'], 'and', 3)).toBe('a, b and 3 more');
});

test.each([
  ['memroy', 'memory'],
  ['DISK_SIZE', 'diskSize'],
  ['disk', 'disks'],
  ['colour', undefined],
  ['tp', undefined],
])('%s suggests %s', (word, meant) => {
  expect(didYouMean(word, ['memory', 'diskSize', 'disks', 'tpm', 'count'])).toBe(
    meant && `did you mean "${meant}"?`,
  );
});
