import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { newLab, writePattern } from '../support/lab.js';
import { describedPlan } from '../support/plan-schema.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

async function save(lab, ...args) {
  await lab.ok('plan', '--out', 'plan.json', ...args);
  return describedPlan(fs.readFileSync(join(lab.dir, 'plan.json'), 'utf8'));
}

async function expectStale(lab, why, ...args) {
  const before = [lab.states(), lab.files()];
  const { code, stderr } = await lab.qq2('apply', '--yes', 'plan.json', ...args);
  expect([code, stderr]).toEqual([20, expect.stringMatching(why)]);
  expect([lab.states(), lab.files()]).toEqual(before);
}

test('a plan outlives changes that do not matter, runs with its options, and runs once', async () => {
  const lab = newLab(daemon);
  lab.declare({ old: { count: 2 } });
  await lab.converge();
  lab.declare({ old: { count: 1 }, web: { count: 2 }, db: {} });
  await save(lab, '--target', 'web', '--target', 'old');
  expect((await lab.qq2('apply', 'plan.json')).code).toBe(20);
  expect((await lab.qq2('apply', '--yes', 'plan.json', '--destroy')).code).toBe(12);

  lab.declare({ db: { count: 3 }, web: { count: 2, memory: '32768KiB' }, old: {} }, { 'x-note': 'new' });
  fs.utimesSync(join(lab.dir, 'blank.qcow2'), 1, 1);
  writePattern(lab.disk('old', 2), 7);
  const other = newLab(daemon);
  other.declare({ vm: {} });
  await other.ok('apply', '--yes');

  const elsewhere = lab.start('qq2', ['apply', '--yes', join(lab.dir, 'plan.json')], { cwd: other.dir });
  expect((await elsewhere.done).code).toBe(0);
  expect(lab.states()).toEqual({ 'old-1': 'off', 'web-1': 'off', 'web-2': 'off' });
  await expectStale(lab, /web-1: the planned change is no longer due/);
});

test('a plan is stale when the files have changed', async () => {
  const lab = newLab(daemon);
  const machine = (extra) =>
    `<domain type="qemu"><name>m</name><memory unit="MiB">32</memory><os><type>hvm</type></os>${extra}<devices>
     <disk type="file"><driver type="qcow2"/><source file="${lab.dir}/blank.qcow2"/><target dev="vda"/></disk>
     </devices></domain>`;
  lab.declare({ vm: {} });
  await save(lab);
  const edits = [
    [{ count: 2 }, /vm-2: a change that was not planned/],
    [{ count: 0 }, /no longer due/],
    [{ memory: '64MiB' }, /memory was "32 MiB", and is now "64 MiB"/],
    [{ state: 'running' }, /power was "off", and is now "running"/],
    [{ disks: { data: '8MiB' } }, /disks.data/],
    [{ diskSize: '1GiB' }, /diskSize/],
    [{ protect: true }, /protect/],
    [{ autostart: true }, /autostart/],
  ];
  for (const [edit, why] of edits) {
    lab.declare({ vm: edit });
    await expectStale(lab, why);
  }
  lab.declare({ vm: {} }, { storage: `${lab.storage}-2` });
  await expectStale(lab, /pool/);
  lab.declare({ vm: {} }, { name: 'renamed' });
  await expectStale(lab, /not renamed/);
  lab.declare({ vm: {} });
  writePattern(join(lab.dir, 'blank.qcow2'), 7);
  await expectStale(lab, /base/);

  daemon.own(lab.dir);
  daemon.virsh('pool-create-as', lab.name, 'dir', '--target', lab.dir);
  lab.write('vm.xml', machine(''));
  lab.declare({ vm: { xml: 'vm.xml' } });
  await save(lab);
  lab.write('vm.xml', machine('<on_crash>restart</on_crash>'));
  await expectStale(lab, /definition/);
});

test('a plan is stale when the host has changed, or is another', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2, state: 'any' } });
  await lab.converge();
  lab.declare({ vm: { count: 1, state: 'off' } });
  await save(lab);

  daemon.virsh('start', lab.domain('vm', 1));
  await expectStale(lab, /vm-1: a change that was not planned/);
  daemon.virsh('destroy', lab.domain('vm', 1));

  const socket = join(lab.dir, 'other-sock');
  fs.symlinkSync(daemon.socket, socket);
  await expectStale(lab, /it was made for/, '-c', `qemu+unix:///session?socket=${socket}`);

  // The clone that was to go is gone, and another has its name.
  lab.declare({ vm: { count: 2 } });
  daemon.virsh('undefine', lab.domain('vm', 2));
  await lab.converge();
  lab.declare({ vm: { count: 1 } });
  await expectStale(lab, /vm-2: the domain was/);
});

test('a plan remembers -c, and runs in a checkout that has moved', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} }, { connection: `qemu+unix:///session?socket=${lab.dir}/none` });
  await save(lab, '-c', daemon.uri);
  fs.renameSync(lab.dir, `${lab.dir}-moved`);
  const { code } = await lab.start('qq2', ['apply', '--yes', 'plan.json'], { cwd: `${lab.dir}-moved` }).done;
  expect([code, lab.states()]).toEqual([0, { 'vm-1': 'off' }]);
});

test('a file that is no plan, or was tampered with, is refused', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  const plan = await save(lab);
  const files = [
    ['{', 12, /is not a plan/],
    ['null', 12, /is not a plan/],
    [{ ...plan, version: 2 }, 12, /needs a newer qq2/],
    [{ ...plan, options: null }, 12, /is not a plan/],
    [{ ...plan, changes: [{}] }, 12, /is not a plan/],
    [{ ...plan, changes: plan.changes.slice(1) }, 20, /not planned/],
  ];
  for (const [content, code, why] of files) {
    lab.write('bad.json', typeof content === 'string' ? content : JSON.stringify(content));
    expect(await lab.qq2('apply', '-y', 'bad.json')).toMatchObject({
      code,
      stderr: expect.stringMatching(why),
    });
  }
  expect((await lab.qq2('apply', '-y', 'none.json')).code).toBe(10);
  expect((await lab.qq2('plan', '--out', 'fleet.yaml')).code).toBe(12);
  expect((await lab.qq2('plan', '--offline', '--out', 'plan.json')).code).toBe(12);
  expect([lab.states(), lab.files()]).toEqual([{}, []]);
});
