// The small guest has no sshd, so its port 22 leads back to the one of its host. test/debian has real ones.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import {
  addDefaultNetwork,
  agentClaiming,
  ansibleWords,
  gateway,
  leaseOf,
  smallGuest,
} from '../support/guests.js';
import { pullThePlug, root, until } from '../support/lab.js';
import { enter, startNetwork } from '../support/network.js';
import { onTerminal } from '../support/pty.js';
import { newSshKey, startSshd } from '../support/remote-access.js';
import { guestShell } from '../support/serial.js';

describeAsRoot('guests behind a host that is reached by ssh', () => {
  let network, host, sshd, lab;
  const key = "it's {{ 6 * 7 }} %h";
  const declare = (changes) =>
    lab.declare(
      {
        'my-web': {
          ...smallGuest,
          count: 2,
          ready: { port: 80 },
          shutdown: pullThePlug,
          cloudInit: { sshKeys: [`${key}.pub`] },
          sshUser: 'root',
          ...changes,
        },
        dead: { state: 'running', networks: ['default'] },
      },
      { connection: sshd.uri },
    );
  const relay = (number) =>
    guestShell(host, lab.domain('my-web', number), `setsid nc -ll -p 22 -e nc ${gateway} 22 &`);
  const address = (number) => leaseOf(host, lab.domain('my-web', number));
  const run = (program, args) =>
    network.launch(program, args, { cwd: lab.dir, env: lab.env, detached: true }).done;
  const whereFrom = 'echo $SSH_CLIENT | cut -d" " -f1';

  beforeAll(async () => {
    network = await startNetwork();
    host = await network.addHost('a');
    addDefaultNetwork(host);
    // Only the declared key opens a connection that comes from a guest.
    sshd = startSshd(network, host, [
      'Match Address 10.78.0.0/24',
      `AuthorizedKeysFile ${host.dir}/guests.pub`,
    ]);
    lab = network.newLab(host);
    fs.writeFileSync(join(host.dir, 'guests.pub'), newSshKey(join(lab.dir, key)));
    declare();
    await lab.converge();
    await Promise.all([1, 2].map(relay));
  }, 600_000);
  afterAll(() => network.stop());

  test('ssh jumps through it with the declared key, and passes on input and the exit code', async () => {
    const { done } = lab.start('qq2', ['ssh', 'my-web:2', '--', `${whereFrom}; cat; exit 3`], {
      input: 'in\n',
    });
    expect(await done).toMatchObject({ code: 3, stdout: `${address(2)}\nin\n` });
    await lab.fails(255, /stranger@.*Permission denied/, 'ssh', 'stranger@my-web:1', '--', 'true');
    await lab.fails(255, /stranger@.*Permission denied/, 'ssh', 'my-web:1', '-l', 'stranger', '--', 'true');
    await lab.fails(255, /refused|closed/i, 'ssh', 'my-web:1', '-o', 'Port=23', '--', 'true');
    await lab.fails(16, /dead:1 has no address: it has sent nothing/, 'ssh', 'dead');
  });

  test('-i offers another key, and -t gives the command a terminal', async () => {
    declare({ cloudInit: {} });
    await lab.fails(255, /Permission denied/, 'ssh', 'my-web:1', '--', 'true');
    fs.copyFileSync(join(lab.dir, key), join(lab.dir, 'plain'));
    const words = [
      process.execPath,
      join(root, 'dist/qq2.cjs'),
      'ssh',
      'my-web:1',
      '-ti',
      'plain',
      '--',
      'tty',
    ];
    const terminal = onTerminal(['nsenter', ...enter(network.pid), 'env', `--chdir=${lab.dir}`, ...words], {
      env: lab.env,
    });
    expect(await terminal.done).toEqual({ code: 0, screen: expect.stringContaining('/dev/pts/') });
    declare();
  });

  test('a command runs in each of several clones', async () => {
    const command = `${whereFrom}; [ "$(${whereFrom})" = ${address(1)} ] || exit 4`;
    const { stdout } = await lab.fails(4, /my-web:2 exited with 4/, 'ssh', 'my-web', '--', command);
    expect(stdout.trim().split('\n').sort()).toEqual([1, 2].map((n) => `my-web:${n}: ${address(n)}`));
    expect((await lab.json('ssh', 'my-web', '--', command)).runs).toMatchObject([
      { clone: 'my-web:1', exitCode: 0, stdout: `${address(1)}\n` },
      { clone: 'my-web:2', exitCode: 4, stdout: `${address(2)}\n` },
    ]);
  });

  test("ssh and Ansible log in with the inventories, in which a key's name stays text", async () => {
    const name = lab.domain('my-web', 1);
    const config = lab.write('config', await lab.ok('inventory', '--format', 'ssh'));
    expect(await run('ssh', ['-F', config, name, whereFrom])).toMatchObject({ stdout: `${address(1)}\n` });

    const inventory = JSON.parse(await lab.ok('-f', 'fleet.yaml', '--list'));
    expect(inventory).toMatchObject({ my_web: { hosts: [name, lab.domain('my-web', 2)] } });
    expect(Object.keys(inventory)).toEqual(['my_web', '_meta']);
    expect(JSON.parse(await lab.ok('--host', name))).toEqual(inventory._meta.hostvars[name]);
    const raw = ['-m', 'raw', '-a', whereFrom, '--ssh-extra-args=-o ControlPath=none'];
    expect(
      await run(...ansibleWords('ansible', '-T', '60', '-i', join(root, 'dist/qq2.cjs'), name, ...raw)),
    ).toMatchObject({
      code: 0,
      stdout: expect.stringContaining(address(1)),
    });

    const odd = 'x" \\';
    newSshKey(join(lab.dir, odd));
    declare({ cloudInit: { sshKeys: [`${odd}.pub`] } });
    await lab.fails(12, /ssh cannot be told the path/, 'inventory', '--format', 'ssh');
    declare();
  });

  test('a changed host key raises the alarm, unless the clone was replaced', async () => {
    await lab.ok('ssh', 'my-web:1', '--', 'true');
    const file = join(network.home, '.cache/qq2/known_hosts');
    const other = newSshKey(join(lab.dir, 'other')).split(' ')[1];
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replaceAll(sshd.hostKey.split(' ')[1], other));
    await lab.fails(255, /HOST IDENTIFICATION HAS CHANGED/, 'ssh', 'my-web:1', '--', 'true');
    await lab.converge('--replace', 'my-web:1');
    await relay(1);
    await lab.ok('ssh', 'my-web:1', '--', 'true');
  });

  test('a clone is not tried at an address that another on its network has too', async () => {
    const [first, second] = [1, 2].map((number) => lab.domain('my-web', number));
    await guestShell(host, second, 'kill -USR2 $(pidof udhcpc)');
    await until(() => !address(2), 'the lease to end');
    await guestShell(host, second, agentClaiming([address(1)]));
    await until(async () => (await lab.ok('status')).includes('duplicate'), 'the agent to answer');
    await lab.fails(16, `my-web:2 has the same address as ${first}`, 'ssh', 'my-web:2', '--', 'true');
    await lab.fails(16, `my-web:1 has the same address as ${second}`, 'ssh', 'my-web:1', '--', 'true');
    expect(await lab.json('inventory')).toEqual({ _meta: { hostvars: {} } });
  });
});
