import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { newCa } from '../support/certificates.js';
import { describeAsRoot } from '../support/daemons.js';
import { qemuImg, root, until } from '../support/lab.js';
import { enter, startNetwork } from '../support/network.js';
import { onTerminal } from '../support/pty.js';
import { newSshKey, startSshd } from '../support/remote-access.js';

describeAsRoot('a remote host', () => {
  let network, host, sshd, ca, pki, lab, proxyLog, lockedKey;

  /** A PATH for logins that has only these programs, each of which notes that it ran. */
  function pathWith(name, programs) {
    const dir = join(network.dir, name);
    fs.mkdirSync(dir);
    fs.symlinkSync('/bin/sh', join(dir, 'sh'));
    for (const program of programs) {
      const script = `#!/bin/sh\necho ${program} "$*" >>${proxyLog}\nPATH=/usr/bin:/bin exec ${program} "$@"\n`;
      fs.writeFileSync(join(dir, program), script, { mode: 0o755 });
    }
    return `SetEnv PATH=${dir}`;
  }

  beforeAll(async () => {
    network = await startNetwork();
    proxyLog = join(network.dir, 'proxies');
    ca = newCa(join(network.dir, 'ca'));
    pki = ca.client('alice');
    host = await network.addHost('a', ca.server('a'));
    sshd = startSshd(network, host, [
      'Port 2222',
      pathWith('new', ['virt-ssh-helper', 'nc']),
      'Match LocalPort 2222',
      pathWith('old', ['nc']),
    ]);
    lockedKey = join(network.dir, 'locked');
    sshd.authorize(newSshKey(lockedKey, 'open sesame'));
    lab = network.newLab(host);
    lab.declare({ vm: {} });
  });
  afterAll(() => network.stop());

  const plan = (uri) => lab.qq2('-c', uri, 'plan');
  const refusal = (code, pattern) => ({
    code,
    signal: null,
    stdout: '',
    stderr: expect.stringMatching(pattern),
  });
  const qq2OnTerminal = (cwd, ...args) =>
    onTerminal(
      [
        'nsenter',
        ...enter(network.pid),
        'env',
        `--chdir=${cwd}`,
        process.execPath,
        join(root, 'dist/qq2.cjs'),
        ...args,
      ],
      { env: lab.env },
    );

  /** A program of our client's alone, in which `target` is the URI that it is given. */
  function clientScript(body) {
    const script = join(lab.dir, 'client.cjs');
    const input = `import { Client, parseUri } from './src/libvirt-rpc/index.js';
      const target = parseUri(process.argv[2]); ${body}`;
    const options = ['--bundle', '--platform=node', `--outfile=${script}`];
    execFileSync(join(root, 'node_modules/.bin/esbuild'), options, { input, cwd: root, stdio: 'pipe' });
    return script;
  }

  async function applyOver(connection) {
    const fleet = network.newLab(host);
    const image = fleet.write('disk.raw', randomBytes(6 * 2 ** 20));
    fleet.declare({ vm: { image, count: 8 } }, { connection });
    await fleet.converge();
    expect(Object.values(fleet.states())).toEqual(Array(8).fill('off'));
    expect(qemuImg('compare', fleet.disk('vm', 8), image)).toMatch('identical');
  }

  test.each([
    ['virt-ssh-helper', 'qemu+ssh://root@a/system', /^(virt-ssh-helper qemu:\/\/\/system\n){2}$/],
    [
      'netcat, where there is no helper',
      'qemu+libssh://a:2222/system',
      /^(nc -h\nnc -q0 -U \S+\/libvirt-sock\n){2}$/,
    ],
  ])('is applied over ssh and %s, with one login a run', async (_, uri, proxies) => {
    fs.writeFileSync(proxyLog, '');
    const before = sshd.logins();
    await applyOver(uri);
    expect(fs.readFileSync(proxyLog, 'utf8')).toMatch(proxies);
    expect(sshd.logins() - before).toBe(2);
  });

  test('is applied over TLS', () => applyOver(`qemu://a/system?pkipath=${pki}`));
  test('is applied over TCP', () => applyOver(host.tcpUri));

  test('answers pipelined calls over TLS without a keepalive to wake it', async () => {
    const script = clientScript(`Client.connect(target, { timing: { tickMs: 1e9 } }).then(async (client) => {
      console.log((await Promise.all(Array.from({ length: 50 }, () => client.remote.connectGetHostname()))).length);
      client.close();
    });`);
    const run = network.launch(process.execPath, [script, `qemu://a/system?pkipath=${pki}`], {
      timeout: 20_000,
    });
    expect(await run.done).toMatchObject({ code: 0, stdout: '50\n' });
  });

  test('must have the host key that is known, unless the URI says otherwise', async () => {
    const wrong = lab.write('wrong hosts', `a ${newSshKey(join(lab.dir, 'other'))}`);
    const uri = `${sshd.uri}?known_hosts=${encodeURIComponent(wrong)}`;
    expect(await plan(uri)).toEqual(
      refusal(16, /HOST IDENTIFICATION HAS CHANGED[^]*key verification failed/),
    );
    expect((await plan(`${uri}&no_verify=1`)).code).toBe(0);

    const fresh = join(lab.dir, 'fresh');
    expect(await plan(`${sshd.uri}?known_hosts=${fresh}`)).toEqual(refusal(16, /key verification failed/));
    expect((await plan(`${sshd.uri}?known_hosts=${fresh}&known_hosts_verify=auto`)).code).toBe(0);
    expect(fs.readFileSync(fresh, 'utf8')).toContain(sshd.hostKey.trim());
  });

  test("fails with ssh's own words, and without the password", async () => {
    const [user, port, socket, program] = await Promise.all([
      plan('qemu+ssh://stranger:hunter2@a/system'),
      plan('qemu+ssh://a:9/system'),
      plan(`${sshd.uri}?socket=/no/such/sock`),
      plan(`${sshd.uri}?command=no-such-ssh`),
    ]);
    expect(user).toEqual(refusal(16, /qemu\+ssh:\/\/stranger@a\/system: stranger@a: Permission denied/));
    expect(user.stderr).not.toContain('hunter2');
    expect(port).toEqual(refusal(16, /port 9: Connection refused/));
    expect(socket).toEqual(refusal(16, /\/no\/such\/sock: No such file/));
    expect(program).toEqual(refusal(16, /no-such-ssh was not found/));
  });

  test('must have a certificate of our CA in its own name, and accept ours', async () => {
    const other = newCa(join(network.dir, 'other-ca'));
    const [distrusting, stranger] = [ca.client('bob', other.cert), other.client('eve', ca.cert)];
    const [wrongCa, wrongName, wrongClient, noFiles, notTls, unchecked] = await Promise.all([
      plan(`qemu+tls://a/system?pkipath=${distrusting}`),
      plan(`qemu+tls://${host.address}/system?pkipath=${pki}`),
      plan(`qemu+tls://a/system?pkipath=${stranger}`),
      plan(`qemu+tls://a/system?pkipath=${lab.dir}`),
      plan(`qemu+tls://a:22/system?pkipath=${pki}`),
      plan(`qemu+tls://a/system?pkipath=${distrusting}&no_verify=1`),
    ]);
    expect(wrongCa).toEqual(refusal(16, /the host's certificate was refused/));
    expect(wrongName).toEqual(refusal(16, /the host's certificate was refused: it was not issued for 10/));
    expect(wrongClient).toEqual(refusal(16, /did not accept the client certificate/));
    expect(noFiles).toEqual(refusal(16, /needs the CA's certificate at .*cacert\.pem/));
    expect(notTls).toEqual(refusal(16, /handshake failed/));
    expect(unchecked.code).toBe(0);
  });

  test('is reached through a program that the user chose, but never one that a fleet file chose', async () => {
    const fleet = network.newLab(host);
    const ran = join(fleet.dir, 'ran');
    const program = fleet.write('program', `#!/bin/sh\necho >>${ran}\nexec /usr/bin/nc -U ${host.socket}\n`);
    fs.chmodSync(program, 0o755);
    const uris = [
      `qemu+ext:///system?command=${program}`,
      `${sshd.uri}?command=${program}`,
      `${sshd.uri}?netcat=${program}`,
    ];
    for (const connection of [...uris, `${host.tcpUri}?name=${encodeURIComponent(uris[0])}`]) {
      fleet.declare({ vm: {} }, { connection });
      expect(await fleet.qq2('plan')).toEqual(refusal(12, /a file may not choose/));
    }
    expect(fs.existsSync(ran)).toBe(false);

    await fleet.ok('-c', uris[0], 'plan');
    fs.writeFileSync(network.libvirtConf, `uri_aliases = ["lab=${uris[1]}"]\nuri_default = "lab"\n`);
    for (const connection of ['lab', undefined]) {
      fleet.declare({ vm: {} }, { connection });
      expect((await fleet.json('plan')).hosts).toMatchObject([{ uri: uris[1] }]);
    }
    const { stdout } = await fleet.start('qq2', ['plan'], { env: { LIBVIRT_DEFAULT_URI: uris[0] } }).done;
    expect(stdout).toContain(uris[0]);
    expect(fs.readFileSync(ran, 'utf8')).toBe('\n'.repeat(4));
  });

  describe('on a terminal', () => {
    const locked = () => `${sshd.uri}?keyfile=${lockedKey}`;

    test('asks about a new host key and for the passphrase, and Ctrl-C lets the step under way finish', async () => {
      const fleet = network.newLab(host);
      const hold = join(fleet.dir, 'hold');
      const hook = join(host.dir, 'etc/hooks/qemu');
      fs.mkdirSync(join(hook, '..'), { recursive: true });
      const script = `#!/bin/sh\n[ "$2" = prepare ] || exit 0\ntouch ${hold}\nwhile [ -e ${hold} ]; do sleep 0.05; done\n`;
      fs.writeFileSync(hook, script, { mode: 0o755 });
      await host.restart();

      fleet.declare({ vm: { state: 'running' } });
      const run = qq2OnTerminal(fleet.dir, '-c', `${locked()}&known_hosts=${fleet.dir}/known`, 'apply', '-y');
      await run.answer('(yes/no', 'yes\r');
      await run.answer('Enter passphrase', 'wrong\r');
      await run.answer('Enter passphrase', 'open sesame\r');
      await until(() => fs.existsSync(hold), 'the start');
      await run.answer('', '\x03');
      await run.answer('Stopping', '');
      fs.rmSync(hold);
      const { code, screen } = await run.done;
      expect(screen).not.toMatch(/sesame|connection/);
      expect(screen.match(/Enter passphrase/g)).toHaveLength(2);
      expect([code, fleet.states()]).toEqual([130, { 'vm-1': 'running' }]);
      expect(host.virsh('secret-list')).not.toContain('qq2-lock');
    });

    test('leaves nothing behind after Ctrl-C at the prompt', async () => {
      const tmp = fs.mkdtempSync(join(lab.dir, 'tmp'));
      lab.env.XDG_RUNTIME_DIR = tmp;
      const run = qq2OnTerminal(lab.dir, '-c', locked(), 'plan');
      delete lab.env.XDG_RUNTIME_DIR;
      await run.answer('Enter passphrase', '');
      expect(fs.readdirSync(tmp)).toHaveLength(1);
      await run.answer('', '\x03');
      expect([(await run.done).code, fs.readdirSync(tmp)]).toEqual([130, []]);
    });

    test('asks once for a passphrase that hosts opened side by side share', async () => {
      const script = clientScript(`Promise.all([1, 2, 3].map(() => Client.connect(target)))
        .then((clients) => console.log('opened', clients.map((client) => client.close()).length));`);
      const words = ['nsenter', ...enter(network.pid), process.execPath, script, locked()];
      const run = onTerminal(words, { env: lab.env });
      await run.answer('Enter passphrase', 'open sesame\r');
      expect((await run.done).screen).toMatch(/^Enter passphrase for key \S+ \s+opened \S*3\S*\s+$/);
    });
  });

  test("uses the user's askpass program where there is no terminal, but not under no_tty", async () => {
    const askpass = lab.write('askpass', '#!/bin/sh\necho open sesame\n');
    fs.chmodSync(askpass, 0o755);
    const env = { SSH_ASKPASS: askpass, SSH_ASKPASS_REQUIRE: 'force' };
    const run = (more) =>
      lab.start('qq2', ['-c', `${sshd.uri}?keyfile=${lockedKey}${more}`, 'plan'], { env }).done;
    expect((await run('')).code).toBe(0);
    expect(await run('&no_tty=1')).toEqual(refusal(16, /Permission denied/));
  });

  test('is reached as ~/.ssh/config says, through a jump host', async () => {
    const config = 'Host inner\n HostName localhost\n HostKeyAlias a\n ProxyJump a\n RemoteCommand top\n';
    fs.writeFileSync(join(network.home, '.ssh/config'), config, { mode: 0o600 });
    const before = sshd.logins();
    await lab.ok('-c', 'qemu+ssh://inner/system?proxy=native', 'plan');
    expect(sshd.logins() - before).toBe(2);
  });

  test('that is cut off cannot be reached until it rejoins', async () => {
    host.cut();
    expect(await plan(host.tcpUri)).toEqual(refusal(16, /cannot reach qemu\+tcp:\/\/a\/system: .*no route/));
    host.rejoin();
    expect((await plan(host.tcpUri)).code).toBe(0);
  });
});
