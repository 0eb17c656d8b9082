import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { diskXml, domainXml, makeDisk, makePool } from '../support/domains.js';
import { gitIn } from '../support/git.js';
import { newLab, qemuImg, readPattern, writePattern } from '../support/lab.js';
import { startTap } from '../support/tap.js';
import { endWatches, startWatch } from '../support/watching.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterEach(endWatches);
afterAll(() => daemon.stop());

const fleetText = (lab, templates) =>
  `version: 1\nname: ${lab.name}\nstorage: ${lab.storage}\ntemplates:\n` +
  Object.entries(templates)
    .map(([name, count]) => {
      const fields = [`image: ${lab.dir}/blank.qcow2`, 'memory: 32MiB', 'state: "off"', `count: ${count}`];
      return `  ${name}:\n${fields.map((field) => `    ${field}\n`).join('')}`;
    })
    .join('');
const total = ({ clones }) => clones.reduce((sum, { count }) => sum + count, 0);

/** A lab whose image is old enough not to count as one that is still being written. */
function settledLab() {
  const lab = newLab(daemon);
  fs.utimesSync(join(lab.dir, 'blank.qcow2'), 1, 1);
  return lab;
}

async function expectClones(lab, watch, count, act) {
  await watch.after(act, 'run', (run) => total(run) === count);
  expect(Object.keys(lab.states())).toHaveLength(count);
}

test('a save in place, a save by renaming, git checkout and git pull all count', async () => {
  const lab = settledLab();
  const file = join(lab.dir, 'fleet.yaml');
  const write = (name, count) => lab.write(name, fleetText(lab, { vm: count }));
  const git = gitIn(lab.dir);
  git('init');
  write('fleet.yaml', 1);
  const watch = await startWatch(lab, '--prune').ready();

  await expectClones(lab, watch, 2, () => write('fleet.yaml', 2));
  for (const count of [3, 4])
    await expectClones(lab, watch, count, () => fs.renameSync(write('.fleet.tmp', count), file));
  git.commit('fleet.yaml');
  git('branch', 'four');
  await expectClones(lab, watch, 1, () => {
    fs.renameSync(file, `${file}~`);
    write('fleet.yaml', 1);
  });
  git.commit('fleet.yaml');
  await expectClones(lab, watch, 4, () => git('checkout', 'four'));

  git('clone', '.', 'upstream');
  write('upstream/fleet.yaml', 5);
  gitIn(join(lab.dir, 'upstream')).commit('fleet.yaml');
  await expectClones(lab, watch, 5, () => git('pull', '--ff-only', 'upstream', 'four'));
});

test('a swapped link counts, to the file or to a folder above it, and so do edits behind it', async () => {
  const lab = settledLab();
  const link = (target, name) => {
    fs.symlinkSync(target, join(lab.dir, 'next'));
    fs.renameSync(join(lab.dir, 'next'), join(lab.dir, name));
  };
  const write = (name, count) => lab.write(name, fleetText(lab, { vm: count }));
  for (const count of [1, 2, 4]) write(`releases/${count}/deep/fleet.yaml`, count);
  link('releases/1', 'current');
  link('current/deep/fleet.yaml', 'fleet.yaml');
  const watch = await startWatch(lab).ready();
  await expectClones(lab, watch, 2, () => link('releases/2', 'current'));
  await expectClones(lab, watch, 3, () => write('releases/2/deep/fleet.yaml', 3));
  await expectClones(lab, watch, 4, () => link('releases/4/deep/fleet.yaml', 'fleet.yaml'));
});

test('files that the fleet names count, even in folders that are yet to come; others do not', async () => {
  const lab = settledLab();
  lab.declare({ vm: { image: 'images/new/vm.qcow2' } });
  const watch = await startWatch(lab, '--prune').ready();
  expect(watch.events('remarks')[0].problems[0].message).toMatch(/vm.qcow2 does not exist/);
  await watch.after(() => fs.mkdirSync(join(lab.dir, 'images/new'), { recursive: true }), 'run');
  await watch.quiet();

  const runs = watch.events('run').length;
  lab.write('README.md', 'No concern of the fleet.');
  lab.write('images/new/notes.txt', 'Nor is this.');
  await watch.quiet();
  expect(watch.events('run')).toHaveLength(runs);

  const image = join(lab.dir, 'images/new/vm.qcow2');
  await expectClones(lab, watch, 1, () => qemuImg('create', '-f', 'qcow2', image, '16M'));
  expect(watch.events('invalid')[0].message).toMatch(/still being written/);
  writePattern(join(lab.dir, 'blank.qcow2'), 7);
  fs.utimesSync(join(lab.dir, 'blank.qcow2'), 1, 1);
  const isOutdated = ({ notices }) => notices.some(({ kind }) => kind === 'outdated');
  await watch.after(() => fs.renameSync(join(lab.dir, 'blank.qcow2'), image), 'remarks', isOutdated);
  expect(readPattern(lab.disk('vm', 1))).toBe(0);
});

test("a template's XML file counts, and its last good text stays in force", async () => {
  const lab = settledLab();
  const xml = domainXml('source', diskXml(makeDisk(daemon, join(makePool(daemon, 'sources'), 'a.qcow2'))));
  lab.write('templates/vm.xml', xml);
  lab.declare({ vm: { xml: 'templates/vm.xml' } });
  const watch = await startWatch(lab, '--prune').ready();
  const invalid = await watch.after(() => lab.write('templates/vm.xml', xml.slice(0, 80)), 'invalid');
  expect(invalid.message).toContain('not well-formed');
  const applied = (run) => run.applied > 0;
  await watch.after(() => daemon.virsh('undefine', lab.domain('vm', 1)), 'run', applied);
  await watch.after(() => lab.write('templates/vm.xml', xml.replace('>32<', '>48<')), 'run', applied);
  expect(daemon.virsh('dumpxml', lab.domain('vm', 1))).toContain(`>${48 * 1024}</memory>`);
});

test('changes during a run queue exactly one more', async () => {
  const lab = settledLab();
  const tap = await startTap(daemon);
  const write = (count) => lab.write('fleet.yaml', fleetText(lab, { vm: count }));
  write(1);
  // A dry run, so that no event of the host adds a run.
  const watch = await startWatch(lab, '--dry-run', '-c', tap.uri).quiet();
  const release = tap.hold();
  await watch.after(() => write(2), 'loaded');
  for (const count of [3, 4, 5]) {
    write(count);
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  await watch.after(release, 'drift', ({ changes }) => changes.some(({ number }) => number === 5));
  await watch.quiet();
  expect(watch.events('run').map(({ triggers }) => triggers)).toEqual([['start'], ['files'], ['files']]);
  expect([lab.states(), lab.files()]).toEqual([{}, []]);
  await tap.close();
});

test.each([[[]], [['--prune']]])('a truncated, empty or invalid file removes nothing: %j', async (flags) => {
  const lab = settledLab();
  const whole = fleetText(lab, { db: 1, web: 10 });
  lab.write('fleet.yaml', whole);
  const watch = await startWatch(lab, ...flags).ready();
  const before = [lab.states(), lab.files()];
  const upTo = (text, end) => text.slice(0, text.lastIndexOf(end));
  const spoilt = [
    [upTo(whole, '0\n'), /middle of a line/],
    [upTo(whole, '  web:'), /half-written/],
    ['', /empty/],
    [upTo(whole.replace('32MiB', '64MiB'), '    count'), /half-written/],
    [upTo(whole, '  db:'), /templates/],
    [undefined, /does not exist/],
    [whole.replace('count', 'cuont'), /did you mean "count"/],
  ];
  for (const [text, message] of spoilt) {
    const spoil = () =>
      text === undefined ? fs.rmSync(join(lab.dir, 'fleet.yaml')) : lab.write('fleet.yaml', text);
    expect((await watch.after(spoil, 'invalid')).message).toMatch(message);
  }

  // The last good fleet is still enforced, and the fault is not reported again.
  await watch.after(
    () => daemon.virsh('undefine', lab.domain('web', 10)),
    'run',
    ({ applied }) => applied,
  );
  expect(watch.events('invalid')).toHaveLength(spoilt.length);
  await watch.after(() => lab.write('fleet.yaml', whole), 'loaded');
  expect([lab.states(), lab.files()]).toEqual(before);
});

test('without --prune nothing is deleted, and what is held back is said once', async () => {
  const lab = settledLab();
  lab.declare({ vm: { count: 2, disks: { data: '8MiB' } } });
  const watch = await startWatch(lab).ready();
  const files = lab.files();
  const held = await watch.after(() => lab.declare({ vm: { count: 1, disks: {} }, other: {} }), 'held');
  expect(held.changes).toMatchObject([{ action: 'remove', template: 'vm', number: 2 }]);
  await watch.quiet();
  expect(watch.events('held')).toHaveLength(1);
  expect(watch.events('remarks').at(-1).notices).toContainEqual(
    expect.objectContaining({ kind: 'held', number: 1 }),
  );
  expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'off', 'other-1': 'off' });
  expect(lab.files()).toEqual(expect.arrayContaining(files));
});

test('a watch does not start on a bad file or with bad options', async () => {
  const lab = newLab(daemon);
  lab.write('fleet.yaml', 'version: 1\n');
  expect(await lab.qq2('watch')).toMatchObject({ code: 12, stderr: expect.stringContaining('fleet.yaml:1') });
  lab.declare({ vm: {} });
  for (const args of [['--interval=0'], ['--interval=1000h'], ['--listen=http']])
    expect((await lab.qq2('watch', ...args)).code).toBe(12);
  expect(lab.states()).toEqual({});
});

test('with -c, an edit that lists several hosts is a bad file, and the watch goes on', async () => {
  const lab = settledLab();
  const write = (count, more = '') => lab.write('fleet.yaml', more + fleetText(lab, { vm: count }));
  write(1);
  const watch = await startWatch(lab, '-c', daemon.uri).ready();
  const hosts = `hosts: { a: '${daemon.uri}', b: 'qemu+unix:///session?socket=${lab.dir}/none' }\n`;
  expect(await watch.after(() => write(2, hosts), 'invalid')).toMatchObject({
    message: expect.stringContaining('-c names one host'),
  });
  await expectClones(lab, watch, 3, () => write(3));
});

test('a watch changes nothing while a secret that it must store has no value', async () => {
  const lab = settledLab();
  lab.write('fleet.yaml', `secrets: { key: { file: key.txt } }\n${fleetText(lab, { vm: 1 })}`);
  const watch = startWatch(lab);
  await watch.until(() => watch.events('error').length + watch.events('run').length > 0, 'the first run');
  expect([watch.events('error')[0]?.message, lab.states()]).toEqual([
    expect.stringContaining('secret key has no value'),
    {},
  ]);
  await expectClones(lab, watch, 1, () => lab.write('key.txt', 'a-passphrase'));
});
