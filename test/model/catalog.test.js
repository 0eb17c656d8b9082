import * as fs from 'node:fs';
import { join, posix } from 'node:path';
import { catalog } from '../../src/model/catalog.js';

test("the manual's table is the catalog", () => {
  const page = fs.readFileSync(join(__dirname, '../../docs/catalog.md'), 'utf8');
  const rows = page.match(/^\| `.*/gm).map((row) => row.match(/[^|` ]+/g));
  expect(rows).toEqual(catalog.map(({ name, user, firmware, origin }) => [name, user, firmware, origin]));
});

test('no two entries share a name or an image', () => {
  const all = catalog.flatMap(({ name, image }) => [name, image]);
  expect(all).toEqual([...new Set(all)]);
});

test.each(catalog)(
  '$name is an image of its release, beside its checksum file',
  ({ name, origin, image, sums }) => {
    expect(origin).toMatch(/^https:\/\/.*[^/]$/);
    for (const path of [image, sums]) expect(`${origin}/${path}`).toBe(new URL(path, `${origin}/`).href);
    expect(posix.dirname(sums)).toBe(posix.dirname(image));
    expect(posix.basename(image).toLowerCase()).toContain(name.match(/-[\d.]+$/)?.[0] ?? name);
  },
);

test('an entry with a numbered build keeps it, since another would make clones outdated', () => {
  expect(Object.fromEntries(catalog.map(({ name, image }) => [name, posix.basename(image)]))).toMatchObject({
    'fedora-44': 'Fedora-Cloud-Base-Generic-44-1.7.x86_64.qcow2',
    'fedora-45': 'Fedora-Cloud-Base-Generic-45-1.4.x86_64.qcow2',
    'alpine-3.23': 'nocloud_alpine-3.23.4-x86_64-uefi-cloudinit-r0.qcow2',
    'alpine-3.24': 'generic_alpine-3.24.1-x86_64-bios-cloudinit-r0.qcow2',
  });
});
