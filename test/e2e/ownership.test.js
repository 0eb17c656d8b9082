import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk, sha256 } from '../support/domains.js';
import { newLab, pullThePlug, readPattern } from '../support/lab.js';
import { hasLibvirt } from '../support/versions.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

test("another's domain or volume with a wanted name is a conflict that stops only that clone", async () => {
  const lab = newLab(daemon);
  define(daemon, domainXml(lab.domain('vm', 1)));
  const volumes = [lab.disk('vm', 2), lab.disk('vm', 3, 'data-logs'), lab.disk('vm', 9)];
  for (const volume of volumes) makeDisk(daemon, volume, { byte: 1 });
  volumes.push(makeDisk(daemon, lab.disk('vm', 5)));
  const foreign = () => [daemon.virsh('dumpxml', lab.domain('vm', 1)), ...volumes.map(sha256)];
  const before = foreign();

  // The folder has no pool yet, so the first plan cannot see its files.
  lab.declare({ vm: { count: 5, disks: { logs: '1MiB' } } });
  await lab.fails(20, /vm:1: domain .* is not a clone that qq2 made/, 'apply', '--yes');
  expect([foreign(), lab.states()]).toEqual([before, { 'vm-1': 'off', 'vm-4': 'off' }]);
  expect(await lab.planned()).toEqual([
    ...[1, 2, 3, 5].map((number) => `conflict vm:${number}`),
    ...volumes.map(() => 'orphan'),
  ]);
  await lab.fails(20, /vm-2\.vda\.qcow2 .*not one that qq2 made/, 'apply', '--yes');
  await lab.ok('apply', '--yes', '--destroy');
  expect([foreign(), lab.states()]).toEqual([before, { 'vm-1': 'off' }]);
});

test("a volume that takes a clone's name behind the daemon's back is never given to a guest", async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  const volume = makeDisk(daemon, lab.disk('vm', 2), { byte: 1 });
  lab.declare({ vm: { count: 2 } });
  await lab.fails(20, /vm-2\.vda\.qcow2 is not one that qq2 made/, 'apply', '--yes');
  expect(await lab.planned()).toEqual(['conflict vm:2', 'orphan']);
  expect([lab.states(), readPattern(volume)]).toEqual([{ 'vm-1': 'off' }, 1]);
  fs.rmSync(volume);
  await lab.converge();
  await lab.destroy();
});

test('a copied tag counts for nothing, and a disk that the copy shares is not deleted', async () => {
  const lab = newLab(daemon);
  const name = lab.domain('vm', 1);
  lab.declare({ vm: {} });
  await lab.converge();
  const xml = daemon.virsh('dumpxml', name).replace(/<uuid>.*<\/uuid>/, '');
  define(daemon, xml.replace(`<name>${name}<`, '<name>copy<'));
  const before = daemon.virsh('dumpxml', 'copy');
  expect(await lab.planned()).toEqual([]);
  await lab.fails(20, /also used by copy/, 'apply', '--yes', '--destroy');
  await lab.fails(20, /also used by copy/, 'apply', '--yes', '--replace', 'vm');
  expect([daemon.virsh('dumpxml', 'copy'), fs.existsSync(lab.disk('vm', 1))]).toEqual([before, true]);

  daemon.virsh('detach-disk', 'copy', 'vda', '--config');
  await lab.destroy();
  expect(daemon.virsh('domstate', 'copy')).toBe('shut off');
});

test('two fleets whose names run together share a pool and leave each other alone', async () => {
  const [short, long] = [newLab(daemon, 'a'), newLab(daemon, 'a-b')];
  const declare = (count) => long.declare({ c: { count } }, { storage: short.storage });
  short.declare({ 'b-c': {} });
  await short.converge();
  declare(2);
  await long.fails(20, /is b-c:1 of the fleet a/, 'apply', '--yes');
  daemon.virsh('undefine', 'a-b-c-2');
  await short.ok('apply', '--yes', '--destroy');
  expect(short.files()).toContain('a-b-c-2.vda.qcow2');
  await long.converge();
  expect(long.states()).toEqual({ 'c-1': 'off', 'c-2': 'off' });
  await long.ok('apply', '--yes', '--destroy');
  expect(short.files()).toEqual([]);
});

test('protection is kept on the clone, and takes an apply of its own to lift', async () => {
  const lab = newLab(daemon);
  const disks = { logs: '1MiB' };
  lab.declare({ db: { count: 2, disks, overrides: { 1: { protect: true } } } });
  await lab.converge();
  await lab.fails(20, /db:1: is protected/, 'apply', '--yes', '--replace', 'db:1');
  lab.declare({ db: { count: 2, protect: false, overrides: { 2: { disks } } } });
  await lab.fails(20, /db:1: is protected, so it keeps its disks/, 'apply', '--yes');
  lab.declare({ other: { count: 0 } });
  await lab.fails(20, /db:1: is protected/, 'apply', '--yes');
  await lab.fails(20, /db:1: is protected/, 'apply', '--yes', '--destroy');
  expect([lab.states(), readPattern(lab.disk('db', 1, 'data-logs'))]).toEqual([{ 'db-1': 'off' }, 0]);
  expect(readPattern(lab.disk('db', 1))).toBe(0);

  lab.declare({ db: { disks, protect: false } });
  await lab.converge();
  await lab.destroy();
});

test('removal copes with NVRAM, a TPM, saves, snapshots and checkpoints', async () => {
  const lab = newLab(daemon);
  const vm = (number) => lab.domain('vm', number);
  const overrides = { 1: { firmware: 'uefi', tpm: true, memory: '128MiB', state: 'saved' } };
  lab.declare({
    vm: { count: 5, state: 'running', disks: { logs: '1MiB' }, shutdown: pullThePlug, overrides },
  });
  await lab.converge();
  const uuid = daemon.virsh('domuuid', vm(1));
  const traces = () =>
    fs
      .readdirSync(daemon.dir, { recursive: true })
      .filter((path) => (path.includes(uuid) || path.includes(`${lab.name}-vm-`)) && !path.endsWith('.log'));
  expect(traces()).toEqual(expect.arrayContaining([expect.stringContaining('swtpm')]));
  expect(lab.files()).toContain(`${vm(1)}.nvram`);
  daemon.virsh('snapshot-create-as', vm(2), 'internal');
  for (const name of ['one', 'two']) daemon.virsh('snapshot-create-as', vm(3), name, '--disk-only');
  if (hasLibvirt('7.6')) daemon.virsh('checkpoint-create-as', vm(4), 'checkpoint');
  daemon.virsh('snapshot-create-as', vm(5), 'external', '--disk-only');
  expect(await lab.planned()).toEqual([]);

  await lab.converge('--replace', 'vm:5');
  expect(lab.files().filter((file) => file.includes('external'))).toEqual([`${vm(5)}.data-logs.external`]);
  await lab.destroy();
  expect(traces()).toEqual([]);
});

test('a disk that the user attached survives replacement and removal', async () => {
  const lab = newLab(daemon);
  const name = lab.domain('vm', 1);
  lab.declare({ vm: { shutdown: pullThePlug } });
  await lab.converge();
  const own = makeDisk(daemon, join(lab.storage, 'own.qcow2'), { byte: 5 });
  daemon.virsh('attach-disk', name, own, 'vdb', '--subdriver', 'qcow2', '--config');
  lab.declare({ vm: { state: 'running', disks: { logs: '1MiB' }, shutdown: pullThePlug } });
  await lab.converge();
  await lab.converge('--replace', 'vm');
  expect(daemon.virsh('domblklist', name)).toMatch(/vdb .*own\.qcow2/);
  await lab.ok('apply', '--yes', '--destroy');
  expect([lab.states(), lab.files(), readPattern(own)]).toEqual([{}, ['own.qcow2'], 5]);
});

test("a clone's disk that backs another's is not deleted", async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2 } });
  await lab.converge();
  const inside = makeDisk(daemon, join(lab.storage, 'child.qcow2'), { backing: lab.disk('vm', 1) });
  const outside = makeDisk(daemon, join(lab.dir, 'loose/child.qcow2'), { backing: lab.disk('vm', 2) });
  define(daemon, domainXml('child', diskXml(outside)));
  await lab.fails(20, /vm:1: its disk .* backs .*child\.qcow2/, 'apply', '--yes', '--destroy');
  expect([readPattern(inside), readPattern(outside)]).toEqual([0, 0]);
});
