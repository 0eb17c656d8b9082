// A file that libvirt cannot make sense of, so that reading its folder fails.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { Host } from '../../src/host/host.js';
import { refreshPools } from '../../src/host/observe/refresh.js';
import { startCuttingProxy } from '../support/cutting-proxy.js';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk, makePool } from '../support/domains.js';
import { newLab } from '../support/lab.js';

let daemon;
beforeEach(async () => (daemon = await startSession()));
afterEach(() => daemon.stop());

const pools = () => daemon.virsh('pool-list', '--all');
const cause = (folder) => new RegExp(`cannot read a file in ${folder} .*partly copied.*\`find `);

function halfCopy(lab, folder) {
  const path = join(folder, 'half.qcow2');
  fs.writeFileSync(path, fs.readFileSync(join(lab.dir, 'blank.qcow2')).subarray(0, 64));
  return path;
}

test("others' pools stay as they were, and only a base waits for them", async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  const passing = join(daemon.poolDir, 'passing');
  daemon.virsh('pool-create-as', 'passing', 'dir', '--target', passing, '--build');
  const halves = [makePool(daemon, 'theirs'), passing].map((folder) => halfCopy(lab, folder));
  const before = pools();

  lab.declare({ vm: { count: 2, state: 'running' } });
  await lab.converge();
  await lab.qq2('doctor');
  await lab.qq2('import');
  const [{ pools: seen }] = (await lab.json('observe')).hosts;
  expect(seen.find(({ name }) => name === 'passing').unreadable).toMatch(cause(passing));

  const proxy = await startCuttingProxy(daemon);
  const record = proxy.arm();
  lab.declare({ vm: { count: 2, state: 'running' }, lost: { image: { volume: 'lost.qcow2' } } });
  await lab.fails(13, /^/, 'plan', '-c', proxy.uri);
  await proxy.close();
  expect([record.writes, pools()]).toEqual([[], before]);

  expect(await lab.ok('apply', '--yes', '--destroy')).toMatch(/looks unused, but is kept: .*partly copied/);
  expect([lab.states(), lab.bases().length, pools()]).toEqual([{}, 1, before]);
  halves.forEach((path) => fs.rmSync(path));
  await lab.destroy();
});

test("the administrator's pool that the fleet uses stays active, and the cause is named", async () => {
  const lab = newLab(daemon);
  const folder = makePool(daemon, 'shared');
  makeDisk(daemon, join(folder, 'os.qcow2'));
  const declare = (count) =>
    lab.declare({ vm: { image: { volume: 'os.qcow2' }, count } }, { storage: 'shared' });
  declare(1);
  expect(await lab.planned()).toEqual(['create base', 'create vm:1']);
  await lab.converge();
  const [half, before] = [halfCopy(lab, folder), pools()];
  declare(2);
  await lab.ok('plan');
  const checkup = await lab.qq2('doctor');
  expect(pools()).toBe(before);
  expect(checkup.stdout.replace(/\s+/g, ' ')).toMatch(cause(folder));
  const { stderr } = await lab.fails(16, cause(folder), 'apply', '--yes');
  expect([pools(), daemon.sh(/`(find .*?)`/.exec(stderr)[1])]).toEqual([before, half]);

  daemon.virsh('pool-destroy', 'shared');
  await lab.fails(16, cause(folder), 'apply', '--yes');
  fs.rmSync(half);
  await lab.converge();
  expect(lab.states()).toEqual({ 'vm-1': 'off', 'vm-2': 'off' });
});

test.each(['plan', 'status', 'doctor'])(
  '%s leaves active the pool that a source is still being copied to',
  async (command) => {
    const lab = newLab(daemon);
    const folder = makePool(daemon, 'theirs');
    const [half, before] = [halfCopy(lab, folder), pools()];
    lab.declare({ vm: { image: { pool: 'theirs', volume: 'half.qcow2' } } });
    const { stdout, stderr } = await lab.qq2(command);
    expect(pools()).toBe(before);
    if (command !== 'status') expect((stdout + stderr).replace(/\s+/g, ' ')).toMatch(cause(folder));

    fs.copyFileSync(join(lab.dir, 'blank.qcow2'), half);
    expect(await lab.planned()).toContain('create vm:1');
  },
);

test.each([0, 1])("the fleet's own pool, with %i clones, names the cause and comes back", async (count) => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  lab.declare({ vm: { count } });
  await lab.converge();
  const [half, files] = [halfCopy(lab, lab.storage), lab.files()];
  lab.declare({ vm: { count: 2 } });
  for (let run = 0; run < 2; run++) await lab.fails(16, cause(lab.storage), 'apply', '--yes');
  expect(lab.files()).toEqual(files);
  fs.rmSync(half);
  await lab.converge();
  await lab.destroy();
});

test('a folder without a pool stops a deletion, and no import', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  const folder = join(lab.dir, 'loose');
  define(daemon, domainXml('theirs', diskXml(makeDisk(daemon, join(folder, 'os.qcow2')))));
  const half = halfCopy(lab, folder);
  expect(await lab.ok('import')).toMatch('theirs may be a linked clone');
  await lab.fails(16, cause(folder), 'apply', '--yes', '--destroy');
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
  fs.rmSync(half);
  await lab.destroy();
});

test('the pool of a trial that was cut off misleads no plan, and goes with the next apply', async () => {
  const lab = newLab(daemon);
  makePool(daemon, 'shared');
  lab.declare({ vm: {} }, { storage: 'shared' });
  const [before, proxy] = [pools(), await startCuttingProxy(daemon)];
  let run;
  proxy.arm({
    at: (name) => name === 'storagePoolCreateXML',
    when: 'after',
    act: () => run.child.kill('SIGKILL'),
  });
  await (run = lab.start('qq2', ['apply', '--yes', '-c', proxy.uri])).done;
  await proxy.close();
  expect(pools()).toMatch('qq2-trial-');
  expect(await lab.planned()).toEqual(['create base', 'create vm:1']);
  await lab.converge();
  expect(pools()).toBe(before);
});

test('runs that try one folder at the same time all find it readable', async () => {
  makePool(daemon, 'shared');
  const before = pools();
  const runs = Array.from({ length: 8 }, async (_, fleet) => {
    const host = await Host.connect({ name: 'here', connection: daemon.uri });
    const failures = [];
    for (let round = 0; round < 40; round++)
      failures.push(...(await refreshPools(host, `f${fleet}`)).values());
    host.close();
    return failures;
  });
  expect([(await Promise.all(runs)).flat(), pools()]).toEqual([[], before]);
});
