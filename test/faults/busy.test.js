// A daemon that is busy with other work: a killed run's, or another program's.
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client, LibvirtError, resolveTarget } from '../../src/libvirt-rpc/index.js';
import { guardedFolder } from '../support/daemons.js';
import { until } from '../support/lab.js';
import { converge } from './runs.js';
import { patience, sample, setUp, startRig, tearDown, trial, tryEach } from './trial.js';
import { scenarios } from './scenarios.js';
import { expectSound } from './witness.js';

let rig, gates;
beforeAll(async () => {
  // The daemon's qemu-img does its work, and then waits while `hold-COMMAND` exists and fails if `fail-COMMAND` does.
  gates = guardedFolder();
  fs.chmodSync(gates.dir, 0o777);
  const real = execFileSync('sh', ['-c', 'command -v qemu-img'], { encoding: 'utf8' }).trim();
  const script = `#!/bin/sh
    ${real} "$@" || exit
    while [ -e "${gates.dir}/hold-$1" ]; do touch ${gates.dir}/held-$$ ${gates.dir}/held; sleep 0.05; done
    if [ -e "${gates.dir}/fail-$1" ]; then echo 'Input/output error' >&2; exit 1; fi`;
  fs.writeFileSync(join(gates.dir, 'qemu-img'), script, { mode: 0o755 });
  const { PATH } = process.env;
  process.env.PATH = `${gates.dir}:${PATH}`;
  rig = await startRig().finally(() => (process.env.PATH = PATH));
});
afterAll(() => rig.stop().then(gates.release));

const gate = (name) => join(gates.dir, name);
const open = (...names) => names.forEach((name) => fs.rmSync(gate(name), { force: true }));
afterEach(() => open('hold-convert', 'hold-create', 'fail-convert', 'fail-create', 'held'));

const delaysIn = (stderr) => [...stderr.matchAll(/"type":"retry".*"delayMs":(\d+)/g)].map(([, ms]) => +ms);

/** Kills an apply while the daemon runs this command of qemu-img for it. */
async function abandon(lab, command) {
  fs.writeFileSync(gate(`hold-${command}`), '');
  const { child, done } = lab.start('qq2', ['apply', '--yes']);
  await until(() => fs.existsSync(gate('held')), `qemu-img ${command}`);
  child.kill('SIGKILL');
  await done;
}

/** Applies, and lets the daemon finish only once qq2 has tried three times. */
async function applyAgainst(lab, command, ...args) {
  const { child, output, done } = lab.start('qq2', ['apply', '--yes', '--json', ...args]);
  await until(() => delaysIn(output.stderr).length >= 3 || child.exitCode !== null, 'three retries');
  open(`hold-${command}`);
  const { code, stderr } = await done;
  expect([code, delaysIn(stderr).slice(0, 3)]).toEqual([0, [100, 200, 400]]);
}

test.each([[[]], [['--destroy']]])("apply %j waits, with backoff, for a killed run's copy", async (args) => {
  const { lab } = await setUp(rig);
  const templates = { vm: { image: rig.sources.compressed } };
  lab.declare(templates);
  await abandon(lab, 'convert');
  await applyAgainst(lab, 'convert', ...args);
  expectSound(rig.daemon, lab, args.length > 0 ? {} : templates, rig.sources);
  await tearDown(rig, lab);
});

test("a killed run's overlay is not taken for made while it can still fail", async () => {
  const { lab } = await setUp(rig, { vm: { image: rig.sources.old } });
  const templates = { vm: { image: rig.sources.old, count: 2 } };
  lab.declare(templates);
  await abandon(lab, 'create');
  await applyAgainst(lab, 'create');
  expectSound(rig.daemon, lab, templates, rig.sources);
  await tearDown(rig, lab);
});

test('a lasting failure is not tried again, and leaves no base behind', async () => {
  const { lab } = await setUp(rig);
  lab.declare({ vm: { image: rig.sources.compressed } });
  fs.writeFileSync(gate('fail-convert'), '');
  const { stderr } = await lab.fails(16, /base for vm: .*Input\/output error/, 'apply', '--yes', '--json');
  expect([delaysIn(stderr), lab.files()]).toEqual([[], []]);
  await tearDown(rig, lab);
});

/** Runs `work` while another client refreshes every pool as fast as it can. */
async function whileRefreshing(work) {
  const client = await Client.connect(resolveTarget(rig.daemon.uri));
  let [over, refreshes] = [false, 0];
  const refresh = (pool) =>
    client.remote.storagePoolRefresh(pool).then(
      () => refreshes++,
      (error) => expect(error).toBeInstanceOf(LibvirtError),
    );
  const refreshing = (async () => {
    while (!over)
      await Promise.all((await client.remote.connectListAllStoragePools(['active'])).map(refresh));
  })();
  try {
    await work();
  } finally {
    over = true;
    await refreshing.finally(() => client.close());
  }
  expect(refreshes).toBeGreaterThan(10);
}

test(
  'every change works while another program keeps refreshing the pool',
  async () => {
    await tryEach(rig, 'refreshing', sample(Object.keys(scenarios), 2), (name) =>
      whileRefreshing(() => trial(rig, name, {})),
    );
    await whileRefreshing(async () => {
      const { lab } = await setUp(rig);
      const templates = {
        vm: { image: rig.sources.raw, count: 10, cloudInit: { userData: 'user-data.yaml' } },
      };
      lab.declare(templates);
      await converge(lab, rig.daemon.uri);
      expectSound(rig.daemon, lab, templates, rig.sources);
      await tearDown(rig, lab);
    });
  },
  patience,
);

test('copies from one pool to another run one at a time, since two can deadlock the daemon', async () => {
  const { from, to } = scenarios.copy(rig.sources);
  const { lab, data } = await setUp(rig, from);
  const heldSoFar = () => fs.readdirSync(gates.dir).filter((name) => name.startsWith('held-')).length;
  const before = heldSoFar();
  lab.declare(to);
  fs.writeFileSync(gate('hold-convert'), '');
  const { done } = lab.start('qq2', ['apply', '--yes']);
  await until(() => fs.existsSync(gate('held')), 'the first copy');
  await sleep(1000);
  const atOnce = heldSoFar() - before;
  open('hold-convert');
  expect([(await done).code, atOnce]).toEqual([0, 1]);
  expectSound(rig.daemon, lab, to, { ...rig.sources, data });
  await tearDown(rig, lab);
});
