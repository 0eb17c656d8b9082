import { parse as parseYaml } from 'yaml';
import { parseFile } from '../../src/host/xml/parse.js';
import { serialize } from '../../src/model/xml.js';
import { savings, scratchFolder, web } from './loading.js';

const { dir, load, readXml } = scratchFolder();

describe('a fleet file', () => {
  const clean = web('count: 3 # thrée', 'state: off', 'memory: 1.5GiB').replace('a.qcow2', 'café 日本.qcow2');
  const data = parseYaml(clean);
  const forms = {
    ...savings,
    'document marks': (text) => `---\n${text}...\n`,
    'an empty second document': (text) => `${text}---\n`,
    JSON: () => JSON.stringify(data),
    'JSON indented with tabs': () => JSON.stringify(data, null, '\t'),
    'JSON with escapes': () => JSON.stringify(data, null, 2).replace('é', '\\u00e9'),
  };

  test.each(Object.keys(forms))('%s', async (form) => {
    const fleet = await load(forms[form](clean));
    expect(fleet).toEqual(await load(clean));
    expect(fleet.templates).toMatchObject([
      {
        source: { path: `${dir}/café 日本.qcow2` },
        settings: { state: 'off', hardware: { memory: { most: 1.5 * 2 ** 30 } } },
        clones: { length: 3 },
      },
    ]);
  });

  test.each(['CRLF', 'CR alone', 'UTF-16 with CRLF'])('with %s has its faults at the same places', (form) =>
    expect(load(savings[form](web('count: x')))).rejects.toMatchObject({ faults: [{ line: 6, column: 12 }] }),
  );

  test.each([
    ['Latin-1', Buffer.from(web('# café'), 'latin1'), '6:10: the file has a byte that is not UTF-8'],
    [
      'Latin-1 with CR',
      Buffer.from(savings['CR alone'](web('# café')), 'latin1'),
      '6:10: the file has a byte',
    ],
    ['UTF-32', Buffer.from('v\0\0\0e\0\0\0'), '1:1: the file is UTF-32 or not text'],
    ['UTF-16 cut in a character', Buffer.from('\ufeffab', 'utf16le').subarray(0, 5), 'not UTF-16LE'],
  ])('in %s is refused, not guessed at', (_, bytes, words) => expect(load(bytes)).rejects.toThrow(words));
});

describe('domain XML', () => {
  const clean = `<domain type='qemu'>
    <name>web</name>
    <memory unit='MiB'>512</memory>
    <vcpu>2</vcpu>
    <devices>
      <disk type='file'><driver type='qcow2'/><source file='/my vms/café.qcow2'/><target dev='vda'/></disk>
    </devices>
  </domain>\n`;
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${clean}`;
  const forms = {
    ...savings,
    'declared as Latin-1': () => Buffer.from(declared('ISO-8859-1'), 'latin1'),
    'declared as UTF-16': () => Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le'),
    'declared as UTF-16 and saved as UTF-8': () => declared('UTF-16'),
    'a blank line before its declaration': () => `\n${declared('UTF-8')}`,
    'comments and a DOCTYPE': (text) =>
      `<!-- x --><!DOCTYPE domain>${text.replace('<vcpu>', '<!-- y --><vcpu>')}`,
    'references and CDATA': (text) => text.replace('é', '&#xe9;').replace('512', '<![CDATA[512]]>'),
    'values on lines of their own': (text) => text.replace(/>(\d+)</g, '>\n $1\n<'),
  };

  test.each(Object.keys(forms))('%s', async (form) => {
    const { machine } = await readXml(forms[form](clean));
    expect(machine).toEqual((await readXml(clean)).machine);
    expect(machine).toMatchObject({
      hardware: { memory: { most: 512 * 2 ** 20 }, vcpus: { most: 2 } },
      disks: [{ path: '/my vms/café.qcow2', format: 'qcow2', target: 'vda' }],
    });
  });

  test.each([
    ['é.xml', 'NFC', 'NFD'],
    ['ü.xml', 'NFD', 'NFC'],
  ])('%s saved as %s is found when named as %s', async (name, saved, named) => {
    expect(await readXml(clean, name.normalize(saved), name.normalize(named))).toMatchObject({
      kind: 'machine',
    });
  });

  test.each([
    ['nothing', '\n', 'web.xml is empty'],
    ['a network', '<network/>', 'web.xml holds <network>, not <domain>'],
    ['a bare &', clean.replace('web', 'R&D'), /web.xml:2:\d+: .* a plain & is written &amp;/],
    ['a wrong end tag', `\n\n${declared('UTF-8').replace('</vcpu>', '</cpu>')}`, /web.xml:7:\d+: .*vcpu/],
    [
      'undeclared Latin-1',
      Buffer.from(clean, 'latin1'),
      /web.xml:6:\d+: the file has a byte that is not UTF-8/,
    ],
    ['an unknown encoding', declared('runes'), 'declares the unknown encoding runes'],
    ['an unknown unit', clean.replace('MiB', 'megs'), 'a number and a known unit'],
  ])('with %s is refused', async (_, content, words) => {
    const input = await readXml(content);
    expect(input).toMatchObject({ kind: 'unreadable', exitCode: 15 });
    expect(input.message).toMatch(words);
  });

  test('keeps its text when it is written again', () => {
    const xml = `<domain a='&lt;"&#10;&#9;é'><![CDATA[<&]]>]]&gt;&#13;</domain>`;
    const again = parseFile(serialize(parseFile(xml, 'a', 'domain')), 'b', 'domain');
    expect([again.attributes.a, again.text]).toEqual(['<"\n\té', '<&]]>\r']);
  });
});
