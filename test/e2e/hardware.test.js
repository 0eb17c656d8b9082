import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { inspect } from '../support/domains.js';
import { smallGuest } from '../support/guests.js';
import { newLab, pullThePlug, qemuImg, readPattern, writePattern } from '../support/lab.js';

const machine = (
  devices,
  more = '',
  type = 'q35',
) => `<domain type='qemu'><memory unit='MiB'>48</memory>${more}
  <os><type arch='x86_64' machine='${type}'>hvm</type></os><devices>${devices}</devices></domain>`;

describeAsRoot('hardware', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());
  const xmlOf = (lab, number = 1) => inspect(daemon, lab.domain('vm', number), '--inactive');
  const beside = { image: 'blank.qcow2', xml: 'machine.xml', shutdown: pullThePlug };

  test('cpu is compared only while the file names it, and then gives way to what was there', async () => {
    const lab = newLab(daemon);
    const cpu = `<cpu><model>core2duo</model><topology sockets='1' cores='1' threads='1'/></cpu>`;
    lab.write('machine.xml', machine('', cpu));
    const found = () => ['cpu/@mode', 'cpu/model', 'cpu/topology/@cores'].flatMap(xmlOf(lab));
    lab.declare({ vm: { ...beside, cpu: 'Host-Model', state: 'saved' } });
    await lab.converge();
    expect([await lab.planned(), found()]).toEqual([[], ['host-model', '1']]);

    lab.declare({ vm: { ...beside, cpu: 'Nehalem', state: 'running' } });
    await lab.converge();
    expect([await lab.planned(), found()]).toEqual([['pending vm:1'], ['custom', 'Nehalem', '1']]);
    await lab.converge('--restart', 'vm');
    expect(await lab.planned()).toEqual([]);
    const edited = daemon
      .virsh('dumpxml', '--inactive', lab.domain('vm', 1))
      .replace('>Nehalem<', '>Penryn<');
    daemon.virsh('define', lab.write('edited.xml', edited));
    expect(await lab.ok('plan')).toContain('cpu Penryn → Nehalem');

    lab.declare({ vm: { ...beside, cpu: 'nehalm', state: 'running' } });
    await lab.fails(12, /no CPU model nehalm; did you mean "Nehalem"/, 'apply', '--yes', '--restart', 'vm');
    expect(lab.states()).toEqual({ 'vm-1': 'running' });

    lab.declare({ vm: beside });
    await lab.converge();
    expect(found()).toEqual(['custom', 'core2duo', '1']);
    expect(daemon.virsh('dumpxml', lab.domain('vm', 1))).not.toContain('declared');
    await lab.destroy();
  });

  test('xml beside image gives the machine, and its other disks are cloned from the host', async () => {
    const lab = newLab(daemon);
    const extra = join(daemon.poolDir, `${lab.name}-extra.qcow2`);
    qemuImg('create', '-f', 'qcow2', extra, '16M');
    writePattern(extra, 0x42);
    writePattern(join(lab.dir, 'blank.qcow2'), 0x41);
    const disks = `<disk type='file'><source file='/gone.img'/><target dev='vdc'/><serial>first</serial></disk>
      <disk type='file'><driver type='qcow2'/><source file='${extra}'/><target dev='vdd'/></disk>`;
    lab.write('machine.xml', machine(`${disks}<watchdog model='i6300esb'/>`));
    lab.declare({ vm: beside });
    expect(await lab.planned('--offline')).toContain('create vm:1');
    await lab.converge();
    expect(['vdc', 'vdd'].map((slot) => readPattern(lab.disk('vm', 1, slot)))).toEqual([0x41, 0x42]);
    expect(['devices/disk/serial', 'memory'].flatMap(xmlOf(lab))).toEqual(['first', '49152']);

    lab.write('machine.xml', machine(disks));
    expect(await lab.planned()).toEqual(['update vm:1']);
    await lab.converge();
    expect(xmlOf(lab)('devices/watchdog/@model')).not.toContain('i6300esb');
    writePattern(join(lab.dir, 'blank.qcow2'), 0x43);
    expect(await lab.planned()).toEqual(['outdated vm:1']);
    await lab.ok('image', 'prepare', 'vm');
    daemon.virsh('destroy', lab.domain('vm', 0));
    await lab.fails(12, /has 2 disks, and `image` can name only one/, 'image', 'commit', 'vm');
    lab.write('machine.xml', '<domain>');
    await lab.fails(15, /machine.xml:1/, 'validate');
  });

  test.each([
    [
      'sata',
      'q35',
      `<target dev='sda' bus='sata'/><address type='drive' unit='1'/>`,
      'sata sata sata sata',
      'cdrom',
    ],
    ['ide', 'pc', `<target dev='hdb'/>`, 'ide ide ide ide', 'cdrom'],
    ['scsi', 'q35', `<target dev='sda' bus='scsi'/>`, 'scsi scsi scsi scsi', 'disk'],
    ['virtio', 'q35', undefined, 'virtio virtio virtio virtio', 'disk'],
  ])('a guest on %s gets its seed and data disks there', async (_, type, target, buses, seed) => {
    const lab = newLab(daemon);
    const scsi = `<controller type='scsi' model='virtio-scsi'/>`;
    lab.write('machine.xml', machine(target ? `<disk>${target}</disk>${scsi}` : '', '', type));
    lab.declare({ vm: { ...beside, cloudInit: {}, disks: { one: '1MiB' } } });
    await lab.converge();
    lab.declare({ vm: { ...beside, cloudInit: {}, disks: { one: '1MiB', two: '1MiB' }, state: 'running' } });
    await lab.converge();
    expect(xmlOf(lab)('devices/disk/target/@bus').join(' ')).toBe(buses);
    expect(xmlOf(lab)('devices/disk/@device').sort()).toEqual([seed, 'disk', 'disk', 'disk']);
  });

  test.each([[[]], [['--replace', 'vm']]])(
    'an ejected seed leaves no empty drive behind, and takes none that is not its own: apply %j',
    async (flags) => {
      const lab = newLab(daemon);
      const drive = (dev) => `<disk device='cdrom'><target dev='${dev}' bus='sata'/></disk>`;
      lab.write('machine.xml', machine(`<disk><target dev='sda' bus='sata'/></disk>${drive('sdb')}`));
      lab.declare({ vm: { ...beside, cloudInit: {} } });
      await lab.converge();
      const name = lab.domain('vm', 1);
      daemon.virsh('attach-device', name, lab.write('drive.xml', drive('sde')), '--config');
      const drives = () => daemon.virsh('domblklist', name, '--inactive');
      const before = drives();
      expect(before).toMatch(/sdb +-\s+sdc +\S+seed.iso\s+sde +-/);
      await lab.converge(...flags);
      expect(drives()).toBe(before);
      daemon.virsh('change-media', name, 'sdc', '--eject', '--config');
      await lab.converge(...flags);
      expect(drives()).toBe(before);
    },
  );

  test('a first disk that the XML names otherwise outdates a clone, and is not lost with its domain', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: { disks: { old: '1MiB' } } });
    await lab.converge();
    lab.write('machine.xml', machine(`<disk><target dev='sda' bus='sata'/></disk>`));
    lab.declare({ vm: { ...beside, disks: { old: '1MiB' }, cloudInit: {} } });
    expect(await lab.ok('plan')).toContain('outdated: its first disk is now sda');
    await lab.converge('--replace', 'vm');
    // The data disk that it had is no proof of a driver.
    expect(xmlOf(lab)('devices/disk/target/@bus').sort()).toEqual(['sata', 'sata', 'virtio']);
    daemon.virsh('undefine', lab.domain('vm', 1));
    lab.write('machine.xml', machine(''));
    await lab.fails(13, /to keep that disk, give the source sda again/, 'apply', '--yes');
  });

  test('a declared MAC stays on one interface, and the plan says who still has what a new clone gets', async () => {
    const lab = newLab(daemon);
    daemon.inside('ip', 'link', 'add', 'br17', 'type', 'bridge');
    const nic = (last) => ({ bridge: 'br17', address: `192.0.2.${last}/24`, mac: `52:54:00:00:04:0${last}` });
    const macs = () => xmlOf(lab)('devices/interface/mac/@address');
    lab.declare({ vm: { networks: [nic(2)] } });
    await lab.converge();
    lab.declare({ vm: { networks: ['user', nic(2)] } });
    await lab.converge();
    expect(macs()).toEqual([expect.not.stringContaining('04:02'), '52:54:00:00:04:02']);

    lab.declare({ vm: { count: 2, networks: ['user', nic(1)] } });
    const plan = await lab.ok('plan');
    for (const what of ['52:54:00:00:04:02', '192.0.2.2 on br17'])
      expect(plan).toContain(`gets ${what}, which vm:1 still has; run \`qq2 apply --replace vm:1\``);
    expect(await lab.ok('plan', '--replace', 'vm:1')).not.toContain('still has');
    lab.declare({ vm: { networks: [{ bridge: 'br17' }], cloudInit: {} } });
    await lab.converge('--replace', 'vm');
    expect(macs()).toEqual([expect.not.stringContaining('04:02')]);
    lab.declare({ vm: { networks: [{ bridge: 'br17', mac: macs()[0] }], cloudInit: {} } });
    expect(await lab.planned()).toEqual([]);
  });

  test('XML that libvirt refuses exits with 15', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: { ...beside, state: 'running' } });
    for (const xml of [
      machine(`<video><model type='xen'/></video>`),
      machine('', '', 'no-such-machine'),
      machine(`<disk><target dev='hda' bus='ide'/></disk>`),
    ]) {
      lab.write('machine.xml', xml);
      await lab.fails(15, /libvirt: /, 'apply', '--yes');
    }
  });

  test('a static address and a MAC go into the seed, and change only with it', async () => {
    const lab = newLab(daemon);
    daemon.inside('ip', 'link', 'add', 'br14', 'type', 'bridge');
    const nic = {
      bridge: 'br14',
      address: '192.0.2.10/24',
      gateway: '192.0.2.1',
      dns: ['192.0.2.2'],
      mac: '52:54:00:00:01:01',
    };
    const declare = (changes) =>
      lab.declare({ vm: { count: 2, networks: ['user', { ...nic, ...changes }] } });
    const seed = () =>
      execFileSync(
        'isoinfo',
        ['-R', '-i', join(lab.storage, `${lab.domain('vm', 2)}.seed.iso`), '-x', '/network-config'],
        { encoding: 'utf8' },
      );
    const mac = () => xmlOf(lab, 2)('devices/interface/mac/@address')[1];
    declare();
    await lab.converge();
    expect(mac()).toBe('52:54:00:00:01:02');
    for (const value of [mac(), '192.0.2.11/24', '192.0.2.1', '192.0.2.2'])
      expect(seed()).toContain(`"${value}"`);

    for (const changes of [{ address: '192.0.2.20/24' }, { mac: '52:54:00:00:02:01' }]) {
      declare(changes);
      expect(await lab.planned()).toEqual(['outdated vm:1', 'outdated vm:2']);
    }
    await lab.converge('--replace', 'vm');
    expect([await lab.planned(), mac(), seed()]).toEqual([
      [],
      '52:54:00:00:02:02',
      expect.stringContaining(mac()),
    ]);
  });

  test('a static address shows once its guest has spoken, though no lease or agent tells it', async () => {
    const lab = newLab(daemon);
    daemon.inside('ip', 'link', 'add', 'br16', 'up', 'type', 'bridge');
    const on = (last) => [{ bridge: 'br16', address: `192.0.2.${last}/24` }];
    lab.declare({
      vm: { ...smallGuest, networks: on(10), ready: {} },
      dead: { networks: on(20), state: 'running' },
    });
    await lab.converge();
    const { clones } = await lab.json('status');
    expect(clones.map(({ addresses }) => addresses.map(({ address }) => address))).toEqual([
      [],
      ['192.0.2.10'],
    ]);
  });

  test('a MAC without a seed changes in place, and a clone of that clone does not get it', async () => {
    const lab = newLab(daemon);
    daemon.inside('ip', 'link', 'add', 'br15', 'type', 'bridge');
    const vm = (mac) => ({ networks: [{ bridge: 'br15', mac }, 'user'], ports: { 22: 2201 } });
    lab.declare({ vm: vm() });
    await lab.converge();
    lab.declare({ vm: vm('52:54:00:00:03:01') });
    await lab.converge();
    expect(xmlOf(lab)('devices/interface/mac/@address')[0]).toBe('52:54:00:00:03:01');
    lab.declare({ vm: vm('52:54:00:00:03:01'), copy: { domain: lab.domain('vm', 1), count: 2 } });
    await lab.converge();
    expect(daemon.virsh('dumpxml', lab.domain('copy', 1))).not.toMatch(/00:03:01|qq2-ports/);
  });
});
