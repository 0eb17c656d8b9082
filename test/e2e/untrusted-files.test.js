// A pull request chooses which files a fleet names, and what they are.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { hostlessLabs } from '../support/hostless.js';
import { launch, root } from '../support/lab.js';
import { committed, machineXml, verdict } from '../support/pull-request.js';

const newLab = hostlessLabs();
const against = ['plan', '--against', 'HEAD'];
/** A run that hangs is killed, and so has no exit code. */
const run = (lab, args, env) => lab.start('qq2', args, { env, timeout: 30_000, killSignal: 'SIGKILL' }).done;

test('a fleet file that leads out of the repository is not read', async () => {
  const [lab, other] = [newLab(), newLab()];
  committed(other, { hunter2: {} });
  const git = committed(lab, { web: {} });
  fs.copyFileSync(join(other.dir, 'fleet.yaml'), join(lab.dir, '.git/fleet.yaml'));
  const links = { 'a.yaml': join(other.dir, 'fleet.yaml'), 'b.yaml': '.git/fleet.yaml', folder: other.dir };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(lab.dir, name));
  git.commit('.');
  for (const file of ['a.yaml', 'b.yaml', 'folder/fleet.yaml']) {
    const { code, stdout, stderr } = await run(lab, [...against, '-f', file]);
    expect([code, stdout, stderr]).toEqual([18, '', expect.stringContaining('is outside the repository')]);
  }
});

test.each([
  'hunter2',
  'hunter2: x\nname: hunter2',
  'a: *hunter2',
  '{"name":"a","version":"1.0-hunter2"}',
  '<hunter2/>',
  '<a>&hunter2;</a>',
])('nothing is quoted from %j', async (text) => {
  const lab = newLab();
  lab.write('private', text);
  lab.declare({ web: { xml: 'private' } });
  for (const [args, code] of [
    [['-f', 'private'], 12],
    [[], 15],
  ]) {
    const result = await run(lab, ['validate', '--json', ...args]);
    expect([result.code, result.stdout + result.stderr]).toEqual([
      code,
      expect.not.stringContaining('hunter2'),
    ]);
  }
});

test('files outside the repository are unknown, whatever is in them', async () => {
  const [lab, other] = [newLab(), newLab()];
  fs.symlinkSync(other.dir, join(lab.dir, 'out'));
  const networks = [{ network: 'lan', address: '10.9.0.5', filter: 'strict' }];
  const templates = (count) => ({
    a: { count, xml: 'out/machine.xml' },
    b: { count, image: join(other.dir, 'blank.qcow2'), networks, encrypt: 'key' },
    c: { count, cloudInit: { userData: `../${other.name}/user-data`, sshKeys: ['.git/config'] } },
  });
  const top = {
    networks: { lan: { xml: 'out/lan.xml' } },
    filters: { strict: { xml: 'out/strict.xml' } },
    secrets: { key: { file: 'out/key' } },
  };
  committed(lab, templates(1), {}, top);
  lab.declare(templates(2), top);
  const blind = await lab.ok(...against, '--json');
  for (const name of ['lan.xml', 'strict.xml', 'user-data', 'key', 'blank.qcow2'])
    other.write(name, '<filter>');
  other.write('machine.xml', machineXml('/vms/a'));
  expect(await lab.ok(...against, '--json')).toBe(blind);
  expect(JSON.parse(blind).changes.map(({ action, template }) => action + template)).toEqual([
    'createa',
    'createb',
    'createc',
  ]);
  expect(await verdict(lab)).toBe('safe');
});

test('no pipe is waited for, unless the shell has opened it for an argument', async () => {
  const lab = newLab();
  committed(lab, { web: {} });
  execFileSync('mkfifo', [join(lab.dir, 'pipe')]);
  const shell = (script) =>
    launch('bash', ['-o', 'pipefail', '-c', script, process.execPath, join(root, 'dist/qq2.cjs')], {
      cwd: lab.dir,
      env: lab.env,
    }).done;
  expect((await shell('cat fleet.yaml | "$0" "$1" validate -f /dev/stdin')).code).toBe(0);

  lab.declare(
    { web: { xml: '/dev/stdout' }, db: { cloudInit: { userData: 'pipe' } } },
    { secrets: { key: { file: 'pipe' } } },
  );
  for (const command of ['validate', 'plan --offline', against.join(' ')]) {
    const { code, stdout, stderr } = await shell(`timeout -s KILL 30 "$0" "$1" ${command} | cat`);
    expect(code).toBe(13);
    for (const name of ['/dev/stdout', 'pipe'])
      expect(stdout + stderr).toContain(`${name} cannot be read: it is not a plain file`);
    expect((await run(lab, [...command.split(' '), '-f', 'pipe'])).code).toBe(18);
  }
});

test('a fault in any file that the fleet names is an annotation', async () => {
  const lab = newLab();
  const lines = [
    'version: 1',
    'name: lab',
    'networks: { lan: { xml: lan.xml } }',
    'templates:',
    '  a: { xml: ../torn.xml }',
    '  b: { image: empty.qcow2, cloudInit: { sshKeys: [id.pub] } }',
    '  c:',
    '    xml: absent.xml',
  ];
  committed(
    lab,
    {},
    {
      'lab/fleet.yaml': lines.join('\n'),
      'torn.xml': '<domain>\n\n</vcpu>',
      'lab/lan.xml': '<filter/>',
      'lab/empty.qcow2': '',
      'lab/id.pub': 'words',
    },
  );
  for (const command of [['validate'], against, ['plan', '--offline']]) {
    const { stderr } = await run(lab, [...command, '-f', 'lab/fleet.yaml'], {
      GITHUB_ACTIONS: 'true',
      GITHUB_WORKSPACE: lab.dir,
    });
    expect(stderr.match(/(?<=^::error file=)[^,]+,line=\d+/gm)).toEqual([
      'torn.xml,line=3',
      'lab/empty.qcow2,line=1',
      'lab/fleet.yaml,line=8',
      'lab/lan.xml,line=1',
      'lab/id.pub,line=1',
    ]);
  }
});
