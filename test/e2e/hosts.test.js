import { startCuttingProxy } from '../support/cutting-proxy.js';
import { describeAsRoot } from '../support/daemons.js';
import { gitIn } from '../support/git.js';
import { across } from '../support/hosts.js';
import { readPattern, writePattern } from '../support/lab.js';
import { startNetwork } from '../support/network.js';
import { describedPlan } from '../support/plan-schema.js';
import { endWatches, startWatch } from '../support/watching.js';

describeAsRoot('a fleet on several hosts', () => {
  let network, a, b, c;
  beforeAll(async () => {
    network = await startNetwork();
    [a, b, c] = [await network.addHost('a'), await network.addHost('b'), await network.addHost('c')];
  });
  afterEach(endWatches);
  afterAll(() => network.stop());

  const newLab = () => across(network.newLab(a), { a, b, c });
  const all = { a: {}, b: {}, c: {} };
  const planOf = async (lab, ...args) => describedPlan((await lab.qq2('plan', '--json', ...args)).stdout);
  const placed = ({ changes }, kind = 'clone') =>
    changes
      .filter((one) => one.kind === kind)
      .map(({ host, name }) => `${host} ${name.replace(/^t\d+-/, '')}`);
  const warnings = ({ notices, problems }) =>
    [...notices, ...problems].filter(({ message }) => /may exist on|being drained|left behind/.test(message));

  test('30 clones spread over 3 hosts, each of which gets only what its clones need', async () => {
    const lab = newLab();
    lab.write('other.raw', Buffer.alloc(1 << 20, 1));
    lab.write('key', 'secret');
    lab.write('quiet.xml', '<filter name="quiet"><rule action="drop" direction="out"><tcp/></rule></filter>');
    const templates = {
      web: { count: 21 },
      db: {
        count: 8,
        hosts: ['b', 'c'],
        image: 'other.raw',
        networks: [{ network: 'lan', filter: 'quiet' }],
      },
      vault: { hosts: ['c'], encrypt: 'key' },
    };
    const top = {
      networks: { lan: { mode: 'isolated', cidr: '10.10.0.0/24' } },
      filters: { quiet: { xml: 'quiet.xml' } },
      secrets: { key: { file: 'key' } },
      pools: { fast: { path: `${c.poolDir}/${lab.name}` } },
    };
    const hosts = { ...all, c: { storage: 'fast' } };
    lab.spread(templates, { c: hosts.c, b: {}, a: {} }, top);
    const backwards = await planOf(lab);
    lab.spread(templates, hosts, top);
    const plan = await planOf(lab);
    expect(plan.changes).toEqual(backwards.changes);
    expect(['network', 'filter', 'secret'].map((kind) => placed(plan, kind))).toEqual([
      ['b lan', 'c lan'],
      ['b quiet', 'c quiet'],
      ['c key'],
    ]);

    await lab.converge();

    const counts = (template) =>
      [a, b, c].map((host) => lab.clonesOn(host).filter((one) => one.startsWith(template)).length);
    expect(['web', 'db', 'vault'].map(counts)).toEqual([
      [7, 7, 7],
      [0, 4, 4],
      [0, 0, 1],
    ]);
    expect(
      [a, b, c].flatMap((host) => lab.clonesOn(host).map((one) => `${host.name} ${one}`)).sort(),
    ).toEqual(placed(plan).sort());
    const has = (host) => [
      lab.filesOn(host).filter((file) => /^qq2-base.*qcow2$/.test(file)).length,
      host.virsh('net-list', '--name'),
      host.virsh('nwfilter-list').includes('quiet'),
      host.virsh('secret-list').includes('qq2-check:'),
      host.virsh('pool-list', '--name').includes('fast'),
    ];
    expect([a, b, c].map(has)).toEqual([
      [1, '', false, false, false],
      [2, 'lan', true, false, false],
      [2, 'lan', true, true, true],
    ]);
    await lab.ok('apply', '--yes', '--destroy');
    expect([a, b, c].map(has)).toEqual(Array(3).fill([0, '', false, false, false]));
  });

  test('a host with no memory left is passed over', async () => {
    const lab = newLab();
    lab.spread({ big: { count: 4, memory: '1GiB', state: 'running' } }, all);
    const state = await lab.json('observe');
    const memory = { a: 1.5, b: 8, c: 0.5 };
    for (const host of state.hosts) host.memory = memory[host.name] * 2 ** 30;
    const plan = await planOf(lab, '--state', lab.write('state.json', JSON.stringify(state)));
    expect(placed(plan)).toEqual(['a big-1', 'b big-2', 'b big-3', 'b big-4']);
  });

  test('adding a host moves nothing, and one that leaves undrained stops new clones', async () => {
    const lab = newLab();
    const templates = { web: { count: 2 }, db: {} };
    lab.spread(templates, { a: {}, b: {} });
    await lab.ok('apply', '--yes');
    expect([a, b].map(lab.clonesOn)).toEqual([['db-1', 'web-1'], ['web-2']]);
    lab.spread({ ...templates, web: { count: 3 } }, all);
    const grown = await planOf(lab);
    expect([placed(grown), warnings(grown)]).toEqual([['c web-3'], []]);

    lab.spread(templates, all);
    const git = gitIn(lab.dir);
    git('init');
    git.commit('fleet.yaml', 'blank.qcow2');
    const watch = await startWatch(lab, '--dry-run').ready();
    const { message } = await watch.after(() => lab.spread(templates, { b: {}, c: {} }), 'error');
    expect(message).toMatch(/host a has left the file undrained/);
    const refused = [
      { message: expect.stringMatching(/^host a had clones.*`qq2 apply --forget-host a`/) },
      { template: 'db', number: 1, message: expect.stringMatching(/may exist on a;/) },
      { template: 'web', number: 1 },
    ];
    expect(warnings(await planOf(lab))).toMatchObject(refused);
    const [warned, lost] = warnings(await planOf(lab, '--against', 'HEAD'));
    expect([warned, lost]).toMatchObject([{ host: 'a', loss: 'possible' }, refused[0]]);
    await lab.fails(20, /--forget-host a/, 'apply', '--yes');
    expect([b, c].map(lab.clonesOn)).toEqual([['web-2'], []]);

    lab.spread(templates, { ...all, a: { drain: true } });
    await lab.ok('apply', '--yes');
    git.commit('fleet.yaml');
    lab.spread({ ...templates, fresh: {} }, { b: {}, c: {} });
    expect(warnings(await planOf(lab))).toEqual([]);
    expect(warnings(await planOf(lab, '--against', 'HEAD'))).toEqual([]);
  });

  test('a host may leave once a saved plan has drained it, or once it is forgotten', async () => {
    const lab = newLab();
    const templates = { vm: { count: 3 } };
    lab.spread(templates, all);
    await lab.converge();
    lab.spread(templates, { ...all, c: { drain: true } });
    await lab.ok('plan', '--out', 'plan.json');
    await lab.ok('apply', '--yes', 'plan.json');
    lab.spread(templates, { a: {}, b: {} });
    expect(await lab.planned()).toEqual([]);

    lab.spread(templates, { a: {} });
    await lab.fails(20, /host b had clones/, 'apply', '--yes');
    expect((await lab.json('status')).clones.map(({ state }) => state)).toContain('unknown');
    await lab.fails(20, /`qq2 apply --forget-host b`/, 'plan', '--forget-host', 'typo');
    expect(await lab.ok('plan', '--forget-host', 'b')).toMatch(/fleet \w+ on a +forget host b/);
    await lab.converge('--forget-host', 'b');
    expect(lab.clonesOn(a)).toEqual(['vm-1', 'vm-2', 'vm-3']);

    // It comes back after all, with the data.
    const returned = lab.clonesOn(b);
    writePattern(lab.diskOn(b, 'vm-2'), 7);
    lab.spread(templates, { a: {}, b: {} });
    await lab.fails(20, /vm-2 on b are tagged.*--forget-host lacks the data/, 'apply', '--yes');
    for (const name of returned) a.virsh('undefine', `${lab.name}-${name}`);
    await lab.converge('--remove-orphans');
    lab.spread(templates, { a: {}, b: { drain: true } });
    await lab.converge();
    expect(readPattern(lab.diskOn(a, 'vm-2'))).toBe(7);
  });

  test('a host that is cut off is unknown, not empty', async () => {
    const lab = newLab();
    lab.spread({ web: { count: 3 } }, all);
    await lab.ok('apply', '--yes');
    lab.spread({ web: { count: 4, state: 'running' } }, all);
    const states = () =>
      [a, b, c].map((host) => lab.clonesOn(host).map((one) => `${one} ${lab.stateOn(host, one)}`));

    b.cut();
    try {
      const leftOut = /host b is left out: cannot reach qemu\+tcp:\/\/b/;
      await lab.fails(16, leftOut, 'plan', '--detailed-exitcode');
      expect((await planOf(lab)).problems.map(({ kind, host, number }) => [kind, number ?? host])).toEqual([
        ['unreachable', 'b'],
        ['unreachable', 2],
        ['unreachable', 4],
      ]);
      await lab.fails(16, leftOut, 'apply', '--yes');
      expect(states()).toEqual([['web-1 running'], ['web-2 off'], ['web-3 running']]);
      expect((await lab.fails(16, leftOut, 'status')).stdout).toMatch(/web:2 .*may exist on b/);
      expect((await lab.fails(16, leftOut, 'exec', 'web', 'echo $name')).stdout).toBe(
        `${lab.domain('web', 1)}\n${lab.domain('web', 3)}\n`,
      );

      const watch = await startWatch(lab).ready();
      expect(watch.events('disconnected')).toMatchObject([{ host: 'b' }]);
      await watch.after(
        () => c.virsh('destroy', lab.domain('web', 3)),
        'run',
        ({ applied }) => applied > 0,
      );
      expect(states()).toEqual([['web-1 running'], ['web-2 off'], ['web-3 running']]);
      await watch.after(b.rejoin, 'run', ({ applied }) => applied > 0);
      expect(states().flat().sort()).toEqual([1, 2, 3, 4].map((number) => `web-${number} running`));
    } finally {
      b.rejoin();
    }
  });

  test.each([
    ['while locks are taken', 'secretDefineXML', false],
    ['in mid-run', 'domainDefineXML', false],
    ['in silence', 'domainDefineXML', true],
  ])('a host that is lost %s does not hold up the others', async (_, write, silent) => {
    const lab = newLab();
    const proxy = await startCuttingProxy(b);
    const hosts = { ...all, b: { connection: proxy.uri } };
    const declare = (vcpus) =>
      lab.spread(Object.fromEntries(Object.keys(all).map((name) => [name, { hosts: [name], vcpus }])), hosts);
    declare(1);
    await lab.ok('apply', '--yes');
    declare(2);
    const vcpus = () =>
      [a, b, c].map((host) => host.virsh('vcpucount', lab.domain(host.name, 1), '--config', '--active'));

    proxy.arm({ at: (name) => name === write, silent });
    await lab.fails(16, /connection|has not answered/, 'apply', '--yes');
    expect(vcpus()).toEqual(['2', '1', '2']);

    proxy.arm();
    await lab.ok('apply', '--yes');
    expect(vcpus()).toEqual(['2', '2', '2']);
    await proxy.close();
  });
});
