import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { tmpOf } from '../../src/sandbox/folder.js';
import { describeAsRoot, guardedFolder, startSystem } from '../support/daemons.js';
import { launch, newLab, root } from '../support/lab.js';

describeAsRoot('connections', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSystem(['unix_sock_rw_perms = "0700"'])));
  afterAll(() => daemon.stop());

  const nobody = { uid: 65534, gid: 65534 };

  /** Runs qq2 as an ordinary user, who may not be able to read the checkout. */
  function asNobody(lab, args, env = {}) {
    fs.cpSync(join(root, 'dist'), join(lab.dir, 'dist'), { recursive: true });
    const options = { cwd: lab.dir, env: { ...lab.env, ...env }, ...nobody };
    return launch(process.execPath, ['dist/qq2.cjs', ...args], options).done;
  }

  test('a daemon that is not there and a bad URI each get a plain message, and -v the stack', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    const absent = `qemu:///system?socket=${lab.dir}/absent`;
    await lab.fails(16, /no daemon is listening at .*absent; start/, 'plan', '-c', absent);
    expect((await lab.qq2('-v', 'plan', '-c', absent)).stderr).toMatch(/^\s+at /m);
    expect(await lab.json('apply', '--yes', '-c', absent)).toMatchObject({ error: { exitCode: 16 } });
    await lab.fails(12, /nonsense/, 'plan', '-c', 'nonsense');
  });

  test('-c outranks the file, which outranks LIBVIRT_DEFAULT_URI', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} }, { connection: `qemu:///system?socket=${lab.dir}/from-the-file` });
    await lab.fails(16, /from-the-file/, 'plan');
    expect(await lab.ok('plan', '-c', daemon.uri)).toContain(`on ${daemon.uri}`);
  });

  test('the read-only socket gives the same plan and status, and refuses an apply', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: { count: 3, overrides: { 1: { state: 'saved' }, 2: { state: 'running' } } } });
    await lab.converge();
    lab.declare({ vm: { count: 2, state: 'any', memory: '64MiB' }, more: {} });
    const [readOnly, states] = [['-c', daemon.readOnlyUri], lab.states()];
    const { changes, problems, notices } = await lab.json('plan');
    expect(changes).toHaveLength(4);
    expect(await lab.json('plan', ...readOnly)).toMatchObject({ changes, problems, notices });
    expect((await lab.json('status', ...readOnly)).clones).toEqual((await lab.json('status')).clones);
    await lab.fails(16, /needs a connection that is not read-only/, 'apply', '--yes', ...readOnly);
    expect(lab.states()).toEqual(states);
    await lab.destroy();
  });

  test('a denied socket and an unreadable image say so', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    expect(await asNobody(lab, ['apply', '--yes'])).toMatchObject({
      code: 16,
      stderr: expect.stringMatching(/^qq2: .*permission denied on .*libvirt-sock; join the group.*\n$/),
    });
    fs.chmodSync(join(lab.dir, 'blank.qcow2'), 0o600);
    expect(await asNobody(lab, ['plan', '-c', daemon.readOnlyUri])).toMatchObject({
      code: 13,
      stderr: expect.stringMatching(/blank\.qcow2 cannot be read: permission denied/),
    });
  });

  test("an ordinary user's session daemon is started on demand, and found at a modular daemon's socket", async () => {
    const lab = newLab(daemon);
    const { dir, release } = guardedFolder();
    fs.mkdirSync(tmpOf(dir));
    execFileSync('chown', ['-R', `${nobody.uid}:${nobody.gid}`, dir]);
    // By TMPDIR the folder's watchdog knows the daemon, and ends it.
    const env = { HOME: dir, XDG_RUNTIME_DIR: dir, TMPDIR: tmpOf(dir) };
    const qq2 = (args, more) => asNobody(lab, [...args, '-c', 'qemu:///session'], { ...env, ...more });
    lab.declare({ vm: {} }, { storage: undefined });
    try {
      expect(await qq2(['plan'], { LIBVIRT_AUTOSTART: '0' })).toMatchObject({ code: 16 });
      expect(await qq2(['apply', '--yes'])).toMatchObject({ code: 0 });
      const uri = `qemu+unix:///session?socket=${dir}/libvirt/libvirt-sock`;
      expect(
        execFileSync('virsh', ['-c', uri, 'domblklist', lab.domain('vm', 1)], { env, ...nobody }).toString(),
      ).toContain(join(dir, '.local/share/libvirt/images'));
      fs.renameSync(join(dir, 'libvirt/libvirt-sock'), join(dir, 'libvirt/virtqemud-sock'));
      expect(await qq2(['plan', '--detailed-exitcode'], { LIBVIRT_AUTOSTART: '0' })).toMatchObject({
        code: 0,
      });
    } finally {
      await release();
    }
    expect(fs.readFileSync('/proc/net/unix', 'utf8')).not.toContain(dir);
  });
});
