import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { gitIn } from '../support/git.js';
import { newLab } from '../support/lab.js';
import { describedPlan } from '../support/plan-schema.js';
import { endWatches, startWatch } from '../support/watching.js';

describeAsRoot('dry-runs of a host that has clones', () => {
  let daemon, lab, truth;
  const plan = async (...args) => describedPlan(await lab.ok('plan', '--json', ...args));
  const summary = ({ changes }) =>
    changes.map(({ id, action, details, power, loss }) => ({ id, action, details, power, loses: !!loss }));

  beforeAll(async () => {
    daemon = await startSystem();
    lab = newLab(daemon);
    lab.declare({ web: { count: 2, overrides: { 1: { state: 'running' } } }, db: {}, old: {} });
    await lab.converge();
    gitIn(lab.dir)('init');
    gitIn(lab.dir).commit('.');
    lab.declare({
      web: { count: 3, memory: '64MiB', overrides: { 1: { state: 'paused' } } },
      db: { diskSize: '1GiB', disks: { data: '8MiB' } },
    });
    truth = await plan();
    expect(truth.changes).toHaveLength(5);
  });
  afterAll(async () => {
    await endWatches();
    await daemon.stop();
  });

  test('the read-only socket gives the same plan and drift, and cannot apply', async () => {
    const readOnly = ['-c', daemon.readOnlyUri];
    expect((await plan(...readOnly)).changes).toEqual(truth.changes);
    const watch = await startWatch(lab, '--dry-run', '--prune', ...readOnly).ready();
    expect(watch.events('drift')[0].changes).toEqual(truth.changes);
    expect(await lab.qq2('apply', '--yes', ...readOnly)).toMatchObject({
      code: 16,
      stderr: expect.stringMatching(/read.only/),
    });
  });

  test('import over the read-only socket says which disks it could not look into', async () => {
    const disk = makeDisk(daemon, `${daemon.poolDir}/loose/a.qcow2`);
    define(daemon, domainXml('loose', diskXml(disk)));
    expect(await lab.ok('import', '-c', daemon.readOnlyUri)).toContain('loose may be a linked clone');
    expect(await lab.ok('import')).not.toContain('may be a linked clone');
  });

  test('--state gives the same plan without the host', async () => {
    const nowhere = ['-c', `qemu+unix:///system?socket=${lab.dir}/none`];
    lab.write('state.json', await lab.ok('observe'));
    expect(await plan('--state', 'state.json', ...nowhere)).toEqual(truth);
    lab.write('state.json', await lab.ok('observe', '-c', daemon.readOnlyUri));
    expect((await plan('--state', 'state.json', ...nowhere)).changes).toEqual(truth.changes);

    const { hosts } = await lab.json('observe');
    const spoilt = [[], [{}], [{ ...hosts[0], domains: [{}] }], [{ ...hosts[0], name: 'other' }]];
    for (const content of [truth, ...spoilt.map((list) => ({ version: 1, hosts: list }))]) {
      lab.write('bad.json', JSON.stringify(content));
      expect(await lab.qq2('plan', '--state', 'bad.json')).toMatchObject({ code: 12, stdout: '' });
    }
  });

  test('--against foretells what the host needs', async () => {
    // A disk that the file gave no size has whatever size its image had.
    const foretold = JSON.stringify(summary(truth)).replace('"before":"16 MiB"', '"before":"unknown"');
    expect(summary(await plan('--against', 'HEAD'))).toEqual(JSON.parse(foretold));
  });

  test('a plan that was saved over the read-only socket runs over the other', async () => {
    await plan('--out', 'plan.json', '-c', daemon.readOnlyUri);
    await lab.converge('plan.json', '-c', daemon.uri);
    expect(lab.states()).toEqual({ 'web-1': 'paused', 'web-2': 'off', 'web-3': 'off', 'db-1': 'off' });
  });
});
