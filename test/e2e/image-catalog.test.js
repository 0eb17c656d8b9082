import { catalog } from '../../src/model/catalog.js';
import { hostlessLabs } from '../support/hostless.js';

const newLab = hostlessLabs();

test('image catalog prints a table, with no fleet file and no host', async () => {
  const lines = (await newLab().ok('image', 'catalog')).trimEnd().split('\n');
  expect(lines.map((line) => line.split(/ {2,}/))).toEqual([
    ['NAME', 'TITLE', 'USER', 'FIRMWARE'],
    ...catalog.map(({ name, title, user, firmware }) => [name, title, user, firmware]),
  ]);
});

test('image catalog --json gives whole URLs', async () => {
  const listed = JSON.parse(await newLab().ok('image', 'catalog', '--json'));
  expect(listed).toEqual({
    version: 1,
    images: catalog.map(({ name }) => expect.objectContaining({ name })),
  });
  expect(listed.images).toContainEqual({
    name: 'debian-13',
    title: 'Debian 13 (trixie)',
    url: 'https://cloud.debian.org/images/cloud/trixie/latest/debian-13-genericcloud-amd64.qcow2',
    checksum: 'https://cloud.debian.org/images/cloud/trixie/latest/SHA512SUMS',
    user: 'debian',
    firmware: 'bios',
  });
});
