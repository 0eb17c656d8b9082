import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { scan } from '../../src/host/xml/scan.js';
import { serialize } from '../../src/model/xml.js';

const text = fc.string({ unit: fc.constantFrom(...'ab /=>é'), maxLength: 5 });
const { node } = fc.letrec((tie) => ({
  node: fc
    .tuple(
      fc.constantFrom('disk', 'qq2:clone', 'video'),
      fc.dictionary(
        fc.constantFrom('type', 'xmlns:x', 'in-place'),
        fc.tuple(fc.constantFrom('"', "'"), text),
      ),
      fc.option(
        fc.array(fc.oneof({ maxDepth: 3 }, text, fc.constant('\n  '), tie('node')), { maxLength: 4 }),
      ),
    )
    .map(([name, attributes, content]) => {
      const pairs = Object.entries(attributes).map(
        ([key, [quote, value]]) => ` ${key}=${quote}${value}${quote}`,
      );
      return `<${name}${pairs.join('')}${content ? `>${content.join('')}</${name}>` : '/>'}`;
    }),
}));

test('plain XML reads as the parser reads it', () => {
  const agrees = (xml) => void expect(serialize(scan(xml))).toBe(serialize(parseXml(xml).root));
  fc.assert(fc.property(node, agrees), { seed: 1, numRuns: 500 });
});

test.each([
  '<a>&amp;</a>',
  '<a><!-- b --></a>',
  '<?xml version="1.0"?><a/>',
  '<a\nb="c"/>',
  '<a><b>',
  '<a b',
  '<a b="c',
  '',
])('%j is left to the parser', (xml) => expect(scan(xml)).toBeUndefined());

test('devices are left out whole, and only devices', () => {
  const xml =
    "<domain>\n <video/>\n <devices>\n <video a='b'>\n <model/>\n </video>\n <video/><disk>x</disk>\n </devices>\n</domain>";
  expect(serialize(scan(xml, new Set(['video'])))).toBe(
    '<domain><video/><devices><disk>x</disk></devices></domain>',
  );
});
