// Forks of a real Debian with systemd, cloud-init and sshd. `npm run test:forks` builds it and runs this.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { distinct } from '../support/forks.js';
import { leaseOf, newGuestLab, startGuestHost } from '../support/guests.js';
import { pullThePlug, root } from '../support/lab.js';
import { newSshKey } from '../support/remote-access.js';

jest.setTimeout(1_200_000);

const userData = `#cloud-config
write_files:
  - path: /etc/qq2/fork.d/first-bytes
    permissions: '0755'
    content: |
      #!/bin/sh
      head -c 16 /dev/urandom | md5sum >/etc/first-bytes
runcmd:
  - cat /proc/sys/kernel/random/uuid >/run/in-memory
  - echo ran >>/etc/first-boots
`;

const probe = `hostname; cat /etc/machine-id /etc/first-bytes /sys/class/net/eth0/address /etc/first-boots
  ssh-keyscan -t ed25519 127.0.0.1 2>/dev/null; echo $SSH_CONNECTION | cut -d' ' -f3; cat /run/in-memory 2>/dev/null`;

describeAsRoot('forks of a Debian cloud image', () => {
  let daemon, lab;
  const web = {
    image: join(root, '.cache/debian.qcow2'),
    count: 5,
    memory: '512MiB',
    networks: ['default'],
    state: 'running',
    boot: 'fork',
    claims: {},
    cloudInit: { userData: 'user-data', sshKeys: ['key.pub'] },
    sshUser: 'debian',
    ready: { port: 22, timeout: '15m' },
    shutdown: pullThePlug,
  };
  const identities = async (target) =>
    (await lab.json('ssh', target, '--', probe)).runs.map(({ stdout }) => {
      const [host, machine, random, mac, boots, key, address, memory] = stdout.trim().split('\n');
      return { host, machine, random, mac, boots, key, address, memory };
    });
  let all;

  beforeAll(async () => {
    daemon = await startGuestHost();
    lab = newGuestLab(daemon);
    newSshKey(join(lab.dir, 'key'));
    lab.write('user-data', userData);
    lab.declare({ web });
    await lab.converge();
    all = await identities('web');
  });
  afterAll(() => daemon.stop());

  test("five keep the parent's memory, and share no identity and no random bytes", () => {
    expect(all.map(({ host }) => host)).toEqual([1, 2, 3, 4, 5].map((number) => `web-${number}`));
    expect(all.map(({ address }) => address)).toEqual(
      [1, 2, 3, 4, 5].map((n) => leaseOf(daemon, lab.domain('web', n))),
    );
    expect(['machine', 'random', 'mac', 'key', 'address'].map((key) => distinct(all, key))).toEqual([
      5, 5, 5, 5, 5,
    ]);
    expect([all[0].memory, distinct(all, 'memory')]).toEqual([expect.stringMatching(/^[\da-f-]{36}$/), 1]);
  });

  test('`qq2 run` works over ssh, and the next user finds another machine', async () => {
    lab.declare({ web: { ...web, count: 2 } });
    await lab.converge();
    lab.write('job', 'from here\n');
    const line = 'echo $USER ${SSH_CONNECTION:+over ssh}; cat job - >result; exit 3';
    const args = ['run', 'web', '--copy-in', 'job:.', '--copy-out', 'result:.', '--', line];
    expect(await lab.start('qq2', args, { input: 'piped\n' }).done).toMatchObject({
      code: 3,
      stdout: 'debian over ssh\n',
    });
    expect(fs.readFileSync(join(lab.dir, 'result'), 'utf8')).toBe('from here\npiped\n');

    const id = (await lab.ok('claim', 'web')).trim();
    const [next] = await identities(id);
    expect([next.host, distinct([next, all[0]], 'key'), await lab.ok('ssh', id, '--', 'ls')]).toEqual([
      'web-1',
      2,
      '',
    ]);
    await lab.ok('cp', 'job', `${id}:`);
  });

  test('one keeps its identity across a cold boot, and cloud-init does not set it up again', async () => {
    await lab.ok('apply', '--yes', '--restart', 'web:2');
    expect(await identities('web:2')).toEqual([{ ...all[1], memory: undefined }]);
  });
});
