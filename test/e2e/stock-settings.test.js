// What a host that nobody has prepared for qq2 has: a stopped network, closed folders, and confinement.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, inspect, makeDisk, makePool } from '../support/domains.js';
import { addDefaultNetwork } from '../support/guests.js';
import { launch, newLab, pullThePlug } from '../support/lab.js';
import { changesOf } from '../support/resources.js';

describeAsRoot('a system daemon', () => {
  let daemon;
  beforeAll(async () => {
    daemon = await startSystem();
    addDefaultNetwork(daemon);
  });
  afterAll(() => daemon.stop());

  /** Runs the command that a message suggests, in a shell whose virsh would by itself reach no daemon. */
  function follow(message) {
    const [, command] = /`(?:sudo )?((?:virsh|chmod) [^`]+)`/.exec(message);
    const env = {
      PATH: process.env.PATH,
      LIBVIRT_DEFAULT_URI: `qemu+unix:///session?socket=${daemon.dir}/none`,
    };
    return launch('sh', ['-c', command], { env }).done;
  }

  test('has its stopped network started for a clone that needs it, as the plan shows, and no more', async () => {
    const lab = newLab(daemon);
    const [vm, facts] = [
      { networks: undefined, shutdown: pullThePlug },
      () => daemon.virsh('net-info', 'default'),
    ];
    daemon.virsh('net-destroy', 'default');
    lab.declare({ vm });
    await lab.converge();
    expect(facts()).toMatch(/Active: +no/);

    for (const state of ['saved', 'running']) {
      lab.declare({ vm: { ...vm, state }, new: { ...vm, state, count: state === 'saved' ? 1 : 0 } });
      expect(await changesOf(lab)).toContain('update network default: active');
      expect(await lab.ok('plan')).toMatch(/~ network default +start \(a clone needs it\)/);
      await lab.converge();
      expect(lab.states()['vm-1']).toBe(state);
      expect(facts()).toMatch(/Active: +yes.*Autostart: +no/s);
      daemon.virsh('net-destroy', 'default');
    }
    await lab.destroy();
    expect(facts()).toMatch(/Active: +no/);
  });

  test('makes its bases read-only', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    await lab.converge();
    expect(lab.bases().map((base) => fs.statSync(base).mode & 0o777)).toEqual([0o400]);
  });

  test('has a stopped pool started only if a clone needs it', async () => {
    const lab = newLab(daemon);
    for (const pool of ['wanted', 'unrelated']) {
      makePool(daemon, pool);
      daemon.virsh('pool-destroy', pool);
    }
    lab.declare({ vm: {} }, { storage: 'wanted' });
    expect(await changesOf(lab)).toEqual(['update pool wanted: active']);
    await lab.converge();
    expect(lab.states()).toEqual({ 'vm-1': 'off' });
    expect(daemon.virsh('pool-list', '--inactive', '--name')).toBe('unrelated');
    daemon.virsh('pool-undefine', 'unrelated');
  });

  test('is reached by each virsh command that a refusal suggests', async () => {
    const lab = newLab(daemon);
    makePool(daemon, 'images');
    for (const source of [
      { domain: 'nowhere-near' },
      { image: { volume: 'nowhere-near', pool: 'images' } },
    ]) {
      lab.declare({ vm: source });
      expect(await follow((await lab.json('plan')).problems[0].message)).toMatchObject({ code: 0 });
    }

    lab.declare({ vm: {} });
    await lab.converge();
    const pool = daemon.virsh('vol-pool', lab.disk('vm', 1));
    daemon.virsh(`pool-destroy ${pool}; pool-undefine ${pool}`);
    // The fleet's storage would get a pool by itself.
    lab.declare({ vm: {} }, { storage: 'images' });
    expect(await follow((await lab.json('plan')).problems[0].message)).toMatchObject({ code: 0 });
    expect(await lab.planned()).toEqual([]);
  });

  test('whose QEMU cannot enter the storage folder is told how to open it', async () => {
    const lab = newLab(daemon);
    fs.mkdirSync(lab.storage, { mode: 0o700 });
    lab.declare({ vm: { state: 'running' } }, { storage: join(lab.storage, 'two words') });
    const { stderr } = await lab.fails(16, /vm:1: QEMU's user cannot reach its files/, 'apply', '--yes');
    // Only the folders that this test made.
    const own = stderr.replace(/(?<=o\+x ).*?(?=\S+\/pool\/)/, '');
    expect(await follow(own)).toMatchObject({ code: 0 });
    await lab.converge();
    expect(lab.states()).toEqual({ 'vm-1': 'running' });
  });

  describe("names a disk's backing chain", () => {
    const chainOf = (lab) => {
      const xml = inspect(daemon, lab.domain('vm', 1), '--inactive');
      return ['', 'backingStore/'].flatMap((deeper) =>
        xml(`devices/disk/backingStore/${deeper}source/@file`),
      );
    };

    test("only where AppArmor's helper could not read it", async () => {
      const [plain, hidden, inPlace] = [newLab(daemon), newLab(daemon), newLab(daemon)];
      const bottom = makeDisk(daemon, join(daemon.poolDir, 'deep/bottom'));
      const top = makeDisk(daemon, join(daemon.poolDir, 'chain/top.qcow2'), { backing: bottom });
      plain.declare({ vm: {} });
      hidden.declare({ vm: { state: 'running' } }, { storage: join(daemon.poolDir, '.hidden') });
      inPlace.declare({ vm: { image: { volume: top }, copy: false, state: 'running' } });
      for (const lab of [plain, hidden, inPlace]) await lab.converge();
      expect([plain, hidden, inPlace].map(chainOf)).toEqual([
        [],
        [expect.stringContaining('.hidden/qq2-base')],
        [top, bottom],
      ]);
    });

    test('never in part, which would hide the rest from the guest', async () => {
      const lab = newLab(daemon);
      const middle = makeDisk(daemon, join(daemon.poolDir, 'away/middle'));
      const top = makeDisk(daemon, join(daemon.poolDir, 'torn/top'), { backing: middle });
      fs.rmSync(middle);
      lab.declare({ vm: { image: { volume: top }, copy: false } });
      // It is defined before its disk turns out to be impossible.
      await lab.fails(16, /middle/, 'apply', '--yes');
      expect(chainOf(lab)).toEqual([]);
    });

    test('for a clone of an earlier release when it is next started, and plans nothing for that', async () => {
      const lab = newLab(daemon);
      const declare = (state) =>
        lab.declare({ vm: { state, shutdown: pullThePlug } }, { storage: join(daemon.poolDir, '.old') });
      declare('off');
      await lab.converge();
      const name = lab.domain('vm', 1);
      define(daemon, daemon.virsh('dumpxml', name).replace(/<backingStore .*<\/backingStore>/s, ''));
      daemon.virsh('start', name);
      declare('running');
      expect([await lab.planned(), chainOf(lab)]).toEqual([[], []]);
      daemon.virsh('destroy', name);
      await lab.converge();
      expect([await lab.planned(), chainOf(lab).length]).toEqual([[], 1]);
    });
  });
});
