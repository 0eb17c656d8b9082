import * as fs from 'node:fs';
import { join } from 'node:path';
import { gitIn } from '../support/git.js';
import { hostlessLabs } from '../support/hostless.js';
import { writePattern } from '../support/lab.js';
import { describedPlan, fitsPublished } from '../support/plan-schema.js';

const newLab = hostlessLabs();
const plan = async (lab, ...args) => describedPlan(await lab.ok('plan', '--format', 'json', ...args));
const clones = ({ changes }) =>
  changes.filter(({ kind }) => kind === 'clone').map((one) => `${one.action} ${one.template}:${one.number}`);

function repository(templates) {
  const lab = newLab();
  const git = gitIn(lab.dir);
  git('init');
  lab.declare(templates);
  git.commit('.');
  return { lab, git };
}

const unknowable = {
  absent: { image: 'absent.qcow2' },
  lfs: { image: 'lfs.qcow2' },
  domain: { domain: 'debian12', memory: '1GiB' },
  volume: { image: { volume: 'debian.qcow2', pool: 'images' }, networks: ['lan'], state: 'running' },
};
const lfsPointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 1\n`;

test('--offline plans for an empty host, and what it cannot know is no error', async () => {
  const lab = newLab();
  lab.write('lfs.qcow2', lfsPointer);
  lab.declare({ web: { count: 2 }, ...unknowable });
  expect((await lab.qq2('plan')).code).toBe(16);
  const planned = await plan(lab, '--offline');
  expect(clones(planned)).toEqual(
    ['absent:1', 'domain:1', 'lfs:1', 'volume:1', 'web:1', 'web:2'].map((one) => `create ${one}`),
  );
  const unknown = planned.notices.filter(({ kind }) => kind === 'unknown').map(({ template }) => template);
  expect(unknown).toEqual(expect.arrayContaining(Object.keys(unknowable)));
  expect((await lab.qq2('plan', '--offline', '--detailed-exitcode')).code).toBe(2);
});

test('JSON is sorted, the same text in any checkout, and open to what later releases add', async () => {
  const [here, there] = [newLab(), newLab()];
  const top = { name: 'lab', storage: '/pools/lab' };
  here.declare({ a: { count: 11 }, b: unknowable.absent, c: unknowable.domain }, top);
  there.declare({ c: unknowable.domain, b: unknowable.absent, a: { count: 11 } }, top);
  const text = await here.ok('plan', '--offline', '--format', 'json');
  expect(await there.ok('plan', '--offline', '--json')).toBe(text);
  JSON.parse(text, (_, value) => {
    const keys = typeof value === 'object' && !Array.isArray(value) ? Object.keys(value) : [];
    expect(keys).toEqual(keys.toSorted());
    return value;
  });

  const planned = describedPlan(text);
  const withChange = (change) => ({ ...planned, changes: [{ ...planned.changes[0], ...change }] });
  expect(fitsPublished(withChange({ kind: 'new', action: 'new', field: 'new' }))).toBe(true);
  expect(fitsPublished(withChange({ needs: undefined }))).toBe(false);
  expect(fitsPublished({ ...planned, version: 2 })).toBe(false);
});

test('--against shows what a change does, and nothing for no change', async () => {
  const all = {
    web: { count: 3, state: 'running' },
    db: { disks: { data: '1GiB' } },
    old: {},
    ...unknowable,
  };
  const { lab } = repository(all);
  expect(await plan(lab, '--against', 'HEAD')).toMatchObject({ changes: [], problems: [] });

  delete all.old;
  lab.declare({
    ...all,
    web: { count: 2, state: 'running', overrides: { 1: { memory: '64MiB' } } },
    db: {},
    absent: { ...unknowable.absent, count: 2 },
    domain: { ...unknowable.domain, memory: '2GiB' },
  });
  const planned = await plan(lab, '--against', 'HEAD');
  expect(clones(planned)).toEqual([
    'create absent:2',
    'update db:1',
    'update domain:1',
    'update web:1',
    'remove old:1',
    'remove web:3',
  ]);
  expect(planned.changes.filter(({ loss }) => loss).map(({ template }) => template)).toEqual([
    'db',
    'old',
    'web',
  ]);
});

test('--against sees changed images, protection and a renamed fleet, from any folder', async () => {
  const { lab } = repository({ web: {}, db: { protect: true } });
  writePattern(join(lab.dir, 'blank.qcow2'), 7);
  lab.declare({ web: {} });
  const args = ['plan', '--json', '--against', 'main', '-f', join(lab.dir, 'fleet.yaml')];
  const { code, stdout } = await lab.start('qq2', args, { cwd: '/' }).done;
  const { problems, notices } = describedPlan(stdout);
  expect([code, problems]).toMatchObject([20, [{ kind: 'protected', template: 'db' }]]);
  expect(notices).toContainEqual(expect.objectContaining({ kind: 'outdated', template: 'web' }));

  lab.declare({ web: {} }, { name: 'renamed' });
  expect(await lab.ok('plan', '--against', 'main')).toContain('may be left behind');
});

test('--against a revision with no valid fleet file says so; an unknown revision is an error', async () => {
  const { lab, git } = repository({ web: { cuont: 2 } });
  lab.declare({ web: {} });
  fs.copyFileSync(join(lab.dir, 'fleet.yaml'), join(lab.dir, 'new.yaml'));
  for (const [file, why] of Object.entries({ 'fleet.yaml': 'is not valid', 'new.yaml': 'does not exist' })) {
    const planned = await plan(lab, '-f', file, '--against', git('rev-parse', 'HEAD'));
    expect(clones(planned)).toEqual(['create web:1']);
    expect(planned.notices[0]).toMatchObject({ kind: 'unknown', message: expect.stringContaining(why) });
  }
  for (const ref of ['nowhere', '--help', ''])
    expect(await lab.qq2('plan', `--against=${ref}`)).toMatchObject({ code: 12, stdout: '' });
});

test('Markdown sets apart what deletes data, and a huge fleet fits a comment', async () => {
  const many = (prefix) => Object.fromEntries(Array.from({ length: 600 }, (_, n) => [prefix + n, {}]));
  const { lab } = repository(many('a-rather-long-old-name-'));
  lab.declare({ ...many('a-rather-long-new-name-'), big: { count: 5000 } });
  const text = await lab.ok('plan', '--against', 'HEAD', '--format', 'markdown');
  expect(Buffer.byteLength(text)).toBeLessThan(65_536);
  expect(text).toContain('5600 to create, 600 to remove');
  expect(text).toMatch(/Deletes data.*\n\n```diff\n- a-rather-long-old-name-0:1 /);
  expect(text).toMatch(/and \d+ more lines/);
});

test('under GitHub Actions, faults are annotations with paths from the workspace', async () => {
  const lab = newLab();
  const text = 'version: 1\nname: lab\ntemplates:\n  web:\n    image: a\n    state: "100%\\n::stop"\n';
  const file = lab.write('a,b/fleet.yaml', text);
  const run = (command, env) => lab.start('qq2', command, { cwd: join(file, '..'), env }).done;
  const commands = ({ stderr }) => stderr.split('\n').filter((line) => line.startsWith('::'));
  for (const command of [['validate'], ['plan', '--offline', '--format', 'markdown']]) {
    const result = await run(command, { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: lab.dir });
    expect(result).toMatchObject({ code: 12, stdout: '' });
    expect(commands(result)).toEqual([
      expect.stringMatching(/^::error file=a%2Cb\/fleet.yaml,line=6,col=12::templates.web.state .*100%25/),
    ]);
  }
  expect(commands(await run(['validate']))).toEqual([]);
});
