import * as fs from 'node:fs';
import { join } from 'node:path';
import { followAdvice } from '../support/administrator.js';
import { startSession } from '../support/daemons.js';
import { diskXml, domainXml, makeDisk } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, until, writePattern } from '../support/lab.js';
import { hasLibvirt } from '../support/versions.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const eventsIn = (text) =>
  text.split('\n').flatMap((line) => (line.startsWith('{') && line.endsWith('}') ? JSON.parse(line) : []));

/** How many clones are under way after each event. */
function underWay(events) {
  const open = new Set();
  return events
    .filter(({ change }) => change.includes('/clone/'))
    .map(({ type, change }) => {
      open[type === 'outcome' ? 'delete' : 'add'](change);
      return open.size;
    });
}

test('a guest that ignores the power button keeps running unless force is set', async () => {
  const lab = newLab(daemon);
  lab.declare({ deaf: { state: 'running' } });
  await lab.converge();
  lab.declare({ deaf: { shutdown: { timeout: '1s' } }, other: {} });
  await lab.fails(
    16,
    /deaf:1: the guest did not shut down within 1 s, and still runs; .*shutdown\.force/,
    'apply',
    '--yes',
  );
  expect(lab.states()).toEqual({ 'deaf-1': 'running', 'other-1': 'off' });

  lab.declare({ deaf: { shutdown: pullThePlug } });
  const { code, stdout, stderr } = await lab.qq2('apply', '--yes');
  expect([code, lab.states()]).toEqual([0, { 'deaf-1': 'off' }]);
  expect(stdout).toMatch(/by force if need be/);
  expect(stderr).toMatch(/powered off, since it did not shut down/);
  await lab.destroy();
});

test('creation starts with one clone and widens up to --parallel', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 20 } });
  const { code, stderr } = await lab.qq2('apply', '--yes', '--json', '--parallel', 4);
  const counts = underWay(eventsIn(stderr));
  expect([code, counts.slice(0, 2), Math.max(...counts)]).toEqual([0, [1, 0], 4]);
  expect(Object.keys(lab.states())).toHaveLength(20);
  await lab.destroy();
});

test('a bad template fails a few times, is not retried, and stops no other', async () => {
  const lab = newLab(daemon);
  const disk = diskXml(makeDisk(daemon, join(lab.dir, 'disks/os.qcow2')));
  const cdrom = `<disk type='file' device='cdrom'><source file='${lab.dir}/gone.iso'/><target dev='sda'/></disk>`;
  const unstartable = lab.write('unstartable.xml', domainXml('x', disk + cdrom));
  const undefinable = lab.write('undefinable.xml', domainXml('x', `${disk}<sound model='nonsense'/>`));
  const state = 'running';
  lab.declare({
    a: { xml: unstartable, count: 30, state },
    b: { xml: undefinable, count: 30 },
    c: { state },
  });
  const { stdout, stderr } = await lab.fails(15, /a:1-3: .*gone\.iso/, 'apply', '--yes', '--json');
  expect(stderr).toMatch(/b:4-30: not done/);
  const codes = JSON.parse(stdout).outcomes.flatMap(({ exitCode }) => exitCode ?? []);
  expect(codes.sort()).toEqual([15, 15, 15, 16, 16, 16]);
  expect(eventsIn(stderr).filter(({ type }) => type === 'retry')).toEqual([]);
  expect(lab.states()).toEqual({ 'a-1': 'off', 'a-2': 'off', 'a-3': 'off', 'c-1': 'running' });
  await lab.destroy();
});

test('a damaged saved state fails its own clone only, and --replace recovers it', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2, state: 'saved' } });
  await lab.converge();
  const save = fs
    .readdirSync(daemon.dir, { recursive: true })
    .find((path) => path.endsWith(`${lab.domain('vm', 1)}.save`));
  // A later libvirt itself throws away a file with no header, and boots the guest.
  if (hasLibvirt('11.0')) fs.truncateSync(join(daemon.dir, save), 2 ** 17);
  else fs.writeFileSync(join(daemon.dir, save), 'x'.repeat(999));
  lab.declare({ vm: { count: 2, state: 'running' } });
  await lab.fails(16, /qq2: vm:1: /, 'apply', '--yes');
  expect(lab.states()).toEqual({ 'vm-1': 'saved', 'vm-2': 'running' });
  await lab.converge('--replace', 'vm:1');
  expect(lab.states()).toEqual({ 'vm-1': 'running', 'vm-2': 'running' });
  await lab.destroy();
});

test('Ctrl-C lets the steps under way finish, exits 130, and the next apply does the rest', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 4, state: 'running' } });
  const { child, output, done } = lab.start('qq2', ['apply', '--yes', '--json']);
  await until(() => output.stderr.includes('"step":"start"'), 'the first start');
  child.kill('SIGINT');
  const { code, stdout } = await done;
  expect([code, lab.states()['vm-1'], lab.states()['vm-4']]).toEqual([130, 'running', undefined]);
  expect(JSON.parse(stdout).outcomes.map(({ status }) => status)).not.toContain('failed');
  await lab.converge();
  expect(Object.values(lab.states())).toEqual(Array(4).fill('running'));
  await lab.destroy();
});

test('Ctrl-C does not wait out a guest that will not shut down, nor force it off', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { state: 'running' } });
  await lab.converge();
  lab.declare({ vm: { shutdown: { timeout: '1h', force: true } } });
  const { child, output, done } = lab.start('qq2', ['apply', '--yes', '--json']);
  await until(() => output.stderr.includes('"step":"stop"'), 'the shutdown');
  const impatient = setInterval(() => child.kill('SIGINT'), 300);
  const { code } = await done.finally(() => clearInterval(impatient));
  expect([code, lab.states()]).toEqual([130, { 'vm-1': 'running' }]);
  await lab.destroy();
});

test('Ctrl-C while a replaced clone is awaited says that its disk is gone', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  writePattern(lab.disk('vm', 1), 7);
  lab.declare({ vm: { state: 'running', ready: { on: 'agent', timeout: '2m' } } });
  const { child, done } = lab.start('qq2', ['apply', '--yes', '--replace', 'vm']);
  await until(() => lab.states()['vm-1'] === 'running', 'the start');
  child.kill('SIGINT');
  const { code, stdout, stderr } = await done;
  expect([code, readPattern(lab.disk('vm', 1))]).toEqual([130, 0]);
  expect(stdout + stderr).toMatch(/vm:1: .*interrupted after it was .*(replaced|disks)/);
  expect(stdout + stderr).toContain('1 partly done');
  expect(stdout + stderr).not.toContain('not done');
  await lab.destroy();
});

test('a command that a message suggests keeps the fleet file and the host that were given', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { disks: { data: '1MiB' } } });
  fs.renameSync(join(lab.dir, 'fleet.yaml'), join(lab.dir, 'other.yaml'));
  lab.env.LIBVIRT_DEFAULT_URI = `qemu+unix:///session?socket=${lab.dir}/none`;
  const given = ['-f', 'other.yaml', '-c', daemon.uri];
  await lab.ok(...given, 'apply', '--yes');
  daemon.virsh('undefine', lab.domain('vm', 1));
  fs.rmSync(lab.disk('vm', 1));
  const { stderr } = await lab.fails(20, /--accept-disk/, ...given, 'apply', '--yes');
  await followAdvice(lab, stderr, '--accept-disk');
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
});

test('an apply that is killed at any stage is finished by the next', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 20, disks: { logs: '1MiB' } } });
  for (const [event, ...args] of [['"seal"'], ['vm:3"'], ['vm:15"'], ['"rm"', '--destroy']]) {
    const { child, output, done } = lab.start('qq2', ['apply', '--yes', '--json', '--parallel', 2, ...args]);
    child.stderr.on('data', () => output.stderr.includes(event) && child.kill('SIGKILL'));
    await done;
    expect(output.stderr).toContain(event);
  }
  await lab.converge();
  expect(Object.values(lab.states())).toEqual(Array(20).fill('off'));
  // Two disks for each clone, and the base with its marker.
  expect(lab.files()).toHaveLength(42);
  await lab.destroy();
});
