// Several users of one daemon and one pool.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { followAdvice } from '../support/administrator.js';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, makeDisk } from '../support/domains.js';
import { readPattern, writePattern } from '../support/lab.js';
import { newCloneLab } from '../support/qq2clone.js';

describeAsRoot('a user of qq2clone', () => {
  let daemon, ann, bob;
  beforeAll(async () => {
    daemon = await startSystem();
    [ann, bob] = [newCloneLab(daemon), newCloneLab(daemon)];
    await bob.exits(0, `config edit STORAGE ${ann.storage}`);
  });
  afterAll(() => daemon.stop());

  const listed = async (user, template) =>
    (await user.exits(0, `-t ${template} list`)).stdout.match(/\S+-\d+/g) ?? [];
  const harshest = '--yes check --remove-orphans';

  test.each([
    ['copies', []],
    ['disks', ['--no-copy-disks']],
  ])("touches nothing of another's whose template has the same name and source: %s", async (name, flags) => {
    ann.source(name);
    for (const user of [ann, bob]) await user.exits(0, [...flags, 'import-template', name]);
    await ann.exits(0, `-n -t ${name} clone 2`);
    for (const number of [1, 2]) writePattern(ann.disk(`${name}-${number}`), 7);
    daemon.virsh('undefine', `${name}-2`);
    const before = ann.files();
    await bob.exits(0, `-n -t ${name} clone`);
    expect([await listed(ann, name), await listed(bob, name)]).toEqual([[`${name}-1`], [`${name}-3`]]);

    await bob.exits(12, `-t ${name} start 1`);
    const { stdout } = await bob.exits(20, `--yes check --accept-disk ${ann.disk(`${name}-2`)}`);
    expect([stdout, await listed(bob, name)]).toEqual([
      expect.stringContaining('not accepted'),
      [`${name}-3`],
    ]);
    await bob.exits(0, `-t ${name} rm all`);
    expect((await bob.exits(0, harshest)).stdout).toBe('Nothing is amiss.\n');
    await bob.exits(0, `--yes delete-template ${name}`);
    await bob.exits(0, `${harshest} --take-over`);
    expect(before.filter((file) => !ann.files().includes(file))).toHaveLength(flags.length > 0 ? 0 : 3);
    expect([1, 2].map((number) => readPattern(ann.disk(`${name}-${number}`)))).toEqual([7, 7]);

    await ann.exits(0, `-t ${name} rm all`);
    await ann.exits(0, harshest);
    await ann.exits(0, `--yes delete-template ${name}`);
    expect(ann.files()).toEqual([]);
  });

  test("deletes an orphan that may be another's backup only after --take-over", async () => {
    ann.source('kept');
    await bob.exits(0, 'import-template kept');
    const backup = makeDisk(daemon, join(ann.storage, 'kept-1.vda.backup.qcow2'));
    const { stdout } = await bob.exits(0, harshest);
    expect(fs.existsSync(backup)).toBe(true);
    await followAdvice(bob, stdout, '--take-over');
    expect(fs.existsSync(backup)).toBe(false);
  });

  test('has a clone without an owner if their template has its image, and else only after --take-over', async () => {
    ann.source('old');
    for (const user of [ann, bob]) await user.exits(0, 'import-template old');
    await ann.exits(0, '-n -t old clone');
    define(daemon, daemon.virsh('dumpxml', 'old-1').replace(/ fleet-id="\w+"/, ''));
    expect([await listed(ann, 'old'), await listed(bob, 'old')]).toEqual([['old-1'], []]);
    expect((await bob.exits(0, '-t old list')).stderr).toMatch(/no owner: old-1.*check --take-over/);
    await bob.exits(0, harshest);
    await bob.exits(12, '-t old rm all');

    await bob.exits(0, '--yes check --take-over');
    expect([await listed(ann, 'old'), await listed(bob, 'old')]).toEqual([[], ['old-1']]);
  });

  test('stays the same through setup, and is another with another id', async () => {
    ann.source('mine');
    await ann.exits(0, 'import-template mine');
    await ann.exits(0, '-n -t mine clone');
    await ann.exits(0, '--yes setup');
    expect(await listed(ann, 'mine')).toEqual(['mine-1']);
    const file = join(ann.dir, '.local/state/qq2/qq2clone-id');
    fs.writeFileSync(file, 'no id');
    await ann.exits(18, '-t mine list');
    fs.rmSync(file);
    expect(await listed(ann, 'mine')).toEqual([]);
    fs.writeFileSync(file, /fleet-id="(\w+)"/.exec(daemon.virsh('metadata', 'mine-1', 'urn:qq2:clone'))[1]);
    expect(await listed(ann, 'mine')).toEqual(['mine-1']);
  });
});
