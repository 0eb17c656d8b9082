import { execFileSync } from 'node:child_process';
import { Client, parseUri } from '../../src/libvirt-rpc/index.js';
import { newCa } from '../support/certificates.js';
import { describeAsRoot, startSession } from '../support/daemons.js';
import { newLab, until } from '../support/lab.js';
import { startNetwork } from '../support/network.js';
import { startSshd } from '../support/remote-access.js';

const virtAdmin = (socket, ...args) =>
  execFileSync('virt-admin', ['-c', `libvirtd:///system?socket=${socket}`, ...args], { encoding: 'utf8' });

describeAsRoot('qq2 admin', () => {
  let network, ca, daemon, lab, socket;
  beforeAll(async () => {
    network = await startNetwork();
    ca = newCa(`${network.dir}/ca`);
    daemon = await network.addHost('a', ca.server('a'));
    lab = newLab(daemon);
    socket = daemon.adminSocket;
  });
  afterAll(() => network.stop());

  test('sets and shows the thread pool without a fleet file', async () => {
    const set = await lab.json(
      'admin',
      'set-threads',
      '--min-workers',
      3,
      '--max-workers',
      33,
      '--priority-workers',
      7,
    );
    const threads = { minWorkers: 3, maxWorkers: 33, priorityWorkers: 7, queuedJobs: 0 };
    expect(set).toMatchObject({ version: 1, server: 'libvirtd', threads });
    expect(virtAdmin(socket, 'server-threadpool-info', 'libvirtd')).toMatch(
      /minWorkers +: 3\nmaxWorkers +: 33\n[^]*prioWorkers +: 7\n/,
    );
    expect(await lab.ok('admin', 'threads')).toMatch(/^max workers +33$/m);
  });

  test("takes virt-admin's names and URIs, and a fleet file's connection", async () => {
    const uri = `libvirtd:///system?socket=${socket}`;
    await lab.ok('-c', uri, 'admin', 'srv-threadpool-set', 'admin', '--max-workers', 9);
    expect(virtAdmin(socket, 'server-threadpool-info', 'admin')).toMatch(/maxWorkers +: 9\n/);

    const fleet = newLab(daemon);
    fleet.env.LIBVIRT_DEFAULT_URI = `qemu:///system?socket=${fleet.dir}/none-sock`;
    const show = () => fleet.json('admin', 'server-threadpool-info', 'admin');
    expect((await show()).error.message).toMatch(/no daemon is listening at .*none-admin-sock/);
    fleet.declare({ vm: {} }, { connection: daemon.uri });
    expect((await show()).threads.maxWorkers).toBe(9);
    fleet.declare({ vm: {} });
    fleet.env.LIBVIRT_ADMIN_DEFAULT_URI = uri;
    expect((await show()).threads.maxWorkers).toBe(9);
  });

  test('lists clients, shows one, and disconnects that one only', async () => {
    const target = parseUri(daemon.uri);
    const [victim, other] = [await Client.connect(target), await Client.connect(target)];
    const { clients } = await lab.json('admin', 'clients');
    const us = { transport: 'unix', user: 'root', userId: 0, readOnly: false };
    expect(clients).toMatchObject([us, us]);
    const [{ id, connectedAt }] = clients;
    expect(Math.abs(Date.parse(connectedAt) - Date.now())).toBeLessThan(600_000);
    expect(await lab.ok('admin', 'client-list')).toMatch(new RegExp(`^${id} +unix .* no +root$`, 'm'));
    expect((await lab.json('admin', 'client-info', 'libvirtd', id)).client).toEqual(clients[0]);

    expect(virtAdmin(socket, 'client-info', 'libvirtd', id)).toMatch(/unix_user_name *: root/);
    expect(await lab.json('admin', 'disconnect', id)).toMatchObject({ disconnected: id });
    expect((await victim.ended).name).toBe('ConnectionLost');
    expect(await other.remote.connectGetHostname()).toBe(daemon.virsh('hostname'));
    other.close();
  });

  test.each([
    ['client 999', /has no client 999/],
    ['disconnect everyone', /one client's id/],
    ['threads qemu', /has no server "qemu"; it has /],
    ['set-threads', /nothing to set/],
    ['set-threads --min-workers 9 --max-workers 2', /minWorkers cannot be larger/],
    ['threads -c qemu+tcp://127.0.0.1:1/system', /does not lead to the admin socket/],
  ])('refuses `%s`', async (words, message) => {
    const result = await lab.qq2('admin', ...words.split(' '));
    expect(result).toMatchObject({ code: 12, stderr: expect.stringMatching(message) });
  });

  test("says that another user's daemon takes no orders from root", async () => {
    const sandbox = await startSession();
    const result = await lab.qq2('-c', sandbox.uri, 'admin', 'threads').finally(() => sandbox.stop());
    expect(result).toMatchObject({
      code: 16,
      stderr: expect.stringMatching(/only the user who runs the daemon/),
    });
  });

  test('finds the admin socket over ssh, and tells who a TLS client is', async () => {
    const lab = network.newLab(daemon);
    lab.env.LIBVIRT_DEFAULT_URI = startSshd(network, daemon).uri;
    const tls = `qemu://a/system?pkipath=${ca.client('alice')}`;
    const virsh = network.launch('virsh', ['-c', tls, 'event', '--all', '--loop']);
    const overTls = async () =>
      (await lab.json('admin', 'clients')).clients.find(({ certificate }) => certificate);
    const client = await until(overTls, 'virsh to connect');
    expect(client).toMatchObject({
      transport: 'tls',
      certificate: 'CN=alice',
      address: expect.stringMatching(/^10\./),
    });
    expect((await lab.json('admin', 'client', client.id)).client).toEqual(client);
    await lab.ok('admin', 'disconnect', client.id);
    expect(virtAdmin(socket, 'client-list', 'libvirtd')).not.toContain('tls');
    virsh.child.kill('SIGKILL');
    await virsh.done;
  });
});
