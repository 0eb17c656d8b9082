import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { launch, newLab, root } from '../support/lab.js';

let daemon, lab;
beforeAll(async () => {
  daemon = await startSession();
  lab = newLab(daemon);
  fs.mkdirSync(join(lab.dir, 'node_modules'));
  fs.symlinkSync(root, join(lab.dir, 'node_modules/qq2'));
});
afterAll(() => daemon.stop());

const node = (...args) => launch(process.execPath, args, { cwd: lab.dir, env: lab.env }).done;

test('a program loads, observes, plans and applies, hears only events, and ends by itself', async () => {
  lab.declare({ vm: { count: 2 } });
  lab.write('bad.yaml', 'version: 1\nname: lab\ntemplates: { vm: { image: a, count: many } }\n');
  const program = `
    import * as qq2 from 'qq2';
    const fleet = await qq2.load('fleet.yaml');
    const stored = (value) => JSON.parse(JSON.stringify(value));
    const plan = await qq2.plan(fleet, stored(await qq2.observe(fleet)));
    const failure = (promise) => promise.catch((error) => [error instanceof qq2.Qq2Error, error.exitCode, error.faults]);
    const aborted = await failure(qq2.apply(fleet, plan, { signal: AbortSignal.abort() }));
    const heard = [];
    const { exitCode } = await qq2.apply(fleet, stored(plan), { onEvent: (event) => heard.push(event) });
    console.log(JSON.stringify({
      exports: Object.keys(qq2), plan, aborted, exitCode,
      done: heard.filter(({ status }) => status === 'done').length,
      after: (await qq2.plan(fleet, await qq2.observe(fleet))).changes,
      stale: await failure(qq2.apply(fleet, plan)),
      invalid: await failure(qq2.load('bad.yaml')),
      unreachable: await failure(qq2.observe(fleet, { connection: 'qemu+unix:///session?socket=${lab.dir}/none' })),
    }));`;
  const planned = await lab.json('plan');
  const { code, stdout, stderr } = await node(lab.write('user.mjs', program));
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toEqual({
    exports: ['InvalidFleet', 'Qq2Error', 'apply', 'claim', 'load', 'observe', 'plan', 'release', 'renew'],
    plan: planned,
    aborted: [true, 130, null],
    exitCode: 0,
    done: planned.changes.length,
    after: [],
    stale: [true, 20, null],
    invalid: [true, 12, [expect.objectContaining({ file: 'bad.yaml', line: 3 })]],
    unreachable: [true, 16, null],
  });
  expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'off' });
});

test('its types serve a strict TypeScript program', async () => {
  const program = `
    import { apply, type Change, load, observe, plan } from 'qq2';
    const fleet = await load('fleet.yaml');
    const planned = await plan(fleet, await observe(fleet), { target: ['vm'] });
    export const losing: Change[] = planned.changes.filter(({ loss }) => loss);
    // @ts-expect-error A plan is required.
    await apply(fleet);`;
  const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--skipDefaultLibCheck'];
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  expect(await node(tsc, ...flags, lab.write('user.mts', program))).toMatchObject({ code: 0, stdout: '' });
});

test("it has the command line's guards: a secret must have a value, and a changed one is planned", async () => {
  const other = newLab(daemon);
  other.declare({ vm: {} }, { secrets: { key: { env: 'KEY' } } });
  const program = lab.write(
    'secrets.mjs',
    `import * as qq2 from 'qq2';
    const fleet = await qq2.load('${other.dir}/fleet.yaml');
    const results = [];
    for (process.env.KEY of ['', 'first', 'second', 'second']) {
      const state = await qq2.observe(fleet);
      const plan = await qq2.plan(fleet, state);
      const { exitCode } = await qq2.apply(fleet, plan).catch((error) => error);
      const kinds = plan.changes.map(({ action, kind }) => action + ' ' + kind);
      results.push([exitCode, kinds.length > 1 ? kinds.length : kinds, JSON.stringify(state).includes('scrypt')]);
    }
    console.log(JSON.stringify(results));`,
  );
  const { stdout, stderr } = await node(program);
  expect([stderr, JSON.parse(stdout)]).toEqual([
    '',
    [
      [12, 4, false],
      [0, 4, false],
      [0, ['update secret'], false],
      [0, [], false],
    ],
  ]);
});

test('a program claims, renews and releases', async () => {
  lab.declare({ vm: { count: 0 }, spare: { claims: { ttl: '10m' } } });
  await lab.converge();
  const program = `
    import { claim, load, release, renew } from 'qq2';
    const fleet = await load('fleet.yaml');
    const minutes = ({ expires }) => Math.round((Date.parse(expires) - Date.now()) / 60_000);
    const [taken] = await claim(fleet, 'spare', { owner: 'a test' });
    console.log(JSON.stringify({
      taken,
      none: await claim(fleet, 'spare').catch(({ exitCode }) => exitCode),
      minutes: [taken, await renew(fleet, taken.id, { ttlMs: 3_600_000 }), await renew(fleet, taken.id)].map(minutes),
      released: await release(fleet, taken.id),
      again: (await release(fleet, taken.id)) ?? 'gone',
    }));`;
  const { code, stdout, stderr } = await node(lab.write('claims.mjs', program));
  expect([code, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({
    taken: { clone: 'spare:1', owner: 'a test' },
    none: 21,
    minutes: [10, 60, 60],
    released: { exitCode: 0, outcomes: [{ status: 'done' }] },
    again: 'gone',
  });
  expect(lab.states()).toEqual({ 'spare-1': 'off' });
});
