import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { inspect } from '../support/domains.js';
import {
  guestImage,
  imageInfo,
  newLab,
  pullThePlug,
  readPattern,
  root,
  writePattern,
} from '../support/lab.js';
import { onTerminal } from '../support/pty.js';
import { guestShell } from '../support/serial.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const namesOf = (lab, number) =>
  daemon.virsh('snapshot-list', '--name', lab.domain('vm', number)).split('\n').filter(Boolean);

test('snapshots are made, listed, reverted to with consent, and deleted', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2 } });
  await lab.converge();
  const disk = lab.disk('vm', 1);
  writePattern(disk, 1);
  await lab.ok('snapshot', 'create', 'vm', 'clean');
  writePattern(disk, 2);
  expect(await lab.json('snapshot', 'create', 'vm:2')).toMatchObject({ outcomes: [{ status: 'done' }] });
  expect((await lab.json('snapshot', 'list', 'vm:2')).snapshots).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ number: 2, name: 'clean', state: 'off', current: false }),
      expect.objectContaining({ name: expect.stringMatching(/^at-\d{8}T/), parent: 'clean', current: true }),
    ]),
  );
  expect(await lab.ok('snapshot', 'list')).toMatch(/^vm:1 +clean +\S+Z +off +current$/m);
  await lab.fails(20, /has a snapshot "clean" already/, 'snapshot', 'create', 'vm:1', 'clean');
  await lab.fails(12, /cannot name a snapshot/, 'snapshot', 'create', 'vm:1', '../x');
  await lab.fails(12, /did you mean "clean"/, 'snapshot', 'revert', 'vm:1', 'claen', '--yes');
  await lab.fails(20, /pass --yes/, 'snapshot', 'revert', 'vm:1', 'clean');
  expect(readPattern(disk)).toBe(2);

  const words = [process.execPath, join(root, 'dist/qq2.cjs'), 'snapshot', 'revert', 'vm:1'];
  const terminal = onTerminal(words, { cwd: lab.dir, env: lab.env });
  await terminal.answer('Type "yes"', 'yes\n');
  expect(await terminal.done).toMatchObject({
    code: 0,
    screen: expect.stringMatching(/back to snapshot clean/),
  });
  expect(readPattern(disk)).toBe(1);
  expect(await lab.planned()).toEqual([]);

  await lab.ok('snapshot', 'delete', 'vm:1', 'clean');
  expect([namesOf(lab, 1), imageInfo(disk).snapshots, namesOf(lab, 2).length]).toEqual([[], undefined, 2]);
  await lab.destroy();
});

test('a clone with snapshots is updated, and a revert keeps the disks that it got since', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { disks: { old: '1MiB' } } });
  await lab.converge();
  await lab.ok('snapshot', 'create', 'vm', 'early');
  const vm = { memory: '48MiB', diskSize: '32MiB', disks: { old: '1MiB', later: '1MiB' } };
  lab.declare({ vm: { ...vm, protect: true } });
  await lab.converge();
  await lab.fails(20, /is protected/, 'snapshot', 'revert', 'vm', '--yes');
  await lab.ok('snapshot', 'create', 'vm', 'guarded');
  lab.declare({ vm });
  await lab.converge();
  await lab.ok('snapshot', 'revert', 'vm', 'guarded', '--yes');
  expect(await lab.planned()).toEqual([]);

  const later = lab.disk('vm', 1, 'data-later');
  writePattern(later, 7);
  await lab.ok('snapshot', 'revert', 'vm', 'early', '--yes');
  const xml = inspect(daemon, lab.domain('vm', 1));
  expect(xml('memory')).toEqual(['32768']);
  expect(xml('devices/disk/source/@file')).toContain(later);
  expect(xml('metadata/qq2:clone/qq2:volume/@path')).toContain(later);
  await lab.converge();
  expect([readPattern(later), imageInfo(lab.disk('vm', 1))['virtual-size']]).toEqual([7, 32 * 2 ** 20]);

  // First the disk is missing, and then another of its name is there.
  writePattern(lab.disk('vm', 1), 9);
  for (const disks of [{ later: '1MiB' }, vm.disks]) {
    lab.declare({ vm: { ...vm, disks } });
    await lab.converge();
    await lab.fails(16, /data-old.qcow2 of that time is gone/, 'snapshot', 'revert', 'vm', 'early', '--yes');
  }
  expect(readPattern(lab.disk('vm', 1))).toBe(9);
  await lab.converge('--replace', 'vm');
  expect([namesOf(lab, 1), readPattern(later)]).toEqual([[], 7]);
  await lab.destroy();
});

test("a running guest's snapshot holds its memory, and takes the place of a saved state", async () => {
  const lab = newLab(daemon);
  const become = (state) => {
    lab.declare({ vm: { image: guestImage, memory: '128MiB', cloudInit: {}, state, shutdown: pullThePlug } });
    return lab.converge();
  };
  const shell = (command) => guestShell(daemon, lab.domain('vm', 1), command);
  await become('running');
  await shell('echo before >/run/note');
  await lab.ok('snapshot', 'create', 'vm', 'warm');
  await shell('echo after >/run/note');
  await become('saved');
  await lab.fails(12, /is saved.*running or off first/, 'snapshot', 'create', 'vm', 'cold');
  await lab.ok('snapshot', 'revert', 'vm', '--yes');
  expect(await shell('cat /run/note')).toBe('before');
  expect(daemon.virsh('dominfo', lab.domain('vm', 1))).toMatch(/Managed save: +no/);
  await become('running');
  await lab.destroy();
});

test('a UEFI guest gets a snapshot with a remark, or a plain refusal', async () => {
  const lab = newLab(daemon);
  const vm = { firmware: 'uefi', memory: '128MiB', shutdown: pullThePlug };
  lab.declare({ vm: { ...vm, count: 2, overrides: { 2: { state: 'running' } } } });
  await lab.converge();
  for (const number of [1, 2]) {
    const { code, stderr } = await lab.qq2('snapshot', 'create', `vm:${number}`, 'one');
    // Which of the two it is depends on libvirt's version.
    expect([code, stderr]).toEqual(
      namesOf(lab, number).length > 0
        ? [0, expect.stringMatching(/may leave its UEFI variables/)]
        : [12, expect.stringMatching(/cannot snapshot this UEFI guest/)],
    );
  }
  await lab.destroy();
});
