import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { domainXml, inspect, sha256 } from '../support/domains.js';
import { distinct, forked, identityOf, inGuest } from '../support/forks.js';
import { leaseOf, newGuestLab, startGuestHost } from '../support/guests.js';
import { guestImage, until } from '../support/lab.js';

jest.setTimeout(400_000);

const agentChannel = `<channel type='unix'><target type='virtio' name='org.qemu.guest_agent.0'/></channel>`;

describeAsRoot('forks of one parent', () => {
  let daemon, lab;
  const vm = {
    ...forked,
    networks: ['default'],
    disks: { data: '8MiB' },
    cloudInit: {},
    ready: { port: 80, timeout: '2m' },
  };
  const declare = (changes) => lab.declare({ vm: { ...vm, ...changes } });
  const name = (number) => lab.domain('vm', number);
  const identity = (number) => identityOf(daemon, name(number));
  const files = (ending) =>
    lab.files().flatMap((file) => (file.endsWith(ending) ? join(lab.storage, file) : []));
  const links = (number, ...flags) =>
    inspect(daemon, name(number), ...flags)('devices/interface/link/@state');
  const agentIsUp = (number) =>
    until(
      () => inspect(daemon, name(number))('devices/channel/target/@state')[0] === 'connected',
      'the agent',
    );
  let first;

  beforeAll(async () => {
    daemon = await startGuestHost();
    lab = newGuestLab(daemon);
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
    expect(['machine', 'key', 'mac', 'random', 'boot'].map((key) => distinct(all, key))).toEqual([
      5, 5, 5, 5, 1,
    ]);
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
    expect(sealed.map((path) => fs.statSync(path).mode & 0o777).sort()).toEqual([0o400, 0o400, 0o400, 0o444]);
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
    expect(again).toEqual({ ...first, boot: expect.not.stringContaining(first.boot), random: again.random });
  });

  test('one that is off is restored at its first start, and has no link until then', async () => {
    declare({ count: 3, overrides: { '2-3': { state: 'off' } } });
    await lab.converge();
    expect(links(2, '--inactive')).toEqual(['down']);
    await lab.fails(12, /still has its parent's identity/, 'snapshot', 'create', 'vm:2', 'early');
    declare({ count: 3, overrides: { 3: { state: 'off' } } });
    await lab.converge();
    expect(await identity(2)).toMatchObject({ host: 'vm-2', boot: first.boot });
    expect([links(2), links(2, '--inactive')]).toEqual([['up'], []]);
  });

  test('one that somebody boots by hand is not ready, and gets its identity with its data kept', async () => {
    daemon.virsh('start', name(3));
    await agentIsUp(3);
    expect(links(3)).toEqual(['down']);
    await lab.fails(16, /no identity of its own/, 'wait', 'vm:3', '--on', 'agent', '--timeout', '0');
    await inGuest(
      daemon,
      name(3),
      'mkdir -p /etc/qq2/fork.d; echo kept >/note; cd /etc/qq2/fork.d; echo "echo no licence; exit 3" >50-mine; chmod +x 50-mine',
    );
    // Not even its tag says any more that it has no identity.
    await inGuest(daemon, name(3), 'sync');
    daemon.virsh(`destroy ${name(3)}; undefine ${name(3)}`);
    declare({ count: 3 });
    await lab.fails(
      14,
      /links stay down: could not run the hook .*50-mine \(exit 3\): no licence/,
      'apply',
      '--yes',
    );
    expect(links(3)).toEqual(['down']);

    await inGuest(daemon, name(3), `echo 'echo "$QQ2_HOSTNAME" >>/note' >/etc/qq2/fork.d/50-mine`);
    await lab.converge();
    const all = await Promise.all([1, 2, 3].map(identity));
    expect(['host', 'machine', 'key', 'mac'].map((key) => distinct(all, key))).toEqual([3, 3, 3, 3]);
    expect(await inGuest(daemon, name(3), 'cat /note')).toBe('kept\nvm-3');
  });

  test('a fork that was undefined comes back, and is not outdated', async () => {
    const before = await identity(2);
    daemon.virsh(`destroy ${name(2)}; undefine ${name(2)}`);
    await lab.converge();
    expect(await lab.planned()).toEqual([]);
    await agentIsUp(2);
    expect(await identity(2)).toMatchObject({
      ...before,
      boot: expect.any(String),
      random: expect.any(String),
    });
  });

  test('a host whose CPU or QEMU has changed outdates no fork, and has a new parent made for the next', async () => {
    const state = await lab.json('observe');
    state.hosts[0].platform = 'another';
    const planned = () => lab.planned('--state', lab.write('state.json', JSON.stringify(state)));
    // The old memory goes, and the data disk that forks are given copies of.
    expect(await planned()).toEqual(['remove base', 'remove base']);
    declare({ count: 4 });
    expect(await planned()).toEqual(['create base', 'create vm:4', 'remove base', 'remove base']);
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

  test('a clone that is replaced and keeps its data disks boots, as the plan says', async () => {
    expect(await lab.ok('plan', '--replace', 'vm:1')).toContain('it keeps its data disks, so it boots');
  });

  test('other hardware gets a new parent, and the old one goes once no fork needs it', async () => {
    const [old] = files('.memory');
    declare({ count: 1, memory: '160MiB', disks: {} });
    await lab.converge('--replace', 'vm:1');
    expect((await identity(1)).boot).not.toBe(first.boot);
    expect(await inGuest(daemon, name(1), 'ls /run/qq2-fork/frozen')).toBeTruthy();
    expect(files('.memory')).toEqual([expect.not.stringContaining(old)]);
    expect(lab.bases()).toHaveLength(2);
    await lab.destroy();
  });

  test('a guest without an agent is refused, and leaves nothing of its parent', async () => {
    declare({ image: guestImage, ready: { timeout: '3s' } });
    await lab.fails(16, /parent cannot be forked: .*is qemu-guest-agent in the image/, 'apply', '--yes');
    expect(daemon.virsh('list', '--all', '--name')).toBe('');
    expect(lab.files()).toEqual([expect.stringMatching(/qcow2$/), expect.stringMatching(/sealed-v1$/)]);
  });
});
