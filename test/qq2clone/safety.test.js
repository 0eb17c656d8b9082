// Where qq2clone protects data that the original leaves to its user.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { administratorOf, followAdvice } from '../support/administrator.js';
import { startSession } from '../support/daemons.js';
import { define, domainXml, inspect, makeDisk, makePool } from '../support/domains.js';
import { readPattern, writePattern } from '../support/lab.js';
import { newCloneLab } from '../support/qq2clone.js';

let daemon, lab;
beforeAll(async () => {
  daemon = await startSession();
  lab = newCloneLab(daemon);
});
afterAll(() => daemon.stop());

async function withClones(name, count, flags = '-n') {
  const disk = lab.source(name);
  await lab.exits(0, `--no-copy-disks import-template ${name}`);
  await lab.exits(0, `-t ${name} ${flags} clone ${count}`);
  return disk;
}

const reason = (name) => daemon.virsh('domstate', '--reason', name);

test('check asks before it deletes, and no new clone gets the disk of an undefined one', async () => {
  await withClones('chk', 5);
  writePattern(lab.disk('chk-1'), 7);
  daemon.virsh('undefine', 'chk-1');
  fs.rmSync(lab.disk('chk-2'));
  const xml = daemon.virsh('dumpxml', 'chk-3');
  daemon.virsh('undefine', 'chk-3');
  define(daemon, xml.replace(/<uuid>.*<\/uuid>/, ''));
  const bystander = makeDisk(daemon, join(lab.storage, 'chk-9.vda.qcow2'));

  await lab.exits(0, '-t chk -n clone');
  expect(lab.states('chk')).toBe('2:off 3:off 4:off 5:off 6:off');
  const { stdout } = await lab.exits(20, 'check');
  expect(stdout).toMatch(
    /^chk-2: its disk \S+ is missing;.*\nchk-3: its UUID was changed.*\nchk-1: its domain is gone/,
  );
  expect(await lab.onTerminal('-q check').done).toMatchObject({
    code: 20,
    screen: expect.not.stringContaining('[y/N]'),
  });

  const terminal = lab.onTerminal('-Q check chk --remove-orphans');
  await terminal.answer('Remove it and its disks?', 'y\n');
  await terminal.answer('Take it back?', 'y\n');
  await terminal.answer('Delete them?', '\n');
  await terminal.answer('Delete it?', '\n');
  expect((await terminal.done).code).toBe(20);
  expect(readPattern(lab.disk('chk-1'))).toBe(7);
  await lab.exits(0, '-t chk rm all');
  expect((await lab.exits(13, 'delete-template chk')).stderr).toMatch(/disks of chk-1 are left/);

  await lab.exits(20, '--yes check');
  expect([readPattern(lab.disk('chk-1')), fs.existsSync(bystander)]).toEqual([7, true]);
  await lab.exits(0, '--yes check --remove-orphans');
  await lab.exits(0, 'delete-template chk');
  expect([lab.states('chk'), lab.files()]).toEqual(['', []]);
  expect(daemon.virsh('pool-list', '--all', '--name').split('\n')).toHaveLength(1);
});

test('check --yes brings an undefined clone back as it advises, and waits for an image that is away', async () => {
  const disk = await withClones('away', 2);
  for (const number of [1, 2]) writePattern(lab.disk(`away-${number}`), number);
  daemon.virsh('undefine', 'away-1');
  fs.renameSync(disk, `${disk}.gone`);
  await lab.exits(20, '--yes check');
  fs.renameSync(`${disk}.gone`, disk);
  await followAdvice(lab, (await lab.exits(20, '--yes check')).stdout, '--accept-disk');
  expect([lab.states('away'), ...[1, 2].map((number) => readPattern(lab.disk(`away-${number}`)))]).toEqual([
    '1:off 2:off',
    1,
    2,
  ]);
  await lab.exits(0, '-t away rm all');
});

test('clones of an imported domain outlast a change of its disk', async () => {
  const disk = lab.source('live');
  writePattern(disk, 1);
  await lab.exits(0, 'import-template live');
  await lab.exits(0, '-t live -n clone');
  writePattern(disk, 2);
  await lab.exits(0, '-t live -n start 1');
  expect(readPattern(lab.disk('live-1'))).toBe(1);
  await lab.exits(0, '-t live rm all');
  await lab.exits(0, '--yes delete-template live');
  expect(lab.files()).toEqual([]);
});

test('check lists copies, and deletes those in its storage only with --remove-orphans', async () => {
  await withClones('cp', 2);
  const backup = makePool(daemon, 'backup');
  const copies = [
    join(lab.storage, 'cp-1.bak.qcow2'),
    lab.disk('cp-20261220'),
    join(backup, 'cp-2.vda.qcow2'),
  ];
  for (const copy of copies) administratorOf(daemon).copy(lab.disk('cp-2'), copy);
  await lab.exits(0, '-t cp rm all');
  const { stdout } = await lab.exits(0, '--yes check');
  expect(copies.filter((copy) => stdout.includes(copy) && fs.existsSync(copy))).toEqual(copies);
  await lab.exits(0, '--yes check --remove-orphans');
  expect(copies.filter(fs.existsSync)).toEqual([copies[2]]);
  daemon.virsh('pool-destroy', 'backup');
  daemon.virsh('pool-undefine', 'backup');
});

test('check removes no clone for a disk that was only touched, and follows one that has moved', async () => {
  const [admin, disk] = [administratorOf(daemon), await withClones('touched', 2)];
  writePattern(lab.disk('touched-1'), 7);
  const moved = admin.pivot('touched-2', 'vda', join(lab.storage, 'moved.qcow2'));
  fs.rmSync(lab.disk('touched-2'));
  admin.touch(disk);
  const { stdout } = await lab.exits(20, '--yes check');
  await followAdvice(lab, stdout, '--accept-disk');
  await lab.exits(0, '-t touched -n start all');
  expect([lab.states('touched'), readPattern(lab.disk('touched-1'))]).toEqual(['1:running 2:running', 7]);
  await lab.exits(0, '-t touched destroy all');
  await lab.exits(0, '-t touched rm all');
  fs.rmSync(moved);
});

test('discard-image with nothing staged says so', async () => {
  await withClones('bare', 1);
  expect((await lab.exits(12, 'modify-template bare discard-image')).stderr).toMatch(/has no staged image/);
  await lab.exits(0, '-t bare rm all');
});

test('a clone does not start on a disk that has changed, or is in use', async () => {
  const disk = await withClones('inplace', 1);
  daemon.virsh('start', 'inplace');
  expect((await lab.exits(13, '-t inplace start 1')).stderr).toMatch(/which inplace is using/);
  expect((await lab.exits(13, '-t inplace clone')).stderr).toMatch(/in use by inplace/);
  expect((await lab.exits(13, '-C import-template inplace copied')).stderr).toMatch(/in use by inplace/);
  daemon.virsh('destroy', 'inplace');
  writePattern(disk, 2);
  expect((await lab.exits(13, '-t inplace connect 1')).stderr).toMatch(
    /has changed since.*or remove the clone/,
  );
  expect(lab.states('inplace')).toBe('1:off');
  await lab.exits(0, '-t inplace rm 1');
});

test('rename renames everything or nothing, and finishes a run that was cut short', async () => {
  await withClones('old', 4);
  await lab.exits(0, 'config edit TEMPLATE old');
  await lab.exits(0, 'start 1-2');
  await lab.exits(0, 'save 2');
  define(daemon, domainXml('new-3'));
  const { stderr } = await lab.exits(20, 'modify-template old rename new');
  expect(stderr).toMatch(
    /old:1: is running.*\n.*old:2: is saved.*\n.*old:3: cannot take the place of the domain new-3/,
  );
  expect(lab.states('old')).toBe('1:running 2:saved 3:off 4:off');

  await lab.exits(0, 'destroy 1');
  await lab.exits(0, 'save-rm 2');
  daemon.virsh('undefine', 'new-3');
  // libvirt cannot write the definition of new-4, when the others have their new names already.
  const blocker = join(daemon.dir, 'libvirt/qemu/new-4.xml');
  fs.mkdirSync(blocker);
  await lab.exits(16, 'modify-template old rename new');
  expect([lab.states('old'), lab.states('new')]).toEqual(['1:off 2:off 3:off 4:off', '']);
  fs.rmdirSync(blocker);

  daemon.virsh('domrename', 'old-2', 'new-2');
  await lab.exits(0, 'modify-template old rename new');
  await lab.exits(0, 'start 2');
  expect([lab.states('old'), lab.states('new')]).toEqual(['', '1:off 2:running 3:off 4:off']);
  expect([lab.templateFile('old'), lab.templateFile('new')].map(fs.existsSync)).toEqual([false, true]);
  await lab.exits(0, 'rm all');
  expect(lab.files()).toEqual([]);
});

test('rm-shred and rm-wipe overwrite a sparse disk and a saved state where they lie', async () => {
  await withClones('secret', 2);
  await lab.exits(0, '-t secret start 1');
  await lab.exits(0, `-t secret -s ${lab.storage} save 1`);
  writePattern(lab.disk('secret-1'), 0x41);
  writePattern(lab.disk('secret-2'), 0x41);
  // A second name for each file shows what became of it.
  const files = lab
    .files()
    .filter((name) => !name.includes('.of-'))
    .map((name) => {
      const path = join(lab.dir, name);
      fs.linkSync(join(lab.storage, name), path);
      return { name, path, before: fs.statSync(path) };
    });
  expect(files.map(({ before }) => before.blocks * 512 < before.size)).toEqual([false, true, true]);

  await lab.exits(0, '-t secret rm-shred 1');
  await lab.exits(0, '-t secret rm-wipe 2');
  expect(lab.files()).toEqual([]);
  for (const { name, path, before } of files) {
    expect([name, fs.readFileSync(path).every((byte) => byte === 0)]).toEqual([name, true]);
    // A file that was only truncated has given its blocks away with the data in them.
    expect(fs.statSync(path).blocks * 512).toBeGreaterThanOrEqual(before.size);
  }
});

test('saved memory is not restored onto a disk that has been written to, or snapshotted, since', async () => {
  await withClones('stale', 1, '-r');
  await lab.exits(0, `-t stale -s ${lab.storage} save 1`);
  writePattern(lab.disk('stale-1'), 3);
  expect((await lab.exits(0, '-t stale list')).stdout).toMatch(/stale-1 +off/);
  await lab.exits(0, '-t stale start 1');
  expect([reason('stale-1'), lab.files().filter((name) => name.endsWith('.save'))]).toEqual([
    'running (booted)',
    [],
  ]);

  await lab.exits(0, `-t stale -s ${lab.storage} save 1`);
  daemon.virsh('snapshot-create-as', 'stale-1', 'later', '--disk-only');
  await lab.exits(0, '-t stale start 1');
  expect(reason('stale-1')).toBe('running (booted)');
  await lab.exits(0, '-t stale rm 1');
});

test('an edit that is refused changes nothing, and is not lost', async () => {
  await withClones('ed', 1);
  const withEditor = (script) => ({ env: { EDITOR: `sed -i '${script}'` } });
  for (const script of ['s/>ed-1</>other</', 's/>hvm</>nonsense</', 's/<.domain>//']) {
    const { stderr } = await lab.exits(15, '-t ed edit 1', withEditor(script));
    expect(fs.readFileSync(/Your edits are in (\S+)\./.exec(stderr)[1], 'utf8')).toContain('<devices>');
  }
  const before = fs.readFileSync(lab.templateFile('ed'), 'utf8');
  await lab.exits(15, 'modify-template ed edit', withEditor('s/<.domain>//'));
  expect(fs.readFileSync(lab.templateFile('ed'), 'utf8')).toBe(before);

  // Its first run spoils the XML, and its second mends it.
  lab.install('twice', `sed -i 's/>nonsense</>hvm</; t; s/>hvm</>nonsense</; s/>32768</>65536</' "$1"`);
  const terminal = lab.onTerminal('-t ed edit 1', { EDITOR: 'twice' });
  await terminal.answer('Edit it again?', '\n');
  expect((await terminal.done).code).toBe(0);
  expect(inspect(daemon, 'ed-1')('memory')).toEqual(['65536']);
  await lab.exits(0, '-t ed rm 1');
});

test("--fleet acts on a declared fleet's clones, and says what the next apply undoes", async () => {
  lab.declare({
    web: { count: 2, overrides: { 1: { cloudInit: {} }, 2: { state: 'any' } } },
    db: { protect: true },
  });
  await lab.converge();
  const web = `--fleet ${lab.name} -t web`;
  const undoes = async (args) => (await lab.exits(0, `-q ${web} ${args}`)).stderr;
  expect(await undoes('start all')).toMatch(
    /^qq2clone: warning: the next `qq2 apply` will undo this: web:1: shut down\n$/,
  );
  expect(await undoes('-n clone')).toMatch(/web:3: remove/);
  expect(await undoes('rm-shred 1')).toMatch(/web:1: clone/);
  expect((await lab.exits(20, `--fleet ${lab.name} -t db rm 1`)).stderr).toMatch(/is protected/);
  const elsewhere = await lab.exits(0, `${web} rm 3`, { cwd: daemon.dir });
  expect(elsewhere.stderr).toMatch(/may undo this/);
  expect(lab.states(`${lab.name}-web`)).toBe('2:running');

  const states = makePool(daemon, 'states');
  expect(await undoes(`-s ${states} save 2`)).toBe('');
  expect((await lab.json('status', 'web:2')).clones).toMatchObject([{ state: 'saved' }]);
  await lab.converge();
  lab.declare({ web: { count: 2, overrides: { 2: { state: 'running' } } }, db: {} });
  await lab.ok('apply', '--yes');
  expect([reason(lab.domain('web', 2)), fs.readdirSync(states)]).toEqual(['running (restored)', []]);
  await undoes(`-s ${states} save 2`);
  await lab.ok('apply', '--yes', '--replace', 'web:2');
  expect([reason(lab.domain('web', 2)), fs.readdirSync(states)]).toEqual(['running (booted)', []]);
  await lab.destroy();
});

test('a pool that was stopped is started, and the command is still done once', async () => {
  await withClones('once', 1);
  const pool = daemon.virsh('vol-pool', lab.disk('once-1'));
  daemon.virsh('pool-destroy', pool);
  await lab.exits(0, '-t once -n clone 2');
  expect(lab.states('once')).toBe('1:off 2:off 3:off');
  daemon.virsh('pool-destroy', pool);
  await lab.exits(0, '-t once rm all');
  expect([lab.states('once'), lab.files()]).toEqual(['', []]);
});
