import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { guestImage, readPattern, writePattern } from '../support/lab.js';
import { startNetwork } from '../support/network.js';
import { guestShell } from '../support/serial.js';

describeAsRoot('a fleet on several hosts', () => {
  let network, a, b, c;
  beforeAll(async () => {
    network = await startNetwork();
    [a, b, c] = [await network.addHost('a'), await network.addHost('b'), await network.addHost('c')];
  });
  afterAll(() => network.stop());

  const entry = (lab, host, more) => [
    host.name,
    { connection: host.tcpUri, storage: join(host.poolDir, lab.name), ...more },
  ];
  const on = (lab, host) =>
    host
      .virsh('list', '--all', '--name')
      .split('\n')
      .filter((name) => name.startsWith(`${lab.name}-`));
  const diskOn = (lab, host, clone, slot = 'vda') =>
    join(host.poolDir, lab.name, `${lab.name}-${clone}.${slot}.qcow2`);

  test('a drained host gives up its clones with their data, in every power state', async () => {
    const lab = network.newLab(a);
    const declare = (drain) =>
      lab.declare(
        {
          live: {
            image: guestImage,
            memory: '128MiB',
            state: 'running',
            hosts: drain ? undefined : ['a'],
            disks: { more: '8MiB' },
            cloudInit: {},
          },
          vm: {
            count: 3,
            hosts: drain ? undefined : ['a'],
            disks: { more: '8MiB' },
            overrides: {
              1: { autostart: true, protect: true },
              2: { state: 'paused' },
              3: { state: 'saved' },
            },
          },
        },
        { hosts: Object.fromEntries([entry(lab, a, { drain }), entry(lab, b)]) },
      );
    declare(false);
    await lab.converge();
    writePattern(diskOn(lab, a, 'vm-1'), 7);
    writePattern(diskOn(lab, a, 'vm-1', 'data-more'), 8);
    const bootId = 'cat /proc/sys/kernel/random/boot_id';
    const boot = await guestShell(a, lab.domain('live', 1), `echo on-disk >/note; sync; ${bootId}`);

    declare(true);

    await lab.converge();
    expect([on(lab, a), on(lab, b).length]).toEqual([[], 4]);
    expect(
      [diskOn(lab, b, 'vm-1'), diskOn(lab, b, 'vm-1', 'data-more')].map((path) => readPattern(path)),
    ).toEqual([7, 8]);
    expect(
      await guestShell(b, lab.domain('live', 1), `echo 3 >/proc/sys/vm/drop_caches; cat /note; ${bootId}`),
    ).toBe(`on-disk\n${boot}`);
    expect(on(lab, c)).toEqual([]);
  });
});
