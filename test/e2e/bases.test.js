import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk, makePool, sha256 } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';
import { startMeddler } from '../support/meddler.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

test('a changed image makes a new base, and the old one goes with its last clone', async () => {
  const lab = newLab(daemon);
  const [image, name] = [join(lab.dir, 'blank.qcow2'), lab.domain('vm', 1)];
  const overrides = { 2: { state: 'saved' } };
  const vm = { networks: ['user'], disks: { logs: '1MiB' }, shutdown: pullThePlug, overrides };
  const patterns = () => [1, 2, 3].map((number) => readPattern(lab.disk('vm', number)));
  const identity = () => ['uuid', 'devices/interface/mac/@address'].map(inspect(daemon, name));
  writePattern(image, 1);
  lab.declare({ vm: { ...vm, count: 2 } });
  await lab.converge();
  writePattern(lab.disk('vm', 1), 7);
  writePattern(lab.disk('vm', 1, 'data-logs'), 8);
  daemon.virsh('snapshot-create-as', name, 'before');
  const [[old], before] = [lab.bases(), identity()];
  const digest = sha256(old);

  fs.utimesSync(image, 1, 1);
  expect(await lab.planned()).toEqual([]);
  writePattern(image, 2);
  expect(await lab.planned()).toEqual(['outdated vm:1', 'outdated vm:2']);
  lab.declare({ vm: { ...vm, count: 3 } });
  await lab.converge();
  expect(patterns()).toEqual([7, 1, 2]);

  expect(await lab.ok('plan', '--replace', 'vm:1')).toMatch(/± vm:1 +replace, losing .* data/);
  await lab.converge('--replace', 'vm:1');
  expect([patterns(), identity(), sha256(old)]).toEqual([[2, 1, 2], before, digest]);
  expect(readPattern(lab.disk('vm', 1, 'data-logs'))).toBe(8);
  expect(daemon.virsh('snapshot-list', name, '--name')).toBe('');

  await lab.converge('--replace', 'vm:saved');
  expect([patterns(), lab.states()['vm-2']]).toEqual([[2, 2, 2], 'saved']);
  expect(lab.files().filter((file) => file.startsWith(basename(old, 'qcow2')))).toEqual([]);

  lab.declare({ vm: { count: 0 } });
  await lab.converge();
  expect([lab.states(), lab.bases().length]).toEqual([{}, 1]);
  await lab.destroy();
});

test('a base without its marker that backs nothing is half-made, and is never used', async () => {
  const lab = newLab(daemon);
  writePattern(join(lab.dir, 'blank.qcow2'), 4);
  lab.declare({ vm: {} });
  await lab.converge();
  lab.declare({ vm: { count: 0 } });
  await lab.converge();
  const [base] = lab.bases();
  fs.rmSync(base.replace(/qcow2$/, 'sealed-v1'));
  fs.rmSync(base);
  makeDisk(daemon, base, { byte: 99 });
  lab.declare({ vm: {} });
  await lab.converge();
  expect(readPattern(lab.disk('vm', 1))).toBe(4);
  await lab.destroy();
});

describe('a base that backs an overlay made by hand', () => {
  test.each([
    ['in the same pool', (lab) => lab.storage, false],
    ['in another pool', () => makePool(daemon, 'elsewhere'), false],
    ['outside every pool, on a domain', (lab) => join(lab.dir, 'loose'), true],
  ])('%s outlives the fleet until that overlay goes', async (_, folderOf, attached) => {
    const lab = newLab(daemon);
    writePattern(join(lab.dir, 'blank.qcow2'), 3);
    lab.declare({ vm: {} });
    await lab.converge();
    const middle = makeDisk(daemon, join(folderOf(lab), 'middle.qcow2'), { backing: lab.bases()[0] });
    const top = makeDisk(daemon, join(lab.dir, 'top/top.qcow2'), { backing: middle });
    if (attached) define(daemon, domainXml('by-hand', diskXml(top)));

    writePattern(join(lab.dir, 'blank.qcow2'), 4);
    lab.declare({ vm: { count: 0 } });
    await lab.converge();
    await lab.ok('apply', '--yes', '--destroy');
    expect([lab.states(), readPattern(top)]).toEqual([{}, 3]);

    if (attached) daemon.virsh('undefine', 'by-hand');
    fs.rmSync(middle);
    await lab.destroy();
  });
});

test('no base is collected while a stopped pool might hold an overlay on it', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  makePool(daemon, 'asleep');
  daemon.virsh('pool-destroy', 'asleep');
  expect(await lab.ok('apply', '--yes', '--destroy')).toMatch(/looks unused, but is kept: pool asleep/);
  expect([lab.states(), lab.bases().length]).toEqual([{}, 1]);
  daemon.virsh('pool-undefine', 'asleep');
  await lab.destroy();
});

test('a base in use is safe when a second pool shows its folder through a symbolic link', async () => {
  const lab = newLab(daemon);
  writePattern(join(lab.dir, 'blank.qcow2'), 6);
  lab.declare({ vm: {} });
  await lab.converge();
  fs.symlinkSync(lab.storage, join(lab.dir, 'link'));
  daemon.virsh('pool-create-as', 'alias', 'dir', '--target', join(lab.dir, 'link'));
  try {
    await lab.ok('apply', '--yes');
    expect([lab.bases().length, await lab.planned()]).toEqual([1, []]);
    expect(readPattern(lab.disk('vm', 1))).toBe(6);
    await lab.destroy();
  } finally {
    daemon.virsh('pool-destroy', 'alias');
  }
});

test('a clone that is defined while the host is read is not taken for hidden, and holds no base back', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {}, spare: { image: lab.write('spare.raw', Buffer.alloc(512, 1)) } });
  await lab.converge();
  const definition = daemon.virsh('dumpxml', lab.domain('vm', 1));
  daemon.virsh('undefine', lab.domain('vm', 1));
  lab.declare({ vm: {} });
  const onCall = (name) => name === 'domainLookupByName' && define(daemon, definition);
  const meddler = await startMeddler(daemon, { onCall });
  const planned = await lab.planned('-c', meddler.uri).finally(meddler.close);
  expect(planned).toEqual(['remove spare:1', 'remove base']);
  await lab.destroy();
});

test('an image whose name is spelled in the other Unicode form on disk is uploaded', async () => {
  const lab = newLab(daemon);
  fs.renameSync(join(lab.dir, 'blank.qcow2'), join(lab.dir, 'café.qcow2'.normalize('NFD')));
  lab.declare({ vm: { image: 'café.qcow2'.normalize('NFC') } });
  await lab.converge();
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
});
