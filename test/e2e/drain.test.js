import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk, makePool, sha256 } from '../support/domains.js';
import { across } from '../support/hosts.js';
import { guestImage, imageInfo, qemuImg, readPattern, writePattern } from '../support/lab.js';
import { startNetwork } from '../support/network.js';
import { describedPlan } from '../support/plan-schema.js';
import { startSshd } from '../support/remote-access.js';
import { guestShell } from '../support/serial.js';

describeAsRoot('draining a host', () => {
  let network, a, b;
  beforeAll(async () => {
    network = await startNetwork();
    [a, b] = [await network.addHost('a'), await network.addHost('b')];
  });
  afterAll(() => network.stop());

  const newLab = () => across(network.newLab(a), { a, b });
  const [fill, drain] = [
    { a: {}, b: { drain: true } },
    { a: { drain: true }, b: {} },
  ];

  test('a clone whose save file has no whole header moves once it has given that up', async () => {
    const lab = newLab();
    lab.spread({ vm: { state: 'saved' } }, fill);
    await lab.converge();
    a.sh(`find ${a.dir} -name ${lab.domain('vm', 1)}.save -exec truncate --size=200 {} +`);
    lab.spread({ vm: { state: 'any' } }, drain);
    await lab.fails(12, /damaged save file.*`qq2 apply --discard-saved vm:1`/, 'apply', '--yes');
    await lab.converge('--discard-saved', 'vm:1');
    expect([lab.clonesOn(a), lab.clonesOn(b)]).toEqual([[], ['vm-1']]);
    await lab.ok('apply', '--yes', '--destroy');
  });

  test('over ssh, clones move with their data in every power state, and leave nothing', async () => {
    const lab = newLab();
    const [overA, overB] = [a, b].map((host) => ({ connection: startSshd(network, host).uri }));
    const networks = [{ network: 'lan', address: '10.10.0.10' }];
    const declare = (hosts) =>
      lab.spread(
        {
          live: {
            image: guestImage,
            memory: '128MiB',
            state: 'running',
            disks: { more: '8MiB' },
            cloudInit: {},
            networks,
          },
          vm: {
            count: 3,
            disks: { more: '8MiB' },
            overrides: {
              1: { autostart: true, protect: true },
              2: { state: 'paused' },
              3: { state: 'saved' },
            },
          },
        },
        { a: { ...overA, ...hosts.a }, b: { ...overB, ...hosts.b } },
        { networks: { lan: { mode: 'isolated', cidr: '10.10.0.0/24' } } },
      );
    declare(fill);
    await lab.ok('apply', '--yes');
    writePattern(lab.diskOn(a, 'vm-1'), 7);
    writePattern(lab.diskOn(a, 'vm-1', 'data-more'), 8);
    const [name, bootId] = [lab.domain('live', 1), 'cat /proc/sys/kernel/random/boot_id'];
    const boot = await guestShell(a, name, `echo on-disk >/note; sync; ${bootId}`);
    const [mac] = inspect(a, name)('devices/interface/mac/@address');

    declare(drain);
    const { changes } = describedPlan(await lab.ok('plan', '--json'));
    expect(changes.filter(({ action, loss }) => action === 'move' && !loss)).toHaveLength(4);
    await lab.converge();

    expect(lab.clonesOn(b).map((one) => lab.stateOn(b, one))).toEqual(['running', 'off', 'paused', 'saved']);
    expect(['vda', 'data-more'].map((slot) => readPattern(lab.diskOn(b, 'vm-1', slot)))).toEqual([7, 8]);
    // The gateway has another MAC here, which the guest would take many seconds to find out by itself.
    const ping =
      'ip link set eth0 arp off; ip link set eth0 arp on; ping -c 1 -W 20 10.10.0.1 >/dev/null && ip -4 addr | grep -o 10.10.0.10';
    expect(await guestShell(b, name, `echo 3 >/proc/sys/vm/drop_caches; cat /note; ${bootId}; ${ping}`)).toBe(
      `on-disk\n${boot}\n10.10.0.10`,
    );
    expect(b.virsh('net-dumpxml', 'lan')).toMatch(new RegExp(`${mac}.*10\\.10\\.0\\.10`));
    const left = ['list', 'net-list', 'pool-list'].map((list) => a.virsh(list, '--all', '--name'));
    expect([...left, ...lab.filesOn(a)]).toEqual(['', '', '']);
    b.virsh('destroy', name);
  });

  test('UEFI, encrypted and outdated clones move as they are', async () => {
    const lab = newLab();
    lab.write('key', 'secret');
    lab.write('old.raw', Buffer.alloc(1 << 20, 1));
    const templates = {
      efi: { firmware: 'uefi', memory: '128MiB', count: 2, state: 'any' },
      old: { image: 'old.raw' },
      vault: { encrypt: 'key' },
    };
    const top = { secrets: { key: { file: 'key' } } };
    lab.spread(templates, fill, top);
    await lab.ok('apply', '--yes');
    for (const number of [1, 2]) a.virsh('start', lab.domain('efi', number), '--paused');
    a.virsh('destroy', lab.domain('efi', 1));
    const nvramOn = (host, number) => inspect(host, lab.domain('efi', number))('os/nvram')[0];
    const marked = fs.readFileSync(nvramOn(a, 1));
    fs.writeFileSync(nvramOn(a, 1), marked.fill(9, marked.length - 16));
    const [nvram, sealed] = [
      sha256(nvramOn(a, 1)),
      fs.readFileSync(lab.diskOn(a, 'vault-1')).subarray(65_536),
    ];
    lab.write('old.raw', Buffer.alloc(1 << 20, 2));

    lab.spread(templates, drain, top);
    await lab.ok('apply', '--yes');

    expect(await lab.planned()).toEqual(['outdated old:1']);
    expect(readPattern(lab.diskOn(b, 'old-1'))).toBe(1);
    expect([sha256(nvramOn(b, 1)), lab.stateOn(b, 'efi-2')]).toEqual([nvram, 'paused']);
    expect(nvramOn(b, 2)).toContain(b.poolDir);
    expect(fs.readFileSync(lab.diskOn(b, 'vault-1')).subarray(65_536).equals(sealed)).toBe(true);
    b.virsh('start', lab.domain('vault', 1), '--paused');
    expect([lab.filesOn(a), a.virsh('secret-list').split('\n').slice(2)]).toEqual([[], []]);
  });

  test('a guest moves live with its encrypted disk, its TPM, and a disk that waits for a restart', async () => {
    const lab = newLab();
    lab.write('key', 'secret');
    const top = { secrets: { key: { file: 'key' } } };
    const templates = (more) => ({
      vault: { state: 'running', encrypt: 'key' },
      vm: { state: 'running', tpm: true, ...more },
    });
    lab.spread(templates(), fill, top);
    await lab.ok('apply', '--yes');
    lab.spread(templates({ disks: { late: '8MiB' } }), fill, top);
    await lab.ok('apply', '--yes');
    writePattern(lab.diskOn(a, 'vm-1', 'data-late'), 7);

    lab.spread(templates({ disks: { late: '8MiB' } }), drain, top);
    await lab.ok('apply', '--yes');

    expect(['vault-1', 'vm-1'].map((one) => lab.stateOn(b, one))).toEqual(['running', 'running']);
    expect(imageInfo(lab.diskOn(b, 'vault-1')).encrypted).toBe(true);
    expect([readPattern(lab.diskOn(b, 'vm-1', 'data-late')), lab.filesOn(a)]).toEqual([7, []]);
    for (const template of ['vault', 'vm']) b.virsh('destroy', lab.domain(template, 1));
  });

  test('a source on each host does not outdate the clones that move, copied or used in place', async () => {
    const lab = newLab();
    const sources = [makePool(a, 'gold'), join(b.poolDir, 'in-no-pool')].map((folder, at) => {
      const host = [a, b][at];
      const disk = makeDisk(host, join(folder, 'gold.raw'), { format: 'raw', byte: 5 + at });
      define(host, domainXml('gold', diskXml(disk, 'vda', 'raw')));
      return disk;
    });
    const templates = { copied: { domain: 'gold' }, linked: { domain: 'gold', copy: false } };
    lab.spread(templates, fill);
    await lab.ok('apply', '--yes');

    lab.spread(templates, drain);
    await lab.ok('apply', '--yes');

    expect(await lab.planned()).toEqual([]);
    expect(['copied-1', 'linked-1'].map((one) => readPattern(lab.diskOn(b, one)))).toEqual([5, 5]);
    expect(imageInfo(lab.diskOn(b, 'linked-1'))['backing-filename']).toContain(join(b.poolDir, lab.name));
    qemuImg('check', lab.diskOn(b, 'linked-1'));
    expect([lab.filesOn(a), readPattern(sources[0], 'raw')]).toEqual([[], 5]);
    lab.spread({ ...templates, copied: { domain: 'gold', count: 2 } }, drain);
    await lab.ok('apply', '--yes');
    expect(await lab.planned()).toEqual([]);
  });

  test('what cannot move says why and stays, and the rest goes', async () => {
    const lab = newLab();
    const templates = {
      vm: { count: 5, state: 'any', overrides: { 3: { tpm: true } } },
      tied: { hosts: ['a'] },
    };
    lab.spread(templates, fill);
    await lab.ok('apply', '--yes');
    a.virsh('snapshot-create-as', lab.domain('vm', 1), 'before');
    const disk = makeDisk(a, join(a.poolDir, 'own', 'own.qcow2'));
    a.virsh('attach-disk', lab.domain('vm', 2), disk, 'vdx', '--subdriver', 'qcow2', '--config');
    define(b, domainXml(lab.domain('vm', 4)));

    lab.spread(templates, drain);
    const { stderr } = await lab.fails(20, /vm:1 on a: cannot move: it has snapshots/, 'apply', '--yes');

    expect(stderr).toMatch(/vm:2 on a: .*own.qcow2, which is not qq2's to move; detach it first/);
    expect(stderr).toMatch(/vm:3 on a: .*has a TPM.*start it first/);
    expect(stderr).toMatch(/vm:4 on a: cannot move to b: domain .* is not a clone that qq2 made/);
    expect(stderr).toMatch(/tied:1 on a: has no host to go to/);
    expect(lab.clonesOn(a)).toEqual(['tied-1', 'vm-1', 'vm-2', 'vm-3', 'vm-4']);
    expect(lab.stateOn(b, 'vm-5')).toBe('off');
  });

  test('hosts that share a folder do not overwrite the disk that is to move', async () => {
    const lab = newLab();
    lab.spread({ vm: {} }, fill);
    await lab.ok('apply', '--yes');
    writePattern(lab.diskOn(a, 'vm-1'), 7);

    lab.spread({ vm: {} }, { ...drain, b: { storage: lab.storage } });
    await lab.fails(20, /if the hosts share that folder/, 'apply', '--yes');

    expect([lab.clonesOn(a), lab.clonesOn(b), readPattern(lab.diskOn(a, 'vm-1'))]).toEqual([['vm-1'], [], 7]);
  });
});
