import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { launch, newLab, readPattern, root, writePattern } from '../support/lab.js';
import { startNetwork } from '../support/network.js';
import { startPolkit, user } from '../support/polkit.js';
import { onTerminal } from '../support/pty.js';

describeAsRoot('a daemon that asks for SASL', () => {
  let network;
  beforeAll(async () => (network = await startNetwork()));
  afterAll(() => network.stop());

  test('is refused, with the alternatives', async () => {
    const host = await network.addHost('a', ['auth_tcp = "sasl"']);
    const lab = network.newLab(host);
    lab.declare({ vm: {} }, { connection: host.tcpUri });
    expect(await lab.qq2('plan')).toMatchObject({
      code: 16,
      stderr: expect.stringMatching(/asks for SASL.*qemu\+ssh:.*qemu\+tls:/),
    });
  });
});

describeAsRoot('under polkit', () => {
  let daemon, polkit;
  beforeAll(async () => {
    daemon = await startSystem([
      'auth_unix_rw = "polkit"',
      'unix_sock_rw_perms = "0777"',
      'access_drivers = ["polkit"]',
    ]);
    polkit = await startPolkit(daemon);
    daemon.virsh = polkit.virsh;
  });
  afterAll(() => daemon.stop());

  /** A lab whose qq2 is an ordinary user's, on plain qemu:///system: the private daemon is all there is there. */
  function usersLab() {
    const lab = newLab(daemon);
    lab.env.LIBVIRT_DEFAULT_URI = 'qemu:///system';
    const words = [...polkit.asUser(lab.dir), process.execPath, join(root, 'dist/qq2.cjs')];
    lab.qq2 = (...args) =>
      launch(words[0], [...words.slice(1), ...args], { env: lab.env, detached: true }).done;
    lab.onTerminal = (...args) => onTerminal([...words, ...args], { env: lab.env });
    lab.declare({ vm: { count: 2 } });
    return lab;
  }
  const allBut = (condition, result = 'no') => polkit.setRule(`return ${condition} ? '${result}' : 'yes';`);
  const connecting = "action.id == 'org.libvirt.unix.manage'";
  const both = { 'vm-1': 'off', 'vm-2': 'off' };

  test('a user who may not manage can plan, but not apply', async () => {
    const lab = usersLab();
    allBut(connecting);
    expect(await lab.ok('plan')).toMatch('2 to create');
    expect(await lab.qq2('apply', '--yes')).toMatchObject({
      code: 16,
      stderr: expect.stringMatching(/not allowed to use qemu:\/\/\/system: .*"libvirt" group/),
    });
    expect(lab.states()).toEqual({});
    expect((await lab.qq2('admin', 'threads')).stderr).toMatch(
      /permission denied on .*admin-sock; only the user/,
    );
  });

  test('a password is asked for once on a terminal, and its lack is an error elsewhere', async () => {
    const lab = usersLab();
    lab.declare({ vm: { count: 8 } });
    allBut(connecting, 'auth_self');
    expect((await lab.qq2('apply', '--yes')).stderr).toMatch(/no polkit agent available/);
    const run = lab.onTerminal('apply', '--yes');
    await run.answer('Password:', '');
    // The agent drops what is typed before it has turned the echo off, which it does after the prompt.
    const typing = setInterval(() => run.answer('', `${user.password}\r`), 300);
    const { code, screen } = await run.done.finally(() => clearInterval(typing));
    expect([code, screen.match(/Password:/g).length, Object.keys(lab.states()).length]).toEqual([0, 1, 8]);
  });

  test('a denied call is named with its object, and the other clone is served', async () => {
    const lab = usersLab();
    const name = lab.domain('vm', 2);
    allBut(`action.id == 'org.libvirt.api.domain.delete' && action.lookup('domain_name') == '${name}'`);
    await lab.converge();
    expect(lab.states()).toEqual(both);
    const { code, stderr } = await lab.qq2('apply', '--yes', '--destroy');
    expect(stderr).toMatch(`denies domainUndefineFlags on ${name}`);
    expect([code, lab.states()]).toEqual([16, { 'vm-2': 'off' }]);
  });

  describe('a clone that a rule hides', () => {
    let lab, files, uuid;
    beforeAll(async () => {
      lab = usersLab();
      allBut('false');
      await lab.converge();
      writePattern(lab.disk('vm', 2), 7);
      files = lab.files().filter((file) => !file.includes('vm-1'));
      uuid = daemon.virsh('domuuid', lab.domain('vm', 2));
      allBut(`action.lookup('domain_name') == '${lab.domain('vm', 2)}'`);
    });

    function expectUntouched() {
      expect(lab.files()).toEqual(expect.arrayContaining(files));
      expect([daemon.virsh('domuuid', lab.domain('vm', 2)), readPattern(lab.disk('vm', 2))]).toEqual([
        uuid,
        7,
      ]);
    }

    test('is not made again', async () => {
      const { changes, problems } = await lab.json('plan');
      expect(changes).toEqual([]);
      expect(JSON.stringify(problems)).toMatch(/vm-2.*access denied/);
      expect((await lab.qq2('apply', '--yes')).code).not.toBe(0);
      expectUntouched();
    });

    test('keeps its disk and its base when the fleet shrinks or goes', async () => {
      lab.declare({ vm: { count: 1 } });
      await lab.qq2('apply', '--yes');
      expectUntouched();
      await lab.qq2('apply', '--yes', '--destroy');
      expect(lab.states()).toEqual({ 'vm-2': 'off' });
      expectUntouched();
    });

    test('keeps its base when its disk is hidden too', async () => {
      const name = lab.domain('vm', 2);
      allBut(`(action.lookup('domain_name') || action.lookup('vol_name') || '').indexOf('${name}') == 0`);
      lab.declare({ vm: { count: 2 } });
      await lab.qq2('apply', '--yes', '--destroy');
      expectUntouched();
    });
  });
});
