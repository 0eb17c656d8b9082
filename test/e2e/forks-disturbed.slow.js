// Forks that do not go the straight way: started late or by hand, undefined, or outlived by their parent.
import { describeAsRoot } from '../support/daemons.js';
import { inspect } from '../support/domains.js';
import { distinct, inGuest, newForkLab } from '../support/forks.js';
import { startGuestHost } from '../support/guests.js';
import { guestImage } from '../support/lab.js';

jest.setTimeout(400_000);

describeAsRoot('forks beside one that runs', () => {
  let daemon, lab, first;
  let declare, name, identity, files, agentIsUp;
  const links = (number, ...flags) =>
    inspect(daemon, name(number), ...flags)('devices/interface/link/@state');

  beforeAll(async () => {
    daemon = await startGuestHost();
    ({ lab, declare, name, identity, files, agentIsUp } = newForkLab(daemon));
    declare({ count: 1 });
    await lab.converge();
    first = await identity(1);
  });
  afterAll(() => daemon.stop());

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
    expect(await identity(2)).toMatchObject({ ...before, boot: expect.any(String) });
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
