import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startSession } from '../support/daemons.js';
import { newLab, until } from '../support/lab.js';
import { startTap } from '../support/tap.js';
import { endWatches, startWatch } from '../support/watching.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterEach(endWatches);
afterAll(() => daemon.stop());

function labWith(templates) {
  const lab = newLab(daemon);
  fs.utimesSync(join(lab.dir, 'blank.qcow2'), 1, 1);
  lab.declare(templates);
  return lab;
}

const applied = (run) => run.applied > 0;
const kill = (lab, number) => () => daemon.virsh('destroy', lab.domain('vm', number));

test('a killed guest runs again, and then the watch makes no call and holds no lock', async () => {
  const lab = labWith({ vm: { state: 'running' } });
  const tap = await startTap(daemon);
  const watch = await startWatch(lab, '-c', tap.uri).quiet();
  expect((await watch.after(kill(lab, 1), 'run', applied)).triggers).toEqual(['host']);
  expect(lab.states()).toEqual({ 'vm-1': 'running' });

  await watch.quiet(1000);
  const [calls, events] = [tap.calls, watch.events().length];
  expect(calls).toBeGreaterThan(0);
  expect(daemon.virsh('secret-list')).not.toContain('qq2-lock');
  // Nor do the events of another fleet wake it.
  await labWith({ vm: {} }).ok('apply', '--yes');
  await sleep(2000);
  expect([tap.calls, watch.events().length]).toEqual([calls, events]);
  await tap.close();
});

test('the interval finds what causes no event, and a dry run only reports it', async () => {
  const lab = labWith({ vm: {} });
  await lab.converge();
  const watch = await startWatch(lab, '--dry-run', '--interval', '200ms').ready();
  expect(watch.events('drift')).toMatchObject([{ changes: [] }]);
  const drift = await watch.after(() => daemon.virsh('autostart', lab.domain('vm', 1)), 'drift');
  expect(drift.changes).toMatchObject([{ details: [{ field: 'autostart' }] }]);
  for (let n = 0; n < 2; n++)
    expect(await watch.after(() => {}, 'run')).toMatchObject({ triggers: ['interval'], pending: 1 });
  expect(watch.events('drift')).toHaveLength(2);
  expect(daemon.virsh('list', '--all', '--autostart')).toContain(lab.domain('vm', 1));
  daemon.virsh('autostart', '--disable', lab.domain('vm', 1));
});

test('it outlives a restart of the daemon, and its metrics and health tell', async () => {
  const lab = labWith({ vm: { count: 2, overrides: { 1: { state: 'running' } } } });
  const watch = await startWatch(lab, '--listen', '0').quiet();
  const [{ url }] = watch.events('listening');
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  const get = (path) => fetch(url + path).then(async (reply) => [reply.status, await reply.text()]);
  expect([await get('/healthz'), (await get('/'))[0]]).toEqual([[200, 'ok\n'], 404]);
  const lines = (await get('/metrics'))[1].trimEnd().split('\n');
  for (const line of lines) expect(line).toMatch(/^(# (HELP|TYPE) qq2_\w+ .+|qq2_\w+(\{.+\})? [\d.]+)$/);
  expect(lines).toEqual(
    expect.arrayContaining([
      'qq2_clones{template="vm",state="running"} 1',
      'qq2_clones{template="vm",state="off"} 1',
      'qq2_changes_total{status="done"} 4',
      'qq2_fleet_file_valid 1',
      'qq2_pending_changes 0',
    ]),
  );
  expect(await lab.qq2('watch', '--listen', new URL(url).port)).toMatchObject({
    code: 12,
    stderr: expect.stringContaining('cannot listen'),
  });

  await watch.after(() => daemon.restart(), 'connected');
  expect(watch.events('disconnected').length).toBeGreaterThan(0);
  await watch.quiet();
  await watch.after(kill(lab, 1), 'run', applied);
  expect(lab.states()['vm-1']).toBe('running');

  await watch.after(() => lab.write('fleet.yaml', '['), 'invalid');
  expect((await get('/metrics'))[1]).toContain('qq2_fleet_file_valid 0');
  expect(await get('/healthz')).toEqual([200, 'ok\n']);
});

test('a host that is down at the start is waited for, and is unhealthy', async () => {
  const lab = labWith({ vm: {} });
  const socket = join(lab.dir, 'later');
  const watch = startWatch(lab, '-c', `qemu+unix:///session?socket=${socket}`, '--listen', '127.0.0.1:0');
  await watch.until(() => watch.events('disconnected')[0], 'a complaint');
  expect((await fetch(`${watch.events('listening')[0].url}/healthz`)).status).toBe(503);
  await watch.after(() => fs.symlinkSync(daemon.socket, socket), 'run');
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
  expect(watch.events('disconnected')).toHaveLength(1);
});

test('clones that keep failing or dying are tried less and less often, and the others are served', async () => {
  // No host can map this much memory, so the clone is made but never starts.
  const lab = labWith({ bad: { state: 'running', memory: '500TiB' }, vm: { count: 2, state: 'running' } });
  const watch = await startWatch(lab).ready();
  const backoffs = (id) => watch.events('backoff').filter(({ change }) => change.endsWith(id));
  const ids = Object.fromEntries(watch.events('applying')[0].changes.map(({ name, id }) => [name, id]));
  const [bad, dying] = [ids[lab.domain('bad', 1)], ids[lab.domain('vm', 1)]];

  for (let kills = 0; backoffs(dying).length === 0; kills++) {
    expect(kills).toBeLessThan(7);
    await watch.after(kill(lab, 1), 'run', () => backoffs(dying)[0] || lab.states()['vm-1'] === 'running');
  }
  await watch.after(kill(lab, 2), 'run', () => lab.states()['vm-2'] === 'running');
  await watch.until(() => lab.states()['vm-1'] === 'running', 'the dying guest to be tried again');

  await watch.until(() => backoffs(bad).length >= 2, 'a second backoff');
  const tries = watch.events('outcome').filter(({ change }) => change === bad);
  expect(tries.map(({ status }) => status)).toEqual(tries.map(() => 'failed'));
  tries.slice(1).forEach(({ time }, index) => {
    expect(Date.parse(time) - Date.parse(tries[index].time)).toBeGreaterThanOrEqual(1990 * 2 ** index);
  });
});

test('SIGTERM lets the steps under way finish, gives the lock back and exits with 0', async () => {
  const lab = labWith({ vm: { count: 40 } });
  const watch = startWatch(lab, '--parallel', '1');
  const stop = () => watch.events('outcome').length >= 3 && watch.child.kill('SIGTERM');
  watch.child.stdout.on('data', function once() {
    if (stop()) this.off('data', once);
  });
  expect(await watch.done).toMatchObject({ code: 0, stderr: '' });
  expect(watch.events('stopping')).toHaveLength(1);
  expect(watch.events('outcome').filter(({ status }) => status === 'failed')).toEqual([]);
  for (const { time } of watch.events()) expect(new Date(time).toISOString()).toBe(time);
  expect(Object.keys(lab.states()).length).toBeLessThan(40);
  expect(daemon.virsh('secret-list')).not.toContain(`qq2-lock:${lab.name}`);
  await lab.converge();
});

test('without --json it speaks to people, on standard error', async () => {
  const lab = labWith({ vm: { count: 2 } });
  const { child, output, done } = lab.start('qq2', ['watch']);
  try {
    await until(() => output.stderr.includes('applied 4 changes'), 'the first run');
    lab.declare({ vm: { count: 1 } });
    await until(() => output.stderr.includes('held back without --prune: - vm:2'), 'what is held back');
  } finally {
    child.kill('SIGINT');
  }
  expect(await done).toMatchObject({ code: 130, stdout: '' });
});
