// Runs the shell steps of examples/git-ops as its CI systems and systemd would.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse } from 'yaml';
import { startSession } from '../support/daemons.js';
import { makeDisk, makePool } from '../support/domains.js';
import { gitIn } from '../support/git.js';
import { launch, newLab, root } from '../support/lab.js';

const example = join(root, 'examples/git-ops');
const read = (...path) => fs.readFileSync(join(...path), 'utf8');
const gitlab = parse(read(example, '.gitlab-ci.yml'));
const step = (job, name) =>
  parse(read(example, `.github/workflows/${job}.yml`)).jobs[job].steps.find((one) => one.name === name).run;

let daemon, lab, git, temp;

function shell(script, variables = {}) {
  const env = { ...lab.env, PATH: `${temp}:${lab.env.PATH}`, RUNNER_TEMP: temp, ...variables };
  return launch('bash', ['-eo', 'pipefail', '-c', [script].flat().join('\n')], { cwd: lab.dir, env }).done;
}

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
  fs.symlinkSync(join(root, 'dist/qq2.cjs'), join(temp, 'qq2'));
  git = gitIn(lab.dir);
  git('init');
  // So that a step that forgot its -c cannot reach this machine's own libvirt.
  commitEdit('qemu:///system', `qemu+unix:///system?socket=${temp}/none`);
  commitEdit('count: 3', 'count: 2');
});
afterAll(() => daemon.stop());

test('GitHub: a pull request is validated and planned, and its comment is posted or brought up to date', async () => {
  const summary = join(temp, 'summary.md');
  const planning = [step('plan', 'Validate'), step('plan', 'Plan')];
  expect((await shell(planning, { GITHUB_STEP_SUMMARY: summary })).code).toBe(0);
  expect(read(summary)).toMatch(/Deletes data.*- web:3 +remove/s);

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
  await shell([...gitlab.plan.script, ...gitlab.plan.after_script], variables);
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
