// A real Debian with cloud-init, sshd and the guest agent. `npm run test:debian` builds it and runs this.
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { ansibleWords, inventoryScript, leaseOf, newGuestLab, startGuestHost } from '../support/guests.js';
import { root, until } from '../support/lab.js';
import { newSshKey } from '../support/remote-access.js';
import { makeTree, oddName, treeAt } from '../support/trees.js';

jest.setTimeout(1_200_000);

const userData = `## template: jinja
#cloud-config
write_files:
  - path: /etc/clone
    content: "{{ ds.meta_data.qq2.fleet }} {{ ds.meta_data.qq2.template }} {{ ds.meta_data.qq2.number }}"
`;

describeAsRoot('two clones of a Debian cloud image', () => {
  let daemon, lab, tree;
  const web = {
    image: join(root, '.cache/debian.qcow2'),
    count: 2,
    memory: '512MiB',
    networks: ['default'],
    state: 'running',
    cloudInit: { userData: 'user-data', sshKeys: ['key.pub'] },
    sshUser: 'debian',
    ready: { on: 'agent', port: 22, timeout: '15m' },
  };
  const inEach = async (command) =>
    (await lab.json('ssh', 'web', '--', command)).runs.map(({ stdout, stderr }) => (stdout || stderr).trim());

  beforeAll(async () => {
    daemon = await startGuestHost();
    lab = newGuestLab(daemon);
    newSshKey(join(lab.dir, 'key'));
    lab.write('user-data', userData);
    tree = makeTree(join(lab.dir, 'tree'));
    // More than the agent is given or asked for at once.
    lab.write('tree/big', randomBytes(2 ** 20 + 1));
    lab.declare({ web });
    await lab.converge();
  });
  afterAll(() => daemon.stop());

  test('have host names, addresses and host keys of their own', async () => {
    expect(await lab.qq2('ssh', 'web:1', '--', 'whoami; exit 7')).toMatchObject({
      code: 7,
      stdout: 'debian\n',
    });
    expect(await inEach('hostname')).toEqual(['web-1', 'web-2']);
    expect(await inEach('cat /etc/clone')).toEqual([`${lab.name} web 1`, `${lab.name} web 2`]);

    const addresses = await inEach('echo $SSH_CONNECTION | cut -d" " -f3');
    expect(addresses).toEqual([1, 2].map((number) => leaseOf(daemon, lab.domain('web', number))));
    const keys = await inEach('cut -d" " -f2 /etc/ssh/ssh_host_ed25519_key.pub');
    expect(keys).toEqual([expect.stringMatching(/^AAAA/), expect.stringMatching(/^AAAA/)]);
    expect([new Set(addresses).size, new Set(keys).size]).toEqual([2, 2]);
  });

  test('are in an inventory that Ansible reads and logs in with', async () => {
    const script = inventoryScript(lab);
    // By default Ansible leaves an ssh running, to share its connection.
    const env = { ANSIBLE_SSH_ARGS: '-o ControlMaster=no' };
    const ansible = (...words) => lab.run(...ansibleWords(...words, '-i', script), { env }).done;
    const names = [1, 2].map((number) => lab.domain('web', number));
    expect(JSON.parse((await ansible('ansible-inventory', '--list')).stdout).web.hosts).toEqual(names);
    expect(await ansible('ansible', 'web', '-T', '120', '-m', 'raw', '-a', 'hostname')).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^(?=.*^web-1\r?$)(?=.*^web-2\r?$)/ms),
    });
  });

  test('take a folder over ssh, each by itself, and give it back', async () => {
    await lab.ok('ssh', 'web:1', '--', 'touch tree');
    const { stderr } = await lab.fails(18, /web:1: .*tree is not a folder/, 'cp', 'tree', 'web:running:');
    expect(stderr).toContain('web:2: copied 7 files (1 MiB) over ssh');
    await lab.ok('cp', '-r', 'web:2:~/tree', 'by-ssh');
    expect(treeAt(join(lab.dir, 'by-ssh'))).toEqual(treeAt(tree));
    await lab.fails(12, /is 2 clones.*copy from one, such as web:1/, 'cp', 'web:tree', '.');
  });

  test('answer again after they were saved, without a boot', async () => {
    const bootIds = await inEach('cat /proc/sys/kernel/random/boot_id');
    for (const state of ['saved', 'running']) {
      lab.declare({ web: { ...web, state } });
      await lab.converge();
    }
    expect(await inEach('cat /proc/sys/kernel/random/boot_id')).toEqual(bootIds);
  });

  test('show their addresses through the agent when the host has no lease of theirs', async () => {
    const user = { ...web, count: 1, networks: ['user'], ready: { timeout: '15m' } };
    lab.declare({ web: user });
    await lab.ok('apply', '--yes', '--replace', 'web:1');
    expect((await lab.json('status')).clones).toMatchObject([
      { addresses: expect.arrayContaining([expect.objectContaining({ from: 'agent', isolated: true })]) },
    ]);
    await lab.fails(16, /web:1 is on a user-mode network/, 'ssh', 'web:1');
  });

  test('take a folder through the agent where ssh has no route, as their user', async () => {
    // cloud-init makes the account, perhaps after the agent has started.
    await until(async () => (await lab.qq2('cp', 'web:1:.profile', '.')).code === 0, 'the account', 600_000);
    expect((await lab.json('cp', 'tree', `web:1:${oddName}`)).copies).toEqual([
      { clone: 'web:1', host: 'default', way: 'agent', files: 7, bytes: 2 ** 20 + 1557, skipped: [] },
    ]);
    // The tree has a file that only its owner may read.
    await lab.ok('cp', `web:1:/home/debian/${oddName}`, 'by-agent');
    expect(treeAt(join(lab.dir, 'by-agent'))).toEqual(treeAt(tree));
    await lab.fails(10, /debian may not read \/etc\/shadow/, 'cp', 'web:1:/etc/shadow', '.');
    // Only this copy's own spool is there.
    await lab.ok('cp', 'root@web:1:/var/tmp', 'spool');
    expect(fs.readdirSync(join(lab.dir, 'spool')).filter((name) => name.startsWith('qq2.'))).toHaveLength(1);
  });
});
