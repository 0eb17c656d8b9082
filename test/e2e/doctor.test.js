import * as fs from 'node:fs';
import { join } from 'node:path';
import { startCuttingProxy } from '../support/cutting-proxy.js';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { makePool } from '../support/domains.js';
import { newLab } from '../support/lab.js';
import { shellIn } from '../support/network.js';

describeAsRoot('qq2 doctor', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());

  /** The report, with `found(check)` for the first finding of that name. */
  async function doctor(lab, args = [], env = {}) {
    const { code, stdout } = await lab.start('qq2', ['doctor', '--json', ...args], { env }).done;
    const report = JSON.parse(stdout);
    const all = [...report.local, ...report.hosts.flatMap(({ findings }) => findings)];
    expect(all.filter(({ level, fix }) => level !== 'ok' && !fix)).toEqual([]);
    expect(code !== 0).toBe(all.some(({ level }) => level === 'error'));
    return { ...report, code, found: (name) => all.find(({ check }) => check === name) };
  }

  test('a libvirt.conf that cannot be read is bad input, and no bug', async () => {
    const lab = newLab(daemon);
    // Root's is in /etc, so this runs as somebody else.
    lab.write('.config/libvirt/libvirt.conf', 'uri_default = [');
    const preload = lab.write('user.cjs', 'process.getuid = process.geteuid = () => 1000;');
    const env = { LIBVIRT_DEFAULT_URI: '', NODE_OPTIONS: `-r ${preload}` };
    expect(await lab.start('qq2', ['doctor'], { env }).done).toMatchObject({
      code: 12,
      stderr: expect.stringContaining('libvirt.conf'),
    });
  });

  test('with no fleet file it examines the resolved URI, and what is optional fails nothing', async () => {
    const lab = newLab(daemon);
    const { code, hosts, found } = await doctor(lab, [], { PATH: lab.dir });
    expect([code, hosts]).toMatchObject([0, [{ uri: daemon.uri, from: 'LIBVIRT_DEFAULT_URI' }]]);
    const versions = daemon.virsh('version', '--daemon');
    expect(versions).toContain(`Running hypervisor: QEMU ${found('qemu').message}`);
    expect(versions).toContain(`Running against daemon: ${found('libvirt').message}`);
    const tellsOfTpm = daemon.virsh('domcapabilities').includes('<tpm ');
    expect(found('node').message).toBe(process.versions.node);
    expect(
      ['access', 'uefi', 'swtpm', 'kvm', 'ssh', 'virt-viewer', 'git', 'pool'].map((one) => found(one).level),
    ).toEqual([
      'ok',
      'ok',
      tellsOfTpm ? 'ok' : 'unknown',
      'warning',
      'warning',
      'warning',
      'warning',
      'unknown',
    ]);
    expect(await lab.ok('doctor')).toMatch(/warning +kvm +.*emulation.*\n +fix: /);

    const readOnly = await doctor(lab, ['-c', daemon.readOnlyUri]);
    expect([readOnly.code, readOnly.hosts[0].from, readOnly.found('access').level]).toEqual([
      16,
      '-c',
      'error',
    ]);
  });

  test('it says whether QEMU can reach the pool only when it can tell, and only tries its folder', async () => {
    const lab = newLab(daemon);
    const folder = makePool(daemon, 'closed');
    const proxy = await startCuttingProxy(daemon);
    lab.declare({ vm: { state: 'running' } }, { storage: 'closed', connection: proxy.uri });
    fs.chmodSync(folder, 0o700);
    const { writes } = proxy.arm();
    const closed = await doctor(lab);
    expect([closed.code, closed.hosts[0].from]).toEqual([16, 'fleet.yaml']);
    expect(writes).toEqual(['storagePoolCreateXML', 'storagePoolDestroy']);
    expect(closed.found('pool access').message).toContain(`cannot enter ${folder}`);
    expect(closed.found('pool').message).toMatch(/^closed .* free of /);
    await lab.fails(16, /Permission denied/, 'apply', '--yes');

    fs.chmodSync(folder, 0o711);
    expect((await doctor(lab)).found('pool access').level).toBe('unknown');
    await lab.ok('apply', '--yes');
    expect((await doctor(lab)).found('pool access').level).toBe('ok');
    await proxy.close();
  });

  test('it fails as apply would for a missing network, secret or host', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: { networks: ['nowhere'] } });
    const { code, found } = await doctor(lab);
    expect([code, found('network'), found('plan')]).toMatchObject([
      12,
      { fix: expect.stringMatching(/declare it/) },
      undefined,
    ]);
    await lab.fails(12, /no network nowhere/, 'apply', '--yes');
    lab.declare({ vm: { networks: ['nowhere'], count: 0 } });
    expect((await doctor(lab)).found('network').level).toBe('warning');

    lab.declare({ vm: { encrypt: 'key' } }, { secrets: { key: { env: 'NO_SUCH_KEY' } } });
    expect((await doctor(lab)).found('secrets')).toMatchObject({
      exitCode: 12,
      message: expect.stringMatching(/NO_SUCH_KEY/),
    });

    const gone = `qemu+unix:///system?socket=${join(lab.dir, 'none')}`;
    lab.declare({ vm: {} }, { hosts: { a: daemon.uri, again: `${daemon.uri}&mode=auto`, gone } });
    const several = await doctor(lab);
    expect([several.code, several.hosts[2].findings]).toMatchObject([16, [{ check: 'connection' }]]);
    expect(several.found('identity').message).toMatch(/UUID of again/);
  });

  test('missing firmware is an error only for a fleet that needs it', async () => {
    const lab = newLab(daemon);
    shellIn(
      daemon.pid,
      'mount -t tmpfs tmpfs /usr/share/qemu/firmware; mount -t tmpfs tmpfs /usr/share/OVMF',
    );
    lab.declare({ vm: {} });
    expect((await doctor(lab)).found('uefi').level).toBe('warning');
    lab.declare({ vm: { firmware: 'uefi', state: 'running' } });
    expect((await doctor(lab)).found('uefi')).toMatchObject({
      level: 'error',
      fix: expect.stringMatching(/ovmf/),
    });
    await lab.fails(16, /firmware/, 'apply', '--yes');
  });
});
