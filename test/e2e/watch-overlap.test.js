// What is slow here never ends by itself, so a restart that waited for it would never come.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';
import { endWatches, startWatch } from '../support/watching.js';
import { checksumOf, file, useWeb } from '../support/web.js';

const web = useWeb();
let daemon;
beforeAll(async () => (daemon = await startSession()));
afterEach(endWatches);
afterAll(() => daemon.stop());

const runs = { state: 'running', shutdown: pullThePlug };

async function watched(templates, ...args) {
  const lab = newLab(daemon);
  fs.utimesSync(join(lab.dir, 'blank.qcow2'), 1, 1);
  lab.declare(templates);
  const watch = await startWatch(lab, ...args).quiet();
  const revives = (template, number) =>
    watch.after(
      () => daemon.virsh('destroy', lab.domain(template, number)),
      'outcome',
      ({ change, status }) => change.endsWith(`${template}:${number}`) && status === 'done',
    );
  return { lab, watch, revives };
}

test('during a slow shutdown, a killed guest runs again and a released clone is refilled', async () => {
  const others = { vm: runs, spare: { ...runs, claims: {} } };
  const { lab, watch, revives } = await watched({ slow: runs, ...others }, '--parallel', '2');
  await watch.after(() => lab.declare({ slow: { shutdown: { timeout: '10m' } }, ...others }), 'applying');
  await revives('vm', 1);
  await watch.after(
    () => lab.ok('claim', 'spare', '--ttl', '1s'),
    'outcome',
    ({ change }) => change.endsWith('spare:1'),
  );
  expect(lab.states()).toEqual({ 'slow-1': 'running', 'spare-1': 'running', 'vm-1': 'running' });
  expect((await lab.json('status', 'spare')).clones[0].claim).toBeUndefined();
  await lab.fails(20, /is locked by/, 'apply', '--yes');

  await watch.after(
    () => daemon.virsh('destroy', lab.domain('slow', 1)),
    'run',
    ({ pending }) => pending === 0,
  );
  const shutdowns = watch
    .events('applying')
    .filter(({ changes }) => changes.some(({ power }) => power?.after === 'off'));
  expect(shutdowns).toHaveLength(1);
  expect(daemon.virsh('secret-list')).not.toContain('qq2-lock');
  await endWatches();
  await lab.destroy();
});

test('a start that needs a resource to be made again is not held up either', async () => {
  const lab = newLab(daemon);
  fs.utimesSync(join(lab.dir, 'blank.qcow2'), 1, 1);
  fs.utimesSync(lab.write('key', 'a secret\n'), 1, 1);
  const declare = (slow, state) =>
    lab.declare({ slow, locked: { encrypt: 'key', state } }, { secrets: { key: { file: 'key' } } });
  declare(runs, 'off');
  const watch = await startWatch(lab).quiet();
  const stopping = { shutdown: { timeout: '10m' } };
  await watch.after(() => declare(stopping, 'off'), 'applying');
  daemon.virsh('secret-undefine', /(\S+) .*qq2:/.exec(daemon.virsh('secret-list'))[1]);
  declare(stopping, 'running');
  await watch.until(() => lab.states()['locked-1'] === 'running', 'the start');
  await endWatches();
  await lab.destroy();
});

test('a guest whose replacement waits for a download is started as it is, and replaced afterwards', async () => {
  const vm = { ...runs, count: 2, rollout: { strategy: 'rolling' } };
  const { lab, watch, revives } = await watched({ vm }, '--prune', '--parallel', '1');
  const next = join(lab.dir, 'next.qcow2');
  fs.copyFileSync(join(lab.dir, 'blank.qcow2'), next);
  writePattern(next, 9);
  const bytes = fs.readFileSync(next);
  let serve;
  const asked = new Promise((resolve) => (serve = resolve));
  const { url } = await web.serve((...args) => asked.then(() => file(bytes)(...args)));
  const image = { url, checksum: `sha256:${checksumOf(bytes).hex}` };
  await watch.after(() => lab.declare({ vm: { ...vm, image } }), 'applying');

  await revives('vm', 2);
  expect([lab.states()['vm-2'], readPattern(lab.disk('vm', 2))]).toEqual(['running', 0]);
  await watch.after(serve, 'run', ({ pending }) => pending === 0);
  expect([1, 2].map((number) => readPattern(lab.disk('vm', number)))).toEqual([9, 9]);
  expect(watch.events('outcome').filter(({ status }) => status !== 'done')).toEqual([]);
  await endWatches();
  await lab.destroy();
});
