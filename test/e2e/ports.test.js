// Everything here runs in network namespaces of its own, so its ports are free.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { inspect } from '../support/domains.js';
import { smallGuest } from '../support/guests.js';
import { launch, pullThePlug, until } from '../support/lab.js';
import { startNetwork } from '../support/network.js';
import { newSshKey, startSshd } from '../support/remote-access.js';
import { guestShell } from '../support/serial.js';

describeAsRoot('ports of a host that is reached by ssh', () => {
  let network, host, sshd, lab;
  const onHost = (...words) => launch('nsenter', [`--net=/proc/${host.pid}/ns/net`, '--', ...words], {});
  const pageAt = async (port) =>
    (await onHost('curl', '-sm5', '--noproxy', '*', `127.0.0.1:${port}`).done).stdout;
  const macOf = (number) => inspect(host, lab.domain('web', number))('devices/interface/mac/@address')[0];
  const web = {
    ...smallGuest,
    networks: undefined,
    count: 2,
    ports: { 80: 8001, 22: 2201, 81: 8101 },
    ready: { port: 80 },
    shutdown: pullThePlug,
    cloudInit: { sshKeys: ['key.pub'] },
    sshUser: 'root',
  };
  const declare = (changes) => lab.declare({ web: { ...web, ...changes } }, { connection: sshd.uri });
  const blankLab = (settings) => {
    const other = network.newLab(host);
    other.declare(
      { vm: { state: 'running', networks: ['user'], shutdown: pullThePlug, ...settings } },
      { connection: sshd.uri },
    );
    return other;
  };

  beforeAll(async () => {
    network = await startNetwork();
    host = await network.addHost('a');
    sshd = startSshd(network, host, ['Match Address 127.0.0.1', `AuthorizedKeysFile ${host.dir}/guests.pub`]);
    lab = network.newLab(host);
    fs.writeFileSync(join(host.dir, 'guests.pub'), newSshKey(join(lab.dir, 'key')));
    declare();
    await lab.converge();
  }, 600_000);
  afterAll(() => network.stop());

  test("lead each to its own clone as soon as apply ends, from the host's loopback alone", async () => {
    expect([await pageAt(8001), await pageAt(8002)]).toEqual(
      [1, 2].map((n) => expect.stringContaining(macOf(n))),
    );
    const { stdout } = await onHost('ss', '-Hltn', 'sport = :8001').done;
    expect(stdout.trim().split(/\s+/)[3]).toBe('127.0.0.1:8001');
    expect(await lab.ok('status')).toMatch(/web:2 .* 2202→22,8002→80,8102→81 /);
    expect((await lab.json('status')).clones[1].ports).toContainEqual({ guest: 22, host: 2202 });
  });

  test('do not count as ready for merely accepting a connection', async () => {
    const wait = (port) => ['wait', 'web:1', '--port', port, '--timeout', '0'];
    await lab.fails(16, /port 81, forwarded from 8101, does not answer: connection refused/, ...wait(81));
    await lab.fails(16, /port 82 cannot be reached .* unless it is in `ports`/, ...wait(82));
    await lab.ok('wait', 'web:1', '--on', 'address', '--timeout', '20s');
    const shut = blankLab({ ready: { port: 80 } });
    expect(await shut.ok('plan')).toContain('will not become ready: port 80 cannot be reached');
    const dead = blankLab({ ports: { 80: 9001 }, ready: { port: 80, timeout: '0s' } });
    await dead.fails(16, /does not answer: its network is not up/, 'apply', '--yes');
    await dead.destroy();
  });

  test('carry ssh, also from the inventories', async () => {
    // The small guest has no sshd. 10.0.2.2 is where a guest on a user-mode network finds its host's loopback.
    await guestShell(host, lab.domain('web', 2), 'setsid nc -ll -p 22 -e nc 10.0.2.2 22 &');
    expect(await lab.ok('ssh', 'web:2', '--', 'echo $SSH_CLIENT')).toMatch(/^127.0.0.1 /);
    await lab.fails(255, /closed|reset/i, 'ssh', 'web:1', '--', 'true');
    lab.write('config', await lab.ok('inventory', '--format', 'ssh'));
    const words = ['-F', 'config', lab.domain('web', 2), 'echo in'];
    expect(await network.launch('ssh', words, { cwd: lab.dir, env: lab.env }).done).toMatchObject({
      stdout: 'in\n',
    });
    expect((await lab.json('inventory'))._meta.hostvars[lab.domain('web', 2)]).toMatchObject({
      ansible_host: '127.0.0.1',
      ansible_port: 2202,
    });
  });

  test('are named when they are taken: in the plan by a guest, and at the start by another program', async () => {
    const rival = blankLab({ ports: { 80: 8002 } });
    await rival.fails(20, /port 8002 of the host is taken by .*-web-2; stop that guest/, 'apply', '--yes');
    const { child } = onHost('nc', '-lk', '127.0.0.1', '9100');
    await until(async () => (await onHost('ss', '-Hltn', 'sport = :9100').done).stdout, 'nc to listen');
    const late = blankLab({ ports: { 80: 9100 } });
    await late.fails(16, /port 9100 of the host is taken by another program/, 'apply', '--yes');
    child.kill();
    await late.converge();
    await late.destroy();
  });

  test('that were set up as before libvirt 8.2 are plugged in at the next start', async () => {
    const old = blankLab({ ports: { 80: 9200 }, state: 'off' });
    await old.converge();
    const set = `<qemu:commandline><qemu:arg value='-set'/>
      <qemu:arg value='netdev.hostua-qq2-ports.hostfwd=tcp:127.0.0.1:9200-:80'/></qemu:commandline></domain>`;
    const xml = host.virsh('dumpxml', old.domain('vm', 1));
    host.virsh('define', old.write('old.xml', xml.replace(/<qemu:commandline>.*/s, set)));
    old.write(
      'fleet.yaml',
      fs.readFileSync(join(old.dir, 'fleet.yaml'), 'utf8').replace(/state: .*/, 'state: running'),
    );
    await old.converge();
    const monitor = (what) =>
      host.virsh('qemu-monitor-command', '--hmp', old.domain('vm', 1), `info ${what}`);
    const [, peer] = /\\ ([\w-]+):/.exec(monitor('network'));
    expect(monitor('usernet').split('Hub')).toContainEqual(expect.stringMatching(`\\(${peer}\\)[^]* 9200 `));
    await old.destroy();
  });

  test('outlast a restore by virsh, and change like other hardware', async () => {
    host.virsh('managedsave', lab.domain('web', 1));
    host.virsh('start', lab.domain('web', 1));
    expect(await pageAt(8001)).toContain(macOf(1));
    declare({ count: 3, ports: { 80: 8000 } });
    expect(await lab.ok('plan')).toMatch(
      /web:3 +gets port 8002, which web:2 still has; run `qq2 apply --restart web:2`/,
    );
    declare({ count: 1, ports: { 80: 8002 } });
    expect(await lab.ok('plan')).toMatch(
      /ports \{22: 2201, 80: 8001, 81: 8101\} → \{80: 8002\} \(takes effect/,
    );
    await lab.converge('--restart', 'web');
    expect([await pageAt(8001), await pageAt(8002)]).toEqual(['', expect.stringContaining(macOf(1))]);
    await lab.fails(16, /port 22 is not forwarded; declare `ports/, 'ssh', 'web:1');
    declare({ count: 1, ports: undefined, state: 'off' });
    await lab.converge();
    expect(host.virsh('dumpxml', lab.domain('web', 1))).not.toMatch(/qq2-ports|commandline/);
  });
});
