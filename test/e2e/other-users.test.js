// What a user of the host who has no rights in libvirt can get at.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, run, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk } from '../support/domains.js';
import { displayLock } from '../support/displays.js';
import { newLab, pullThePlug } from '../support/lab.js';
import { checksumOf, file, useWeb } from '../support/web.js';

describeAsRoot('another user of the host', () => {
  const web = useWeb();
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());

  const openFiles = (...paths) => daemon.sh(`find ${paths.join(' ')} -type f -perm /077`);
  const passwordOf = (name) =>
    inspect(daemon, name, '--inactive', '--security-info')('devices/graphics/@passwd')[0];

  test('reads no file that qq2 has made', async () => {
    const lab = newLab(daemon);
    define(daemon, domainXml('gold', diskXml(makeDisk(daemon, join(daemon.poolDir, 'gold/gold.qcow2')))));
    const bytes = fs.readFileSync(join(lab.dir, 'blank.qcow2'));
    const image = { url: (await web.serve(file(bytes))).url, checksum: `sha256:${checksumOf(bytes).hex}` };
    lab.write('disk.raw', Buffer.alloc(1 << 20, 1));
    lab.declare({
      sent: { image: 'disk.raw', firmware: 'uefi', cloudInit: {}, disks: { data: '2MiB' } },
      copied: { domain: 'gold', graphics: 'vnc', state: 'paused' },
      fetched: { image },
    });
    await lab.ok('plan', '--out', 'out-plan');
    await lab.converge();
    await lab.ok('screenshot', 'copied:1', 'out-screen');
    await lab.ok('init', '-f', 'out-fleet');
    await lab.ok('image', 'prepare', 'sent');
    daemon.virsh('destroy', lab.domain('sent', 0));
    await lab.ok('image', 'commit', 'sent');

    expect(lab.bases()).toHaveLength(4);
    expect(openFiles(lab.storage, `${lab.dir}/.cache`, `${lab.dir}/out-*`)).toBe('');
    daemon.virsh('start', lab.domain('fetched', 1), '--paused');
  });

  test('is shut out of older files by the commands that doctor prints', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    await lab.converge();
    const privacy = async () => {
      const { local, hosts } = await lab.json('doctor');
      return [...local, ...hosts[0].findings].filter(({ check }) => check === 'privacy');
    };
    for (const name of lab.files()) fs.chmodSync(join(lab.storage, name), 0o644);
    fs.chmodSync(join(lab.write('.cache/qq2/note', ''), '..'), 0o755);

    const findings = await privacy();
    expect(findings.map(({ level }) => level)).toEqual(['warning', 'warning']);
    for (const { fix } of findings) daemon.sh(/`(?:sudo )?(.*)`/.exec(fix)[1]);
    expect([openFiles(lab.storage), await privacy()]).toMatchObject(['', [{ level: 'ok' }]]);
    expect(await lab.planned()).toEqual([]);
  });

  test('needs a password for each display, and that of a source stays', async () => {
    const lab = newLab(daemon);
    const source = (name, display) => {
      const disk = makeDisk(daemon, join(daemon.poolDir, `gold/${name}.qcow2`));
      define(daemon, domainXml(name, diskXml(disk) + display));
      return name;
    };
    const locked = source('locked', "<graphics type='spice' autoport='yes' passwd='longer-than-vnc'/>");
    const state = 'paused';
    lab.declare({
      vnc: { graphics: 'vnc', count: 2, state },
      spice: { graphics: 'spice', state },
      open: { domain: source('open', "<graphics type='vnc' autoport='yes' listen='0.0.0.0'/>"), state },
      kept: { domain: locked, state },
      turned: { domain: locked, graphics: 'vnc', state },
    });
    await lab.converge();

    const names = [
      ['vnc', 1],
      ['vnc', 2],
      ['spice', 1],
      ['open', 1],
      ['kept', 1],
      ['turned', 1],
    ].map((id) => lab.domain(...id));
    expect(names.map((name) => displayLock(daemon, name))).toEqual(Array(6).fill('password'));
    const passwords = names.map(passwordOf);
    expect([new Set(passwords).size, passwords.slice(4)]).toEqual([6, ['longer-than-vnc', 'longer-t']]);
    const shown = [
      await lab.ok('observe'),
      ...names.map((name) => run('virsh', ['-c', daemon.readOnlyUri, 'dumpxml', name]).stdout),
    ];
    expect(passwords.filter((password) => shown.join().includes(password))).toEqual([]);
  });

  test('loses a display without a password at its next start, which no rollout brings about', async () => {
    const lab = newLab(daemon);
    const vm = {
      graphics: 'vnc',
      count: 3,
      state: 'any',
      shutdown: pullThePlug,
      rollout: { strategy: 'rolling' },
    };
    lab.declare({ vm });
    await lab.converge();
    const names = [1, 2, 3].map((number) => lab.domain('vm', number));
    // Without --security-info, the XML has no password.
    for (const name of names) define(daemon, daemon.virsh('dumpxml', name));
    for (const name of names.slice(0, 2)) daemon.virsh('start', name);
    daemon.virsh('managedsave', names[1]);
    const id = daemon.virsh('domid', names[0]);
    expect(await lab.ok('plan')).toMatch(/vm:1-3 +its display has no password/);

    await lab.ok('apply');
    expect([daemon.virsh('domid', names[0]), displayLock(daemon, names[0])]).toEqual([id, 'none']);
    expect(await lab.ok('plan')).toMatch(/vm:1 +its display has no password.*--restart/);
    expect((await lab.qq2('doctor')).stdout).toMatch(/can use the display of vm:1\n.*--restart vm:1/);
    daemon.virsh('destroy', names[0]);
    for (const name of names) daemon.virsh('start', name);
    expect(names.map((name) => displayLock(daemon, name))).toEqual(Array(3).fill('password'));
    expect(await lab.ok('plan')).not.toContain('password');
  });

  test("gets nothing from the read-only socket to test a disk's key against", async () => {
    const lab = newLab(daemon);
    const declare = (key) => {
      lab.write('key', key);
      lab.declare({ vm: { count: 0 } }, { secrets: { key: { file: 'key' } } });
    };
    declare('one');
    await lab.converge();
    const readOnly = (...args) => run('virsh', ['-q', '-c', daemon.readOnlyUri, ...args]).stdout;
    const uuids = readOnly('secret-list')
      .match(/^ *\S+(?=.*:key$)/gm)
      .map((one) => one.trim());
    const seen = uuids.flatMap((uuid) => [
      readOnly('secret-dumpxml', uuid),
      readOnly('secret-get-value', '--plain', uuid),
    ]);
    expect(seen.join()).toContain(`qq2:${lab.name}:key`);
    expect(seen.join()).not.toMatch(/scrypt|[0-9a-f]{32}/);

    declare('two');
    expect(await lab.planned()).toEqual(['update secret']);
    expect(await lab.planned('-c', daemon.readOnlyUri)).toEqual([]);
    await lab.destroy();
    expect(daemon.virsh('secret-list')).not.toMatch(new RegExp(`:${lab.name}\\b`));
  });
});
