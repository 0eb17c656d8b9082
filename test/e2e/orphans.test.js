// A name is no proof: copies, links and other fleets' files stay, whatever they are called.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { administratorOf, followAdvice, orphansIn } from '../support/administrator.js';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk, makePool, sha256 } from '../support/domains.js';
import { newLab, qemuImg, readPattern, until, writePattern } from '../support/lab.js';

let daemon, admin;
beforeAll(async () => (admin = administratorOf((daemon = await startSession()))));
afterAll(() => daemon.stop());

const contents = (folder) => fs.readdirSync(folder).map((name) => `${name} ${sha256(join(folder, name))}`);

async function twoClones(web = {}) {
  const lab = newLab(daemon);
  lab.declare({ web: { count: 2, ...web } });
  await lab.converge();
  for (const number of [1, 2]) writePattern(lab.disk('web', number), number);
  return lab;
}

describe('copies', () => {
  test.each(['-a', '-r'])(
    'of the pool, made with cp %s, outlast a lower count and the fleet',
    async (flags) => {
      const lab = await twoClones({ disks: { logs: '1MiB' } });
      const backup = admin.copy(`${lab.storage}/.`, makePool(daemon, `${lab.name}-backup`), flags);
      const before = contents(backup);
      const disks = fs
        .readdirSync(backup)
        .flatMap((name) => (name.endsWith('.qcow2') ? join(backup, name) : []));

      lab.declare({ web: { count: 1, disks: { logs: '1MiB' } } });
      daemon.virsh('pool-refresh', `${lab.name}-backup`);
      expect(orphansIn(await lab.json('plan'))).toEqual(disks.sort());
      await lab.converge();
      expect(fs.existsSync(lab.disk('web', 2))).toBe(false);

      // A new clone of that number does not take the copy for its own.
      lab.declare({ web: { count: 2, disks: { logs: '1MiB' } } });
      await lab.converge();
      expect(Object.values(admin.disksOf(lab.domain('web', 2)))).toEqual([
        lab.disk('web', 2),
        lab.disk('web', 2, 'data-logs'),
      ]);
      expect(readPattern(lab.disk('web', 2))).toBe(0);

      expect(await lab.ok('apply', '--yes', '--destroy')).toMatch(/base \S+ stays, since it backs/);
      expect(contents(backup)).toEqual(before);
      expect(readPattern(join(backup, basename(lab.disk('web', 2))))).toBe(2);

      await lab.ok('apply', '--yes', '--destroy', '--remove-orphans');
      expect(contents(backup)).toEqual(before);
      expect(readPattern(join(backup, basename(lab.disk('web', 2))))).toBe(2);
    },
  );

  test('beside the original are listed, and go only with --remove-orphans, as a loss', async () => {
    const lab = await twoClones();
    const names = [
      'web-2.bak.qcow2',
      'web-1-20261220.vda.qcow2',
      'web-2.vda.qcow2.old',
      'web-2.data-old.qcow2',
    ];
    const copies = names.map((name) =>
      admin.copy(lab.disk('web', 2), join(lab.storage, `${lab.name}-${name}`)),
    );
    daemon.virsh('snapshot-create-as', lab.domain('web', 2), 'internal');
    lab.declare({ web: { count: 1 } });
    const shown = await lab.ok('apply', '--yes');
    for (const copy of copies) expect([shown.includes(copy), readPattern(copy)]).toEqual([true, 2]);

    const { changes } = await lab.json('plan', '--remove-orphans');
    expect(changes.map(({ kind, name, loss }) => [kind, name, loss.bytes > 0]).sort()).toEqual(
      copies.toSorted().map((copy) => ['orphan', copy, true]),
    );
    await lab.ok('plan', '--remove-orphans', '--out', 'saved.json');
    await lab.converge('saved.json');
    expect(copies.filter(fs.existsSync)).toEqual([]);
    expect(readPattern(lab.disk('web', 1))).toBe(1);
    await lab.destroy();
  });

  test('of a base stay, in another pool or under another id, and `image remove` leaves them', async () => {
    const lab = await twoClones();
    const [base] = lab.bases();
    const backup = makePool(daemon, `${lab.name}-backup`);
    const copies = [
      admin.copy(base, join(backup, basename(base))),
      admin.copy(base, base.replace(/[0-9a-f]{16}\.qcow2$/, `${'0'.repeat(16)}.qcow2`)),
    ];
    admin.copy(base.replace(/qcow2$/, 'sealed-v1'), copies[0].replace(/qcow2$/, 'sealed-v1'));
    await lab.ok('apply', '--yes', '--destroy');
    expect([base, ...copies].map(fs.existsSync)).toEqual([false, true, true]);
    expect(orphansIn(await lab.json('plan', '--destroy'))).toEqual(copies.toSorted());
    writePattern(join(lab.dir, 'blank.qcow2'), 7);
    await lab.fails(20, /may be somebody's copy/, 'image', 'remove', '--yes', basename(base));
    expect(fs.existsSync(copies[0])).toBe(true);
  });
});

describe('a clone that was undefined', () => {
  test('and is no longer declared leaves orphans, which a watch that prunes leaves too', async () => {
    const lab = await twoClones();
    daemon.virsh('undefine', lab.domain('web', 2));
    lab.declare({ web: { count: 1, state: 'paused' } });
    const watch = lab.start('qq2', ['watch', '--prune']);
    await until(() => lab.states()['web-1'] === 'paused', 'the watch to act');
    watch.child.kill('SIGINT');
    const { stdout, stderr } = await watch.done;
    expect(stdout + stderr).toContain(lab.disk('web', 2));
    await lab.ok('apply', '--yes', '--destroy');
    expect(readPattern(lab.disk('web', 2))).toBe(2);
    await lab.ok('apply', '--yes', '--destroy', '--remove-orphans');
    expect(lab.files()).toEqual([]);
  });

  test('comes back with its own disks, among copies of them', async () => {
    const web = { count: 2, disks: { logs: '1MiB' } };
    const lab = await twoClones(web);
    const backup = admin.copy(`${lab.storage}/.`, makePool(daemon, `a-${lab.name}`), '-r');
    writePattern(lab.disk('web', 2), 9);
    const copy = admin.copy(lab.disk('web', 2), lab.disk('web', 2, 'bak'), '-r');
    for (const number of [1, 2]) daemon.virsh('undefine', lab.domain('web', number));
    const before = contents(backup);
    await lab.converge();
    expect(Object.values(admin.disksOf(lab.domain('web', 2)))).toEqual([
      lab.disk('web', 2),
      lab.disk('web', 2, 'data-logs'),
    ]);
    expect([1, 2].map((number) => readPattern(lab.disk('web', number)))).toEqual([1, 9]);
    await lab.ok('apply', '--yes', '--destroy');
    expect([contents(backup), readPattern(copy)]).toEqual([before, 9]);
  });

  test('comes back with its own disks, and not with hard links to them', async () => {
    const lab = await twoClones();
    const backup = admin.copy(`${lab.storage}/.`, makePool(daemon, `a-${lab.name}`), '-al');
    daemon.virsh('undefine', lab.domain('web', 2));
    await lab.converge();
    expect(admin.disksOf(lab.domain('web', 2)).vda).toBe(lab.disk('web', 2));
    await lab.ok('apply', '--yes', '--destroy');
    expect(readPattern(join(backup, basename(lab.disk('web', 2))))).toBe(2);
  });

  test('does not take a backup in another pool for its lost data disk, or ever delete it', async () => {
    const lab = await twoClones({ disks: { logs: '1MiB' } });
    const disk = lab.disk('web', 2, 'data-logs');
    writePattern(disk, 7);
    const backup = admin.copy(disk, join(makePool(daemon, `${lab.name}-backup`), basename(disk)));
    daemon.virsh('undefine', lab.domain('web', 2), '--storage', disk);
    await lab.fails(20, /may be its own, or a copy/, 'plan');
    const { stderr } = await lab.fails(20, /may be its own, or a copy/, 'apply', '--yes');
    expect(stderr).toContain(`--accept-disk ${backup}`);
    await followAdvice(lab, stderr, lab.disk('web', 2));
    expect(admin.disksOf(lab.domain('web', 2)).vdb).toBe(disk);
    await lab.ok('apply', '--yes', '--destroy', '--remove-orphans');
    expect([lab.files(), readPattern(backup)]).toEqual([[], 7]);
  });

  test('is not made of a backup that has a base of its own', async () => {
    const lab = await twoClones();
    const backup = admin.copy(`${lab.storage}/.`, makePool(daemon, `${lab.name}-backup`));
    const [base, copy] = [lab.bases()[0], lab.disk('web', 2)].map((path) => join(backup, basename(path)));
    qemuImg('rebase', '-u', '-F', 'qcow2', '-b', base, copy);
    for (const count of [1, 2]) {
      lab.declare({ web: { count } });
      await lab.converge();
    }
    expect(admin.disksOf(lab.domain('web', 2)).vda).toBe(lab.disk('web', 2));
  });

  test('is not taken by another fleet whose clone has the same name', async () => {
    const [one, other] = [newLab(daemon), newLab(daemon)];
    const volume = makeDisk(daemon, join(makePool(daemon, `${one.name}-shared`), 'golden.qcow2'), {
      byte: 1,
    });
    const storage = `${one.name}-shared`;
    const template = { image: { volume }, copy: false };
    other.declare({ c: template }, { name: `${one.name}-b`, storage });
    await other.converge();
    const [name, disk] = [`${one.name}-b-c-1`, join(daemon.poolDir, storage, `${one.name}-b-c-1.vda.qcow2`)];
    writePattern(disk, 5);
    daemon.virsh('undefine', name);

    one.declare({ 'b-c': template }, { storage });
    await one.fails(20, /is not one that qq2 made/, 'apply', '--yes');
    await one.ok('apply', '--yes', '--destroy', '--remove-orphans');
    await other.converge();
    expect([admin.disksOf(name).vda, readPattern(disk)]).toEqual([disk, 5]);
    await other.ok('apply', '--yes', '--destroy');
    expect(fs.readdirSync(join(daemon.poolDir, storage))).toEqual(['golden.qcow2']);
  });
});

describe('a disk that another domain has through a link', () => {
  const linked = (lab, name, target) => {
    const path = join(daemon.poolDir, name);
    fs.mkdirSync(join(path, '..'), { recursive: true });
    fs.symlinkSync(target, path);
    daemon.own(join(path, '..'));
    return path;
  };
  const viaFolder = (lab) => join(linked(lab, `${lab.name}-link`, lab.storage), basename(lab.disk('web', 2)));

  test.each([
    ['to its folder', viaFolder],
    [
      'to its folder, which is a pool',
      (lab) => {
        const path = viaFolder(lab);
        daemon.virsh('pool-create-as', `${lab.name}-link`, 'dir', '--target', join(path, '..'));
        return path;
      },
    ],
    ['of another name, in no pool', (lab) => linked(lab, `${lab.name}-loose/root.img`, lab.disk('web', 2))],
    ['of another name, in the same pool', (lab) => linked(lab, `${lab.name}/root.img`, lab.disk('web', 2))],
    [
      'under an overlay of its own',
      (lab) =>
        makeDisk(daemon, join(makePool(daemon, `${lab.name}-top`), 'top.qcow2'), { backing: viaFolder(lab) }),
    ],
  ])('%s is neither removed nor replaced', async (_, link) => {
    const lab = await twoClones();
    define(daemon, domainXml(`${lab.name}_rescue`, diskXml(link(lab))));
    await lab.fails(20, /its disk /, 'apply', '--yes', '--replace', 'web:2');
    lab.declare({ web: { count: 1 } });
    await lab.fails(20, /its disk /, 'apply', '--yes');
    expect(readPattern(lab.disk('web', 2))).toBe(2);
    daemon.virsh('undefine', `${lab.name}_rescue`);
  });

  test('is told from a copy of the same name once a pool shows that, as the refusal advises', async () => {
    const lab = await twoClones();
    const copy = admin.copy(
      lab.disk('web', 2),
      join(daemon.poolDir, `${lab.name}-x`, basename(lab.disk('web', 2))),
    );
    define(daemon, domainXml(`${lab.name}_rescue`, diskXml(copy)));
    lab.declare({ web: { count: 1 } });
    const { stderr } = await lab.fails(20, /may also be used by/, 'plan');
    execFileSync('sh', ['-c', /`(virsh [^`]+)`/.exec(stderr)[1]]);
    await lab.converge();
    expect([fs.existsSync(lab.disk('web', 2)), readPattern(copy)]).toEqual([false, 2]);
  });

  test("is no orphan when a link in the clone's place leads to it", async () => {
    const lab = await twoClones();
    const moved = `${lab.disk('web', 2)}.moved`;
    fs.renameSync(lab.disk('web', 2), moved);
    fs.symlinkSync(moved, lab.disk('web', 2));
    await lab.fails(20, /through a link/, 'apply', '--yes', '--remove-orphans');
    expect(readPattern(lab.disk('web', 2))).toBe(2);
  });
});
