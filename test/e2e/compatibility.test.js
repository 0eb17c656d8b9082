// What the first release stored, which every later one must read. The fixtures are never regenerated.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { readNetwork } from '../../src/host/xml/network.js';
import { parse } from '../../src/host/xml/parse.js';
import { startSession } from '../support/daemons.js';
import { newLab, qemuImg, readPattern, root, writePattern } from '../support/lab.js';
import { hasLibvirt } from '../support/versions.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const fixtures = join(root, 'test/fixtures/v1');
const fixture = (name) => fs.readFileSync(join(fixtures, name), 'utf8');

test('a fleet file, a tag, a base and a saved plan of format 1 are taken as they are', async () => {
  const lab = newLab(daemon, 'old');
  const here = (name) =>
    fixture(name)
      .replaceAll('/POOL', lab.storage)
      .replaceAll('/FLEET', lab.dir)
      .replace('qemu:///system', daemon.uri);
  for (const name of ['fleet.yaml', 'user-data.yaml', 'clone.xml', 'plan.json']) lab.write(name, here(name));
  const image = lab.write('disk.raw', 'q'.repeat(2 ** 20));

  const files = fixture('pool.txt').trim().split('\n');
  const stored = (ending) =>
    join(
      lab.storage,
      files.find((name) => ending.test(name)),
    );
  fs.mkdirSync(lab.storage);
  for (const name of files) fs.writeFileSync(join(lab.storage, name), '');
  qemuImg('convert', '-O', 'qcow2', image, stored(/base.*qcow2/));
  qemuImg('create', '-f', 'qcow2', '-F', 'qcow2', '-b', stored(/base.*qcow2/), stored(/vda/));
  qemuImg('create', '-f', 'qcow2', stored(/logs/), '2M');
  fs.writeFileSync(stored(/seed/), Buffer.alloc(2 ** 16, 1));
  writePattern(stored(/vda/), 9);
  daemon.own(lab.storage);
  daemon.virsh('pool-create-as', 'disks', 'dir', '--target', lab.storage);
  // The machine type and the emulator are the host's, and no part of the format.
  daemon.virsh(
    'define',
    lab.write(
      'clone.xml',
      here('clone.xml')
        .replace(/pc-q35-[\d.]+/, 'q35')
        .replace(/<emulator>.*/, '')
        .replace(/<(cpu mode='maximum'|audio).*/g, (newer) => (hasLibvirt('7.2') ? newer : '')),
    ),
  );

  expect(await lab.json('plan')).toMatchObject({ changes: [], problems: [], notices: [] });
  expect((await lab.json('plan', '--destroy')).problems).toMatchObject([{ kind: 'protected' }]);

  lab.write('fleet.yaml', here('fleet.yaml').replace('count: 1', 'count: 2').replace('32MiB', '48MiB'));
  await lab.converge('plan.json');
  expect([1, 2].map((number) => readPattern(lab.disk('web', number)))).toEqual([9, 'q'.charCodeAt(0)]);
  expect(lab.files().filter((name) => name.includes('base'))).toEqual(
    files.filter((name) => name.includes('base')),
  );
});

test('the digests and ownership marks of format 1 still match, so an upgrade plans nothing', async () => {
  const [file, state] = ['fleet.yaml', 'state.json'].map((name) => join(fixtures, 'whole', name));
  expect(await newLab(daemon).json('plan', '-f', file, '--state', state)).toMatchObject({
    changes: [],
    problems: [],
    notices: [],
  });

  const [defined, running] = ['defined', 'running'].map((name) => parse(fixture(`whole/lan-${name}.xml`)));
  expect(readNetwork(defined, running, 9_000_000)).toMatchObject({
    definition: expect.any(String),
    drift: undefined,
  });
});
