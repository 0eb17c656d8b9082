import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { newLab } from '../support/lab.js';

let daemons;
beforeAll(async () => (daemons = await Promise.all([startSession(), startSession()])));
afterAll(() => Promise.all(daemons.map((daemon) => daemon.stop())));

test("status names each clone's host, and what a silent host may hold is not taken for absent", async () => {
  const [a, b] = daemons.map(({ uri, poolDir }) => ({ connection: uri, storage: join(poolDir, 'fleet') }));
  const lab = newLab(daemons[0]);
  const templates = { left: { hosts: ['a'] }, right: { hosts: ['b'], state: 'running' } };
  lab.declare(templates, { hosts: { a, b } });
  await lab.converge();
  expect(await lab.ok('status')).toMatch(/STATE +HOST .*\nleft:1 +\S+ +off +a .*\nright:1 +\S+ +running +b /);

  lab.declare(templates, { hosts: { a, b: { ...b, connection: `${b.connection}-gone` } } });
  expect((await lab.fails(16, /host b is left out/, 'status')).stdout).toMatch(/^right:1 +\S+ +unknown/m);
  await lab.fails(16, /right:1: it is on no host that answers/, 'wait');
  await lab.fails(16, /host b is left out/, 'snapshot', 'create', 'left', 'one');
  expect(daemons[0].virsh('snapshot-list', '--name', lab.domain('left', 1))).toBe('one');
});
