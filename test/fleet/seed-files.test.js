import { gzipSync } from 'node:zlib';
import { readSeedFile } from '../../src/operations/seed-files.js';
import { savings } from './loading.js';

const read = (content, role = 'userData') =>
  readSeedFile({ path: '/file', label: 'file' }, role, async () => Buffer.from(content));
const config = (...lines) => ['#cloud-config', ...lines, ''].join('\n');
const jinja = '## template: jinja\n';
const encodings = Object.keys(savings).filter((form) => /UTF/.test(form) && !/CRLF/.test(form));

async function expectFault(content, role, place, words) {
  const { bytes, fault } = await read(content, role);
  expect(fault).toMatch(new RegExp(`^file:${place}: the file `));
  expect(fault).toContain(words);
  expect(fault).not.toContain('hunter2');
  expect(bytes).toEqual(Buffer.from(content));
}

describe.each([
  ['userData', config('hostname: café 日本')],
  ['userData', '#!/bin/sh\necho é\n'],
  ['userData', '#ps1\nWrite-Host é\n'],
  ['networkConfig', 'version: 2 # é\n'],
])('%s %j', (role, text) => {
  test.each(encodings)('in %s is the clean file', async (form) => {
    expect(await read(savings[form](text), role)).toMatchObject({
      bytes: Buffer.from(text),
      fault: undefined,
    });
  });
});

describe('user data', () => {
  const script = '#!/bin/sh\ntrue\n';
  test.each([
    [savings.CRLF(script), script],
    [savings['CR alone'](script), script],
    [savings['UTF-16 with CRLF'](script), script],
    [`\n  ${script}`, script],
    [`\n${jinja}${script}`, jinja + script],
    [`\ufeff\ufeff${script}`, script],
    ['\ufeff', ''],
  ])('%j is mended', async (content, clean) => {
    expect(await read(content)).toMatchObject({ bytes: Buffer.from(clean), fault: undefined });
  });

  test.each(
    Object.entries({
      nothing: '',
      'only comments': '# later\n',
      'only a header': config(),
      gzip: gzipSync(savings.CRLF(config('a: 1'))),
      'binary data': Buffer.from([1, 0, 2, 0, 13, 10, 0xff, 0xfe]),
      'binary data that begins as UTF-16 does': Buffer.from([0xff, 0xfe, 0x41, 0, 1, 0xdc]),
      MIME: 'Content-Type: multipart/mixed; boundary=b\r\nMIME-Version: 1.0\r\n\r\n--b--\r\n',
      'MIME with its version first': 'MIME-Version: 1.0\nContent-Type: text/cloud-config\n\na: 1\n',
      'an include': '#include\nhttps://example.org/a\n',
      'a boothook': '#cloud-boothook\necho a: b: c\n',
      'a part handler': '#part-handler\ndef list_types(): pass\n',
      'an archive': '#cloud-config-archive\n- content: a\n',
      'a JSON patch': '#cloud-config-jsonp\n[]\n',
      'a template': jinja + config('{% if a %}', 'b: {{ c }}', '{% endif %}'),
      'a template that makes its header': `${jinja}{% set a = 1 %}\n#cloud-config\n`,
      'blank lines and upper case': '\n\n #CLOUD-CONFIG\na: 1\n',
      'a script with a CR of its own': '#!/bin/sh\ncat <<E\na\r\nE\n',
      CRLF: savings.CRLF(config('a: 1')),
      'document marks': config('%YAML 1.1', '---', 'a: 1', '...'),
      'a repeated key': config('a: 1', 'a: 2'),
      'tags and merges': config('a: &a { b: !!binary aGk= }', 'c: { <<: *a, d: 0644, e: yes }'),
      'brackets with no indentation': config('a:', '  b: [', '1, # ]', '"2"', ']', '  c: 3'),
      'quotes with no indentation': config('a:', '  b: "c \\', 'd"', "  e: 'f''", "g'"),
      'a lone dash': config('runcmd:', '- [tar, xf, -]', '- [wget, -O, -, a]'),
      'a comment with no space before it': config('a: "b"#c'),
      'a block under its key': config('a:', '|', '  b'),
      'tabs in texts': config('a: |', '  b\tc', 'd: "\t" #\t'),
      PowerShell: '#ps1_sysnative\r\nWrite-Host a\r\n',
      cmd: 'rem cmd\r\necho a\r\n',
      'XML in UTF-16': savings['UTF-16 with CRLF']('<?xml version="1.0" encoding="UTF-16"?>\n<a/>'),
      Ignition: '{\n  "ignition": { "version": "3.4.0" }\n}\n',
      Talos: 'version: v1alpha1\nmachine: {}\n---\nkind: a\n',
    }),
  )('of %s passes byte for byte', async (_, content) => {
    expect(await read(content)).toMatchObject({ bytes: Buffer.from(content), fault: undefined });
  });

  test.each([
    ['password: hunter2\n', '1:1', 'no header; put the line #cloud-config here'],
    ['---\npassword: hunter2\n', '1:1', 'no header'],
    ['{ "password": "hunter2" }', '1:1', 'no header'],
    ['\n# cloud-config\na: 1\n', '2:1', 'write exactly #cloud-config'],
    ['##template: jinja\nhunter2\n', '1:1', 'write exactly ## template: jinja'],
    ['# !/bin/sh\nhunter2\n', '1:1', 'write exactly #!'],
    [`---\n${config('a: 1')}`, '1:1', 'move line 2 up'],
    ['# hunter2\n\n#!/bin/sh\n', '1:1', 'move line 3 up'],
    [`\`\`\`yaml\n${config()}\`\`\`\n`, '1:1', 'Markdown code fence'],
    [`${jinja}a: {{ hunter2 }}\n`, '2:1', 'no header'],
    [`${jinja}\n#!/bin/sh\n`, '2:1', 'remove the blanks'],
    [jinja + config('a: @hunter2'), '3:4', 'in quotes'],
    [config('a:', '  b: 1', ' hunter2: 2'), '4:1', 'does not line up'],
    [savings.CRLF(config('a:', '\t- hunter2')), '3:1', 'a tab'],
    [config('a: hunter2\t'), '2:11', 'a tab'],
    [config('a: "hunter2', 'b: 1'), '2:4', 'not closed'],
    [config('a: "hunter2', 'b: "c"'), '2:4', 'not closed'],
    [config('a: [hunter2', 'b: 1'), '2:4', 'not closed'],
    [config('a: [', '1', ']', 'b: %hunter2'), '5:4', 'in quotes'],
    [config('a: *hunter2'), '2:4', 'no anchor'],
    [config('a: !hunter2 b'), '2:13', 'no such tag'],
    [config('a: "\\hunter2"'), '2:5', 'single quotes'],
    [config('a: |hunter2'), '2:5', 'punctuation'],
    [config('a: [https://a/?hunter2]'), '2:5', 'a ? ends a value'],
    [config('a: {{ hunter2 }}'), '2:5', '## template: jinja'],
    [config('a: \x1b'), '2:4', 'control character'],
    [config('a: 1', '---', 'b: 2'), '3:1', 'second document'],
    [config('- hunter2'), '2:1', 'must be a mapping'],
    ['#cloud-config-archive\na: 1\n', '2:1', 'must be a list'],
    [Buffer.from('#!/bin/sh\n# café\n', 'latin1'), '2:6', 'save the file as UTF-8'],
    [Buffer.from('\xff\xfe\0\0#\0\0\0', 'latin1'), '1:1', 'UTF-32'],
  ])('%j has a fault at %s', (content, place, words) => expectFault(content, 'userData', place, words));
});

describe('a network configuration', () => {
  const version1 = `version: 1
config:
  - { type: physical, name: a, subnets: [{ type: static, address: 10.0.0.5/24, gateway: 10.0.0.1 }] }
  - { type: vlan, subnets: [{ type: dhcp }, { type: static6, address: "FD00:0::5" }] }
  - { type: nameserver, address: [10.0.0.2] }
`;
  const version2 = `version: 2
ethernets:
  a: { addresses: [10.0.0.5/24, hunter2], nameservers: { addresses: [10.0.0.2] } }
  lo: { addresses: [10.0.0.9/32] }
bridges:
  inner: { addresses: [10.9.0.1/24] }
  outer: { interfaces: [b], addresses: [{ "fd00::5/64": { lifetime: 0 } }] }
`;
  const wrapped = (text) => `network:\n${text.replace(/^/gm, '  ')}`;

  test.each([version1, version2, wrapped(version1), wrapped(version2)])(
    'sets two addresses: %#',
    async (text) => {
      expect(await read(text, 'networkConfig')).toMatchObject({
        fault: undefined,
        fixedAddresses: ['10.0.0.5', 'fd00::5'],
      });
    },
  );

  test.each(['', '# none\n', 'network: {}', 'network: { config: disabled }', '---\nversion: 2\n'])(
    '%j passes',
    async (text) => {
      expect(await read(text, 'networkConfig')).toMatchObject({ fault: undefined, fixedAddresses: [] });
    },
  );

  test.each([
    ['ethernets: { hunter2: {} }\n', '1:1', 'write "version: 2"'],
    ['network:\n  version: "2"\n', '2:12', 'with no quotes'],
    ['version: 1\nethernets: {}\n', '1:10', '"version: 1" beside "config"'],
    ['auto hunter2\n', '1:1', 'no network configuration'],
    ['version: 2\nethernets:\n\thunter2: {}\n', '3:1', 'a tab'],
    ['version: 2\nethernets:\n  a:\n    macaddress: 52:54:00:12:34:56\n', '4:17', 'put it in quotes'],
    [Buffer.from('# é\n', 'latin1'), '1:3', 'save the file as UTF-8'],
  ])('%j has a fault at %s', (content, place, words) => expectFault(content, 'networkConfig', place, words));
});
