// Two projects whose fleets have one name.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';
import { describedPlan } from '../support/plan-schema.js';
import { endWatches, startWatch } from '../support/watching.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterEach(endWatches);
afterAll(() => daemon.stop());

const another = /so it may be another project's/;

test('init and import write an id of their own', async () => {
  const lab = newLab(daemon);
  define(daemon, domainXml('gold', diskXml(makeDisk(daemon, join(daemon.poolDir, 'gold.qcow2')))));
  for (const file of ['a.yaml', 'b.yaml']) await lab.ok('init', '-f', file);
  const texts = ['a.yaml', 'b.yaml'].map((file) => fs.readFileSync(join(lab.dir, file), 'utf8'));
  const ids = [...texts, await lab.ok('import')].map((text) => parse(text).id);
  expect(ids).toEqual(Array(3).fill(expect.stringMatching(/^[a-f][0-9a-f]{11}$/)));
  expect(new Set(ids).size).toBe(3);
});

test("no command reaches the other's clones", async () => {
  const lab = newLab(daemon);
  const vm = { claims: {}, shutdown: pullThePlug };
  lab.declare({ vm: { ...vm, count: 2 } }, { id: 'shop' });
  await lab.converge();
  const claim = (await lab.ok('claim', 'vm')).trim();
  writePattern(lab.disk('vm', 2), 7);
  const before = [lab.states(), lab.files()];

  lab.declare({ vm }, { id: 'blog' });
  const commands = [
    'plan',
    'apply --yes',
    'apply --yes --destroy',
    'status',
    'exec vm true',
    'claim vm',
    `release ${claim}`,
    'snapshot create vm',
    'image prepare vm',
    'inventory',
  ];
  for (const command of commands) await lab.fails(20, another, ...command.split(' '));
  for (const cwd of [lab.dir, daemon.dir]) {
    const removal = lab.start('qq2clone', ['--fleet', lab.name, '-t', 'vm', 'rm', '2'], { cwd });
    expect(await removal.done).toMatchObject({
      code: 20,
      stderr: expect.stringContaining("another project's"),
    });
  }
  const watch = await startWatch(lab, '--prune').ready();
  expect(watch.events('remarks')[0].problems).toMatchObject([{ message: expect.stringMatching(another) }]);
  expect([lab.states(), lab.files(), readPattern(lab.disk('vm', 2))]).toEqual([...before, 7]);
});

test('--take-over shows what the file would do, and then gives the id without a restart', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2, state: 'running' } });
  await lab.converge();
  const id = daemon.virsh('domid', lab.domain('vm', 1));
  lab.declare({ vm: { state: 'running' } }, { id: 'mine' });
  fs.renameSync(join(lab.dir, 'fleet.yaml'), join(lab.dir, 'other.yaml'));
  await lab.fails(20, /`qq2 -f other.yaml apply --take-over`/, '-f', 'other.yaml', 'apply', '--yes');

  const plan = describedPlan(
    await lab.ok('-f', 'other.yaml', 'plan', '--json', '--take-over', '--out', 'plan.json'),
  );
  expect(plan.changes.map(({ action, kind }) => `${action} ${kind}`)).toEqual([
    'update fleet',
    'remove clone',
  ]);
  await lab.ok('apply', '--yes', 'plan.json');
  expect([await lab.planned('-f', 'other.yaml'), daemon.virsh('domid', lab.domain('vm', 1))]).toEqual([
    [],
    id,
  ]);

  lab.declare({ vm: { state: 'running' } });
  await lab.fails(20, /has the id mine, and fleet.yaml has no id/, 'plan');
});

test('a fleet without domains keeps its disks from a namesake, and one that is destroyed leaves its name free', async () => {
  const lab = newLab(daemon);
  const as = (id) => lab.declare({ vm: {} }, { id });
  as('shop');
  await lab.converge();
  writePattern(lab.disk('vm', 1), 7);
  daemon.virsh('undefine', lab.domain('vm', 1));
  as('blog');
  await lab.fails(20, another, 'apply', '--yes', '--destroy', '--remove-orphans');
  as('shop');
  await lab.converge();
  expect(readPattern(lab.disk('vm', 1))).toBe(7);

  await lab.destroy();
  expect(daemon.virsh('secret-list')).not.toMatch(new RegExp(`:${lab.name}\\b`));
  as('blog');
  await lab.converge();
});

test('a record that this release cannot read stops it, with a way on', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  const [uuid] = new RegExp(`\\S+(?= .*qq2-fleet:${lab.name}$)`, 'm').exec(daemon.virsh('secret-list'));
  daemon.virsh(
    'secret-define',
    lab.write('record.xml', daemon.virsh('secret-dumpxml', uuid).replace(/(version\S+?:)1/, '$12')),
  );
  await lab.fails(20, new RegExp(`newer qq2's.*secret-undefine ${uuid}`), 'apply', '--yes');
  daemon.virsh('secret-undefine', uuid);
  await lab.converge();
});
