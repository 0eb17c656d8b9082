// Runs the shell steps of examples/git-ops as its CI systems and systemd would.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse } from 'yaml';
import { startSession } from '../support/daemons.js';
import { makeDisk, makePool } from '../support/domains.js';
import { copyCheckout, gitIn, outsideEnv } from '../support/git.js';
import { launch, newLab, root, until } from '../support/lab.js';
import { blockOf } from '../support/manual.js';

const example = join(root, 'examples/git-ops');
const read = (...path) => fs.readFileSync(join(...path), 'utf8');
const gitlab = parse(read(example, '.gitlab-ci.yml'));
const step = (job, name) =>
  parse(read(example, `.github/workflows/${job}.yml`)).jobs[job].steps.find((one) => one.name === name).run;

let daemon, lab, git, temp, source;

function shell(script, variables = {}) {
  const env = { ...lab.env, PATH: `${temp}:${temp}/bin:${lab.env.PATH}`, RUNNER_TEMP: temp, ...variables };
  return launch('bash', ['-eo', 'pipefail', '-c', [script].flat().join('\n')], { cwd: lab.dir, env }).done;
}

/** What npm needs to reach its registry and its cache. */
const withNpm = { ...outsideEnv, PATH: process.env.PATH };

function commitEdit(from, to) {
  lab.write('fleet.yaml', read(lab.dir, 'fleet.yaml').replace(from, to));
  git.commit('fleet.yaml');
}

beforeAll(async () => {
  daemon = await startSession();
  lab = newLab(daemon, 'lab');
  fs.cpSync(example, lab.dir, { recursive: true });
  temp = join(daemon.dir, 'runner');
  fs.mkdirSync(join(temp, 'plan'), { recursive: true });
  source = copyCheckout(join(daemon.dir, 'qq2.git'));
  const variables = { ...withNpm, QQ2_GIT_URL: source, GITHUB_PATH: join(temp, 'path') };
  expect(await shell(step('plan', 'Install qq2'), variables)).toMatchObject({ code: 0 });
  expect(read(temp, 'path')).toBe(`${temp}/bin\n`);
  git = gitIn(lab.dir);
  git('init');
  // So that a step that forgot its -c cannot reach this machine's own libvirt.
  commitEdit('qemu:///system', `qemu+unix:///system?socket=${temp}/none`);
  commitEdit('count: 3', 'count: 2');
}, 600_000);
afterAll(() => daemon.stop());

test('GitHub: a pull request is validated and planned, and its comment is posted or brought up to date', async () => {
  const summary = join(temp, 'summary.md');
  const planning = [step('plan', 'Validate'), step('plan', 'Plan')];
  expect((await shell(planning, { GITHUB_STEP_SUMMARY: summary })).code).toBe(0);
  expect(read(summary)).toMatch(/Deletes data.*- web:3 +remove/s);

  expect(await shell(step('plan', 'Fail on loss'))).toMatchObject({
    code: 20,
    stderr: expect.stringContaining('web:3'),
  });

  const gh = `#!/bin/sh
    case "$*" in
      *--method*) echo "$*" ;;
      */pulls) echo '[{"number":6,"head":{"sha":"other"}}][{"number":7,"head":{"sha":"ours"}}]' ;;
      */7/comments) printf %s "$COMMENTS" ;;
    esac`;
  fs.writeFileSync(join(temp, 'gh'), gh, { mode: 0o755 });
  const comment = async (...logins) => {
    const comments = logins.map((login, id) => ({ id, user: { login }, body: read(summary) }));
    const variables = { GITHUB_REPOSITORY: 'o/r', HEAD_SHA: 'ours', COMMENTS: JSON.stringify(comments) };
    const { code, stdout, stderr } = await shell(step('comment', 'Comment'), variables);
    expect([code, stderr]).toEqual([0, '']);
    return stdout;
  };
  expect(await comment()).toBe('');
  fs.renameSync(join(temp, 'plan.md'), join(temp, 'plan/plan.md'));
  expect(await comment('someone')).toMatch(/^api .* POST repos\/o\/r\/issues\/7\/comments .*plan.md\n$/);
  expect(await comment('someone', 'github-actions[bot]')).toContain('PATCH repos/o/r/issues/comments/1 ');
});

test('GitLab: a merge request is planned, and commented on only where there is a token', async () => {
  const notes = [];
  const server = createServer(async (request, response) => {
    const body = new URLSearchParams(await text(request)).get('body');
    notes.push([request.url, request.headers['private-token'], body]);
    response.end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const variables = {
    CI_MERGE_REQUEST_DIFF_BASE_SHA: git('rev-parse', 'HEAD^'),
    CI_API_V4_URL: `http://127.0.0.1:${server.address().port}`,
    CI_MERGE_REQUEST_PROJECT_ID: '5',
    CI_MERGE_REQUEST_IID: '7',
  };
  const labelled = { ...variables, CI_MERGE_REQUEST_LABELS: 'web,deletes-data' };
  expect((await shell(gitlab.plan.script, labelled)).code).toBe(0);
  expect((await shell(gitlab.plan.script, variables)).code).toBe(20);
  await shell(gitlab.plan.after_script, variables);
  await shell(gitlab.plan.after_script, { ...variables, COMMENT_TOKEN: 'token' });
  server.close();
  expect(notes).toEqual([
    ['/projects/5/merge_requests/7/notes', 'token', expect.stringContaining('- web:3')],
  ]);
});

test('a merge is applied by either, and only to the host that the variable names', async () => {
  makeDisk(daemon, join(makePool(daemon, 'default'), 'debian-12.qcow2'));
  commitEdit('memory: 1GiB', 'memory: 32MiB');
  const variables = { QQ2_CONNECTION: daemon.uri, SSH_KEY: 'key', SSH_KNOWN_HOSTS: 'hosts' };
  expect((await shell(step('apply', 'Apply'))).stderr).toContain('QQ2_CONNECTION');
  expect(await shell(step('apply', 'Apply'), variables)).toMatchObject({ code: 0 });
  expect(lab.states()).toEqual({ 'db-1': 'running', 'web-1': 'running', 'web-2': 'running' });
  commitEdit('count: 2', 'count: 1');
  expect(await shell(gitlab.apply.script, variables)).toMatchObject({ code: 0 });
  expect(lab.states()).toEqual({ 'db-1': 'running', 'web-1': 'running' });
});

test('the pull unit follows a rewritten branch over an edit on the host', async () => {
  git('clone', '.', 'checkout');
  lab.write('checkout/fleet.yaml', 'edited');
  git('reset', '--hard', 'HEAD^');
  const commands = read(example, 'systemd/qq2-pull.service').match(/(?<=^ExecStart=).*/gm);
  expect((await shell(['cd checkout', ...commands])).code).toBe(0);
  expect(read(lab.dir, 'checkout/fleet.yaml')).toBe(read(lab.dir, 'fleet.yaml'));
});

test("the watch unit's command keeps the checkout's fleet running", async () => {
  const [command] = read(example, 'systemd/qq2-watch.service').match(/(?<=^ExecStart=).*/m);
  const here = command.replace('/var/lib/qq2/fleet', join(lab.dir, 'checkout')).replace('9477', '0');
  const env = { ...lab.env, PATH: `${temp}/bin:${lab.env.PATH}` };
  const { child, done } = launch('sh', ['-c', `exec ${here} -c '${daemon.uri}'`], { env });
  await until(() => lab.states()['web-2'] === 'running' || child.exitCode !== null, 'the watch to act');
  child.kill('SIGTERM');
  expect(await done).toMatchObject({ code: 0 });
});

test('the other jobs install qq2 in the same way', () => {
  expect(step('apply', 'Install qq2')).toBe(step('plan', 'Install qq2'));
  expect(gitlab.default.before_script).toEqual(['sh ci/install-qq2.sh /usr/local/bin']);
});

test("the guide's first steps start a repository, and upgrade the qq2 that is there", async () => {
  const home = join(daemon.dir, 'home');
  fs.cpSync(join(temp, 'bin'), join(home, '.local/bin'), { recursive: true, verbatimSymlinks: true });
  git('init', '--bare', join(daemon.dir, 'fleet.git'));
  const script = ['ci/install-qq2.sh ~/.local/bin', 'qq2 validate']
    .map((words) => blockOf('docs/git-ops.md', words))
    .join('')
    .replaceAll('https://example.org', daemon.dir)
    .replace('~', home);
  const identity = { GIT_AUTHOR_NAME: 'test', GIT_COMMITTER_NAME: 'test', EMAIL: 'test@example.org' };
  const variables = { ...withNpm, ...identity, PATH: `${home}/.local/bin:${process.env.PATH}` };
  const { code, stdout, stderr } = await shell([`cd ${home}`, script], variables);
  expect([code, stdout, stderr]).toEqual([0, expect.stringContaining('4 to create'), expect.any(String)]);
  expect(git('-C', join(daemon.dir, 'fleet.git'), 'log', '--all', '--format=%s')).toBe('Declare the fleet');
}, 600_000);
