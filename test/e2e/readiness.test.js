import { describeAsRoot } from '../support/daemons.js';
import {
  agentClaiming,
  gateway,
  leaseOf,
  newGuestLab,
  smallGuest,
  startGuestHost,
} from '../support/guests.js';
import { pullThePlug, until } from '../support/lab.js';
import { guestShell } from '../support/serial.js';

describeAsRoot('readiness', () => {
  let daemon;
  beforeAll(async () => (daemon = await startGuestHost()));
  afterAll(() => daemon.stop());

  describe('of two guests', () => {
    let lab;
    const web = { ...smallGuest, count: 2, ready: { port: 80 }, shutdown: pullThePlug };
    const shell = (number, command) => guestShell(daemon, lab.domain('web', number), command);
    const address = (number) => leaseOf(daemon, lab.domain('web', number));
    const page = (number) => daemon.inside('curl', '-s', '-m', '30', `http://${address(number)}/`);
    beforeAll(async () => {
      lab = newGuestLab(daemon);
      lab.declare({ web: { ...web, overrides: { 2: { state: 'saved' } } } });
      await lab.converge();
    });
    afterAll(() => lab.destroy());

    test('apply waits for it, also before it saves, so that a saved clone is warm', async () => {
      expect(page(1)).toMatch(/^guest-/);
      expect(lab.states()).toEqual({ 'web-1': 'running', 'web-2': 'saved' });
      const leases = daemon.virsh('net-dhcp-leases', 'default');
      expect(leases.match(/ipv4/g)).toHaveLength(2);
      expect(await lab.ok('wait')).toBe(`web:1  ready  ${address(1)}\n`);
      await lab.fails(16, /web:2: the guest is saved/, 'wait', 'web:2');

      lab.declare({ web });
      await lab.fails(16, /web:2: the guest is saved/, 'wait');
      await lab.converge();
      expect(page(2)).toMatch(/^guest-/);
      expect(await shell(2, 'cat /var/lib/qq2/boots')).toBe('1');
    });

    test('`wait` takes another condition, and says what it saw', async () => {
      const late = (message, ...flags) =>
        lab.fails(16, message, 'wait', 'web:1', '--timeout', '0.2', ...flags);
      await late(`port 81 of ${address(1)} does not answer: connection refused`, '--port', '81');
      await late(/its guest agent has not connected/, '--on', 'agent');
      await lab.fails(12, /at most 65535/, 'wait', '--port', '65536');

      const waiting = lab.start('qq2', ['wait', 'web:1', '--port', '81', '--json']);
      // Neither keeps the other from the lock.
      await lab.converge();
      await shell(1, 'httpd -p 81');
      expect(JSON.parse((await waiting.done).stdout).clones).toEqual([
        { template: 'web', number: 1, ready: true, addresses: [address(1)] },
      ]);
    });

    test('status shows addresses, from ARP or the agent where there is no lease, and flags a duplicate', async () => {
      const [first, second] = [address(1), address(2)];
      expect(await lab.ok('status')).toMatch(
        new RegExp(`running +${first} .*iB\n.*running +${second} .*iB\n`),
      );
      await shell(2, 'kill -USR2 $(pidof udhcpc)');
      await until(() => !address(2), 'the lease to end');
      daemon.inside('ip', 'neighbour', 'flush', 'all');
      const silent = /has sent packets, but no DHCP lease or ARP entry was found/;
      await lab.fails(16, silent, 'wait', 'web:2', '--timeout', '0');

      await shell(2, `ip address add 10.78.0.200/24 dev eth0; arping -c 1 -I eth0 ${gateway}`);
      const { stdout, stderr } = await lab.qq2('wait', 'web:2', '--timeout', '1');
      // libvirt 9.0 cannot read the ARP table of every kernel.
      const readable = daemon.tryVirsh('domifaddr', '--source', 'arp', lab.domain('web', 2)).code === 0;
      expect(stdout + stderr).toMatch(readable ? /ready +10.78.0.200/ : /libvirt's arp lookup failed/);

      await shell(2, agentClaiming(['127.0.0.1', '-oProxyCommand=x', '169.254.1.1', first]));
      await lab.ok('wait', 'web:2', '--on', 'agent');
      // The agent's port opens a moment before it listens.
      const claimed = async () =>
        (await lab.json('status', 'web:2')).clones.filter(({ addresses }) => addresses.length > 0)[0];
      expect([await until(claimed, 'the agent to answer')]).toMatchObject([
        { addresses: [{ address: first, network: 'default', from: 'agent' }], duplicates: [first] },
      ]);
      expect(await lab.ok('status', 'web:1')).toContain(`duplicate address ${first}`);
    });
  });

  test('a guest that never becomes ready fails the apply, and is not saved', async () => {
    const lab = newGuestLab(daemon);
    const vm = { state: 'saved', ready: { timeout: '1s' } };
    lab.declare({ dead: { ...vm, networks: ['default'] }, hidden: { ...vm, networks: ['user'] } });
    const { stderr } = await lab.fails(16, /dead:1: not ready after 1.*has sent nothing/, 'apply', '--yes');
    expect(stderr).toMatch(/hidden:1: not ready.*user-mode.*no guest agent has connected/);
    expect(lab.states()).toEqual({ 'dead-1': 'running', 'hidden-1': 'running' });
    lab.declare({ dead: { state: 'running', count: 2 } });
    await lab.fails(16, /dead:2: it does not exist/, 'wait', 'dead', '--timeout', '0');
    await lab.destroy();
  });
});
