// Only a real change replaces a clone, and a base that was written to is built on no more.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { administratorOf, followAdvice } from '../support/administrator.js';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { imageInfo, newLab, pullThePlug, qemuImg, readPattern, root, writePattern } from '../support/lab.js';

let daemon, admin;
beforeAll(async () => (admin = administratorOf((daemon = await startSession()))));
afterAll(() => daemon.stop());

const rolling = { rollout: { strategy: 'rolling' }, shutdown: pullThePlug };

/** Two clones that are off, of a domain whose disk begins with 1 and is in their storage. Theirs begin with 5. */
async function clonesOfDomain(more, format = 'qcow2') {
  const lab = newLab(daemon);
  const golden = makeDisk(daemon, join(lab.storage, 'golden.img'), { byte: 1, format });
  define(daemon, domainXml(`${lab.name}_golden`, diskXml(golden, 'vda', format)));
  const declare = (vm) =>
    lab.declare({ vm: { domain: `${lab.name}_golden`, count: 2, ...rolling, ...more, ...vm } });
  declare();
  await lab.converge();
  for (const number of [1, 2]) writePattern(lab.disk('vm', number), 5);
  return { lab, golden, declare, bytes: () => [1, 2].map((number) => readPattern(lab.disk('vm', number))) };
}

const running = { 'vm-1': 'running', 'vm-2': 'running' };

describe('a source whose bytes are the same costs no clone its data', () => {
  test.each([
    ['tar', true, ({ lab }) => admin.restoreFromTar(lab.storage)],
    ['tar', false, ({ lab }) => admin.restoreFromTar(lab.storage)],
    ['touch', true, ({ golden }) => admin.touch(golden)],
    ['an internal snapshot', true, ({ golden }) => qemuImg('snapshot', '-c', 'before', golden)],
    [
      'a copy that leaves the base newer than its marker',
      true,
      ({ lab, golden }) => [golden, ...lab.bases()].forEach(admin.touch),
    ],
  ])('after %s, with copy: %s', async (_, copy, meddle) => {
    const clones = await clonesOfDomain({ copy });
    const { lab, declare, bytes } = clones;
    meddle(clones);
    expect(await lab.planned()).toEqual([]);
    declare({ state: 'running' });
    await lab.converge();
    expect([lab.states(), bytes()]).toEqual([running, [5, 5]]);
    await lab.ok('apply', '--yes', '--destroy');
    expect(lab.files()).toEqual(['golden.img']);
  });

  test('nor a flattened clone that has come back', async () => {
    const { lab, golden, bytes } = await clonesOfDomain();
    admin.pull(lab.domain('vm', 1), 'vda');
    daemon.virsh('undefine', lab.domain('vm', 1));
    await lab.converge('--accept-disk', lab.disk('vm', 1));
    for (const meddle of [() => admin.restoreFromTar(lab.storage), () => admin.touch(golden)]) {
      meddle();
      await lab.converge();
      expect(bytes()).toEqual([5, 5]);
    }
  });

  test('in a plan for an observed state too', async () => {
    const { lab, golden } = await clonesOfDomain();
    admin.touch(golden);
    lab.write('state.json', await lab.ok('observe'));
    expect(await lab.planned('--state', 'state.json')).toEqual([]);
  });

  test('with copy: false, touch holds the clones back until the disk is accepted', async () => {
    const { lab, golden, declare, bytes } = await clonesOfDomain({ copy: false });
    admin.touch(golden);
    declare({ state: 'running' });
    const { stderr } = await lab.fails(13, /has changed since/, 'apply', '--yes');
    expect([lab.states(), bytes()]).toEqual([{ 'vm-1': 'off', 'vm-2': 'off' }, [5, 5]]);
    await lab.fails(12, /which no pool shows/, 'apply', '--yes', '--accept-disk', `${golden}x`);
    await followAdvice(lab, stderr, '--accept-disk');
    expect([lab.states(), bytes(), await lab.planned()]).toEqual([running, [5, 5], []]);
  });

  test('with nothing to compare it with, it is neither replaced nor passed over in silence', async () => {
    const { lab, golden } = await clonesOfDomain();
    admin.pull(lab.domain('vm', 2), 'vda');
    admin.pull(lab.domain('vm', 1), 'vda');
    fs.rmSync(lab.bases()[0]);
    admin.touch(golden);
    const { changes, notices } = await lab.json('plan');
    expect(changes.filter(({ kind }) => kind === 'clone')).toEqual([]);
    expect(notices).toMatchObject([1, 2].map((number) => ({ number, kind: 'outdated', loss: 'possible' })));
    await followAdvice(lab, notices[0].message, '--accept-disk');
    expect([await lab.planned(), readPattern(lab.disk('vm', 1))]).toEqual([[], 5]);
  });
});

test.each(['qcow2', 'raw'])('a write that keeps the length of a %s source rolls out', async (format) => {
  const { lab, golden, bytes } = await clonesOfDomain({}, format);
  const { size } = fs.statSync(golden);
  writePattern(golden, 2, format);
  expect(fs.statSync(golden).size).toBe(size);
  await lab.converge();
  expect(bytes()).toEqual([2, 2]);
});

test.each([true, false])('a volume that is cut in half is refused, with copy: %s', async (copy) => {
  const { lab, golden, declare, bytes } = await clonesOfDomain({ copy });
  const whole = admin.copy(golden, `${golden}.whole`);
  execFileSync('qemu-io', ['-c', 'write -P 2 0 4M', whole], { stdio: 'pipe' });
  fs.truncateSync(whole, 2 ** 21);
  admin.edit(`${lab.name}_golden`, golden, whole);
  declare({ count: 3 });
  const files = lab.files();
  await lab.fails(13, /is cut off/, 'plan');
  await lab.fails(13, /is cut off/, 'apply', '--yes');
  expect([lab.files(), bytes()]).toEqual([files, [5, 5]]);
});

describe('after qemu-img commit into a base', () => {
  const commit = (lab) => {
    const [base] = lab.bases().filter((path) => path === imageInfo(lab.disk('vm', 1))['backing-filename']);
    writePattern(lab.disk('vm', 1), 7);
    fs.chmodSync(base, 0o644);
    qemuImg('commit', lab.disk('vm', 1));
    return base;
  };

  test('its clones are named and not started, and new ones get a new base', async () => {
    const lab = newLab(daemon);
    writePattern(join(lab.dir, 'blank.qcow2'), 1);
    lab.declare({ vm: { count: 2, ...rolling } });
    await lab.converge();
    const base = commit(lab);
    expect(await lab.planned()).toEqual(['source vm:1', 'source vm:2']);

    lab.declare({ vm: { count: 3, ...rolling, state: 'running' } });
    const { stderr } = await lab.fails(13, /vm:1-2: is backed by \S+, which was modified/, 'apply', '--yes');
    expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'off', 'vm-3': 'running' });
    expect(readPattern(lab.disk('vm', 3))).toBe(1);

    // The clone that was committed is whole, and the other is not.
    expect(stderr).toContain(`qq2 apply --accept-disk ${base}`);
    await lab.converge('--accept-disk', base, '--replace', 'vm:2');
    lab.declare({ vm: { count: 4, ...rolling } });
    await lab.converge();
    expect([1, 2, 3, 4].map((number) => readPattern(lab.disk('vm', number)))).toEqual([7, 1, 1, 1]);

    // Whole seconds must still show that the base is newer than its marker.
    const marker = base.replace(/qcow2$/, 'sealed-v1');
    fs.utimesSync(marker, 1, 1);
    admin.restoreFromTar(lab.storage);
    await lab.converge();

    await lab.converge('--replace', 'vm:1');
    expect(lab.bases()).toEqual([imageInfo(lab.disk('vm', 4))['backing-filename']]);
    await lab.destroy();
  });

  test('a base that was only touched is compared with its image, and stays in use', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    await lab.converge();
    admin.touch(lab.bases()[0]);
    lab.declare({ vm: { count: 2, state: 'paused' } });
    await lab.converge();
    expect(lab.bases()).toHaveLength(1);
  });

  test('a committed image backs no new clone until it is accepted', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: { count: 0 } });
    await lab.ok('image', 'prepare', 'vm');
    daemon.virsh('destroy', lab.domain('vm', 0));
    await lab.ok('image', 'commit', 'vm');
    const withCount = (count) =>
      lab.write(
        'fleet.yaml',
        fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8').replace(/count: \d/, `count: ${count}`),
      );
    withCount(1);
    await lab.converge();
    commit(lab);
    withCount(2);
    const { stderr } = await lab.fails(13, /was modified after it was sealed/, 'apply', '--yes');
    expect(lab.states()).toEqual({ 'vm-1': 'off' });
    await followAdvice(lab, stderr, '--accept-disk');
    expect([readPattern(lab.disk('vm', 2)), await lab.planned()]).toEqual([7, []]);
  });
});

test("the manual's backup brings a host that has lost everything back with its data", async () => {
  const lab = newLab(daemon);
  lab.write('user-data', '#cloud-config\n');
  const vm = { ...rolling, disks: { data: '1MiB' }, cloudInit: { userData: 'user-data' }, protect: true };
  lab.declare({ vm });
  await lab.converge();
  const [name, disks] = [lab.domain('vm', 1), [lab.disk('vm', 1), lab.disk('vm', 1, 'data-data')]];
  for (const disk of disks) writePattern(disk, 5);
  const uuid = daemon.virsh('domuuid', name);
  const page = fs.readFileSync(join(root, 'docs/safety.md'), 'utf8');
  const [backUp, restore] = [...page.matchAll(/```sh\n([^`]+)```/g)].map(([, script]) => () => {
    const here = script.replaceAll('/var/lib/libvirt/images', lab.storage);
    execFileSync('sh', ['-ec', here], { cwd: lab.dir, env: lab.env, stdio: 'pipe' });
  });

  backUp();
  daemon.virsh('undefine', name);
  for (const verb of ['pool-destroy', 'pool-undefine'])
    daemon.virsh(verb, daemon.virsh('pool-list', '--all', '--name').match(`qq2-${lab.name}-\\w+`)[0]);
  for (const file of lab.files()) fs.rmSync(join(lab.storage, file));
  restore();
  lab.declare({ vm: { ...vm, state: 'running' } });
  await lab.converge();
  expect([lab.states(), daemon.virsh('domuuid', name), disks.map((disk) => readPattern(disk))]).toEqual([
    { 'vm-1': 'running' },
    uuid,
    [5, 5],
  ]);
});

test('apply replaces no clone because of a file that is still being written', async () => {
  const lab = newLab(daemon);
  const file = lab.write('user-data', '#cloud-config\n');
  lab.declare({ vm: { ...rolling, cloudInit: { userData: 'user-data' } } });
  await lab.converge();
  writePattern(lab.disk('vm', 1), 5);
  const writing = fs.openSync(file, 'w');
  await lab.fails(20, /user-data is still being written/, 'apply', '--yes');
  fs.writeSync(writing, '#cloud-config\n');
  fs.closeSync(writing);
  await lab.converge();
  expect(readPattern(lab.disk('vm', 1))).toBe(5);
});
