import * as fs from 'node:fs';
import { describeAsRoot } from '../support/daemons.js';
import { domainXml, inspect, sha256 } from '../support/domains.js';
import { distinct, inGuest, newForkLab } from '../support/forks.js';
import { leaseOf, newGuestLab, startGuestHost } from '../support/guests.js';

jest.setTimeout(400_000);

const agentChannel = `<channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>`;

describeAsRoot('forks of one parent', () => {
  let daemon, lab, first;
  let declare, name, identity, files, agentIsUp;

  beforeAll(async () => {
    daemon = await startGuestHost();
    ({ lab, declare, name, identity, files, agentIsUp } = newForkLab(daemon));
  });
  afterAll(() => daemon.stop());

  test("five run at once, with the parent's memory and an identity each", async () => {
    declare({ count: 5 });
    const plan = await lab.ok('plan');
    expect(plan).toMatch(/\+ base for vm +boot a parent, and save it/);
    expect(plan).toMatch(/\+ vm:1-5 +fork and start/);
    await lab.converge();
    expect(daemon.virsh('list', '--all', '--name').split('\n').sort()).toEqual([1, 2, 3, 4, 5].map(name));

    const all = await Promise.all([1, 2, 3, 4, 5].map(identity));
    [first] = all;
    expect(all.map(({ host }) => host)).toEqual(['vm-1', 'vm-2', 'vm-3', 'vm-4', 'vm-5']);
    expect(['machine', 'key', 'mac', 'boot'].map((key) => distinct(all, key))).toEqual([5, 5, 5, 1]);
    expect(all.map(({ mac }) => mac)).toEqual(
      [1, 2, 3, 4, 5].map((number) => inspect(daemon, name(number))('devices/interface/mac/@address')[0]),
    );
    expect(new Set([1, 2, 3, 4, 5].map((number) => leaseOf(daemon, name(number)))).size).toBe(5);
    // The guest counts its boots, and /run is in its memory.
    const seen = await inGuest(daemon, name(5), 'cat /var/lib/qq2/boots; ls /run/network.log; date +%s');
    const [boots, log, time] = seen.split('\n');
    expect([boots, log]).toEqual(['1', '/run/network.log']);
    expect(Math.abs(time - Date.now() / 1000)).toBeLessThan(5);
  });

  test('the parent is sealed, private, and not changed by more forks', async () => {
    const sealed = [...files('.memory'), ...lab.bases()];
    expect(sealed.map((path) => fs.statSync(path).mode & 0o777).sort()).toEqual([0o400, 0o400, 0o400, 0o400]);
    const before = sealed.map(sha256);
    fs.rmSync(files('.working')[0]);
    declare({ count: 6, overrides: { '2-5': { state: 'off' } } });
    expect(await lab.planned()).not.toContain('create base');
    await lab.converge();
    expect((await identity(6)).boot).toBe(first.boot);
    expect(sealed.map(sha256)).toEqual(before);
    const { images } = await lab.json('image', 'list');
    expect(images.map(({ kind, templates }) => `${kind} ${templates}`).sort()).toEqual([
      ...Array(3).fill('copy vm'),
      'memory vm',
    ]);
  });

  test('a fork keeps its identity and its link across a cold boot', async () => {
    declare({ count: 1 });
    await lab.converge('--restart', 'vm:1');
    await agentIsUp(1);
    const again = await identity(1);
    expect(again).toEqual({ ...first, boot: expect.not.stringContaining(first.boot) });
  });

  test.each([
    ['no channel for the guest agent', ''],
    ['a TPM', `${agentChannel}<tpm><backend type='emulator'/></tpm>`],
    [
      'a passed-through host device',
      `${agentChannel}<hostdev type='usb'><source><vendor id='1'/></source></hostdev>`,
    ],
    ['a folder or memory that it shares', `${agentChannel}<filesystem><source dir='/'/></filesystem>`],
  ])('a source that has %s is refused', async (cause, devices) => {
    const other = newGuestLab(daemon);
    other.write('vm.xml', domainXml('any', devices));
    other.declare({ vm: { image: 'blank.qcow2', xml: 'vm.xml', boot: 'fork' } });
    await other.fails(
      12,
      new RegExp(`vm:1: cannot be forked: it has ${cause}.*boot: cold`),
      'apply',
      '--yes',
    );
    expect(other.files()).toEqual([]);
  });
});
