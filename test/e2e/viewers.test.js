// How a viewer gets into a display that has a password, and what it leaves behind.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk } from '../support/domains.js';
import { launch, root, until } from '../support/lab.js';
import { shellIn, startNetwork } from '../support/network.js';
import { newSshKey, startSshd } from '../support/remote-access.js';

// VNC takes eight characters. A connection file has to escape two of these.
const password = ' k\\9Zq=w';
const graphics = {
  vnc: `<graphics type='vnc' autoport='yes' passwd='${password}'/>`,
  spice: `<graphics type='spice' autoport='yes' passwd='${password}'/>`,
  socket: `<graphics type='vnc' passwd='${password}'><listen type='socket'/></graphics>`,
  open: "<graphics type='spice' autoport='yes'/>",
};

describeAsRoot('a display with a password', () => {
  let network, host, lab, sshd, uri, bin, scratch, reports;

  beforeAll(async () => {
    network = await startNetwork();
    host = await network.addHost('far');
    const forwardless = ['Match LocalPort 2223', 'AllowTcpForwarding no'];
    sshd = startSshd(network, host, ['Port 2222', 'Port 2223', ...forwardless]);
    lab = network.newLab(host);
    // Only the URI's key lets anyone in.
    fs.rmSync(join(network.home, '.ssh/id_ed25519'));
    sshd.authorize(newSshKey(join(lab.dir, 'key')));
    uri = (port = 2222) => `qemu+ssh://root@far:${port}/system?keyfile=${lab.dir}/key`;

    [bin, scratch, reports] = ['bin', 'tmp', 'reports'].map((name) => join(lab.dir, name));
    for (const folder of [scratch, reports]) fs.mkdirSync(folder);
    const standIn = join(root, 'test/support/stand-in-viewer.js');
    for (const name of ['remote-viewer', 'spicy'])
      install(name, `exec '${process.execPath}' '${standIn}' '${reports}' ${name} "$@"`);
    install('virt-viewer', `echo "$*" >'${lab.dir}/virt-viewer'`);
    Object.assign(lab.env, { PATH: `${bin}:${lab.env.PATH}`, TMPDIR: scratch });

    const templates = Object.entries(graphics).map(([name, display]) => {
      const disk = diskXml(makeDisk(host, join(host.poolDir, `sources/${name}.qcow2`)));
      lab.write(`${name}.xml`, domainXml(name, disk + display));
      return [name, { xml: `${name}.xml`, count: name === 'spice' ? 2 : 1, state: 'paused' }];
    });
    lab.declare(Object.fromEntries(templates));
    await lab.ok('apply', '--yes', '-c', host.uri);
    // What virsh shows of a domain has no password in it.
    const open = lab.domain('open', 1);
    host.virsh('destroy', open);
    define(host, host.virsh('dumpxml', open));
    host.virsh('start', '--paused', open);
  });
  afterEach(async () => {
    // One may have ended with another since it was listed.
    spawnSync('sh', ['-c', 'kill "$@"', 'sh', ...leftRunning().map(String)]);
    await until(() => leftRunning().length === 0, 'every process to end', 10_000);
  });
  afterAll(() => network.stop());

  function install(name, body) {
    fs.chmodSync(lab.write(`bin/${name}`, `#!/bin/sh\n${body}\n`), 0o755);
  }

  /** As a user of the host itself. */
  function onHost(...args) {
    const there = [
      `--net=/proc/${host.pid}/ns/net`,
      'unshare',
      '--uts',
      'sh',
      '-c',
      'hostname far; exec "$@"',
      'sh',
    ];
    const command = [process.execPath, join(root, 'dist/qq2.cjs'), '-c', host.uri, ...args];
    return launch('nsenter', [...there, ...command], { cwd: lab.dir, env: lab.env }).done;
  }
  const overSsh = (...args) => lab.qq2('-c', uri(), ...args);

  function ofProcess(pid, file) {
    try {
      return fs.readFileSync(`/proc/${pid}/${file}`, 'utf8');
    } catch {
      return '';
    }
  }
  /** The processes that come from this lab's runs of qq2. */
  const leftRunning = () =>
    fs
      .readdirSync('/proc')
      .map(Number)
      .filter((pid) => ofProcess(pid, 'environ').split('\0').includes(`TMPDIR=${scratch}`));

  async function nothingIsLeft() {
    await until(() => leftRunning().length === 0, 'every process to end', 10_000);
    expect(fs.readdirSync(scratch)).toEqual([]);
  }

  /** Waits for so many viewers to have tried their logins, and returns what they tell. */
  async function viewers(count) {
    const written = () => fs.readdirSync(reports).filter((file) => file.endsWith('.json'));
    await until(() => written().length === count, 'the viewers', 10_000);
    return written().map((file) => {
      const report = JSON.parse(fs.readFileSync(join(reports, file), 'utf8'));
      fs.rmSync(join(reports, file));
      return report;
    });
  }

  function qemuSeesClient(name, type) {
    const state = JSON.parse(host.virsh('qemu-monitor-command', name, `{"execute":"query-${type}"}`)).return;
    return (state.clients ?? state.channels).length > 0;
  }

  test.each(
    [
      ['VNC over ssh', overSsh, 'vnc:1', 'vnc', 'remote-viewer'],
      ['VNC on a socket over ssh', overSsh, 'socket:1', 'vnc', 'remote-viewer'],
      ['SPICE over ssh', overSsh, 'spice:1', 'spice', 'remote-viewer'],
      ['SPICE over ssh', overSsh, 'spice:1', 'spice', 'spicy'],
      ['SPICE on this machine', onHost, 'spice:1', 'spice', 'spicy'],
    ].map(([what, run, target, type, program]) => ({ what, run, target, type, program })),
  )(
    '$program gets into $what, shows the password to nobody, and leaves nothing',
    async ({ run, target, type, program }) => {
      const name = lab.domain(...target.split(':'));
      const result = await run('-v', 'connect', target, ...(program === 'spicy' ? ['--spicy'] : []));
      expect(result).toMatchObject({ code: 0 });
      const [viewer] = await viewers(1);
      expect(viewer).toMatchObject({ program, title: name, outcome: 'connected' });
      expect(qemuSeesClient(name, type)).toBe(true);

      const shown = leftRunning().flatMap((pid) => [ofProcess(pid, 'cmdline'), ofProcess(pid, 'environ')]);
      expect([result.stdout, result.stderr, ...shown].join()).not.toContain(password.slice(-5));
      if (program === 'spicy') expect(fs.statSync(dirname(viewer.endpoint.path)).mode & 0o777).toBe(0o700);
      else expect([viewer.endpoint.host, fs.readdirSync(scratch)]).toEqual(['127.0.0.1', []]);

      process.kill(viewer.pid, 'SIGKILL');
      await nothingIsLeft();
    },
  );

  test('each viewer has a forward of its own, whatever ~/.ssh/config sets up for logins', async () => {
    const config = join(network.home, '.ssh/config');
    const sharing = ['ControlMaster auto', `ControlPath ${scratch}/shared`, 'ControlPersist yes'];
    fs.writeFileSync(config, [...sharing, 'LocalForward 4567 localhost:22', ''].join('\n'));
    const result = await overSsh('connect', 'spice').finally(() => fs.rmSync(config));
    expect(result).toMatchObject({ code: 0 });
    const [one, other] = await viewers(2);
    const listening = () => shellIn(network.pid, 'ss -Hltn').match(/127\.0\.0\.1:\d+/g) ?? [];
    const at = ({ endpoint }) => `127.0.0.1:${endpoint.port}`;
    expect(listening().sort()).toEqual([at(one), at(other)].sort());

    process.kill(one.pid);
    await until(() => listening().length < 2, 'the first forward to end', 10_000);
    expect([listening(), qemuSeesClient(other.title, 'spice')]).toEqual([[at(other)], true]);
    process.kill(other.pid);
    await nothingIsLeft();
  });

  test('virt-viewer has libvirt attach it on this machine, and finds a display with no password itself', async () => {
    const uuid = (template) => host.virsh('domuuid', lab.domain(template, 1));
    const args = () => fs.readFileSync(join(lab.dir, 'virt-viewer'), 'utf8').trim();
    expect(await onHost('connect', 'vnc')).toMatchObject({ code: 0 });
    expect(args()).toBe(`--connect=${host.uri} --attach --uuid ${uuid('vnc')}`);
    // A forward would open this one to every user of the client.
    expect(await overSsh('connect', 'open')).toMatchObject({ code: 0 });
    expect(args()).toBe(`--connect=${uri()} --uuid ${uuid('open')}`);
  });

  test('spicy connects straight to a display with no password, and only on this machine', async () => {
    const [port] = inspect(host, lab.domain('open', 1))('devices/graphics/@port');
    expect(await onHost('connect', 'open', '--spicy')).toMatchObject({ code: 0 });
    const endpoint = { host: '127.0.0.1', port: Number(port) };
    expect(await viewers(1)).toMatchObject([{ endpoint, outcome: 'connected' }]);
    await lab.fails(12, /spicy cannot reach/, '-c', uri(), 'connect', 'open', '--spicy');
  });

  test("a key's passphrase is asked for once, for libvirt and for the forward", async () => {
    sshd.authorize(newSshKey(join(lab.dir, 'locked'), 'sesame'));
    install('ask', `echo >>'${lab.dir}/asked'; echo sesame`);
    const env = { SSH_ASKPASS: join(bin, 'ask'), SSH_ASKPASS_REQUIRE: 'force' };
    const args = ['-c', uri().replace(/key$/, 'locked'), 'connect', 'vnc'];
    expect(await lab.start('qq2', args, { env }).done).toMatchObject({ code: 0 });
    expect(await viewers(1)).toMatchObject([{ outcome: 'connected' }]);
    expect(fs.readFileSync(join(lab.dir, 'asked'), 'utf8')).toBe('\n');
  });

  test('no viewer is opened where the password cannot be read, or cannot be taken to the display', async () => {
    await lab.fails(
      16,
      /password .* cannot be read.*"libvirt" group/,
      '-c',
      host.readOnlyUri,
      'connect',
      'vnc',
    );
    await lab.fails(16, /see that its sshd allows forwarding/, '-c', uri(2223), 'connect', 'vnc');
    // The daemon's socket is here, but its ports are not.
    await lab.fails(12, /not this machine.*qemu\+ssh/, '-c', host.uri, 'connect', 'spice:1', '--spicy');
    await nothingIsLeft();
    expect(fs.readdirSync(reports)).toEqual([]);
  });

  test('a viewer that fails is tried again over the same login, which then ends', async () => {
    install('spicy', `echo >>'${lab.dir}/tries'; echo no screen >&2; exit 3`);
    const before = sshd.logins();
    const args = ['-c', uri(), 'connect', 'spice:1', '--spicy', '--timeout', '3s'];
    await lab.fails(17, /spicy exited with 3: no screen/, ...args);
    expect(fs.readFileSync(join(lab.dir, 'tries')).length).toBeGreaterThan(1);
    // One for libvirt, and one for the display.
    expect(sshd.logins() - before).toBe(2);
    await nothingIsLeft();
  });
});
