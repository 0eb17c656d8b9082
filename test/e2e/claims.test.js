import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startSession } from '../support/daemons.js';
import { inspect, makeDisk } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, root, until, writePattern } from '../support/lab.js';
import { onTerminal } from '../support/pty.js';
import { endWatches, startWatch } from '../support/watching.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterEach(endWatches);
afterAll(() => daemon.stop());

/** A fleet whose template `vm` has claims, applied. `lab.pool(changes)` declares it otherwise. */
async function pool(template = {}) {
  const lab = newLab(daemon);
  fs.utimesSync(join(lab.dir, 'blank.qcow2'), 1, 1);
  lab.pool = (changes) => lab.declare({ vm: { claims: {}, shutdown: pullThePlug, ...template, ...changes } });
  lab.claim = async (...args) => JSON.parse(await lab.ok('--json', 'claim', 'vm', ...args)).claims;
  lab.claims = async () => (await lab.json('status')).clones.map(({ claim }) => claim?.id);
  lab.pool();
  await lab.converge();
  return lab;
}

/** As a user would: the guest is powered off, and its disks are written to. */
function use(lab, number, ...slots) {
  daemon.tryVirsh('destroy', lab.domain('vm', number));
  for (const slot of ['vda', ...slots]) writePattern(lab.disk('vm', number, slot), 7);
}

test('a running clone goes first, then a saved one, then one that is off, and then none', async () => {
  const lab = await pool({ count: 3, overrides: { 2: { state: 'saved' }, 3: { state: 'running' } } });
  const [claim] = await lab.claim('--owner', '<ci> & "job"', '--ttl', '10m');
  expect(claim).toEqual({
    id: expect.stringMatching(/^vm-3\.[0-9a-f]{12}$/),
    clone: 'vm:3',
    domain: lab.domain('vm', 3),
    host: 'default',
    addresses: [],
    expires: expect.any(String),
    owner: '<ci> & "job"',
  });
  expect(Math.round((Date.parse(claim.expires) - Date.now()) / 60_000)).toBe(10);
  expect(await lab.ok('status', claim.id)).toMatch(/vm:3 .*\(<ci> & "job", 10 min left\)\n$/);
  expect([await lab.ok('claim', 'vm'), await lab.ok('claim', 'vm')]).toEqual([
    expect.stringMatching(/^vm-2\.\w+\n$/),
    expect.stringMatching(/^vm-1\.\w+\n$/),
  ]);
  expect(lab.states()).toEqual({ 'vm-1': 'running', 'vm-2': 'running', 'vm-3': 'running' });
  await lab.fails(21, /no clone of vm is free\n +vm:1-3 claimed/, 'claim', 'vm');
  await lab.destroy();
});

test('several are taken all or none, and --wait waits for a release', async () => {
  const lab = await pool({ count: 3 });
  const [one, two] = await lab.claim('--count', 2);
  await lab.fails(21, /has 1 free clone, not 2/, 'claim', 'vm', '--count', 2);
  expect([await lab.claims(), lab.states()['vm-3']]).toEqual([[one.id, two.id, undefined], 'off']);
  const waiting = lab.claim('--count', 2, '--wait', '1m');
  await lab.ok('release', one.id);
  expect((await waiting).map(({ clone }) => clone)).toEqual(['vm:1', 'vm:3']);
  await lab.destroy();
});

test('30 callers who race for 10 clones beside a watch get exactly 10', async () => {
  const lab = await pool({
    count: 10,
    state: 'saved',
    overrides: { '1-4': { state: 'running' }, 10: { state: 'off' } },
  });
  const watch = await startWatch(lab, '--listen', '0').quiet();
  const metrics = () => fetch(`${watch.events('listening')[0].url}/metrics`).then((reply) => reply.text());
  expect(await metrics()).toContain('qq2_free_clones{template="vm"} 10\n');
  const results = await Promise.all(Array.from({ length: 30 }, () => lab.qq2('claim', 'vm')));
  expect(results.map(({ code }) => code).sort()).toEqual([...Array(10).fill(0), ...Array(20).fill(21)]);
  await watch.until(
    async () => (await metrics()).includes('qq2_claimed_clones{template="vm"} 10\n'),
    'the count',
  );
  await watch.quiet();
  const ids = results.flatMap(({ stdout }) => stdout.trim() || []);
  expect((await lab.claims()).sort()).toEqual(ids.sort());
  expect(Object.values(lab.states())).toEqual(Array(10).fill('running'));
  expect(await metrics()).toContain('qq2_free_clones{template="vm"} 0\n');
  await endWatches();
  await lab.destroy();
});

test.each([{}, { tpm: true }])('a released clone has nothing of its last user: %j', async (hardware) => {
  const lab = await pool({ disks: { data: '2MiB' }, firmware: 'uefi', ...hardware });
  const name = lab.domain('vm', 1);
  const [{ id }] = await lab.claim();
  use(lab, 1, 'data-data');
  const traces = [
    join(lab.storage, `${name}.nvram`),
    ...daemon.sh(`find ${daemon.dir} -name '*.permall'`).split('\n'),
  ];
  for (const file of traces.filter(Boolean)) fs.appendFileSync(file, 'secret of the last user');
  expect(traces.filter(Boolean)).toHaveLength(hardware.tpm ? 2 : 1);
  const lent = makeDisk(daemon, join(daemon.dir, `${lab.name}-lent/lent.qcow2`), { byte: 7 });
  daemon.virsh('attach-disk', name, lent, 'vdz', '--config', '--subdriver', 'qcow2');
  daemon.virsh('desc', name, '--config', 'secret of the last user');

  await lab.ok('release', id);
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
  expect(['vda', 'data-data'].map((slot) => readPattern(lab.disk('vm', 1, slot)))).toEqual([0, 0]);
  expect(daemon.virsh('dumpxml', name)).not.toMatch(/lent|secret of|claim/);
  expect(traces.filter((file) => fs.existsSync(file) && fs.readFileSync(file).includes('secret of'))).toEqual(
    [],
  );
  expect(readPattern(lent)).toBe(7);

  // The old id means nothing to the clone's next user.
  const [next] = await lab.claim();
  expect((await lab.qq2('release', id)).stderr).toContain('had ended already');
  await lab.fails(12, /has ended, or never was/, 'renew', id);
  await lab.fails(12, /has ended, or never was/, 'exec', id, 'true');
  expect(await lab.ok('exec', next.id, 'echo $name')).toBe(`${name}\n`);
  await lab.destroy();
});

test('a claimed clone is not stopped, updated, replaced or scaled away, until its claim ends', async () => {
  const lab = await pool({ count: 2, state: 'running', rollout: { strategy: 'rolling' } });
  const [one, two] = await lab.claim('--count', 2);
  const before = daemon.virsh('dumpxml', one.domain);
  writePattern(join(lab.dir, 'blank.qcow2'), 5);
  lab.pool({ count: 1, state: 'off', memory: '48MiB' });
  const plan = await lab.json('plan');
  expect(plan).toMatchObject({
    changes: [],
    problems: [],
    notices: [{ number: 1 }, { number: 2, loss: 'later' }],
  });
  await lab.converge();
  await lab.fails(20, /vm:1: is claimed, so it is not restarted/, 'apply', '--yes', '--restart', 'vm:1');
  expect([daemon.virsh('dumpxml', one.domain), lab.states()['vm-2']]).toEqual([before, 'running']);

  for (const { id } of [one, two]) await lab.ok('release', id);
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
  expect([readPattern(lab.disk('vm', 1)), inspect(daemon, one.domain)('memory')]).toEqual([5, ['49152']]);
});

test('--replace and --destroy show the claim and ask, and a claim that comes after the plan stops them', async () => {
  const lab = await pool({ count: 2 });
  await lab.claim('--owner', 'ada');
  const ask = (...args) =>
    onTerminal([process.execPath, join(root, 'dist/qq2.cjs'), 'apply', ...args], {
      cwd: lab.dir,
      env: lab.env,
    });
  for (const args of [['--replace', 'vm:1'], ['--destroy']]) {
    const terminal = ask(...args);
    await terminal.answer('and breaks 1 claim. Type "yes"', 'no\n');
    expect(await terminal.done).toMatchObject({
      code: 20,
      screen: expect.stringContaining('claimed by ada until'),
    });
  }
  // The apply holds the fleet's lock while it asks.
  const terminal = ask('--replace', 'vm:2');
  await terminal.answer('Type "yes"', '');
  const [late] = await lab.claim('--owner', 'bob');
  await terminal.answer('', 'yes\n');
  expect(await terminal.done).toMatchObject({
    code: 20,
    screen: expect.stringContaining('has been claimed by bob'),
  });
  expect((await lab.claims())[1]).toBe(late.id);

  await lab.converge('--replace', 'vm');
  expect(await lab.claim('--count', 2)).toHaveLength(2);
  await lab.destroy();
});

test('a claim expires unless it is renewed, and a watch without --prune then wipes the clone', async () => {
  const lab = await pool({ count: 2 });
  const [lapsing, kept] = await lab.claim('--count', 2, '--ttl', '1h');
  for (const number of [1, 2]) use(lab, number);
  const watch = await startWatch(lab).quiet();
  await watch.after(
    () => lab.ok('renew', lapsing.id, '--ttl', '2s'),
    'run',
    ({ applied }) => applied > 0,
  );
  expect(watch.events('applying')).toMatchObject([{ changes: [{ number: 1, claim: { ended: true } }] }]);
  expect([1, 2].map((number) => readPattern(lab.disk('vm', number)))).toEqual([0, 7]);
  expect(await lab.claims()).toEqual([undefined, kept.id]);

  await watch.after(
    () => lab.pool({ count: 1 }),
    'remarks',
    ({ notices }) => notices[0].loss,
  );
  await watch.after(
    () => lab.ok('renew', kept.id, '--ttl', '1s'),
    'run',
    ({ applied }) => applied > 0,
  );
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
});

test('an expired claim cannot be renewed, and its clone is not handed out before an apply wipes it', async () => {
  const lab = await pool({ claims: { ttl: '1s' } });
  const [{ id, expires }] = await lab.claim();
  use(lab, 1);
  await sleep(Date.parse(expires) - Date.now());
  await lab.fails(12, /has ended/, 'renew', id);
  await lab.fails(21, /vm:1 given back, and yet to be wiped/, 'claim', 'vm');
  expect(await lab.ok('plan')).toMatch(/± vm:1 +wipe, losing .* \(its claim has ended\)/);
  await lab.converge();
  expect(readPattern(lab.disk('vm', 1))).toBe(0);
});

test('clones that were there before `claims`, or are protected, are never handed out or wiped', async () => {
  const lab = await pool({ claims: undefined, disks: { data: '2MiB' } });
  await lab.fails(12, /vm has no `claims`/, 'claim', 'vm');
  use(lab, 1, 'data-data');
  lab.pool({ claims: {}, count: 3, overrides: { 2: { protect: true } } });
  await lab.converge();
  const [{ id, clone }] = await lab.claim();
  expect(clone).toBe('vm:3');
  await lab.fails(21, /vm:1 perhaps used.*\n +vm:2 protected\n/, 'claim', 'vm');
  // Its data disk outlasts a replacement, and so does its past.
  await lab.converge('--replace', 'vm:1');
  await lab.fails(21, /vm:1 perhaps used/, 'claim', 'vm');
  expect(readPattern(lab.disk('vm', 1, 'data-data'))).toBe(7);

  use(lab, 3);
  lab.pool({ claims: {}, count: 3, protect: true });
  await lab.ok('release', id);
  lab.pool({ claims: {}, count: 3 });
  await lab.converge();
  await lab.fails(21, /vm:1-3 perhaps used/, 'claim', 'vm');
  expect(readPattern(lab.disk('vm', 3))).toBe(7);
});

test('a release does nothing else that the file asks for, and a claimed clone can be protected', async () => {
  const lab = await pool({ count: 2, disks: { data: '2MiB' } });
  const claims = await lab.claim('--count', 2);
  for (const number of [1, 2]) use(lab, number, 'data-data');
  lab.pool({ overrides: { 2: { protect: true } } });
  await lab.converge();
  lab.pool({ count: 1 });
  await lab.ok('release', claims[1].id);
  await lab.fails(20, /vm:2: is protected/, 'apply', '--yes');
  lab.pool({ claims: undefined, disks: {} });
  await lab.ok('release', claims[0].id);
  expect([1, 2].map((number) => readPattern(lab.disk('vm', number, 'data-data')))).toEqual([7, 7]);
  expect(await lab.claims()).toEqual([undefined, undefined]);
});

test('a claimed clone that is undefined while it runs keeps its claim', async () => {
  const lab = await pool();
  const [{ id, domain }] = await lab.claim();
  daemon.virsh('undefine', domain);
  await lab.ok('renew', id, '--ttl', '5h');
  await lab.converge();
  expect(await lab.ok('status')).toContain('5 h left');
  daemon.virsh('undefine', domain);
  await lab.ok('release', id);
  expect([lab.states(), await lab.claims()]).toEqual([{ 'vm-1': 'off' }, [undefined]]);
});

test('the revert of a snapshot shows the claim, and keeps a renewal that came while it asked', async () => {
  const lab = await pool();
  const [{ id }] = await lab.claim('--owner', 'ada');
  await lab.ok('snapshot', 'create', id, 'early');
  const words = [process.execPath, join(root, 'dist/qq2.cjs'), 'snapshot', 'revert', id, 'early'];
  const terminal = onTerminal(words, { cwd: lab.dir, env: lab.env });
  await terminal.answer('Type "yes"', '');
  await lab.ok('renew', id, '--ttl', '5h');
  await terminal.answer('', 'yes\n');
  expect(await terminal.done).toMatchObject({ code: 0, screen: expect.stringContaining('claimed by ada') });
  expect(await lab.ok('status')).toContain('5 h left');
  await lab.destroy();
});

test('a spare whose template loses its `claims` does not pass for unused when they come back', async () => {
  const lab = await pool();
  lab.pool({ claims: undefined });
  await lab.converge();
  lab.pool();
  await lab.fails(21, /perhaps used/, 'claim', 'vm');
  await lab.converge('--replace', 'vm');
  expect(await lab.claim()).toHaveLength(1);
  await lab.destroy();
});

test('a clone that is outdated, differs from the file or has a snapshot is not handed out', async () => {
  const lab = await pool({ count: 2, overrides: { 2: { state: 'running' } } });
  await lab.ok('snapshot', 'create', 'vm:1', 'before');
  lab.pool({ memory: '48MiB' });
  await lab.converge();
  await lab.fails(21, /vm:1 with snapshots.*\n +vm:2 not as the file declares/, 'claim', 'vm');
  writePattern(join(lab.dir, 'blank.qcow2'), 5);
  await lab.fails(21, /vm:2 outdated \(`qq2 apply --replace vm:2`/, 'claim', 'vm');
  await lab.converge('--replace', 'vm:2');
  expect(await lab.claim()).toMatchObject([{ clone: 'vm:2' }]);
  await lab.destroy();
});

test('a spare that does not come up is passed over, and wiped by the next apply', async () => {
  const lab = await pool({ count: 2, overrides: { 1: { ready: { on: 'agent', timeout: '0s' } } } });
  const { code, stdout, stderr } = await lab.qq2('claim', 'vm');
  expect([code, stdout]).toEqual([0, expect.stringMatching(/^vm-2\./)]);
  expect(stderr).toMatch(/vm:1 is passed over.*not ready/);
  expect(await lab.planned()).toEqual(['replace vm:1', 'info vm:2']);
  await lab.destroy();
});

test('neither a claim nor a release waits for an apply that is busy with another clone', async () => {
  const lab = await pool({ count: 2, overrides: { 1: { state: 'running' } } });
  lab.pool({ overrides: { 1: { shutdown: { timeout: '10m', force: false } } } });
  const apply = lab.start('qq2', ['apply', '--yes']);
  await until(() => daemon.virsh('secret-list').includes('/vm:1'), 'the shutdown to begin');
  const [{ id, clone }] = await lab.claim();
  await lab.fails(21, /vm:1 being worked on/, 'claim', 'vm');
  await lab.ok('release', id);
  expect([clone, apply.child.exitCode, await lab.claims()]).toEqual(['vm:2', null, [undefined, undefined]]);
  // The locks of a killed run are taken over.
  apply.child.kill('SIGKILL');
  await apply.done;
  expect(await lab.claim('--count', 2)).toHaveLength(2);
  await lab.destroy();
});

test.each([
  [/no template "vn"; it has vm/, 'claim', 'vn'],
  [/between 1s and 500h/, 'claim', 'vm', '--ttl', '0'],
  [/one line of at most 200/, 'claim', 'vm', '--owner', 'a\nb'],
  [/not the id of a claim/, 'release', 'vm:1'],
  [/FROM:TO/, 'run', 'vm', '--copy-in', 'a', '--', 'true'],
])('bad input: %s', async (message, ...args) => {
  const lab = newLab(daemon);
  lab.declare({ vm: { claims: {} } });
  await lab.fails(12, message, ...args);
});
