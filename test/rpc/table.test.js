// Our tables against libvirt's own description of its API.
import { readFileSync } from 'node:fs';
import { parseXml } from '@rgrove/parse-xml';
import * as admin from '../../scripts/generate/admin-table.js';
import * as remote from '../../scripts/generate/protocol-table.js';

const key = (name) => name.replaceAll('_', '').toLowerCase();
const symbols = new Map(
  ['libvirt', 'libvirt-qemu', 'libvirt-admin'].flatMap((library) => {
    const { root } = parseXml(readFileSync(`/usr/share/libvirt/api/${library}-api.xml`, 'utf8'));
    const all = root.children.find(({ name }) => name === 'symbols').children;
    return all
      .filter(({ name }) => name === 'function' || name === 'enum')
      .map(({ name, attributes }) => [`${name} ${key(attributes.name)}`, attributes]);
  }),
);
const enumOf = (name) => symbols.get(`enum ${key(name)}`) ?? {};

/** Procedures that no public function stands for. */
const internal = /^auth|SupportsFeature|EventCallback|Migrate(Begin|Prepare|Perform|Finish|Confirm)/;

describe.each([
  ['vir', remote],
  ['virAdm', admin],
])('the table of %s*', (prefix, { procedures, qemuProcedures, errors }) => {
  test('dates each call as libvirt does', () => {
    const rows = Object.entries({ ...procedures, ...qemuProcedures }).filter(
      ([name]) => !internal.test(name),
    );
    expect(rows.length).toBeGreaterThan(5);
    expect(rows.map(([name, [, since]]) => [name, since])).toEqual(
      rows.map(([name]) => [name, symbols.get(`function ${key(prefix + name)}`)?.version]),
    );
  });

  test('gives no number to two calls', () => {
    const numbers = Object.values(procedures).map(([number]) => number);
    expect(numbers).toEqual([...new Set(numbers)]);
  });

  test("has libvirt's error codes", () => {
    expect(Object.entries(errors)).toEqual(
      Object.keys(errors).map((name) => [name, Number(enumOf(`VIR_ERR_${name}`).value)]),
    );
  });
});

test.each(Object.entries(remote.flags))(
  "the %s flags have libvirt's values and dates",
  (_, [prefix, set]) => {
    const theirs = Object.keys(set).map((flag) => {
      const { value, version } = enumOf(prefix + flag);
      return [flag, [Number(value), version]];
    });
    expect(Object.entries(set)).toEqual(theirs);
  },
);
