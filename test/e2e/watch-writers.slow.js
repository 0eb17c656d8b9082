// Under --prune, no file that is still being written costs a clone its data.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startSession } from '../support/daemons.js';
import { makeDisk } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';
import { endWatches, startWatch } from '../support/watching.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(async () => {
  await endWatches();
  await daemon.stop();
});

const userData = '#cloud-config\nhostname: one\npackages: [git]\n';
const other = '#cloud-config\nhostname: two\npackages: [vim]\n';
/** Longer than files must stand still for a loss. */
const longPauseMs = 13_000;

/** `vm:1` is off and has data. `up:1` runs. Both are replaced when their files change. */
async function labWithData() {
  const lab = newLab(daemon);
  lab.write('user-data', userData);
  lab.write('disk.raw', Buffer.alloc(2 << 20, 1));
  const vm = { image: 'disk.raw', cloudInit: { userData: 'user-data' }, rollout: { strategy: 'rolling' } };
  lab.declare({ up: { ...vm, state: 'running', shutdown: pullThePlug }, vm });
  await lab.converge();
  fs.utimesSync(join(lab.dir, 'disk.raw'), 1, 1);
  writePattern(lab.disk('vm', 1), 7);
  return lab;
}

const applied = (watch) => watch.events('applying').flatMap(({ changes }) => changes);
const actions = (watch) => applied(watch).map(({ action, template }) => `${action} ${template}`);

/** Also shows that the watch did not just stand by. */
async function crashAndRecover(lab, watch) {
  daemon.virsh('destroy', lab.domain('up', 1));
  await watch.until(() => lab.states()['up-1'] === 'running', 'the guest to be started again');
}

async function expectUnharmed(lab, watch) {
  await watch.quiet(2500);
  expect([actions(watch), readPattern(lab.disk('vm', 1))]).toEqual([['update up'], 7]);
}

const beforeVm = (bytes) => bytes.indexOf('  vm:');
const cuts = [
  ['user-data', () => 0],
  ['user-data', (bytes) => bytes.indexOf('packages')],
  ['fleet.yaml', beforeVm],
  ['disk.raw', () => 1 << 20],
];

describe.each(['while it runs', 'before it starts'])('a file is cut %s', (when) => {
  async function rewrite(name, cut, begin) {
    const lab = await labWithData();
    const path = join(lab.dir, name);
    const bytes = fs.readFileSync(path);
    let watch = when === 'while it runs' && (await startWatch(lab, '--prune').ready());
    const finish = begin(path, bytes.subarray(0, cut(bytes)));
    watch ||= await startWatch(lab, '--prune').ready();
    await crashAndRecover(lab, watch);
    await sleep(longPauseMs);
    await watch.after(() => finish(bytes.subarray(cut(bytes))), 'loaded');
    await expectUnharmed(lab, watch);
  }

  test.concurrent.each(cuts)('%s, by a writer that keeps it open (%#)', (name, cut) =>
    rewrite(name, cut, (path, head) => {
      const file = fs.openSync(path, 'w');
      fs.writeSync(file, head);
      return (rest) => {
        fs.writeSync(file, rest);
        fs.closeSync(file);
      };
    }),
  );

  // A watch that never saw the whole file can only tell that an empty one is cut.
  test.concurrent.each(when === 'while it runs' ? cuts : cuts.slice(0, 1))(
    '%s, by one that deletes it and appends the pieces (%#)',
    (name, cut) =>
      rewrite(name, cut, (path, head) => {
        fs.rmSync(path);
        fs.writeFileSync(path, head);
        return (rest) => fs.appendFileSync(path, rest);
      }),
  );
});

test.concurrent('a change that is taken back in time costs nothing', async () => {
  const lab = await labWithData();
  const watch = await startWatch(lab, '--prune').ready();
  const { changes } = await watch.after(() => lab.write('user-data', other), 'waiting');
  expect(changes).toContainEqual(expect.objectContaining({ action: 'replace', template: 'vm' }));
  await watch.after(() => lab.write('user-data', userData), 'loaded');
  await crashAndRecover(lab, watch);
  await expectUnharmed(lab, watch);
});

test.concurrent(
  'a real change that is written slowly replaces each clone once, when it is closed',
  async () => {
    const lab = await labWithData();
    const watch = await startWatch(lab, '--prune').ready();
    const file = fs.openSync(join(lab.dir, 'user-data'), 'w');
    fs.writeSync(file, other);
    await sleep(longPauseMs);
    fs.writeSync(file, 'timezone: UTC\n');
    await watch.quiet();
    expect(actions(watch)).toEqual([]);
    await watch.after(
      () => fs.closeSync(file),
      'run',
      ({ applied }) => applied > 0,
    );
    await watch.quiet();
    expect([actions(watch).sort(), readPattern(lab.disk('vm', 1))]).toEqual([
      ['replace up', 'replace vm'],
      1,
    ]);
    expect(await lab.planned()).not.toContain('replace vm:1');
  },
);

test.concurrent('a file that was always empty holds nothing back', async () => {
  const lab = await labWithData();
  lab.write('user-data', '');
  await lab.converge();
  lab.write('disk.raw', Buffer.alloc(2 << 20, 2));
  const watch = startWatch(lab, '--prune');
  await watch.until(() => watch.events('run').some(({ applied }) => applied > 0), 'the rollout');
  expect(readPattern(lab.disk('vm', 1))).toBe(2);
});

test.concurrent(
  'a volume that is being copied over costs nothing, and a finished change rolls out',
  async () => {
    const lab = newLab(daemon);
    const volume = makeDisk(daemon, join(lab.storage, 'golden.raw'), { format: 'raw', byte: 1 });
    const bytes = fs.readFileSync(volume);
    const vm = { image: { volume }, rollout: { strategy: 'rolling' } };
    lab.declare({ vm });
    await lab.converge();
    writePattern(lab.disk('vm', 1), 7);
    const watch = await startWatch(lab, '--prune', '--interval', '1s').ready();
    await sleep(longPauseMs);

    await watch.after(() => fs.truncateSync(volume, 2 << 20), 'waiting');
    await watch.after(
      () => fs.appendFileSync(volume, bytes.subarray(2 << 20)),
      'run',
      ({ pending }) => !pending,
    );
    expect([actions(watch).filter((one) => one === 'replace vm'), readPattern(lab.disk('vm', 1))]).toEqual([
      [],
      7,
    ]);

    const isReplacement = ({ change, status }) => change.endsWith('vm:1') && status === 'done';
    await watch.after(() => writePattern(volume, 2, 'raw'), 'outcome', isReplacement);
    expect(readPattern(lab.disk('vm', 1))).toBe(2);
  },
);
