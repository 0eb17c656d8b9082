// libvirt lists no more than 16,384 domains of a host, or volumes of a pool.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { define, domainXml, makePool } from '../support/domains.js';
import { newLab } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

test.each([
  ['one volume', {}, 16_350, /would hold about 16,384 files/],
  [
    'three volumes',
    { disks: { logs: '1MiB' }, cloudInit: { userData: 'user-data' } },
    5450,
    /would hold about 16,384 files/,
  ],
])('a plan makes as many clones of %s as a pool can list', async (_, vm, count, message) => {
  const lab = newLab(daemon);
  lab.write('user-data', '#cloud-config\n');
  lab.declare({ vm: { ...vm, count: count + 1 } });
  const { changes, problems } = await lab.json('plan');
  expect(changes.filter(({ kind }) => kind === 'clone')).toHaveLength(count);
  expect(problems).toMatchObject([
    { number: count + 1, kind: 'unsupported', message: expect.stringMatching(message) },
  ]);
});

test("other people's domains count", async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 3 } });
  define(daemon, domainXml('other'));
  const state = JSON.parse(await lab.ok('observe'));
  const [other] = state.hosts[0].domains;
  state.hosts[0].domains = Array.from({ length: 16_350 }, (_, at) => ({
    ...other,
    name: `d${at}`,
    uuid: `${at}`,
  }));
  const { problems } = await lab.json('plan', '--state', lab.write('state.json', JSON.stringify(state)));
  expect(problems).toMatchObject([{ number: 3, message: expect.stringContaining('about 16,384 domains') }]);
});

test('a pool that is nearly full of files stays readable, and its clones can be removed', async () => {
  const lab = newLab(daemon);
  const folder = makePool(daemon, 'crowded');
  for (let at = 0; at < 16_348; at++) fs.writeFileSync(join(folder, `other-${at}`), '');
  lab.declare({ vm: { count: 40 } }, { storage: 'crowded' });
  await lab.fails(12, '', 'apply', '--yes');
  expect(Object.keys(lab.states())).toEqual(['vm-1', 'vm-2']);
  lab.declare({ vm: { count: 2, disks: { logs: '1MiB' } } }, { storage: 'crowded' });
  expect(await lab.planned()).toEqual(['unsupported vm:1', 'unsupported vm:2']);
  await lab.ok('apply', '--yes', '--destroy');
  expect(fs.readdirSync(folder)).toHaveLength(16_348);
});
