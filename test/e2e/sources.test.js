import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk, makePool, sha256 } from '../support/domains.js';
import { imageInfo, newLab, qemuImg, readPattern, writePattern } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const backingOf = (path) => imageInfo(path)['full-backing-filename'];
const same = (a, b) => qemuImg('compare', '-U', a, b).trim() === 'Images are identical.';

test('a host with no pool gets one, which the plan shows and --destroy takes away', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { state: 'running' } }, { storage: undefined });
  expect(await lab.planned()).toEqual(['create pool', 'create base', 'create vm:1']);
  expect(daemon.virsh('pool-list', '--all', '--name')).toBe('');
  await lab.converge();
  expect(daemon.virsh('pool-list', '--autostart', '--name')).toBe('default');
  const [disk] = inspect(daemon, lab.domain('vm', 1))('devices/disk/source/@file');
  expect(disk.startsWith(daemon.dir)).toBe(true);
  await lab.destroy();
  expect([daemon.virsh('pool-list', '--all', '--name'), fs.existsSync(disk)]).toEqual(['', false]);
});

test('qcow2 and raw files become bases, one for each content', async () => {
  const lab = newLab(daemon);
  const qcow2 = makeDisk(daemon, join(lab.dir, "it's <a> & b.qcow2"), { byte: 1 });
  const raw = makeDisk(daemon, join(lab.dir, 'disk.img'), { format: 'raw', byte: 2 });
  // Data after a hole, and then a hole up to the end.
  const file = fs.openSync(raw, 'r+');
  fs.writeSync(file, 'after the hole', 9_000_001);
  fs.closeSync(file);
  fs.copyFileSync(qcow2, join(lab.dir, 'twin.qcow2'));
  lab.declare({ a: { image: qcow2 }, b: { image: 'disk.img' }, c: { image: 'twin.qcow2' } });
  await lab.converge();

  expect([same(qcow2, lab.disk('a', 1)), same(raw, lab.disk('b', 1))]).toEqual([true, true]);
  expect(backingOf(lab.disk('c', 1))).toBe(backingOf(lab.disk('a', 1)));
  // An unprivileged daemon could neither fill nor sync a read-only file.
  expect(lab.bases().map((base) => fs.statSync(base).mode & 0o777)).toEqual([0o600, 0o600]);
  expect(imageInfo(lab.disk('b', 1))).toMatchObject({
    'virtual-size': 16 * 2 ** 20,
    'backing-filename-format': 'qcow2',
    'format-specific': { data: { compat: '1.1' } },
  });
  await lab.destroy();
});

test('a volume is copied, also one that the daemon has not noticed yet', async () => {
  const lab = newLab(daemon);
  const volume = makeDisk(daemon, join(makePool(daemon, 'golden'), 'os.raw'), { format: 'raw', byte: 3 });
  lab.declare({ vm: { image: { volume: 'os.raw', pool: 'golden' } } });
  await lab.converge();
  expect([readPattern(lab.disk('vm', 1)), backingOf(lab.disk('vm', 1))]).toEqual([3, lab.bases()[0]]);
  await lab.destroy();
  expect(readPattern(volume, 'raw')).toBe(3);
});

test.each(['domain', 'xml'])('every writable disk of a source given as %s is cloned', async (kind) => {
  const lab = newLab(daemon);
  const [source, loose] = [`source-${kind}`, join(lab.dir, 'disks & more')];
  const pool = makePool(daemon, source);
  const bottom = makeDisk(daemon, join(lab.dir, 'deep/bottom.qcow2'), { byte: 1 });
  const top = makeDisk(daemon, join(loose, 'top.qcow2'), { backing: bottom });
  const raw = makeDisk(daemon, join(loose, 'second.raw'), { format: 'raw', byte: 2 });
  const volume = makeDisk(daemon, join(pool, 'third.qcow2'), { byte: 3 });
  const iso = makeDisk(daemon, join(pool, 'tools.iso'), { format: 'raw' });
  const shared = makeDisk(daemon, join(pool, 'shared.raw'), { format: 'raw' });
  daemon.virsh('pool-refresh', source);
  const xml = domainXml(
    source,
    `${diskXml(top)}${diskXml(raw, 'vdb', 'raw')}${diskXml(shared, 'vdd', 'raw', '<readonly/>')}
     <disk type='volume'><driver type='qcow2'/><source pool='${source}' volume='third.qcow2'/><target dev='vdc'/></disk>
     <disk type='file' device='cdrom'><source file='${iso}'/><target dev='sda'/></disk>
     <disk type='file' device='cdrom'><target dev='sdb'/></disk>`.replaceAll('&', '&amp;'),
  );
  if (kind === 'domain') define(daemon, xml);
  const files = [bottom, top, raw, volume, iso, shared];
  const before = files.map(sha256);
  const from = kind === 'domain' ? { domain: source } : { xml: lab.write('source.xml', xml) };
  lab.declare({ vm: { ...from, count: 2, state: 'running', disks: { extra: '1MiB' } } });
  await lab.converge();

  const overlays = ['vda', 'vdb', 'vdc'].map((slot) => lab.disk('vm', 2, slot));
  expect(inspect(daemon, lab.domain('vm', 2), '--inactive')('devices/disk/source/@file').sort()).toEqual(
    [...overlays, lab.disk('vm', 2, 'data-extra'), shared, iso].sort(),
  );
  expect(overlays.map((overlay) => readPattern(overlay))).toEqual([1, 2, 3]);
  expect(lab.bases().map(backingOf)).toEqual([undefined, undefined, undefined]);
  await lab.destroy();
  expect(files.map(sha256)).toEqual(before);
  expect(daemon.virsh('pool-list', '--all', '--name')).not.toContain(`qq2-${lab.name}-`);
});

test('copy: false backs clones by the disk itself, and refuses to start them once it changes', async () => {
  const lab = newLab(daemon);
  const disk = makeDisk(daemon, join(lab.dir, 'disks/os.qcow2'), { byte: 1 });
  define(daemon, domainXml('in-place', diskXml(disk)));
  const declare = (state) => lab.declare({ vm: { domain: 'in-place', copy: false, state } });
  declare('off');
  await lab.converge();
  expect([backingOf(lab.disk('vm', 1)), lab.bases()]).toEqual([disk, []]);

  declare('running');
  daemon.virsh('start', 'in-place');
  await lab.fails(13, /in-place is using/, 'apply', '--yes');
  daemon.virsh('destroy', 'in-place');
  writePattern(disk, 2);
  await lab.fails(13, /os\.qcow2.*has changed.*--replace/, 'apply', '--yes');
  expect(lab.states()).toEqual({ 'vm-1': 'off' });

  await lab.converge('--replace', 'vm');
  expect([lab.states(), readPattern(lab.disk('vm', 1))]).toEqual([{ 'vm-1': 'running' }, 2]);
  await lab.destroy();
  expect(readPattern(disk)).toBe(2);
});

test('a running or saved source is never copied, but a base made earlier still serves', async () => {
  const lab = newLab(daemon);
  const disk = makeDisk(daemon, join(lab.dir, 'disks/os.qcow2'));
  define(daemon, domainXml('busy', diskXml(disk)));
  lab.declare({ vm: { domain: 'busy' } });
  daemon.virsh('start', 'busy');
  await lab.fails(13, /in use by busy, which is running; shut it down/, 'apply', '--yes');
  daemon.virsh('managedsave', 'busy');
  await lab.fails(13, /in use by busy, which is saved/, 'apply', '--yes');
  expect([lab.states(), lab.files()]).toEqual([{}, []]);

  daemon.virsh('managedsave-remove', 'busy');
  await lab.converge();
  daemon.virsh('start', 'busy');
  lab.declare({ vm: { domain: 'busy', count: 2 } });
  await lab.converge();
  expect([lab.states(), lab.bases().length]).toEqual([{ 'vm-1': 'off', 'vm-2': 'off' }, 1]);
  daemon.virsh('destroy', 'busy');
  await lab.destroy();
});

test('a source that has gone stops only the steps that need it', async () => {
  const lab = newLab(daemon);
  const disk = makeDisk(daemon, join(lab.dir, 'disks/os.qcow2'));
  define(daemon, domainXml('fleeting', diskXml(disk)));
  const declare = (rest) => lab.declare({ a: rest, b: { domain: 'fleeting', ...rest } });
  declare({ count: 2 });
  await lab.converge();
  daemon.virsh('undefine', 'fleeting');
  for (const file of [disk, join(lab.dir, 'blank.qcow2')]) fs.rmSync(file);

  declare({ count: 1, state: 'running', memory: '48MiB' });
  await lab.converge();
  declare({ count: 2, state: 'paused', memory: '48MiB' });
  const { stderr } = await lab.fails(13, /a:2: .*blank\.qcow2 does not exist/, 'apply', '--yes');
  expect(stderr).toMatch(/b:2: the host has no domain fleeting/);
  expect(lab.states()).toEqual({ 'a-1': 'paused', 'b-1': 'paused' });
  await lab.destroy();
});

test('each kind of unusable source has its own message, and leaves nothing behind', async () => {
  const lab = newLab(daemon);
  const pool = makePool(daemon, 'odd');
  makeDisk(daemon, join(pool, 'debian.qcow2'));
  makeDisk(daemon, join(pool, 'other.vmdk'), { format: 'vmdk' });
  const blank = join(lab.dir, 'blank.qcow2');
  qemuImg('create', '-f', 'qcow2', '-b', blank, '-F', 'qcow2', join(lab.dir, 'overlay.qcow2'));
  qemuImg('create', '-f', 'vmdk', join(lab.dir, 'local.vmdk'), '1M');
  lab.write('empty.img', '');
  lab.write('broken.xml', '<domain><name>x</domain>');
  define(daemon, domainXml('diskless'));
  define(daemon, domainXml('lost-disk', diskXml(join(pool, 'gone.qcow2'))));
  define(daemon, domainXml('lost-folder', diskXml(join(lab.dir, 'nowhere/os.qcow2'))));
  const cases = [
    [{ image: '.' }, 13, /is a folder|not a file/],
    [{ image: 'empty.img' }, 13, /empty\.img is empty/],
    [{ image: 'overlay.qcow2' }, 13, /overlay\.qcow2.*back/],
    [{ image: 'local.vmdk' }, 13, /local\.vmdk.*convert/],
    [{ image: { volume: 'debain.qcow2', pool: 'odd' } }, 13, /did you mean "debian\.qcow2"/],
    [{ image: { volume: 'other.vmdk', pool: 'odd' } }, 13, /is vmdk; convert/],
    [{ image: { volume: 'x', pool: 'absent' } }, 13, /no pool absent/],
    [{ domain: 'diskles' }, 13, /did you mean "diskless"/],
    [{ domain: 'diskless' }, 13, /no writable disk/],
    [{ domain: 'lost-disk' }, 13, /gone\.qcow2 does not exist/],
    [{ domain: 'lost-folder' }, 13, /nowhere/],
    [{ xml: 'broken.xml' }, 15, /broken\.xml:1:\d+/],
  ];
  for (const [source, code, message] of cases) {
    lab.declare({ vm: source });
    await lab.fails(code, message, 'apply', '--yes');
    expect([lab.states(), lab.files()]).toEqual([{}, []]);
  }
});

test('a disk that the daemon may not read is reported, and works once it may', async () => {
  const lab = newLab(daemon);
  const disk = makeDisk(daemon, join(lab.dir, 'disks/secret.qcow2'), { byte: 7 });
  define(daemon, domainXml('unreadable', diskXml(disk)));
  fs.chmodSync(disk, 0);
  lab.declare({ vm: { domain: 'unreadable' } });
  await lab.fails(
    13,
    /secret\.qcow2.*(permission|cannot be read|may not read|cannot read)/i,
    'apply',
    '--yes',
  );
  expect([lab.states(), lab.files()]).toEqual([{}, []]);
  fs.chmodSync(disk, 0o600);
  await lab.converge();
  expect(readPattern(lab.disk('vm', 1))).toBe(7);
  await lab.destroy();
});

test("a change deeper in a source's backing chain counts as a change of the source", async () => {
  const lab = newLab(daemon);
  const bottom = makeDisk(daemon, join(lab.dir, 'disks/bottom.qcow2'), { byte: 1 });
  const top = makeDisk(daemon, join(lab.dir, 'disks/top.qcow2'), { backing: bottom });
  define(daemon, domainXml('chained', diskXml(top)));
  const declare = (state) =>
    lab.declare({ a: { domain: 'chained' }, b: { domain: 'chained', copy: false, state } });
  declare('off');
  await lab.converge();
  writePattern(bottom, 2);
  declare('running');
  expect(await lab.planned()).toEqual(['source b:1', 'outdated a:1', 'outdated b:1']);
  await lab.destroy();
});
