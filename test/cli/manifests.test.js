// The YAML of an export, as Kubernetes reads it: with go-yaml, which knows more numbers than either YAML does.
import fc from 'fast-check';
import { parse, parseDocument, Scalar } from 'yaml';
import { manifestsText } from '../../src/cli/render/manifests.js';

const goWords = '~ null y yes true on n no false off .inf +.inf -.inf .nan <<'
  .split(' ')
  .flatMap((word) => [word, word.toUpperCase(), word.replace(/[a-z]/, (first) => first.toUpperCase())])
  .concat('', '.NaN');
const goNumber = /^[-+]?(0x[\da-f]+|0o[0-7]+|0b[-+]?[01]+|(\.\d+|\d+(\.\d*)?)(e[-+]?\d+)?)$/i;
const goDate = /^\d{4}-\d\d?-\d\d?([t ]|$)/i;
const goConverts = (bare) =>
  goWords.includes(bare) ||
  goDate.test(bare) ||
  (/^[-+.\d]/.test(bare) && goNumber.test(bare.replaceAll('_', '')));

/** go-yaml refuses some of these anywhere in a file, and ends a line at the others. */
const unreadable = /(?!\n)[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/u;

function expectBack(value) {
  const text = manifestsText('lab', [{ field: 'xml', message: value }], [{ value }]);
  const isBare = parseDocument(text).get('value', true).type === Scalar.PLAIN;
  expect({
    read: ['1.1', '1.2'].map((version) => parse(text, { version })),
    converted: isBare && goConverts(value),
    unreadable: unreadable.test(text),
  }).toEqual({ read: [{ value }, { value }], converted: false, unreadable: false });
}

test.each([
  ...'0X1F 0x1f 0o7 0O7 0B1 0b-1 0_x1 017 1_000 1_e3 1e3 1E_3 e3 .5 +1 1:30 52:54:00:00:01:01'.split(' '),
  ...'y N on Off NULL ~ << = .inf 2026-01-02 2026-1-2 2026-1-2t3:4:5Z a: --- #a'.split(' '),
  ...['', ' a', 'a\n---\nb', 'a\x85b', 'a\x7fb', 'a\u2028b', 'a\uffffb', 'a😀b'],
])('%j comes back as the same string', expectBack);

test('so does any other string', () => {
  const runs = { seed: Number(process.env.QQ2_SEED ?? 1), numRuns: Number(process.env.QQ2_RUNS ?? 2000) };
  const nearNumbers = fc.string({ unit: fc.constantFrom(...'0011789_-+.:xXoObBeEfynN'), maxLength: 5 });
  fc.assert(fc.property(fc.oneof(nearNumbers, fc.string({ unit: 'binary' })), expectBack), runs);
});

test('ordinary words stay bare', () => {
  const manifest = { kind: 'Secret', name: 'lab-web-1', url: 'docker://r.test/web:1' };
  expect(manifestsText('lab', [], [manifest])).not.toContain('"');
});
