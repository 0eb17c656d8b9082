import fc from 'fast-check';
import { planMarkdown } from '../../src/cli/render/plan-markdown.js';

const pieces = [
  '```',
  '`',
  '\n',
  '\r',
  '\n```\n',
  '@all',
  '<img>',
  '\u001b[2J',
  '\u2028',
  '😀',
  '漢'.repeat(900),
];
const hostile = fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((parts) => parts.join(''));

function planOf(text, count) {
  const each = (make) =>
    Array.from({ length: count }, (_, n) => ({ host: text, template: text + n, number: n, ...make(n) }));
  const change = { kind: 'clone', name: text, reason: text, details: [{ field: text, after: text }] };
  return {
    fleet: 'lab',
    hosts: [{ name: text, uri: text }],
    changes: each((n) => ({ ...change, action: 'update', loss: n % 2 ? { bytes: 1 } : undefined })),
    problems: each(() => ({ message: text })),
    notices: each((n) => ({ message: text, loss: ['possible', undefined, 'later'][n % 3] })),
  };
}

test("any plan fits in a comment, and the user's text never leaves its fence", () => {
  const check = (text, count) => {
    const markdown = planMarkdown(planOf(`@${text}`, count));
    expect(Buffer.byteLength(markdown)).toBeLessThan(65_536);
    expect(markdown).not.toContain('\u001b');
    const outside = markdown.split(/^ {0,3}```.*$/m).filter((_, index) => index % 2 === 0);
    expect(outside).toHaveLength(7);
    expect(outside.join('')).not.toMatch(/@|<img/);
  };
  fc.assert(fc.property(hostile, fc.constantFrom(2, 40, 1500), check), { numRuns: 30 });
});
