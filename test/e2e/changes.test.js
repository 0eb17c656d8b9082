import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk } from '../support/domains.js';
import { imageInfo, newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const mebibytes = (path) => imageInfo(path)['virtual-size'] / 2 ** 20;

test('every field changes in place, there and back, keeping UUID, MAC and data', async () => {
  const lab = newLab(daemon);
  const name = lab.domain('vm', 1);
  const seen = () => {
    const at = inspect(daemon, name, '--inactive');
    return {
      identity: [at('uuid')[0], at('devices/interface/mac/@address')[0], readPattern(lab.disk('vm', 1))],
      size: [...at('memory'), ...at('currentMemory'), ...at('vcpu')].map(Number),
      devices: ['interface/@type', 'tpm/backend/@type', 'graphics/@type', 'graphics/listen/@address'].flatMap(
        (path) => at(`devices/${path}`),
      ),
      nvram: at('os/nvram'),
      autostart: daemon.virsh('list', '--all', '--autostart', '--name').includes(name),
    };
  };
  const plain = { networks: ['user'] };
  lab.declare({ vm: plain });
  await lab.converge();
  writePattern(lab.disk('vm', 1), 9);
  const first = seen();

  const changed = { memory: '64MiB', vcpus: 2, networks: ['user', 'user'], firmware: 'uefi', tpm: true };
  for (const graphics of ['spice', 'vnc']) {
    lab.declare({ vm: { ...changed, graphics, autostart: true } });
    expect(await lab.planned()).toEqual(['update vm:1']);
    await lab.converge();
    expect(seen()).toEqual({
      identity: first.identity,
      size: [65536, 65536, 2],
      devices: ['user', 'user', 'emulator', graphics, '127.0.0.1'],
      nvram: [join(lab.storage, `${name}.nvram`)],
      autostart: true,
    });
  }
  lab.declare({ vm: plain });
  await lab.converge();
  expect(seen()).toEqual(first);
  await lab.destroy();
});

test('sizes that libvirt rounds, and other spellings of a size, are no change', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { memory: '50MB', diskSize: '20MB', disks: { odd: '1501KB' }, state: 'running' } });
  await lab.converge();
  lab.declare({ vm: { memory: '50000KB', diskSize: '20000KB', disks: { odd: '1501KB' }, state: 'running' } });
  expect(await lab.planned()).toEqual([]);
  await lab.destroy();
});

test('a change to a guest that has its memory is pending until --restart', async () => {
  const lab = newLab(daemon);
  const overrides = { 2: { state: 'paused' }, 3: { state: 'saved' } };
  const vm = { count: 3, state: 'running', overrides, shutdown: pullThePlug };
  const live = (number) => inspect(daemon, lab.domain('vm', number));
  lab.declare({ vm });
  await lab.converge();
  const id = live(1)('@id');

  lab.declare({ vm: { ...vm, memory: '64MiB', vcpus: 2 } });
  expect(await lab.ok('plan')).toMatch(/~ vm:1-3 +memory 32 MiB → 64 MiB.*takes effect at its next start/);
  await lab.converge();
  expect([live(1)('@id'), live(1)('memory')]).toEqual([id, ['32768']]);
  expect(await lab.planned()).toEqual(['pending vm:1', 'pending vm:2', 'pending vm:3']);

  await lab.converge('--restart', 'vm:1,3');
  expect([live(1)('memory'), live(2)('memory')]).toEqual([['65536'], ['32768']]);
  expect(daemon.virsh('managedsave-dumpxml', lab.domain('vm', 3))).toContain('>65536</memory>');
  expect(lab.states()).toEqual({ 'vm-1': 'running', 'vm-2': 'paused', 'vm-3': 'saved' });
  expect(await lab.planned()).toEqual(['pending vm:2']);
  await lab.destroy();
});

test('disks grow, come and go on guests that are off, running and saved', async () => {
  const lab = newLab(daemon);
  const each = (read) => [1, 2, 3].map(read);
  const sizes = (slot) => each((number) => mebibytes(lab.disk('vm', number, slot)));
  const have = (slot) => each((number) => fs.existsSync(lab.disk('vm', number, slot)));
  const overrides = { 2: { state: 'running' }, 3: { state: 'saved' } };
  const vm = { count: 3, shutdown: pullThePlug, overrides };
  lab.declare({ vm: { count: 3, diskSize: '20MiB', disks: { keep: '1MiB', drop: '1MiB' } } });
  await lab.converge();
  each((number) => writePattern(lab.disk('vm', number, 'data-keep'), number));
  lab.declare({ vm: { ...vm, disks: { keep: '1MiB', drop: '1MiB' } } });
  await lab.converge();

  lab.declare({ vm: { ...vm, diskSize: '32MiB', disks: { keep: '4MiB', fresh: '2MiB' } } });
  expect(await lab.ok('plan')).toMatch(/vm:1 .*delete disks\.drop.*losing/);
  await lab.converge();
  expect([sizes('vda'), sizes('data-keep'), sizes('data-fresh'), have('data-drop')]).toEqual([
    [32, 32, 20],
    [4, 4, 1],
    [2, 2, 2],
    [false, true, true],
  ]);
  expect(await lab.planned()).toEqual(['pending vm:2', 'pending vm:3']);

  // The new disk is not QEMU's yet, and must grow all the same.
  lab.declare({ vm: { ...vm, diskSize: '32MiB', disks: { keep: '4MiB', fresh: '3MiB' } } });
  await lab.converge();
  await lab.converge('--restart', 'vm');
  expect([sizes('vda'), sizes('data-fresh'), have('data-drop')]).toEqual([
    [32, 32, 32],
    [3, 3, 3],
    [false, false, false],
  ]);
  expect(inspect(daemon, lab.domain('vm', 2))('devices/disk/serial')).toEqual(['keep', 'fresh']);
  expect(each((number) => readPattern(lab.disk('vm', number, 'data-keep')))).toEqual([1, 2, 3]);

  lab.declare({ vm: { ...vm, diskSize: '8MiB', disks: { keep: '1MiB', fresh: '1MiB' } } });
  expect(await lab.planned()).toEqual([]);
  await lab.destroy();
});

test('an edit of the source domain reaches its clones, which keep their identity and disks', async () => {
  const lab = newLab(daemon);
  const name = lab.domain('vm', 1);
  const disk = makeDisk(daemon, join(lab.dir, 'disks/os.qcow2'));
  const own = makeDisk(daemon, join(lab.dir, 'mine/own.qcow2'));
  define(daemon, domainXml('edited', `${diskXml(disk)}<interface type='user'/>`, '<genid/>'));
  lab.declare({ vm: { domain: 'edited', disks: { logs: '1MiB' } } });
  await lab.converge();
  daemon.virsh('attach-disk', name, own, 'vdf', '--subdriver', 'qcow2', '--config');
  const iso = makeDisk(daemon, join(lab.dir, 'mine/tools.iso'), { format: 'raw' });
  daemon.virsh('attach-disk', name, iso, 'vdg', '--mode', 'readonly', '--config');
  daemon.virsh('desc', 'edited', '--config', 'only a remark');
  expect(await lab.planned()).toEqual([]);
  const identity = () =>
    ['uuid', 'genid', 'devices/interface/mac/@address', 'devices/disk/source/@file'].map(
      inspect(daemon, name),
    );
  const before = identity();

  const rng = lab.write('rng.xml', "<rng model='virtio'><backend model='builtin'/></rng>");
  daemon.virsh('attach-device', 'edited', rng, '--config');
  daemon.virsh('setmaxmem', 'edited', '64M', '--config');
  await lab.converge();
  expect(['devices/rng/@model', 'memory'].flatMap(inspect(daemon, name))).toEqual(['virtio', '65536']);
  expect(identity()).toEqual(before);
  await lab.destroy();
});
