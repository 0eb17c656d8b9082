// Each earlier release makes fleets, and today's build finds nothing to do and restarts nothing.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSession, startSystem } from '../support/daemons.js';
import { displayLock } from '../support/displays.js';
import { define, diskXml, domainXml, makeDisk } from '../support/domains.js';
import { forked, identityOf } from '../support/forks.js';
import { across } from '../support/hosts.js';
import { newLab, pullThePlug, qemuImg, readPattern, writePattern } from '../support/lab.js';
import { releases, useRelease } from '../support/releases.js';
import { fixed } from '../support/resources.js';
import { endWatches, startWatch } from '../support/watching.js';
import { checksumOf, file, useWeb } from '../support/web.js';

const web = useWeb();
afterEach(endWatches);

async function expectNothingToDo(lab) {
  const { changes, problems, notices } = await lab.json('plan');
  expect([...changes, ...problems, ...notices.filter(({ kind }) => kind !== 'warning')]).toEqual([]);
}

function upgradeFrom(version) {
  const old = useRelease(version);
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());

  test('a fleet of every kind has an empty plan, takes a plan that was saved then, and can be removed', async () => {
    const lab = newLab(daemon, 'all');
    const source = (name, options) =>
      makeDisk(daemon, join(daemon.poolDir, 'sources', `${name}.qcow2`), options);
    const gold = source('gold', { byte: 1 });
    define(daemon, domainXml('gold', diskXml(gold)));
    define(daemon, domainXml('by-hand', diskXml(source('by-hand', { backing: gold }))));
    lab.write('machine.xml', domainXml('machine', diskXml(source('machine'))));
    lab.write('user-data.yaml', '#cloud-config\n');
    lab.write('key.txt', 'a-passphrase');
    lab.write('dmz.xml', "<network><ip address='10.9.0.1' prefix='24'/></network>");
    lab.write('quiet.xml', "<filter chain='root'><filterref filter='inner'/></filter>");
    lab.write(
      'inner.xml',
      "<filter><rule action='drop' direction='in'><mac protocolid='0x88b5'/></rule></filter>",
    );
    qemuImg('create', '-f', 'raw', join(lab.dir, 'disk.raw'), '4M');
    const served = fs.readFileSync(join(lab.dir, 'blank.qcow2'));
    const { origin } = await web.serve(file(served));

    const states = ['running', 'paused', 'saved', 'off'];
    const templates = {
      power: {
        count: 4,
        shutdown: pullThePlug,
        overrides: Object.fromEntries(states.map((state, at) => [at + 1, { state }])),
      },
      hardware: {
        vcpus: 2,
        firmware: 'uefi',
        tpm: true,
        graphics: 'vnc',
        diskSize: '32MiB',
        disks: { logs: '2MiB' },
      },
      marks: {
        autostart: true,
        protect: true,
        cloudInit: { userData: 'user-data.yaml' },
        rollout: { strategy: 'rolling' },
      },
      wired: {
        count: 2,
        networks: [...fixed('lan', '10.8.0.10'), { network: 'dmz', filter: 'quiet' }, 'user'],
      },
      locked: { encrypt: 'key' },
      raw: { image: 'disk.raw' },
      url: { image: { url: `${origin}/disk.qcow2`, checksum: `sha256:${checksumOf(served).hex}` } },
      volume: { image: { volume: source('volume') } },
      domain: { domain: 'gold' },
      xml: { xml: 'machine.xml' },
      linked: { domain: 'gold', copy: false, count: 2 },
      committed: { shutdown: pullThePlug },
    };
    lab.declare(templates, {
      storage: 'fast',
      pools: { fast: { path: lab.storage } },
      networks: { lan: { cidr: '10.8.0.0/24', domain: 'lab.test' }, dmz: { xml: 'dmz.xml' } },
      secrets: { key: { file: 'key.txt' } },
      filters: { quiet: { xml: 'quiet.xml' }, inner: { xml: 'inner.xml' } },
    });
    const edit = (from, to) =>
      lab.write('fleet.yaml', fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8').replace(from, to));

    await old(lab, 'qq2', 'adopt', 'linked:1', 'by-hand');
    await old(lab, 'qq2', 'apply', '--yes');
    await old(lab, 'qq2', 'snapshot', 'create', 'raw', 'before');
    await old(lab, 'qq2', 'image', 'prepare', 'committed');
    daemon.virsh('destroy', lab.domain('committed', 0));
    await old(lab, 'qq2', 'image', 'commit', 'committed');
    await old(lab, 'qq2', 'apply', '--yes', '--replace', 'committed');
    await old(lab, 'qq2', 'image', 'prepare', 'raw');
    await old(lab, 'qq2clone', '-s', 'fast', '-C', 'import-template', 'gold');
    await old(lab, 'qq2clone', '-s', 'fast', '-t', 'gold', '-n', 'clone');
    writePattern(lab.disk('domain', 1), 9);

    await expectNothingToDo(lab);
    expect(Object.keys(lab.states())).toHaveLength(17);
    expect(await lab.start('qq2clone', ['check']).done).toMatchObject({
      code: 0,
      stdout: 'Nothing is amiss.\n',
    });

    expect((await lab.start('qq2clone', ['-t', 'gold', 'list']).done).stdout).toContain('gold-1');

    edit('protect: true', 'protect: false');
    edit('count: 4', 'count: 5');
    await old(lab, 'qq2', 'plan', '--out', 'plan.json');
    await lab.converge('plan.json');
    expect(readPattern(lab.disk('domain', 1))).toBe(9);
    await lab.ok('apply', '--yes', '--destroy');
    expect(lab.states()).toEqual({});
  });

  test('the first apply closes what was open, restarts nothing, and stays on the build of the clones', async () => {
    const lab = newLab(daemon);
    let build = fs.readFileSync(join(lab.dir, 'blank.qcow2'));
    const { origin } = await web.serve((request, response) =>
      file(request.url === '/SUMS' ? Buffer.from(`${checksumOf(build).hex}  disk.img\n`) : build)(
        request,
        response,
      ),
    );
    const image = { url: `${origin}/disk.img`, checksum: `${origin}/SUMS` };
    const vm = {
      image,
      graphics: 'vnc',
      state: 'running',
      shutdown: pullThePlug,
      rollout: { strategy: 'rolling' },
    };
    const declare = (count) => lab.declare({ vm: { ...vm, count } }, { secrets: { key: { file: 'key' } } });
    lab.write('key', 'a-passphrase');
    declare(1);
    await old(lab, 'qq2', 'apply', '--yes');
    const [name, id] = [lab.domain('vm', 1), daemon.virsh('domid', lab.domain('vm', 1))];
    writePattern(join(lab.dir, 'blank.qcow2'), 2);
    build = fs.readFileSync(join(lab.dir, 'blank.qcow2'));
    const [key] = new RegExp(`\\S+(?= .*qq2:${lab.name}:key)`).exec(daemon.virsh('secret-list'));
    expect([displayLock(daemon, name), daemon.virsh('secret-dumpxml', key)]).toEqual([
      'none',
      expect.stringContaining('scrypt'),
    ]);

    await startWatch(lab, '--prune').quiet();
    await endWatches();
    declare(2);
    await lab.converge();
    expect([daemon.virsh('domid', name), readPattern(lab.disk('vm', 2))]).toEqual([id, 0]);
    expect(daemon.virsh('secret-dumpxml', key)).not.toContain('scrypt');
    daemon.virsh('destroy', name);
    daemon.virsh('start', name);
    expect(displayLock(daemon, name)).toBe('password');

    const { fix } = (await lab.json('doctor')).hosts[0].findings.find(({ check }) => check === 'privacy');
    expect(fix).toContain(lab.bases()[0]);
    lab.write('key', 'another');
    expect(await lab.planned()).toEqual(['update secret']);
    await lab.converge('--pull');
    expect(readPattern(lab.disk('vm', 1))).toBe(2);
  });

  test('a fleet on two hosts misses one that leaves, and has an empty plan after a drain', async () => {
    const other = await startSession();
    try {
      const lab = across(newLab(daemon), { a: daemon, b: other });
      const vm = { count: 3, disks: { logs: '2MiB' } };
      lab.spread({ vm }, { a: {}, b: {} });
      await old(lab, 'qq2', 'apply', '--yes');
      await expectNothingToDo(lab);
      lab.spread({ vm }, { b: {} });
      for (let tries = 0; tries < 2; tries++) await lab.fails(20, /--forget-host a/, 'apply', '--yes');

      lab.spread({ vm }, { a: { drain: true }, b: {} });
      await old(lab, 'qq2', 'apply', '--yes');
      await lab.converge();
      await expectNothingToDo(lab);
      lab.spread({ vm }, { b: {} });
      await expectNothingToDo(lab);
      expect(lab.clonesOn(other)).toEqual(['vm-1', 'vm-2', 'vm-3']);
    } finally {
      await other.stop();
    }
  });

  if (version === '0.1.0') return;

  test('a claimed fork runs on with its claim, also through --take-over, and its pool goes on', async () => {
    const lab = newLab(daemon);
    const vm = { ...forked, count: 2, claims: {}, overrides: { 2: { state: 'off' } } };
    lab.declare({ vm });
    await old(lab, 'qq2', 'apply', '--yes');
    const claim = await old(lab, 'qq2', 'claim', 'vm');
    const identity = (number) => identityOf(daemon, lab.domain('vm', number));
    const [before, bases] = [await identity(1), lab.bases()];

    await lab.converge();
    lab.declare({ vm }, { id: 'mine' });
    await lab.converge('--take-over');
    await lab.ok('renew', claim);
    expect(await identity(1)).toEqual(before);

    expect(await lab.ok('claim', 'vm')).toMatch(/^vm-2\./);
    await lab.ok('release', claim);
    const [again, second] = [await identity(1), await identity(2)];
    expect([again.boot, second.boot, lab.bases()]).toEqual([before.boot, before.boot, bases]);
    expect(new Set([before, again, second].map(({ machine }) => machine)).size).toBe(3);
  });
}

for (const version of Object.keys(releases)) describeAsRoot(`after ${version}`, () => upgradeFrom(version));
