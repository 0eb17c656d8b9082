import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { diskXml, domainXml, makeDisk } from '../support/domains.js';
import { newLab, pullThePlug, root } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const everything = () =>
  ['list', 'pool-list'].map((list) => daemon.virsh(list, '--all')).concat(daemon.virsh('secret-list'));

test('init writes a file that validates and applies, and never overwrites one', async () => {
  const lab = newLab(daemon);
  await lab.ok('init');
  const written = fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8');
  expect(await lab.ok('validate', '-c', 'qemu:///system?socket=absent')).toMatch(
    /valid: 1 template, 2 clones/,
  );
  await lab.fails(20, /exists already/, 'init', '--name', 'other');
  expect(fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8')).toBe(written);
  await lab.converge();
  expect(lab.states()).toEqual({ 'web-1': 'running', 'web-2': 'running' });
  await lab.destroy();
});

test('schema prints the published schema', async () => {
  const published = JSON.parse(fs.readFileSync(join(root, 'schemas/fleet.schema.json'), 'utf8'));
  expect(JSON.parse(await newLab(daemon).ok('schema'))).toEqual(published);
});

test('bad input exits 12 with every fault, before the host is touched', async () => {
  const lab = newLab(daemon);
  const before = everything();
  await lab.fails(10, /fleet\.yaml.*qq2 init/, 'plan');
  lab.write(
    'fleet.yaml',
    'version: 1\nname: x\ntemplates:\n  web:\n    image: blank.qcow2\n    state: runing\n    memory: 512\n',
  );
  const { stderr } = await lab.fails(12, /^fleet\.yaml:6:12: .*did you mean "running"/, 'apply', '--yes');
  expect(stderr).toMatch(/^fleet\.yaml:7:13: .*memory/m);
  expect((await lab.json('validate')).error).toMatchObject({
    exitCode: 12,
    faults: [{ line: 6 }, { line: 7 }],
  });

  lab.declare({ web: {} });
  await lab.fails(12, /did you mean "web"/, 'apply', '--yes', '--target', 'wbe');
  await lab.fails(12, /matches no clone/, 'apply', '--yes', '--replace', 'web:2');
  await lab.fails(12, /1-/, 'plan', '--target', 'web:1-');
  await lab.fails(12, /cannot be combined/, 'apply', '--yes', '--destroy', '--restart', 'web');
  await lab.fails(12, /unknown option/, 'apply', '--yse');
  await lab.fails(12, /apply --destroy/, 'destroy');
  expect(everything()).toEqual(before);
});

test('plan and an unconfirmed apply change nothing, and their exit codes say what is due', async () => {
  const lab = newLab(daemon);
  lab.declare({ web: { count: 1000, state: 'running' } });
  const before = everything();
  const plan = await lab.qq2('plan', '--detailed-exitcode');
  expect(plan).toMatchObject({ code: 2, stderr: '' });
  expect(plan.stdout).toContain(`${lab.name} on ${daemon.uri}`);
  expect(plan.stdout).toMatch(/\+ web:1-1000 +clone and start \(1000\)\n\n1000 to create\.\n$/);

  lab.declare({ web: {} });
  expect((await lab.qq2('plan')).code).toBe(0);
  const piped = await lab.start('qq2', ['apply'], { input: 'yes\n' }).done;
  expect(piped).toMatchObject({ code: 20, stderr: expect.stringContaining('--yes') });
  expect([everything(), fs.existsSync(lab.storage)]).toEqual([before, false]);

  expect(await lab.qq2('-q', 'apply', '-y')).toMatchObject({ code: 0, stdout: '', stderr: '' });
  expect(await lab.ok('plan', '--detailed-exitcode')).toMatch(/No changes/);
  expect(await lab.ok('apply')).toMatch(/No changes/);
  await lab.destroy();
});

test('apply --json does what plan --json showed, from any folder and with no cache', async () => {
  const lab = newLab(daemon);
  lab.declare({ web: { count: 2 } });
  const plan = await lab.json('plan');
  const elsewhere = { cwd: '/', env: { HOME: join(lab.dir, 'another-home') } };
  const args = ['apply', '--yes', '--json', '-f', join(lab.dir, 'fleet.yaml')];
  const result = JSON.parse((await lab.start('qq2', args, elsewhere).done).stdout);
  expect(result).toMatchObject({ plan, exitCode: 0 });
  expect(result.outcomes.map(({ change, status }) => `${change} ${status}`).sort()).toEqual(
    plan.changes.map(({ id }) => `${id} done`).sort(),
  );
  expect(await lab.planned()).toEqual([]);
  await lab.destroy();
});

test('status calls a clone outdated or pending also when a rollout is about to renew it', async () => {
  const lab = newLab(daemon);
  const up = { state: 'running', shutdown: pullThePlug, rollout: { strategy: 'rolling' } };
  lab.declare({ big: up, old: up });
  await lab.converge();
  lab.declare({
    big: { ...up, memory: '48MiB' },
    old: { ...up, image: lab.write('new.raw', 'n'.repeat(2 ** 20)) },
  });
  expect((await lab.json('status')).clones).toMatchObject([
    { template: 'big', outdated: false, pending: true },
    { template: 'old', outdated: true },
  ]);
  await lab.destroy();
});

test('--target narrows an apply, scaling down takes the highest, and status tells what is left', async () => {
  const lab = newLab(daemon);
  lab.declare({ db: {}, web: { count: 5, overrides: { 1: { state: 'running' } } } });
  await lab.ok('apply', '--yes', '--target', 'web:1-5,^3');
  expect(Object.keys(lab.states()).sort()).toEqual(['web-1', 'web-2', 'web-4', 'web-5']);
  await lab.ok('apply', '--yes', '--destroy', '--target', 'web:2');

  lab.declare({ db: {}, web: { count: 4, state: 'paused' } });
  expect(await lab.ok('plan')).toMatch(
    /- web:5 +remove, with .* of data \(beyond the count\)\n\n.*1 to remove/,
  );
  const status = await lab.ok('status');
  expect(status).toMatch(
    new RegExp(`^web:1 +${lab.domain('web', 1)} +running +32 MiB +1 .* should be paused$`, 'm'),
  );
  expect(status).toMatch(/^db:1 .* absent$/m);
  expect(status).toMatch(/^web:5 .* not declared$/m);
  expect((await lab.json('status', 'web:running')).clones).toMatchObject([
    { number: 1, uuid: daemon.virsh('domuuid', lab.domain('web', 1)), state: 'running', drifted: true },
  ]);
  await lab.fails(12, /did you mean "web"/, 'status', 'wbe');
  await lab.destroy();
});

test('a pipe gets plain lines, whatever a file is called', async () => {
  const lab = newLab(daemon);
  const disk = makeDisk(daemon, join(lab.dir, 'disks/\u009b31m\u202e.qcow2'));
  lab.declare({ web: { xml: lab.write('web.xml', domainXml('web', diskXml(disk))) } });
  const { code, stdout, stderr } = await lab.qq2('apply', '--yes');
  expect([code, (stdout + stderr).match(/[^\P{Cc}\n]|\u202e/gu)]).toEqual([0, null]);
  expect(stderr).toMatch(/✓ web:1 +clone/);
  expect(stdout).toMatch(/Applied 4 changes/);
  await lab.destroy();
});
