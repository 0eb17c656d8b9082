// `qq2 run` through the guest agent, in forks that have a forwarded port. test/debian runs it over ssh.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse } from 'yaml';
import { startSession } from '../support/daemons.js';
import { forked } from '../support/forks.js';
import { launch, newLab, root, until } from '../support/lab.js';
import { hasLibvirt, testFrom } from '../support/versions.js';
import { freePort } from '../support/web.js';

let daemon, lab, port;
beforeAll(async () => {
  daemon = await startSession();
  lab = newLab(daemon);
  port = await freePort();
  lab.declare({
    vm: {
      ...forked,
      firmware: 'uefi',
      memory: '256MiB',
      ...(hasLibvirt('8.2') && { ports: { 80: port }, ready: { port: 80, timeout: '2m' } }),
      claims: {},
    },
  });
  await lab.converge();
}, 400_000);
afterAll(() => daemon.stop());

const claimOf = async () => (await lab.json('status')).clones[0].claim;

/** Starts a command that never ends, and returns once its first line has come through. */
async function endless(...args) {
  const running = lab.start('qq2', ['run', 'vm', ...args, '--', 'while echo begun; do sleep 1; done']);
  await until(() => running.output.stdout.startsWith('begun\n'), 'the first line');
  return running;
}

testFrom('8.2')("a fork's forwarded port leads to it", async () => {
  expect(await (await fetch(`http://127.0.0.1:${port}`)).text()).toMatch(/^vm-1\n/);
});

test('passes on output, arguments and the exit code, copies both ways, and leaves nothing for the next', async () => {
  lab.write('job/input', 'in\n');
  const script = 'cat job/input >result; printf "%s\\n" "$1"; echo complaint >&2; exit 7';
  const copies = ['--copy-in', 'job:.', '--copy-out', 'result:out'];
  expect(
    await lab.qq2('-q', 'run', 'vm', ...copies, '--', 'sh', '-c', script, 'sh', `it's $HOME`),
  ).toMatchObject({
    code: 7,
    stdout: `it's $HOME\n`,
    stderr: 'complaint\n',
  });
  expect(fs.readFileSync(join(lab.dir, 'out'), 'utf8')).toBe('in\n');
  const { stdout } = await lab.fails(
    10,
    /result/,
    'run',
    'vm',
    '--copy-out',
    'result:out',
    '--',
    'ls; echo listed',
  );
  expect([stdout, await claimOf()]).toEqual(['listed\n', undefined]);
});

test("the example's CI job runs its tests in a claimed machine", async () => {
  const workflow = parse(
    fs.readFileSync(join(root, 'examples/warm-pool/.github/workflows/test.yml'), 'utf8'),
  );
  const step = workflow.jobs.test.steps.find(({ name }) => name === 'Test').run;
  // The guest has no make, and the template another name.
  const script = step
    .replace('qq2 run runner', `"$0" "$1" -f ../fleet.yaml run vm`)
    .replace('make test', 'sh test');
  lab.write('checkout/test', 'hostname | tee report.xml\n');
  const env = { ...lab.env, QQ2_CONNECTION: daemon.uri, GITHUB_RUN_ID: '1' };
  const args = ['-c', script, process.execPath, join(root, 'dist/qq2.cjs')];
  expect(await launch('bash', args, { cwd: join(lab.dir, 'checkout'), env }).done).toMatchObject({
    code: 0,
    stdout: 'vm-1\n',
  });
  expect(fs.readFileSync(join(lab.dir, 'checkout/report.xml'), 'utf8')).toBe('vm-1\n');
});

test.each([
  ['Ctrl-C', (child) => child.kill('SIGINT')],
  ['a closed pipe', (child) => child.stdout.destroy()],
  ['SIGHUP', (child) => child.kill('SIGHUP')],
])('releases on %s', async (_, end) => {
  const { child, done } = await endless();
  expect(await claimOf()).toBeDefined();
  end(child);
  expect([(await done).code, await claimOf(), lab.states()]).toEqual([130, undefined, { 'vm-1': 'running' }]);
});

test('keeps its claim for as long as it lives, and no longer', async () => {
  const { child, done } = await endless('--ttl', '3s');
  await sleep(4000);
  expect(await claimOf()).not.toHaveProperty('ended');
  child.kill('SIGKILL');
  await done;
  await until(async () => (await claimOf()).ended, 'the claim to expire');
  await lab.destroy();
});
