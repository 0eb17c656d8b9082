// Every refusal leaves a way on that keeps the data, and a loss that comes later is shown today.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { administratorOf, followAdvice } from '../support/administrator.js';
import { startSession } from '../support/daemons.js';
import { inspect, sha256 } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';

let daemon, admin;
beforeAll(async () => (admin = administratorOf((daemon = await startSession()))));
afterAll(() => daemon.stop());

const vm = { disks: { data: '1MiB' }, shutdown: pullThePlug };

async function oneClone(template) {
  const lab = newLab(daemon);
  lab.write('user-data', '#cloud-config\n');
  lab.declare({ vm: { ...vm, ...template, state: 'off' } });
  await lab.converge();
  const disks = [lab.disk('vm', 1), lab.disk('vm', 1, 'data-data')];
  disks.forEach((path, index) => writePattern(path, index + 1));
  lab.declare({ vm: { ...vm, ...template } });
  await lab.converge();
  return { lab, name: lab.domain('vm', 1), bytes: () => disks.map((path) => readPattern(path)) };
}

// libvirt can still say what a save file holds only if its header is whole.
describe.each([
  ['memory', (size) => Math.floor(size / 2), 'saved'],
  ['header', () => 200, 'off'],
])('a clone whose save file is cut off in its %s', (_, cut, seen) => {
  async function damaged() {
    const clone = await oneClone({ state: 'saved' });
    const file = execFileSync('find', [daemon.dir, '-name', `${clone.name}.save`], {
      encoding: 'utf8',
    }).trim();
    fs.truncateSync(file, cut(fs.statSync(file).size));
    return clone;
  }

  test.each([['running', []], ...(seen === 'saved' ? [['off', []]] : []), ['saved', ['--restart', 'vm']]])(
    'is offered to lose its memory on the way to %s %j',
    async (state, flags) => {
      const { lab, bytes } = await damaged();
      lab.declare({ vm: { ...vm, state } });
      const { stderr } = await lab.fails(16, /saved memory cannot be restored/, 'apply', '--yes', ...flags);
      expect(lab.states()).toEqual({ 'vm-1': 'saved' });
      expect((await lab.json('plan', '--discard-saved', 'vm')).changes).toMatchObject([
        { loss: { bytes: 0 } },
      ]);
      await followAdvice(lab, stderr, '--discard-saved');
      expect([lab.states(), bytes()]).toEqual([{ 'vm-1': state }, [1, 2]]);
      lab.declare({ vm: { ...vm, state: 'running' } });
      await lab.converge();
    },
  );

  test('is offered that for the file and the connection that were given', async () => {
    const { lab } = await damaged();
    lab.declare({ vm: { ...vm, state: 'running' } });
    fs.renameSync(join(lab.dir, 'fleet.yaml'), join(lab.dir, 'my lab.yaml'));
    delete lab.env.LIBVIRT_DEFAULT_URI;
    const { stderr } = await lab.fails(
      16,
      /cannot be restored/,
      '-f',
      'my lab.yaml',
      '-c',
      daemon.uri,
      'apply',
      '-y',
    );
    // Only a command that names the private daemon may be run.
    await followAdvice(lab, stderr, daemon.socket);
    expect(lab.states()).toEqual({ 'vm-1': 'running' });
  });

  test('loses it to qq2clone save-rm', async () => {
    const { lab } = await damaged();
    const { code } = await lab.start('qq2clone', ['--fleet', lab.name, '-t', 'vm', 'save-rm', '1']).done;
    expect([code, lab.states()]).toEqual([0, { 'vm-1': 'off' }]);
  });

  test('is replaced, and keeps its data disk', async () => {
    const { lab, bytes } = await damaged();
    await lab.converge('--replace', 'vm');
    expect([lab.states(), bytes()]).toEqual([{ 'vm-1': 'saved' }, [0, 2]]);
  });
});

test.each(['off', 'running'])(
  'a deleted seed of a clone that is %s is written again, as it was',
  async (state) => {
    const cloudInit = { userData: 'user-data' };
    const { lab, name, bytes } = await oneClone({ cloudInit, state, rollout: { strategy: 'rolling' } });
    const seed = join(lab.storage, `${name}.seed.iso`);
    const before = sha256(seed);
    fs.rmSync(seed);
    lab.declare({ vm: { ...vm, cloudInit, state: 'running' } });
    expect(await lab.ok('apply', '--yes')).toContain('its seed was deleted');
    expect([lab.states(), bytes(), sha256(seed)]).toEqual([{ 'vm-1': 'running' }, [1, 2], before]);
  },
);

test('a missing data disk is given up without the overlay, as the refusal advises', async () => {
  const { lab } = await oneClone({ state: 'off' });
  fs.rmSync(lab.disk('vm', 1, 'data-data'));
  lab.declare({ vm: { ...vm, state: 'running', memory: '48MiB' } });
  await lab.fails(16, /take data out of `disks`/, 'apply', '--yes');
  expect(inspect(daemon, lab.domain('vm', 1))('memory')).toEqual([String(48 * 1024)]);
  lab.declare({ vm: { state: 'running' } });
  await lab.converge();
  expect(readPattern(lab.disk('vm', 1))).toBe(1);
});

describe('a refused change holds up no other', () => {
  test.each([
    ['a renamed disk of a protected clone', { disks: { renamed: '1MiB' } }, 20, /is protected/],
    ['a network that does not exist', { networks: ['ghost'] }, 12, /ghost/],
  ])('%s', async (_, change, code, message) => {
    const { lab, name, bytes } = await oneClone({ state: 'running', protect: true });
    lab.declare({
      vm: { ...vm, state: 'running', protect: true, memory: '48MiB', autostart: true, ...change },
    });
    await lab.fails(code, message, 'apply', '--yes');
    daemon.virsh('destroy', name);
    await lab.fails(code, message, 'apply', '--yes');
    expect([lab.states(), bytes(), inspect(daemon, name)('memory')]).toEqual([
      { 'vm-1': 'running' },
      [1, 2],
      [String(48 * 1024)],
    ]);
    expect(Object.keys(admin.disksOf(name))).toEqual(['vda', 'vdb']);
    expect(daemon.virsh('list', '--autostart', '--name')).toContain(name);
    expect((await lab.json('plan')).changes).toEqual([]);
  });
});

describe.each(['running', 'saved'])('taking a disk from a clone that is %s', (state) => {
  test('is a loss in that plan, and the disk goes at the next stop', async () => {
    const { lab, bytes } = await oneClone({ state });
    lab.declare({ vm: { state, shutdown: pullThePlug } });
    const { changes } = await lab.json('plan');
    expect(changes).toMatchObject([{ details: [{ field: 'disks.data', pending: true }] }]);
    expect(changes[0].loss.bytes).toBeGreaterThan(0);
    await lab.converge();
    expect([bytes(), (await lab.json('plan')).notices]).toMatchObject([[1, 2], [{ loss: 'later' }]]);
    await lab.converge('--restart', 'vm');
    expect(fs.existsSync(lab.disk('vm', 1, 'data-data'))).toBe(false);
  });

  test('can be taken back until then', async () => {
    const { lab, bytes } = await oneClone({ state });
    lab.declare({ vm: { state } });
    await lab.converge();
    lab.declare({ vm: { ...vm, state } });
    await lab.converge('--restart', 'vm');
    expect([bytes(), await lab.planned()]).toEqual([[1, 2], []]);
  });
});

test('an encrypted data disk that is put back is attached with its key', async () => {
  const lab = newLab(daemon);
  lab.write('key', 'a-passphrase');
  const declare = (more) =>
    lab.declare({ vm: { encrypt: 'key', ...more } }, { secrets: { key: { file: 'key' } } });
  const data = lab.disk('vm', 1, 'data-data');
  declare(vm);
  await lab.converge();
  admin.copy(data, join(lab.dir, 'kept'));
  declare({});
  await lab.converge();
  admin.copy(join(lab.dir, 'kept'), data);
  declare({ ...vm, state: 'paused' });
  const { stderr } = await lab.fails(20, /not one that qq2 made/, 'apply', '--yes');
  await followAdvice(lab, stderr, '--accept-disk');
  await lab.converge('--restart', 'vm');
  expect(inspect(daemon, lab.domain('vm', 1))('devices/disk/source/@file')).toEqual([
    lab.disk('vm', 1),
    data,
  ]);
});
