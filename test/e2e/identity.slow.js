import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk, sha256 } from '../support/domains.js';
import { guestImage, launch, newLab, until } from '../support/lab.js';
import { guestShell } from '../support/serial.js';
import { hasLibvirt } from '../support/versions.js';

describeAsRoot('on the system daemon', () => {
  let daemon;
  beforeAll(async () => {
    daemon = await startSystem();
    const network = join(daemon.dir, 'network.xml');
    fs.writeFileSync(network, '<network><name>default</name></network>');
    daemon.virsh('net-define', network);
    daemon.virsh('net-start', 'default');
  });
  afterAll(() => daemon.stop());

  /** A key that is pressed too early opens the firmware's menu, so this waits until Linux has written. */
  async function shell(name, command) {
    const written = () => /wr_req [1-9]/.test(daemon.virsh('domblkstat', name, 'vda'));
    await until(() => sleep(500).then(written), `${name} to boot`, 150_000);
    return guestShell(daemon, name, command);
  }

  const [uefi, system] = hasLibvirt('7.2')
    ? [
        'firmware=efi,firmware.feature0.name=secure-boot,firmware.feature0.enabled=no',
        '--osinfo debian11 --tpm none',
      ]
    : [
        'loader=/usr/share/OVMF/OVMF_CODE_4M.fd,loader.readonly=yes,loader.type=pflash',
        '--os-variant debian10',
      ];

  test.each([
    ['BIOS', 'hd'],
    ['UEFI', uefi],
  ])('three clones of a %s domain from virt-install run at once and share no writes', async (kind, boot) => {
    const lab = newLab(daemon);
    const disk = join(lab.dir, 'disks/os.qcow2');
    fs.cpSync(guestImage, disk);
    daemon.own(join(lab.dir, 'disks'));
    const options = `--connect ${daemon.uri} --name ${kind} --import --virt-type qemu --memory 192 --vcpus 1
      ${system} --disk ${disk} --boot ${boot} --graphics none --noautoconsole`;
    expect(await launch('virt-install', options.split(/\s+/), { env: lab.env }).done).toMatchObject({
      code: 0,
    });
    await shell(kind, 'echo source >/inherited; sync');
    daemon.virsh('destroy', kind);
    const files = [disk, ...inspect(daemon, kind)('os/nvram')].map((path) =>
      path.replace('/var/lib/libvirt', join(daemon.dir, 'lib')),
    );
    const source = () => [daemon.virsh('dumpxml', kind), ...files.map(sha256)];
    const before = source();

    lab.declare({ vm: { domain: kind, count: 3, state: 'running' } });
    await lab.converge();
    const inEach = (command) => Promise.all([1, 2, 3].map((n) => shell(lab.domain('vm', n), command(n))));
    await inEach((n) => `echo clone${n} >/written-${n}; sync`);
    const firmware = '[ -d /sys/firmware/efi ] && echo UEFI || echo BIOS';
    expect(
      await inEach(() => `echo 3 >/proc/sys/vm/drop_caches; cat /inherited /written-*; ${firmware}`),
    ).toEqual([1, 2, 3].map((n) => `source\nclone${n}\n${kind}`));
    lab.declare({ vm: { domain: kind, count: 3, state: 'off' } });
    await lab.converge();
    await lab.destroy();
    expect(source()).toEqual(before);
  });

  test('clones run beside their source with nothing in common that names one machine', async () => {
    const lab = newLab(daemon);
    const disk = makeDisk(daemon, join(lab.dir, 'run/os.qcow2'));
    const run = join(lab.dir, 'run');
    const uuid = '11111111-2222-4333-8444-555555555555';
    const top = `<uuid>${uuid}</uuid><genid>${uuid}</genid><description>a &lt;b&gt; &amp; "c"</description>
      <metadata><x:note xmlns:x="urn:x">kept</x:note></metadata>
      <sysinfo type='smbios'><system>
        <entry name='uuid'>${uuid}</entry><entry name='serial'>S1</entry><entry name='product'>P</entry>
      </system></sysinfo>
      <os firmware='efi'><type arch='x86_64' machine='q35'>hvm</type><smbios mode='sysinfo'/></os>
      <features><acpi/></features><clock offset='localtime'/>`;
    const devices = `${diskXml(disk)}
      <interface type='network'><source network='default'/><target dev='golden0'/><model type='e1000e'/></interface>
      <serial type='file'><source path='${run}/serial.log'/></serial>
      <serial type='unix'><source mode='bind' path='${run}/serial.sock'/><log file='${run}/copy.log'/></serial>
      <channel type='unix'><source mode='bind' path='${run}/agent.sock'/><target type='virtio' name='agent'/></channel>
      <graphics type='vnc' port='5977' listen='127.0.0.1' passwd='s3cret'/>
      <tpm><backend type='emulator' version='2.0'/></tpm>
      <watchdog model='i6300esb' action='none'/>`;
    define(daemon, domainXml('golden', devices, top));
    lab.declare({ vm: { domain: 'golden', count: 2, state: 'running', memory: '128MiB' } });
    const { code, stdout, stderr } = await lab.qq2('apply', '--yes', '-v', '--json');
    expect({ code, stderr }).toMatchObject({ code: 0 });
    expect(stdout + stderr).not.toContain('s3cret');
    daemon.virsh('start', 'golden');
    expect(await lab.planned()).toEqual(['unknown vm']);

    const names = ['golden', lab.domain('vm', 1), lab.domain('vm', 2)];
    const machines = names.map((name) => inspect(daemon, name, '--security-info'));
    const valuesAt = (path) => machines.flatMap((at) => at(path));
    const own = `uuid genid os/nvram devices/disk/source/@file devices/interface/mac/@address
      devices/interface/target/@dev devices/serial/source/@path devices/serial/log/@file
      devices/channel/source/@path devices/graphics/@port`.split(/\s+/);
    expect(own.filter((path) => new Set(valuesAt(path)).size !== 3 * machines[0](path).length)).toEqual([]);
    expect(own.filter((path) => machines[0](path).length === 0)).toEqual([]);
    expect(new Set(valuesAt('sysinfo/system/entry')).size).toBe(5);
    expect(fs.readdirSync(join(daemon.dir, 'lib/swtpm')).sort()).toEqual(valuesAt('uuid').sort());

    const passed = `description metadata/x:note clock/@offset devices/interface/model/@type
      devices/watchdog/@model devices/graphics/@passwd`.split(/\s+/);
    // From 9.1, libvirt adds the watchdog that a q35 machine always has.
    expect(passed.map((path) => machines[1](path).filter((value) => value !== 'itco'))).toEqual(
      ['a <b> & "c"', 'kept', 'localtime', 'e1000e', 'i6300esb', 's3cret'].map((value) => [value]),
    );
    daemon.virsh('destroy', 'golden');
    await lab.destroy();
    expect(fs.readdirSync(join(daemon.dir, 'lib/swtpm'))).toEqual([uuid]);
  });

  test('a vsock id is left to libvirt, and a passed-through device allows one clone only', async () => {
    const lab = newLab(daemon);
    const devices = `${diskXml(makeDisk(daemon, join(lab.dir, 'disks/os.qcow2')))}
      <vsock model='virtio'><cid auto='no' address='42'/></vsock>
      <hostdev type='usb'><source><vendor id='0xffff'/><product id='0xffff'/></source></hostdev>`;
    const xml = lab.write('source.xml', domainXml('tied', devices));
    lab.declare({ vm: { xml, count: 2 } });
    await lab.fails(12, /passed-through host device, which clones cannot share/, 'apply', '--yes');
    lab.declare({ vm: { xml } });
    await lab.converge();
    expect(inspect(daemon, lab.domain('vm', 1))('devices/vsock/cid/@auto')).toEqual(['yes']);
    lab.declare({ vm: { xml, count: 2 } });
    await lab.fails(12, /vm:2: .*cannot share/, 'apply', '--yes');
    await lab.destroy();
  });

  test('an image gets the default network and pool, and keeps its MAC on another network', async () => {
    const lab = newLab(daemon);
    const name = lab.domain('vm', 1);
    const nic = () =>
      ['mac/@address', 'source/@network'].flatMap((path) =>
        inspect(daemon, name, '--inactive')(`devices/interface/${path}`),
      );
    const declare = (networks) => lab.declare({ vm: { networks, state: 'running' } }, { storage: undefined });
    declare(undefined);
    await lab.converge();
    const [mac] = nic();
    expect(nic()).toEqual([mac, 'default']);
    expect(daemon.virsh('domblklist', name)).toContain('/var/lib/libvirt/images/');

    declare(['secnod']);
    daemon.virsh('net-define', lab.write('net.xml', '<network><name>second</name></network>'));
    await lab.fails(12, /no network secnod; did you mean "second"/, 'apply', '--yes');
    declare(['second']);
    await lab.converge();
    expect([nic(), await lab.planned()]).toEqual([[mac, 'second'], ['pending vm:1']]);
    daemon.virsh('destroy', name);
    expect(await lab.planned()).toEqual(['update network', 'update vm:1']);
    await lab.destroy();
  });
});
