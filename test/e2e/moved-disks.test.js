// The domain says where its disks are, after block jobs, snapshots and moves.
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { administratorOf, followAdvice, orphansIn } from '../support/administrator.js';
import { startSession } from '../support/daemons.js';
import { makeDisk, makePool } from '../support/domains.js';
import { imageInfo, newLab, pullThePlug, qemuImg, readPattern, writePattern } from '../support/lab.js';

let daemon, admin;
beforeAll(async () => (admin = administratorOf((daemon = await startSession()))));
afterAll(() => daemon.stop());

const vm = { disks: { data: '2MiB' }, shutdown: pullThePlug, rollout: { strategy: 'rolling' } };

/** A clone that is off, whose overlay begins with 1 and whose data disk begins with 2. */
async function oneClone() {
  const lab = newLab(daemon);
  lab.declare({ vm });
  await lab.converge();
  writePattern(lab.disk('vm', 1), 1);
  writePattern(lab.disk('vm', 1, 'data-data'), 2);
  const name = lab.domain('vm', 1);
  return { lab, name, bytes: () => Object.values(admin.disksOf(name)).map((path) => readPattern(path)) };
}

describe('after blockcopy --pivot', () => {
  test.each([
    ['in its pool', (lab) => join(lab.storage, 'moved.qcow2')],
    ['in no pool', (lab) => join(daemon.poolDir, `${lab.name}-moved.qcow2`)],
  ])('onto a file %s, a clone is started and changed, and the file outlasts it', async (_, place) => {
    const { lab, name, bytes } = await oneClone();
    const moved = admin.pivot(name, 'vda', place(lab));
    fs.rmSync(lab.disk('vm', 1));
    expect(await lab.planned()).toEqual([]);
    lab.declare({ vm: { ...vm, state: 'running', memory: '48MiB', disks: { data: '2MiB', more: '1MiB' } } });
    await lab.converge();
    expect([lab.states(), admin.disksOf(name).vda, bytes()]).toEqual([
      { 'vm-1': 'running' },
      moved,
      [1, 2, 0],
    ]);
    expect(await lab.ok('apply', '--yes', '--destroy')).toContain(`${moved} stays`);
    expect([readPattern(moved), lab.files().filter((file) => file !== 'moved.qcow2')]).toEqual([1, []]);
  });

  test('a shallow copy in no pool keeps its base when the clone goes', async () => {
    const { lab, name } = await oneClone();
    const moved = admin.pivot(name, 'vda', join(daemon.poolDir, `${lab.name}-moved.qcow2`), '--shallow');
    await lab.ok('apply', '--yes', '--destroy');
    expect([lab.states(), readPattern(moved)]).toEqual([{}, 1]);
  });

  test('adopt makes the new file its own', async () => {
    const { lab, name } = await oneClone();
    const moved = admin.pivot(name, 'vda', join(daemon.poolDir, `${lab.name}-moved.qcow2`));
    fs.rmSync(lab.disk('vm', 1));
    await lab.ok('adopt', 'vm:1', name);
    expect(daemon.virsh('metadata', name, 'urn:qq2:clone')).toContain(moved);
    expect(await lab.planned()).toEqual([]);
    await lab.destroy();
    expect(fs.existsSync(moved)).toBe(false);
  });

  test('onto a file of the same name in another pool, that file is its own once the old one is gone', async () => {
    const { lab, name } = await oneClone();
    const folder = makePool(daemon, `${lab.name}-fast`);
    admin.pivot(name, 'vda', join(folder, basename(lab.disk('vm', 1))), '--shallow');
    fs.rmSync(lab.disk('vm', 1));
    await lab.converge('--replace', 'vm');
    expect([admin.disksOf(name).vda, fs.readdirSync(folder)]).toEqual([lab.disk('vm', 1), []]);
    await lab.destroy();
  });
});

test("somebody's own disk in the place of a clone's survives a replacement and a removal", async () => {
  const { lab, name } = await oneClone();
  const theirs = ['root', 'data'].map((one) =>
    makeDisk(daemon, join(lab.storage, `${one}.qcow2`), { byte: 9 }),
  );
  admin.edit(name, lab.disk('vm', 1), theirs[0]);
  admin.edit(name, lab.disk('vm', 1, 'data-data'), theirs[1]);
  await lab.converge('--replace', 'vm');
  expect(admin.disksOf(name)).toEqual({ vda: lab.disk('vm', 1), vdb: theirs[1] });
  expect(orphansIn(await lab.json('plan', '--destroy'))).toEqual([theirs[1]]);
  await lab.ok('apply', '--yes', '--destroy');
  expect([lab.files(), theirs.map((path) => readPattern(path))]).toEqual([
    ['data.qcow2', 'root.qcow2'],
    [9, 9],
  ]);
});

describe.each([
  ['is destroyed', (lab) => lab.ok('apply', '--yes', '--destroy')],
  [
    'is started, and then destroyed',
    async (lab, bytes) => {
      await lab.converge();
      expect([lab.states(), bytes()]).toEqual([{ 'vm-1': 'running' }, [1, 2]]);
      await lab.ok('apply', '--yes', '--destroy');
    },
  ],
])('a fleet whose folder was moved %s', (_, work) => {
  test.each(['with', 'without'])('%s a pool on the new one', async (pooled) => {
    const { lab, name, bytes } = await oneClone();
    const [base, storage] = [lab.bases()[0], `${lab.storage}-new`];
    fs.renameSync(lab.storage, storage);
    const moved = (path) => path.replace(lab.storage, storage);
    qemuImg('rebase', '-u', '-F', 'qcow2', '-b', moved(base), moved(lab.disk('vm', 1)));
    admin.edit(name, `${lab.storage}/`, `${storage}/`);
    if (pooled === 'with') daemon.virsh('pool-create-as', `${lab.name}-new`, 'dir', '--target', storage);
    lab.declare({ vm: { ...vm, state: 'running' } }, { storage });
    await work(lab, bytes);
    expect([lab.states(), fs.readdirSync(storage)]).toEqual([{}, []]);
    expect(daemon.virsh('pool-list', '--all', '--name')).not.toContain(`qq2-${lab.name}-`);
  });
});

describe.each([[[]], [['--no-metadata']]])('after an external snapshot %j and blockpull', (flags) => {
  async function pulled(target) {
    const clone = await oneClone();
    const top = admin.snapshot(clone.name, target, 'snap', ...flags);
    admin.pull(clone.name, target);
    writePattern(top, 3);
    return { ...clone, top };
  }

  test("deleting a data disk deletes the file that the guest has, if libvirt knows it for the disk's", async () => {
    const { lab, name, top } = await pulled('vdb');
    lab.declare({ vm: { ...vm, disks: {} } });
    const shown = await lab.ok('apply', '--yes');
    expect(admin.disksOf(name)).toEqual({ vda: lab.disk('vm', 1) });
    // Without libvirt's record of it, a snapshot's file looks like anybody's copy.
    const stays = flags.length > 0 ? [top] : [];
    expect([top, lab.disk('vm', 1, 'data-data')].filter(fs.existsSync)).toEqual(stays);
    expect(shown.includes(`${top} stays`)).toBe(flags.length > 0);
    await lab.converge('--remove-orphans');
    await lab.destroy();
  });

  test.each([
    ['vda', [3, 2]],
    ['vdb', [1, 3]],
  ])('a clone that is undefined does not come back on its old %s', async (target, expected) => {
    const { lab, name, top, bytes } = await pulled(target);
    daemon.virsh('undefine', name, '--snapshots-metadata');
    const { stderr } = await lab.fails(20, /may have taken over from/, 'apply', '--yes', '--remove-orphans');
    await followAdvice(lab, stderr, top);
    expect(bytes()).toEqual(expected);
    expect((await lab.json('plan')).changes).toEqual([]);
  });
});

test('a clone that is undefined under an external snapshot comes back on that, once the user says so', async () => {
  const { lab, name, bytes } = await oneClone();
  const top = admin.snapshot(name, 'vda', 'snap', '--no-metadata');
  writePattern(top, 3);
  daemon.virsh('undefine', name);
  await followAdvice(lab, (await lab.fails(20, /may have taken over from/, 'apply', '--yes')).stderr, top);
  expect(bytes()).toEqual([3, 2]);
  lab.declare({ vm: { ...vm, state: 'running' } });
  await lab.converge();
  await lab.destroy();
});

describe('a clone that is undefined is held back, and one command brings its data back,', () => {
  const pulled = (name, target) => {
    const top = admin.snapshot(name, target, `on-${target}`, '--no-metadata');
    admin.pull(name, target);
    writePattern(top, 3);
  };
  const other = (lab) => makePool(daemon, `${lab.name}-fast`);

  test.each([
    [
      'under a snapshot of both its disks',
      [1, 2],
      ({ name }) => daemon.virsh('snapshot-create-as', name, 'snap', '--disk-only', '--no-metadata'),
    ],
    [
      'when the file that took over is under a snapshot',
      [1, 4],
      ({ name }) => {
        pulled(name, 'vdb');
        writePattern(admin.snapshot(name, 'vdb', 'later'), 4);
      },
    ],
    [
      'when the file that took over has grown',
      [1, 3],
      ({ name }) => {
        pulled(name, 'vdb');
        qemuImg('resize', admin.disksOf(name).vdb, '4M');
      },
    ],
    [
      'when the files that were taken over from are deleted',
      [3, 3],
      ({ lab, name }) => {
        for (const target of ['vda', 'vdb']) pulled(name, target);
        for (const slot of ['vda', 'data-data']) fs.rmSync(lab.disk('vm', 1, slot));
      },
    ],
    [
      'when it is flat, and in the former storage',
      [1, 2],
      ({ lab, name }) => {
        admin.pull(name, 'vda');
        lab.declare({ vm }, { storage: `${lab.storage}-new` });
      },
    ],
    [
      'when its overlay has moved to another pool',
      [1, 2],
      ({ lab, name }) => {
        admin.pivot(name, 'vda', join(other(lab), basename(lab.disk('vm', 1))), '--shallow');
        fs.rmSync(lab.disk('vm', 1));
      },
    ],
  ])('%s', async (_, expected, meddle) => {
    const clone = await oneClone();
    const { lab, name, bytes } = clone;
    meddle(clone);
    daemon.virsh('undefine', name, '--snapshots-metadata');
    const { stderr } = await lab.fails(20, /its domain was undefined/, 'apply', '--yes');
    await followAdvice(lab, stderr, '--accept-disk');
    expect([bytes(), (await lab.json('plan')).changes]).toEqual([expected, []]);
  });

  test('once a file of another name in another pool is moved over the older', async () => {
    const { lab, name, bytes } = await oneClone();
    const moved = admin.pivot(name, 'vdb', join(other(lab), 'db.qcow2'));
    writePattern(moved, 3);
    daemon.virsh('undefine', name);
    await lab.fails(20, /db.qcow2 has the data, first move that over the older/, 'apply', '--yes');
    fs.renameSync(moved, lab.disk('vm', 1, 'data-data'));
    await lab.converge();
    expect(bytes()).toEqual([1, 3]);
  });
});

test.each([
  [
    'the file under a data disk, once the clone has come back',
    async ({ lab, name }, theirs) => {
      qemuImg('rebase', '-u', '-F', 'qcow2', '-b', makeDisk(daemon, theirs), lab.disk('vm', 1, 'data-data'));
      daemon.virsh('undefine', name);
      await lab.converge();
    },
  ],
  [
    'a backup in the place of the overlay',
    ({ lab, name }, theirs) => admin.edit(name, lab.disk('vm', 1), admin.copy(lab.disk('vm', 1), theirs)),
  ],
  [
    'NVRAM in the place of its own',
    async ({ lab, name }, theirs) => {
      lab.declare({ vm: { ...vm, firmware: 'uefi' } });
      await lab.converge();
      admin.edit(name, join(lab.storage, `${name}.nvram`), makeDisk(daemon, theirs, { format: 'raw' }));
    },
  ],
])("somebody's file outlasts the fleet: %s", async (what, meddle) => {
  const clone = await oneClone();
  const theirs = join(clone.lab.storage, what.includes('backup') ? `${clone.name}.vda.bak` : 'theirs.img');
  await meddle(clone, theirs);
  await clone.lab.ok('apply', '--yes', '--destroy');
  expect([clone.lab.states(), fs.existsSync(theirs)]).toEqual([{}, true]);
});

test("a replacement leaves the files of a data disk's external snapshot as they are", async () => {
  const { lab, name, bytes } = await oneClone();
  const top = admin.snapshot(name, 'vdb', 'snap');
  writePattern(top, 3);
  await lab.converge('--replace', 'vm');
  expect([admin.disksOf(name).vdb, bytes(), readPattern(lab.disk('vm', 1, 'data-data'))]).toEqual([
    top,
    [0, 3],
    2,
  ]);
  await lab.destroy();
});

test('a flattened clone needs its base no more, and is not outdated', async () => {
  const { lab, name, bytes } = await oneClone();
  admin.pull(name, 'vda');
  fs.rmSync(lab.bases()[0]);
  lab.declare({ vm: { ...vm, state: 'running' } });
  await lab.converge();
  expect([lab.states(), bytes(), imageInfo(lab.disk('vm', 1))['backing-filename']]).toEqual([
    { 'vm-1': 'running' },
    [1, 2],
    undefined,
  ]);
});

test('a clone that was replaced in new storage, and undefined, is handed its data disk', async () => {
  const { lab, name, bytes } = await oneClone();
  lab.declare({ vm }, { storage: `${lab.storage}-new` });
  await lab.converge('--replace', 'vm');
  writePattern(admin.disksOf(name).vda, 4);
  daemon.virsh('undefine', name);
  await followAdvice(lab, (await lab.fails(20, /its own, or a copy/, 'apply', '--yes')).stderr, 'data-data');
  expect([admin.disksOf(name).vdb, bytes()]).toEqual([lab.disk('vm', 1, 'data-data'), [4, 2]]);
  await lab.destroy();
});

test('a clone that is undefined comes back from the former storage, once the user says so', async () => {
  const { lab, name, bytes } = await oneClone();
  daemon.virsh('undefine', name);
  lab.declare({ vm }, { storage: `${lab.storage}-new` });
  await followAdvice(lab, (await lab.fails(20, /its own, or a copy/, 'apply', '--yes')).stderr, 'data-data');
  expect([admin.disksOf(name).vda, bytes()]).toEqual([lab.disk('vm', 1), [1, 2]]);
  await lab.destroy();
});

test('a data disk that has lost its overlay and its domain is handed back as the refusal advises', async () => {
  const { lab, name, bytes } = await oneClone();
  daemon.virsh('undefine', name);
  fs.rmSync(lab.disk('vm', 1));
  await followAdvice(
    lab,
    (await lab.fails(20, /not one that qq2 made/, 'apply', '--yes')).stderr,
    'data-data',
  );
  expect(bytes()).toEqual([0, 2]);
  await lab.destroy();
});

test('without overlay and domain, the refusal offers the file that took over from a data disk', async () => {
  const { lab, name, bytes } = await oneClone();
  const top = admin.snapshot(name, 'vdb', 'snap', '--no-metadata');
  admin.pull(name, 'vdb');
  writePattern(top, 3);
  daemon.virsh('undefine', name);
  fs.rmSync(lab.disk('vm', 1));
  const { stderr } = await lab.fails(20, /not one that qq2 made/, 'apply', '--yes');
  await followAdvice(lab, stderr, '--accept-disk');
  expect(bytes()).toEqual([0, 3]);
});
