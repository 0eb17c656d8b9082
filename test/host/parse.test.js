import { parseXml } from '@rgrove/parse-xml';
import fc from 'fast-check';
import { parse } from '../../src/host/xml/parse.js';
import { salvage } from '../../src/host/xml/salvage.js';
import { children, el, find, serialize, textOf } from '../../src/model/xml.js';

test('what libvirt prints unescaped hides nothing that follows it', () => {
  const root = parse(
    "<network>\n <name>\x1b\udcff &amp; <a> </b></name>\n <txt value='it's <&\"' name='t'/>\n <ip address='10.0.0.1'/>\n</network>",
  );
  expect(children(root).map(({ name }) => name)).toEqual(['name', 'txt', 'ip']);
  expect(textOf(root, 'name')).toBe('\uFFFD\uFFFD &  </b>');
  expect({ ...find(root, 'txt').attributes }).toEqual({ value: 'it\'s <&"', name: 't' });
});

test('a stray end tag does not end a document', () => {
  expect(find(parse('<a><b></x></b><c/></a>'), 'c')).toBeDefined();
});

test('sound XML is salvaged as it is', () => {
  const xml = serialize(el('a', { b: "c'd" }, 'e', el('f:g', {}, el('h', { i: '' }), 'j')));
  expect(serialize(salvage(xml))).toBe(serialize(parseXml(xml).root));
});

test('nothing is refused', () => {
  const piece = fc.constantFrom(...'<>/\'"=& \x1b', '<a', '</a>', '<b>', '</b>', " c='", '<!--', '&amp;');
  const isRead = (xml) => void expect(typeof serialize(parse(xml))).toBe('string');
  fc.assert(fc.property(fc.string({ unit: piece, maxLength: 30 }), isRead), { seed: 1, numRuns: 3000 });
});
