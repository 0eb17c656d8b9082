import fc from 'fast-check';
import { Qq2Error } from '../../src/model/errors.js';
import {
  formatSet,
  inSet,
  isTargeted,
  numbersIn,
  parseSet,
  parseTarget,
  usesStates,
} from '../../src/model/sets.js';

const runs = { seed: 8, numRuns: 2000 };
const numbers = (text, count = 10) => [...numbersIn(parseSet(text), count)];

test.each([
  ['3', [3]],
  ['1-5,^3', [1, 2, 4, 5]],
  ['^3,1-5,3', [1, 2, 4, 5]],
  ['7,2-3,3', [2, 3, 7]],
  ['all,^2-9', [1, 10]],
  ['9-99999999999999999999', [9, 10]],
  ['11', []],
  ['1,^all', []],
])('%s of ten clones', (text, expected) => expect(numbers(text)).toEqual(expected));

test.each([
  ['', 'no number, range or state'],
  ['1,,2', 'no number, range or state'],
  ['1, 2', 'without spaces'],
  ['1–3', 'write it like 1-10'],
  ['0-3', 'numbered from 1'],
  ['5-2', 'did you mean 2-5?'],
  ['^3', 'did you mean "all,^3"?'],
  ['Running', 'did you mean "running"?'],
])('%j is refused', (text, words) => expect(() => parseSet(text)).toThrow(words));

test('states select by power, which a clone that does not exist yet lacks', () => {
  const set = parseSet('all,^running');
  expect(['running', 'off', undefined].map((power) => inSet(set, 1, power))).toEqual([false, true, true]);
  expect(inSet(parseSet('off'), 1)).toBe(false);
  expect([usesStates(set), usesStates(parseSet('all,^2'))]).toEqual([true, false]);
});

test('a target is a template, whole or with a set', () => {
  const hits = (text) =>
    ['web', 'db'].flatMap((name) =>
      [1, 2].map((number) => isTargeted(parseTarget(text), { template: name, number })),
    );
  expect(hits('web')).toEqual([true, true, false, false]);
  expect(hits('db:2')).toEqual([false, false, false, true]);
  expect(() => parseTarget('web:')).toThrow('no number');
});

test('numbers are written as the shortest set, which reads back as the same numbers', () => {
  expect(formatSet([7, 10, 3, 1, 2, 2])).toBe('1-3,7,10');
  const some = fc.uniqueArray(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 25 });
  const property = fc.property(some, (all) => {
    expect(numbers(formatSet(all), 30)).toEqual(all.toSorted((a, b) => a - b));
  });
  fc.assert(property, runs);
});

test('listing a set agrees with asking about each number', () => {
  const term = fc
    .tuple(fc.constantFrom('', '^'), fc.integer({ min: 1, max: 20 }), fc.nat(8))
    .map(([sign, from, more]) => `${sign}${from}-${from + more}`);
  const property = fc.property(
    fc.constantFrom('all', '3'),
    fc.array(term),
    fc.nat(20),
    (first, terms, count) => {
      const text = [first, ...terms].join();
      const all = Array.from({ length: count }, (_, index) => index + 1);
      expect(numbers(text, count)).toEqual(all.filter((number) => inSet(parseSet(text), number)));
    },
  );
  fc.assert(property, runs);
});

test('any text is a set of numbers in range, or is refused by name', () => {
  const unit = fc.constantFrom(...'0129,,--^ .e\n٣', 'all', 'off', '9'.repeat(400));
  const property = fc.property(fc.string({ unit, maxLength: 6 }), (text) => {
    try {
      return numbers(text).every((number) => Number.isInteger(number) && number >= 1 && number <= 10);
    } catch (error) {
      return error instanceof Qq2Error && error.exitCode === 12 && /^the set ".*$/.test(error.message);
    }
  });
  fc.assert(property, runs);
});
