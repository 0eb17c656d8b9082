// As in ssh.test.js, a guest's port 22 leads back to its host's sshd, which tells whose guest was reached.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { addDefaultNetwork, ansibleWords, gateway, leaseOf, smallGuest } from '../support/guests.js';
import { pullThePlug } from '../support/lab.js';
import { shellIn, startNetwork } from '../support/network.js';
import { startSshd } from '../support/remote-access.js';
import { guestShell } from '../support/serial.js';

describeAsRoot('two fleets on two hosts, whose clones have one name and one address', () => {
  const [name, address] = ['lab-web-1', '10.78.0.200'];
  const question = 'echo behind-$BEHIND';
  const answers = ['behind-a', 'behind-b'];
  const sites = [];
  let network;

  async function addSite(hostName) {
    const host = await network.addHost(hostName);
    addDefaultNetwork(host);
    const range = (start, end) => `<range start="${start}" end="${end}"/>`;
    host.virsh('net-update', 'default', 'add', 'ip-dhcp-range', range(address, address));
    host.virsh('net-update', 'default', 'delete', 'ip-dhcp-range', range('10.78.0.10', '10.78.0.199'));
    const sshd = startSshd(network, host, ['Match Address 10.78.0.0/24', `SetEnv BEHIND=${hostName}`]);
    const lab = network.newLab(host, 'lab');
    const web = { ...smallGuest, ready: { port: 80 }, shutdown: pullThePlug };
    lab.declare({ web }, { connection: sshd.uri });
    await lab.converge();
    await guestShell(host, name, `setsid nc -ll -p 22 -e nc ${gateway} 22 &`);
    return { host, sshd, lab };
  }

  const sharing = () => ['ControlMaster auto', 'ControlPersist 60', `ControlPath ${network.dir}/%r@%h:%p`];
  const configure = (...lines) => fs.writeFileSync(join(network.home, '.ssh/config'), lines.join('\n'));
  /** Runs a program in a folder that is neither fleet's. */
  const run = (program, args, env) =>
    network.launch(program, args, { env: { ...sites[0].lab.env, ...env }, detached: true }).done;
  const answerIn = ({ stdout, stderr }) => /behind-\w*/.exec(stdout)?.[0] ?? stdout + stderr;

  /** Asks at one site and then at the other, while the first one's connection may still be open. */
  async function askEach(ask) {
    const said = [];
    for (const site of sites) said.push(answerIn(await ask(site)));
    return said;
  }

  async function ansible(lab, { env, flags = [] } = {}) {
    const { stdout } = await lab.start('qq2', ['inventory', ...flags], { env }).done;
    lab.write('inventory.json', stdout);
    const script = lab.write('inventory', '#!/bin/sh\nexec cat "$0.json"\n');
    fs.chmodSync(script, 0o755);
    return run(...ansibleWords('ansible', '-T', '60', '-i', script, name, '-m', 'raw', '-a', question), env);
  }

  beforeAll(async () => {
    network = await startNetwork();
    for (const hostName of ['a', 'b']) sites.push(await addSite(hostName));
    expect(sites.map(({ host }) => leaseOf(host, name))).toEqual([address, address]);
  }, 600_000);
  afterEach(async () => {
    configure();
    for (const folder of [network.dir, `${network.home}/.ansible/cp`, `${network.home}/.cache/qq2`]) {
      const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
      for (const entry of entries.filter((one) => one.isSocket()))
        await run('ssh', ['-S', join(folder, entry.name), '-O', 'exit', name]);
    }
  });
  afterAll(() => network.stop());

  test("qq2 ssh reaches each, though the user's configuration shares connections", async () => {
    configure(...sharing());
    expect(await askEach(({ lab }) => lab.qq2('ssh', 'web:1', '--', question))).toEqual(answers);
  });

  test.each(['before', 'after'])('so does ssh, with the inventory included %s that', async (place) => {
    const said = await askEach(async ({ lab }) => {
      const include = `Include ${lab.write('lab.ssh', await lab.ok('inventory', '--format', 'ssh'))}`;
      configure(...(place === 'before' ? [include, ...sharing()] : [...sharing(), include]));
      return run('ssh', [name, question]);
    });
    expect(said).toEqual(answers);
  });

  test('Ansible reaches each, and still uses one connection for a clone', async () => {
    expect(await askEach(({ lab }) => ansible(lab))).toEqual(answers);
    const { lab, sshd } = sites[0];
    const logins = sshd.logins();
    const again = ansibleWords(
      'ansible',
      '-i',
      join(lab.dir, 'inventory'),
      name,
      '-m',
      'raw',
      '-a',
      question,
    );
    expect([answerIn(await run(...again)), sshd.logins()]).toEqual([answers[0], logins]);
  });

  test.each([
    ['control_path', () => ({ ANSIBLE_SSH_CONTROL_PATH: '%(directory)s/%%h' })],
    ['ssh_args', () => ({ ANSIBLE_SSH_ARGS: `-o "${sharing().join('" -o "')}"` })],
    ['a cache too deep for a socket', () => ({ XDG_CACHE_HOME: join(network.dir, 'deep'.repeat(20)) })],
  ])('Ansible reaches each with %s', async (_, env) => {
    expect(await askEach(({ lab }) => ansible(lab, { env: env() }))).toEqual(answers);
  });

  test("a URI's relative paths hold in any other folder", async () => {
    const { lab, sshd } = sites[1];
    const [key, keys] = ['id_ed25519', 'known_hosts'].map((file) => join(network.home, '.ssh', file));
    const folder = join(lab.dir, "100% 'here'");
    fs.mkdirSync(folder);
    fs.writeFileSync(join(folder, 'hop'), '#!/bin/sh\nexec ssh "$@"\n', { mode: 0o755 });
    fs.renameSync(key, join(folder, 'key'));
    fs.renameSync(keys, join(folder, 'keys'));
    try {
      const uri = `${sshd.uri}?keyfile=key&known_hosts=keys&command=./hop`;
      const args = ['-f', '../fleet.yaml', '-c', uri, 'inventory', '--format', 'ssh'];
      const config = lab.write('lab.ssh', (await lab.start('qq2', args, { cwd: folder }).done).stdout);
      fs.copyFileSync(join(folder, 'key'), join(lab.dir, 'key'));
      const reached = await run('ssh', ['-F', config, '-i', join(lab.dir, 'key'), name, question]);
      expect(answerIn(reached)).toBe(answers[1]);
    } finally {
      fs.renameSync(join(folder, 'key'), key);
      fs.renameSync(join(folder, 'keys'), keys);
    }
  });

  test("an address behind another host's NAT is not looked for on this machine's own network", async () => {
    const local = (verb) => shellIn(network.pid, `ip address ${verb} ${gateway}/24 dev lan`);
    local('add');
    try {
      const overTcp = ({ lab, host }) => lab.qq2('-c', host.tcpUri, 'ssh', 'web:1', '--', question);
      expect(await askEach(overTcp)).toEqual(answers);
      // A socket that leads to another machine does not say how ssh gets there.
      const { lab, host } = sites[0];
      await lab.fails(16, /is not this machine's.*qemu\+ssh/, '-c', host.uri, 'ssh', 'web:1', '--', 'true');
    } finally {
      local('delete');
    }
  });
});
