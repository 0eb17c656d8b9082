import fc from 'fast-check';
import { loadFleet } from '../../src/fleet/load.js';
import { parseFile } from '../../src/host/xml/parse.js';
import { InvalidFleet, Qq2Error } from '../../src/model/errors.js';
import schema from '../../schemas/fleet.schema.json';
import { parse as parseYaml } from 'yaml';

const runs = { seed: 8, numRuns: 800 };

const sample = `version: 1
name: lab
x-small: &small { memory: 1.5GiB, vcpus: 2 }
templates:
  web:
    <<: *small
    image: { volume: a.qcow2, pool: default }
    count: 3
    networks: [user, { bridge: br0 }]
    disks: { data: 1G }
    shutdown: { timeout: 90s }
    overrides:
      1-3,^2: { state: "off" }
`;

/** `text` with a few pieces cut out or put in. */
function damaged(text, pieces) {
  const edit = fc.tuple(fc.integer({ min: 0, max: text.length }), fc.nat(6), fc.constantFrom('', ...pieces));
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), text),
    );
}

async function loadsOrSaysWhy(content) {
  const bytes = Buffer.from(content);
  const fleet = await loadFleet('fleet.yaml', async () => bytes).catch((error) => {
    if (!(error instanceof InvalidFleet)) throw error;
    expect(error.faults).not.toEqual([]);
    for (const { line, column, message } of error.faults) {
      expect(line >= 1 && column >= 1 && line + column <= bytes.length + 2).toBe(true);
      expect(message).not.toMatch(/undefined|\[object|\n|must be $/);
    }
  });
  if (fleet) expect(fleet.name !== '' && fleet.templates.length > 0).toBe(true);
}

test('damaged fleet files', () => {
  const pieces = [
    ...':-?[]{},#&*!|>\'"%@`~\t\n\r\0\u00a0\ufeff é0',
    '\n  ',
    '- ',
    '? ',
    ': ',
    '<<',
    '*small',
  ];
  const more = ['\n---\n', '&small ', '!!set ', '!!omap ', '!!binary ', '!!int ', '! ', '1e999', '__proto__'];
  return fc.assert(fc.asyncProperty(damaged(sample, [...pieces, ...more]), loadsOrSaysWhy), runs);
});

test('any bytes', () => fc.assert(fc.asyncProperty(fc.uint8Array(), loadsOrSaysWhy), runs));

test('any value under any key that the schema knows', () => {
  const keys = new Set(['web', '1-2', '']);
  JSON.stringify(schema, (key, value) => {
    if (key === 'properties') for (const name of Object.keys(value)) keys.add(name);
    return value;
  });
  const key = fc.constantFrom(...keys);
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(null, true, false, 0, 2, -1, 1.5, '', 'a', 'off', '1G', '5s', '/a'),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(key, tie('value'), { maxKeys: 3 }),
    ),
  }));
  const sound = JSON.stringify(parseYaml(sample, { merge: true }));
  const changed = fc.tuple(fc.nat(4), key, value).map(([where, name, put]) => {
    const top = JSON.parse(sound);
    const { web } = top.templates;
    [top, top.templates, web, web.image, web.overrides['1-3,^2']][where][name] = put;
    return JSON.stringify(top);
  });
  return fc.assert(fc.asyncProperty(changed, loadsOrSaysWhy), runs);
});

test('damaged domain XML', () => {
  const xml = `<?xml version="1.0"?>\n<domain type='qemu'><name>a &amp; b</name><!-- c --><os a="b"/></domain>`;
  const pieces = [
    ...'<>/&;"\'=?!-\0\n é',
    '&#0;',
    '&#x110000;',
    '&#xd800;',
    '<![CDATA[',
    '<!DOCTYPE d [',
    '<a>',
  ];
  const property = fc.property(damaged(xml, pieces), (text) => {
    try {
      return parseFile(text, 'web.xml', 'domain').name === 'domain';
    } catch (error) {
      if (!(error instanceof Qq2Error)) throw error;
      return error.exitCode === 15 && /^web\.xml[: ].*$/.test(error.message);
    }
  });
  fc.assert(property, runs);
});
