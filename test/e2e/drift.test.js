import * as fs from 'node:fs';
import { startSession } from '../support/daemons.js';
import { imageInfo, newLab, pullThePlug, readPattern, until, writePattern } from '../support/lab.js';
import { define, diskXml, domainXml, inspect, makeDisk, sha256 } from '../support/domains.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

test('what virsh changed is seen and put back, and what the file does not govern is left', async () => {
  const lab = newLab(daemon);
  const vm = (number) => lab.domain('vm', number);
  const overrides = { '1-3': { state: 'running' }, 7: { state: 'any' } };
  lab.declare({ vm: { count: 7, networks: ['user'], overrides } });
  await lab.converge();
  daemon.virsh('destroy', vm(1));
  daemon.virsh('suspend', vm(2));
  daemon.virsh('setmem', vm(3), '16M', '--config');
  daemon.virsh('autostart', vm(4));
  daemon.virsh('detach-disk', vm(5), 'vda', '--config');
  daemon.virsh('detach-interface', vm(6), 'user', '--config');
  daemon.virsh('desc', vm(6), '--config', 'mine');
  daemon.virsh('start', vm(7));
  expect(await lab.planned()).toEqual([1, 2, 3, 4, 5, 6].map((number) => `update vm:${number}`));

  await lab.converge();
  const defined = (number, path) => inspect(daemon, vm(number), '--inactive')(path);
  expect(lab.states()).toMatchObject({ 'vm-1': 'running', 'vm-2': 'running', 'vm-7': 'running' });
  expect(defined(3, 'currentMemory')).toEqual(['32768']);
  expect(daemon.virsh('list', '--all', '--autostart', '--name')).toBe('');
  expect(defined(5, 'devices/disk/source/@file')).toEqual([lab.disk('vm', 5)]);
  expect([defined(6, 'devices/interface/@type'), defined(6, 'description')]).toEqual([['user'], ['mine']]);
  expect(await lab.planned()).toEqual([]);
  await lab.destroy();
});

test('an undefined clone comes back with its data and MAC, also without its image', async () => {
  const lab = newLab(daemon);
  const vm = (number) => lab.domain('vm', number);
  const template = { count: 3, networks: ['user'], disks: { logs: '1MiB' } };
  lab.declare({ vm: template });
  await lab.converge();
  writePattern(lab.disk('vm', 1), 1);
  writePattern(lab.disk('vm', 1, 'data-logs'), 2);
  daemon.virsh('start', vm(2));
  const identity = () => [
    inspect(daemon, vm(1))('devices/interface/mac/@address'),
    inspect(daemon, vm(1))('devices/disk/source/@file'),
    ...['@id', 'uuid'].map(inspect(daemon, vm(2))),
  ];
  const before = identity();
  for (const number of [1, 2, 3]) daemon.virsh('undefine', vm(number));
  fs.rmSync(`${lab.dir}/blank.qcow2`);

  lab.declare({ vm: { ...template, count: 2, overrides: { 2: { state: 'running' } } } });
  expect(await lab.ok('plan', '--remove-orphans')).toMatch(
    /- orphan \S+vm-3.vda.qcow2 +remove, with .* data/,
  );
  await lab.converge('--remove-orphans');
  expect(identity()).toEqual(before);
  expect([readPattern(lab.disk('vm', 1)), readPattern(lab.disk('vm', 1, 'data-logs'))]).toEqual([1, 2]);
  expect(daemon.virsh('list', '--persistent', '--name')).toBe(vm(2));
  expect(lab.files().filter((file) => file.startsWith(vm(3)))).toEqual([]);

  daemon.virsh('undefine', vm(2));
  await lab.destroy();
});

test('an undefined clone comes back as the file now declares it', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { disks: { keep: '1MiB', drop: '1MiB' } } });
  await lab.converge();
  daemon.virsh('undefine', lab.domain('vm', 1));
  lab.declare({ vm: { diskSize: '32MiB', disks: { keep: '2MiB', fresh: '1MiB' } } });
  expect(await lab.ok('plan')).toMatch(/comes back with its disks, and a new disks.fresh/);
  await lab.converge();
  const mebibytes = (slot) => imageInfo(lab.disk('vm', 1, slot))['virtual-size'] / 2 ** 20;
  expect(['vda', 'data-keep', 'data-fresh'].map(mebibytes)).toEqual([32, 2, 1]);
  expect(await lab.planned()).toEqual(['orphan']);
  await lab.converge('--remove-orphans');
  expect(fs.existsSync(lab.disk('vm', 1, 'data-drop'))).toBe(false);
  await lab.destroy();
});

test('a clone that was undefined while it ran can be told to be off or saved', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2, state: 'running' } });
  await lab.converge();
  for (const number of [1, 2]) daemon.virsh('undefine', lab.domain('vm', number));
  lab.declare({ vm: { count: 2, shutdown: pullThePlug, overrides: { 2: { state: 'saved' } } } });
  await lab.converge();
  expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'saved' });
  await lab.destroy();
});

test('a renamed clone is still known by its tag', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  daemon.virsh('domrename', lab.domain('vm', 1), `${lab.name}-pet`);
  expect(await lab.planned()).toEqual([]);
  lab.declare({ vm: { state: 'running', memory: '48MiB', disks: { logs: '1MiB' }, shutdown: pullThePlug } });
  await lab.converge();
  await lab.converge('--replace', 'vm');
  expect(lab.states()).toEqual({ pet: 'running' });
  await lab.destroy();
});

test('a crashed guest is started again, or powered off', async () => {
  const lab = newLab(daemon);
  // A boot sector that reports a panic: mov dx, 0x505; mov al, 1; out dx, al; jmp $
  const disk = makeDisk(daemon, `${lab.dir}/disks/panic.raw`, { format: 'raw' });
  const sector = Buffer.alloc(512);
  sector.set([0xba, 0x05, 0x05, 0xb0, 0x01, 0xee, 0xeb, 0xfe]);
  sector.set([0x55, 0xaa], 510);
  fs.writeFileSync(disk, sector, { flag: 'r+' });
  const devices = `${diskXml(disk, 'vda', 'raw')}<panic model='isa'/>`;
  define(daemon, domainXml('panicky', devices, '<on_crash>preserve</on_crash>'));
  lab.declare({ vm: { domain: 'panicky', count: 2, state: 'running' } });
  await lab.ok('apply', '--yes');
  await until(() => Object.values(lab.states()).join() === 'crashed,crashed', 'both guests to crash');
  const id = daemon.virsh('domid', lab.domain('vm', 1));

  lab.declare({ vm: { domain: 'panicky', count: 2, overrides: { 1: { state: 'running' } } } });
  expect(await lab.ok('apply', '--yes')).toMatch(/vm:1 +restart after its crash\n.*vm:2 +power off after/);
  expect(Number(daemon.virsh('domid', lab.domain('vm', 1)))).toBeGreaterThan(Number(id));
  expect(lab.states()['vm-2']).toBe('off');
  await lab.destroy();
});

test('a deleted disk is reported and never rebuilt blank, until --replace', async () => {
  const lab = newLab(daemon);
  const vm = { count: 3, disks: { logs: '1MiB' } };
  lab.declare({ vm });
  await lab.converge();
  const lost = [lab.disk('vm', 1), lab.disk('vm', 2, 'data-logs')];
  for (const file of lost) fs.rmSync(file);
  lab.declare({ vm: { ...vm, state: 'running' } });
  expect(await lab.planned()).toEqual(['update vm:3', 'broken vm:1', 'broken vm:2']);
  await lab.fails(16, /vm-1\.vda\.qcow2 is missing.*--replace/, 'apply', '--yes');
  expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'off', 'vm-3': 'running' });
  expect(lost.filter((file) => fs.existsSync(file))).toEqual([]);

  await lab.converge('--replace', 'vm:1-2');
  expect(lab.states()).toEqual({ 'vm-1': 'running', 'vm-2': 'running', 'vm-3': 'running' });
  await lab.destroy();
});

test('a deleted base is made again from an unchanged source, and a deleted marker is put back', async () => {
  const lab = newLab(daemon);
  writePattern(`${lab.dir}/blank.qcow2`, 5);
  lab.declare({ vm: {} });
  await lab.converge();
  const [base] = lab.bases();
  fs.rmSync(base);
  expect(await lab.planned()).toContain('create base');
  await lab.converge();
  expect(readPattern(lab.disk('vm', 1))).toBe(5);

  const [marker, { mtimeMs }] = [base.replace(/qcow2$/, 'sealed-v1'), fs.statSync(base)];
  fs.rmSync(marker);
  lab.declare({ vm: { count: 2 } });
  await lab.converge();
  expect([fs.existsSync(marker), fs.statSync(base).mtimeMs]).toEqual([true, mtimeMs]);

  fs.rmSync(base);
  writePattern(`${lab.dir}/blank.qcow2`, 6);
  await lab.fails(16, /vm:1-2: its base .* is missing/, 'apply', '--yes');
  await lab.destroy();
});

test('a stopped pool makes disks unknown, not absent', async () => {
  const lab = newLab(daemon);
  const pool = `${lab.name}-pool`;
  daemon.virsh('pool-define-as', pool, 'dir', '--target', lab.storage);
  daemon.virsh('pool-start', pool, '--build');
  lab.declare({ vm: { count: 2 } });
  await lab.converge();
  const files = lab.files();
  daemon.virsh('pool-destroy', pool);
  lab.declare({ vm: { count: 1 } });
  expect(await lab.planned()).toEqual(['update pool', 'unknown']);
  expect([lab.states(), lab.files()]).toEqual([{ 'vm-1': 'off', 'vm-2': 'off' }, files]);
  await lab.destroy();
});

test('an undefined clone does not come back underneath its own external snapshot', async () => {
  const lab = newLab(daemon);
  const name = lab.domain('vm', 1);
  lab.declare({ vm: {} });
  await lab.converge();
  daemon.virsh('snapshot-create-as', name, 'later', '--disk-only');
  daemon.virsh('undefine', name, '--snapshots-metadata');
  const before = sha256(lab.disk('vm', 1));
  await lab.fails(20, /vm-1\.vda\.later/, 'apply', '--yes');
  expect([lab.states(), sha256(lab.disk('vm', 1))]).toEqual([{}, before]);
});

test('a data disk is not lost to a snapshot from before it was added', async () => {
  const lab = newLab(daemon);
  const name = lab.domain('vm', 1);
  lab.declare({ vm: {} });
  await lab.converge();
  daemon.virsh('snapshot-create-as', name, 'before');
  lab.declare({ vm: { disks: { logs: '1MiB' } } });
  await lab.converge();
  writePattern(lab.disk('vm', 1, 'data-logs'), 3);
  daemon.virsh('snapshot-revert', name, 'before', '--force');
  await lab.converge();
  expect(inspect(daemon, name)('devices/disk/serial')).toEqual(['logs']);
  expect(readPattern(lab.disk('vm', 1, 'data-logs'))).toBe(3);
  await lab.destroy();
});
