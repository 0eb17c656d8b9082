import { pointTemplate } from '../../src/fleet/rewrite.js';

const image = { field: 'image', value: { volume: 'new.qcow2', pool: 'p' } };
const base = { field: 'base', value: { vda: '/a b/1', vdb: '/p/2' } };
const pushed = { field: 'image', value: { oci: 'r.test/a@sha256:1' } };
const pointed = (text, pointer = image) =>
  pointTemplate('f.yaml', Buffer.from(text), 'web', pointer).toString();
const flow = '{ volume: new.qcow2, pool: p }';

// In each, ⟦before|after⟧ is all that may change.
test.each(
  [
    ['a plain value', `templates:\n  web:\n    image:  ⟦a.qcow2|${flow}⟧ # 😀 why\n    count: 2\n`],
    ['a quoted value, after astral text', `# 😀😀\ntemplates:\n  web: { count: 2, image: ⟦'a b'|${flow}⟧ }`],
    ['a folded value', `templates:\n  web:\n    image: ⟦>-\n      a.qcow2|${flow}⟧\n\n    count: 2\n`],
    ['a value on the next line', `templates:\n  web:\n    image:\n      ⟦a.qcow2|${flow}⟧\n`],
    ['an alias', `x-i: &i a.qcow2\ntemplates:\n  web: { image: ⟦*i|${flow}⟧ }\n  db: { image: *i }\n`],
    [
      'a block mapping',
      'templates:\n  web:\n    image:\n      # which\n      pool: ⟦q|p⟧ # fast\n      volume: ⟦v|new.qcow2⟧\n',
    ],
    [
      'a mapping without a pool',
      'templates:\n  web:\n    image: { ⟦volume: v|pool: p, volume: new.qcow2⟧ }\n',
    ],
    [
      'a download',
      'templates:\n  web:\n    image:\n      ⟦url: u|volume: new.qcow2⟧ # 12\n      ⟦checksum: c|pool: p⟧\n',
    ],
    [
      'a merged image',
      `x-d: &d { image: a }\r\ntemplates:\r\n  web:\r\n    ⟦|image: ${flow}\r\n    ⟧<<: *d\r\n  db: *d\r\n`,
    ],
    [
      'a merged image in flow style',
      `x-d: &d { image: a }\ntemplates: { web: {⟦|image: ${flow}, ⟧<<: *d} }\n`,
    ],
    [
      'a template that is an alias',
      `templates:\n  db: &d { image: a }\n  web: ⟦*d|{ <<: *d, image: ${flow} }⟧\n`,
    ],
    [
      'a block mapping with an entry too many',
      'templates:\n  web:\n    image:\n      ⟦url: u|oci: "r.test/a@sha256:1"⟧ # 12⟦\n      checksum: c # of it|⟧\n    count: 2\n',
      pushed,
    ],
    [
      'a flow mapping with an entry too many',
      'templates:\n  web:\n    image: { ⟦volume: v, pool: p|oci: "r.test/a@sha256:1"⟧ } # 12\n',
      pushed,
    ],
    ['old Mac line ends', `templates:\r  web:\r    image: ⟦a|${flow}⟧\r    count: 1\r`],
    ['JSON', '{"templates": {"web": {"image": ⟦"a"|{ "volume": "new.qcow2", "pool": "p" }⟧}}}'],
    ['a first base', 'templates:\n  web:\n    ⟦|base: { vda: "/a b/1", vdb: /p/2 }\n    ⟧domain: d\n', base],
    [
      'a later base',
      'templates:\n  web:\n    xml: x\n    base:\n      ⟦|vdb: /p/2\n      ⟧vda: ⟦/old|"/a b/1"⟧ # root\n',
      base,
    ],
  ].map(([name, text, pointer]) => ({ name, text, pointer })),
)('$name', ({ text, pointer }) => {
  const [before, after] = ['$1', '$2'].map((side) => text.replace(/⟦([^|]*)\|([^⟧]*)⟧/g, side));
  expect(pointed(before, pointer)).toBe(after);
});

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['UTF-16LE', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE without a mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('%s stays so', (_, encode) => {
  const fileWith = (value) => encode(`templates: # é\r\n  web:\r\n    image: ${value}\r\n`);
  expect(pointTemplate('f.yaml', fileWith('a'), 'web', image)).toEqual(fileWith(flow));
});

test.each([
  'templates:\n  web: &w { image: a }\n  db: { <<: *w }\n',
  'templates:\n  web: { image: &i a }\n  db: { image: *i }\n',
  'x-t: &t { web: { image: a } }\ntemplates: { <<: *t }\n',
])('an edit that would reach further is refused: %j', (text) => {
  expect(() => pointed(text)).toThrow(/an anchor shares it/);
});
