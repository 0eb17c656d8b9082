// Forks and claims with other sources, other settings of the daemon, and several hosts.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSession } from '../support/daemons.js';
import { distinct, forked, identityOf, inGuest } from '../support/forks.js';
import { across } from '../support/hosts.js';
import { agentImage, newLab, pullThePlug } from '../support/lab.js';
import { startNetwork } from '../support/network.js';

jest.setTimeout(600_000);

test('a disk in no pool is forked on a host that compresses saved memory, and touching it replaces nothing', async () => {
  const daemon = await startSession();
  try {
    fs.appendFileSync(join(daemon.dir, 'libvirt/qemu.conf'), 'save_image_format = "gzip"\n');
    await daemon.restart();
    const lab = newLab(daemon);
    const volume = join(lab.dir, 'golden.qcow2');
    fs.copyFileSync(agentImage, volume);
    daemon.own(lab.dir);
    lab.declare({ vm: { ...forked, image: { volume }, count: 2, rollout: { strategy: 'rolling' } } });
    await lab.converge();
    const all = await Promise.all([1, 2].map((number) => identityOf(daemon, lab.domain('vm', number))));
    expect(['machine', 'boot'].map((key) => distinct(all, key))).toEqual([2, 1]);
    const memory = lab.files().find((file) => file.endsWith('.memory'));
    expect(fs.readFileSync(join(lab.storage, memory)).readUInt32LE(28)).toBe(1);

    fs.utimesSync(volume, 1, 1);
    expect((await lab.json('plan')).changes.filter(({ kind }) => kind === 'clone')).toEqual([]);
    await lab.destroy();
  } finally {
    await daemon.stop();
  }
});

describeAsRoot('a pool on several hosts', () => {
  let network, a, b;
  beforeAll(async () => {
    network = await startNetwork();
    [a, b] = [await network.addHost('a'), await network.addHost('b')];
  });
  afterAll(() => network.stop());

  test('spares leave a drained host, and a claimed one follows once it is released', async () => {
    const lab = across(network.newLab(a), { a, b });
    const vm = {
      ...forked,
      count: 3,
      claims: {},
      disks: { data: '2MiB' },
      overrides: { 3: { state: 'off' } },
    };
    lab.spread({ vm }, { a: {}, b: { drain: true } });
    await lab.converge();
    const id = (await lab.ok('claim', 'vm')).trim();
    const before = await identityOf(a, lab.domain('vm', 2));
    lab.spread({ vm }, { a: { drain: true }, b: {} });
    await lab.converge();
    expect([lab.clonesOn(a), lab.clonesOn(b)]).toEqual([['vm-1'], ['vm-2', 'vm-3']]);

    const { stdout, stderr } = await lab.qq2('claim', 'vm', '--count', 2);
    expect([stdout, stderr]).toEqual([
      expect.stringMatching(/^vm-2.*\nvm-3/),
      expect.stringContaining('vm:3: booted and not restored'),
    ]);
    const all = await Promise.all([2, 3].map((number) => identityOf(b, lab.domain('vm', number))));
    expect([all[0].boot, all[1].host, distinct(all, 'machine')]).toEqual([before.boot, 'vm-3', 2]);

    await inGuest(a, lab.domain('vm', 1), 'touch /used; sync');
    await lab.ok('release', id);
    await lab.converge();
    expect([lab.clonesOn(a), lab.filesOn(a)]).toEqual([[], []]);
    expect(await inGuest(b, lab.domain('vm', 1), 'ls /')).not.toContain('used');
    await lab.ok('apply', '--yes', '--destroy');
  });

  test('a network is not restarted under a claimed clone', async () => {
    const lab = network.newLab(a);
    const vm = { state: 'running', networks: ['lan'], claims: {}, shutdown: pullThePlug };
    lab.declare({ vm }, { connection: a.uri, networks: { lan: { cidr: '10.61.0.0/24' } } });
    await lab.converge();
    const id = (await lab.ok('claim', 'vm')).trim();
    lab.declare({ vm }, { connection: a.uri, networks: { lan: { cidr: '10.62.0.0/24' } } });
    await lab.fails(20, /network lan has to restart, which would interrupt the claimed/, 'apply', '--yes');
    await lab.fails(20, /not wiped yet, since network lan has to change first/, 'release', id);
    await lab.converge();
    expect(a.virsh('net-dumpxml', 'lan')).toContain('10.62.0.1');
  });
});
