// However a repository is laid out, --against reads the old version rightly or calls it unknown.
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gitIn } from '../support/git.js';
import { hostlessLabs } from '../support/hostless.js';
import { writePattern } from '../support/lab.js';
import { committed, rolling, verdict } from '../support/pull-request.js';

const newLab = hostlessLabs();
const seeded = (userData = 'seed/user-data') => ({ web: { ...rolling, cloudInit: { userData } } });
const replaced = 'replace web:1';
const parent = ['--against', 'HEAD^'];

/** A repository whose last commit changes the user data. */
function changedSeed() {
  const lab = newLab();
  const git = committed(lab, seeded(), { 'seed/user-data': '#cloud-config\nx: one' });
  lab.write('seed/user-data', '#cloud-config\nx: two');
  git.commit('.');
  return { lab, git };
}

function link(lab, target, name) {
  fs.rmSync(join(lab.dir, name), { force: true });
  fs.symlinkSync(target, join(lab.dir, name));
}

test.each(['blob:none', 'tree:0'])('a partial clone (%s), with and without its remote', async (filter) => {
  const { lab, git } = changedSeed();
  git('config', 'uploadpack.allowFilter', 'true');
  for (const name of ['near', 'far']) git('clone', `--filter=${filter}`, `file://${lab.dir}`, name);
  git('-C', 'far', 'remote', 'set-url', 'origin', join(lab.dir, 'gone'));
  expect(await verdict(lab, [...parent, '-f', 'near/fleet.yaml'])).toBe(replaced);
  expect(await verdict(lab, [...parent, '-f', 'far/fleet.yaml'])).toBe('possible');
  expect(await verdict(lab, ['--against', 'HEAD', '-f', 'far/fleet.yaml'])).toBe('safe');
});

test('a sparse checkout', async () => {
  const { lab, git } = changedSeed();
  git('sparse-checkout', 'set', '--sparse-index', 'other');
  expect(fs.existsSync(join(lab.dir, 'seed'))).toBe(false);
  expect([await verdict(lab), await verdict(lab, parent)]).toEqual(['safe', replaced]);
});

test("a hook's variables, in a linked worktree and with a detached repository", async () => {
  const lab = newLab();
  const git = committed(lab, { web: { count: 2, image: '../blank.qcow2' } });
  fs.mkdirSync(join(lab.dir, 'lab'));
  git('mv', 'fleet.yaml', 'lab');
  git.commit('.');
  git('worktree', 'add', 'linked');
  const top = join(lab.dir, 'linked');
  lab.write('linked/lab/fleet.yaml', git('show', 'HEAD:lab/fleet.yaml').replace('count: 2', 'count: 1'));
  const GIT_DIR = join(lab.dir, '.git/worktrees/linked');
  const from = (cwd, file, env) => verdict(lab, ['--against', 'HEAD', '-f', file], { cwd, env });
  const hook = { GIT_DIR, GIT_INDEX_FILE: join(GIT_DIR, 'index') };
  expect(await from(top, 'lab/fleet.yaml', hook)).toBe('remove web:2');
  expect(await from(join(top, 'lab'), 'fleet.yaml', { ...hook, GIT_WORK_TREE: '.' })).toBe('remove web:2');
  fs.rmSync(join(top, '.git'));
  git('rm', '-r', 'lab');
  expect(await from(top, 'lab/fleet.yaml', { GIT_DIR, GIT_WORK_TREE: '.' })).toBe('remove web:2');
});

test('a submodule, checked out or not', async () => {
  const [lab, { lab: inner }] = [newLab(), changedSeed()];
  const git = committed(lab, seeded('sub/seed/user-data'));
  git('-c', 'protocol.file.allow=always', 'submodule', 'add', inner.dir, 'sub');
  git.commit('.');
  git('-C', 'sub', 'checkout', 'HEAD^');
  git.commit('.');
  expect([await verdict(lab), await verdict(lab, parent)]).toEqual(['safe', replaced]);
  git('submodule', 'deinit', '--force', 'sub');
  expect([await verdict(lab), await verdict(lab, parent)]).toEqual(['safe', 'possible']);
});

test('links in the repository, and a checkout that is reached through one', async () => {
  const lab = newLab();
  link(lab, 'v1', 'relative');
  link(lab, join(lab.dir, 'relative'), 'seed');
  committed(lab, seeded(), {
    'v1/user-data': '#cloud-config\nx: one',
    'v2/user-data': '#cloud-config\nx: two',
  });
  fs.symlinkSync(lab.dir, `${lab.dir}-link`);
  const through = ['--against', 'HEAD', '-f', `${lab.dir}-link/fleet.yaml`];
  expect(await verdict(lab, through)).toBe('safe');
  link(lab, 'v2', 'relative');
  expect(await verdict(lab, through)).toBe(replaced);
  link(lab, '/srv/none', 'relative');
  expect(await verdict(lab, through)).toBe('possible');
});

test('filters and line ends', async () => {
  const lab = newLab();
  const git = gitIn(lab.dir);
  git('init');
  for (const way of ['clean', 'smudge']) git('config', `filter.rot.${way}`, 'tr a-zA-Z n-za-mN-ZA-M');
  const attributes = 'fleet.yaml filter=rot\nuser-data filter=rot eol=crlf\n';
  committed(lab, seeded(), { '.gitattributes': attributes, 'seed/user-data': '#cloud-config\r\nx: one\r\n' });
  expect(await verdict(lab)).toBe('safe');
  lab.declare({ ...seeded(), db: {} });
  lab.write('.gitattributes', `${attributes}*.png binary\n`);
  expect(await verdict(lab)).toBe('safe');
  lab.write('seed/user-data', '#cloud-config\r\nx: bar\r\n');
  expect(await verdict(lab)).toBe(replaced);
  lab.write('.gitattributes', 'fleet.yaml filter=rot\n');
  expect(await verdict(lab)).toBe('possible');

  git('checkout', '.');
  lab.write('seed/user-data', '#cloud-config\r\nx: bar\r\n');
  git('config', 'filter.rot.smudge', 'false');
  expect(await verdict(lab)).toBe('possible');
});

test('Git LFS pointers on either side, and an image that was only renamed', async () => {
  const lab = newLab();
  const image = () => fs.readFileSync(join(lab.dir, 'blank.qcow2'));
  const first = image();
  writePattern(join(lab.dir, 'blank.qcow2'), 7);
  const second = image();
  const pointer = (bytes) =>
    `version https://git-lfs.github.com/spec/v1\noid sha256:${createHash('sha256').update(bytes).digest('hex')}\nsize ${bytes.length}\n`;
  for (const old of [pointer(first), first]) {
    committed(lab, { web: rolling }, { 'blank.qcow2': old });
    const verdicts = [];
    for (const now of [pointer(first), first, pointer(second), second]) {
      lab.write('blank.qcow2', now);
      verdicts.push(await verdict(lab));
    }
    expect(verdicts).toEqual(['safe', 'safe', replaced, replaced]);
  }
  fs.rmSync(join(lab.dir, 'blank.qcow2'));
  lab.write('renamed.qcow2', first);
  lab.declare({ web: { ...rolling, image: 'renamed.qcow2' } });
  expect(await verdict(lab)).toBe('safe');
});

test('files that were never tracked, were added, or were deleted', async () => {
  const lab = newLab();
  const git = committed(lab, seeded());
  lab.write('seed/user-data', '#cloud-config\nx: one');
  expect(await verdict(lab)).toBe('safe');
  git.commit('.');
  expect(await verdict(lab, parent)).toBe('possible');
  fs.rmSync(join(lab.dir, 'seed'), { recursive: true });
  expect(await verdict(lab)).toBe('possible');
});
