import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, domainXml, inspect } from '../support/domains.js';
import { newLab, pullThePlug } from '../support/lab.js';
import { changesOf, fixed, makeNetwork, refusal, reservations, withXml } from '../support/resources.js';
import { testFrom } from '../support/versions.js';

const running = { state: 'running', shutdown: pullThePlug };

describeAsRoot('networks', () => {
  let daemon;
  beforeAll(async () => (daemon = await startSystem()));
  afterAll(() => daemon.stop());

  const networks = () => daemon.virsh('net-list', '--all', '--name').split('\n');
  const bridgeOf = (network) => /Bridge:\s+(\S+)/.exec(daemon.virsh('net-info', network))[1];
  const isPlugged = (domain, bridge) => {
    const [tap] = inspect(daemon, domain)('devices/interface/target/@dev');
    return daemon.inside('ip', 'link', 'show', tap).includes(`master ${bridge} `);
  };
  const netEdit = (network, from, to) =>
    withXml(daemon, 'net-define', daemon.virsh('net-dumpxml', '--inactive', network).replace(from, to));
  const netUpdate = (network, ...words) => daemon.virsh('net-update', network, ...words);
  const guestOn = (name, network) =>
    define(daemon, domainXml(name, `<interface type='network'><source network='${network}'/></interface>`));

  test('clones that share a DNS name keep their own addresses on two networks, also when they swap those', async () => {
    const lab = newLab(daemon);
    const top = { networks: { left: { cidr: '10.31.0.0/24' }, right: { cidr: '10.32.0.0/24' } } };
    for (const [first, second] of [
      ['my_app', 'my-app'],
      ['my-app', 'my_app'],
    ]) {
      lab.declare(
        {
          [first]: { networks: fixed('left', '10.31.0.10') },
          [second]: { networks: fixed('right', '10.32.0.10') },
        },
        top,
      );
      await lab.converge();
      expect([reservations(daemon, 'left'), reservations(daemon, 'right')]).toEqual([
        { 'my-app-1': '10.31.0.10' },
        { 'my-app-1': '10.32.0.10' },
      ]);
      const [mac] = inspect(daemon, lab.domain(first, 1))('devices/interface/mac/@address');
      expect(daemon.virsh('net-dumpxml', 'left')).toContain(mac);
    }
    await lab.destroy();
  });

  test('reservations follow the count and the address, and stay out of the dynamic range', async () => {
    const lab = newLab(daemon);
    const declare = (count, address) =>
      lab.declare(
        { vm: { count, networks: address ? fixed('lan', address) : ['lan'] } },
        { networks: { lan: { cidr: '10.1.0.0/24' } } },
      );
    const ranges = () =>
      [...daemon.virsh('net-dumpxml', 'lan').matchAll(/start='10.1.0.(\d+)' end='10.1.0.(\d+)'/g)]
        .map(([, a, b]) => `${a}-${b}`)
        .sort();
    declare(2, '10.1.0.10');
    await lab.converge();
    const handMade = "<host mac='52:54:00:00:00:01' name='printer-1' ip='10.1.0.200'/>";
    netUpdate('lan', 'add', 'ip-dhcp-host', handMade, '--live', '--config');
    netUpdate(
      'lan',
      'add',
      'dns-host',
      "<host ip='10.1.0.200'><hostname>printer-1</hostname></host>",
      '--live',
      '--config',
    );
    const held = () =>
      Object.entries(reservations(daemon, 'lan'))
        .map(([name, ip]) => `${name} ${ip.slice(7)}`)
        .sort();

    declare(3, '10.1.0.11');
    const shifting = await lab.ok('plan');
    expect(shifting).toMatch(/vm:1 +takes over the address of another guest/);
    expect(shifting).not.toContain('restart');
    await lab.converge();
    expect(held()).toEqual(['printer-1 200', 'vm-1 11', 'vm-2 12', 'vm-3 13']);
    expect(ranges()).toEqual(['14-254', '2-10']);
    const [mac] = inspect(daemon, lab.domain('vm', 2))('devices/interface/mac/@address');
    expect(daemon.virsh('net-dumpxml', 'lan')).toContain(`mac='${mac}' name='vm-2'`);

    daemon.virsh('undefine', lab.domain('vm', 3));
    declare(1, '10.1.0.11');
    await lab.converge('--remove-orphans');
    expect(held()).toEqual(['printer-1 200', 'vm-1 11']);
    declare(1);
    await lab.converge();
    expect([held(), ranges()]).toEqual([['printer-1 200'], ['2-254']]);
    await lab.destroy();
  });

  describe('drift is put right:', () => {
    let lab;
    beforeAll(async () => {
      lab = newLab(daemon);
      const vm = { ...running, networks: fixed('net', '10.2.0.10') };
      lab.declare({ vm }, { networks: { net: { cidr: '10.2.0.0/24', domain: 'lab.test' } } });
      await lab.ok('apply', '--yes');
    });
    afterAll(() => lab.destroy());

    const virsh = (commands) => () => daemon.virsh(commands);
    const deleting =
      (...words) =>
      () =>
        netUpdate('net', 'delete', ...words);
    const edit = () => netEdit('net', 'lab.test', 'other.test');
    const editAndRestart = () => [edit(), daemon.virsh('net-destroy net; net-start net')];
    const range = "<range start='10.2.0.2' end='10.2.0.9'/>";
    const address = 'update vm:1: address';

    test.each([
      ['autostart off', virsh('net-autostart net --disable'), ['update network net: autostart']],
      ['a deleted reservation', deleting('ip-dhcp-host', "<host name='vm-1'/>", '--live'), [address]],
      ['a deleted name', deleting('dns-host', "<host ip='10.2.0.10'/>", '--live', '--config'), [address]],
      ['a deleted range', deleting('ip-dhcp-range', range, '--config'), ['update network net: dhcp']],
      ['an edit', edit, ['update network net: xml']],
      ['an edit that is in effect', editAndRestart, ['update network net: xml restart']],
      ['net-destroy', virsh('net-destroy net'), ['update network net: active']],
      ['a deleted network', virsh('net-destroy net; net-undefine net'), ['create network net', address]],
    ])('%s', async (_, drift, expected) => {
      drift();
      expect(await changesOf(lab)).toEqual(expected);
      await lab.converge();
      expect(daemon.virsh('net-info net')).toMatch(/Active: +yes\nPersistent: +yes\nAutostart: +yes/);
      for (const flags of [[], ['--inactive']]) {
        const xml = daemon.virsh('net-dumpxml', 'net', ...flags);
        for (const part of ['lab.test', range]) expect(xml).toContain(part);
      }
      expect(reservations(daemon, 'net')).toEqual({ 'vm-1': '10.2.0.10' });
      expect(isPlugged(lab.domain('vm', 1), bridgeOf('net'))).toBe(true);
    });
  });

  test('a new range, with a clone leaving, one paused and a stranger on the network', async () => {
    const lab = newLab(daemon);
    const declare = (third, count) =>
      lab.declare(
        {
          vm: {
            ...running,
            count,
            networks: fixed('moving', `10.3.${third}.10`),
            overrides: { 1: { state: 'paused' } },
          },
        },
        { networks: { moving: { mode: 'route', cidr: `10.3.${third}.0/24` } } },
      );
    declare(0, 2);
    await lab.converge();
    guestOn('stranger', 'moving');
    daemon.virsh('start', 'stranger');
    declare(1, 1);
    const { changes } = await lab.json('plan');
    expect(changes[0].reason).toMatch(
      /restarts the network.*leaves stranger without a link.*keeps its old address/,
    );
    expect(changes.find(({ action }) => action === 'remove').needs).toEqual([changes[0].id]);
    await lab.converge();
    expect([lab.states(), reservations(daemon, 'moving')]).toEqual([
      { 'vm-1': 'paused' },
      { 'vm-1': '10.3.1.10' },
    ]);
    expect(isPlugged(lab.domain('vm', 1), bridgeOf('moving'))).toBe(true);

    daemon.virsh('destroy', 'stranger');
    expect(await lab.ok('apply', '--yes', '--destroy')).toContain(
      'network moving is no longer needed, but stays while it is used by stranger',
    );
    expect(networks()).toContain('moving');
    daemon.virsh('undefine', 'stranger');
    await lab.destroy();
    expect(networks()).not.toContain('moving');
  });

  test('networks from XML converge, and stay so when the daemon restarts', async () => {
    const lab = newLab(daemon);
    daemon.inside('ip', 'link', 'add', 'br0', 'type', 'bridge');
    const own = "<host mac='52:54:00:AA:00:01' name='nas' ip='10.4.0.5'/>";
    const files = {
      rich: `<network connections='3'><name>ignored</name><forward/><!-- a comment -->
        <metadata><x:note xmlns:x='urn:example'>kept</x:note></metadata>
        <dns><txt name='a' value='b'/><host ip='10.4.0.5'><hostname>nas</hostname></host></dns>
        <ip address='10.4.0.1' netmask='255.255.255.0'><dhcp><range start='10.4.0.100' end='10.4.0.200'/>${own}</dhcp></ip>
        <ip family='ipv6' address='fd00:0:0:4:0::1' prefix='64'><dhcp><range start='fd00:0:0:4::100' end='fd00:0:0:4::1ff'/></dhcp></ip>
      </network>`,
      bare: "<network><bridge name='bare0'/><dns enable='no'/><ip address='10.5.0.1' prefix='24'/></network>",
      bridged: "<network><forward mode='bridge'/><bridge name='br0'/></network>",
    };
    const entries = Object.entries(files).map(([name, xml]) => [
      name,
      { xml: lab.write(`${name}.xml`, xml) },
    ]);
    const declare = (address) => {
      const nics = [...fixed('rich', address), ...fixed('bare', '10.5.0.10'), 'bridged', { bridge: 'bare0' }];
      lab.declare({ vm: { ...running, networks: nics } }, { networks: Object.fromEntries(entries) });
    };
    declare('10.4.0.10');
    await lab.converge();
    const both = { nas: '10.4.0.5', 'vm-1': '10.4.0.10' };
    expect(reservations(daemon, 'rich')).toEqual(both);
    expect(daemon.virsh('net-dumpxml', 'rich')).toMatch(/>kept<[^]*fd00:0:0:4::1ff/);
    await daemon.restart();
    lab.write('rich.xml', files.rich.replaceAll("'", '"').replace(/\s+/g, ' '));
    expect(await changesOf(lab)).toEqual([]);

    netUpdate('rich', 'delete', 'ip-dhcp-host', own, '--config');
    expect(await changesOf(lab)).toEqual(['update network rich: xml']);
    await lab.converge();
    expect(reservations(daemon, 'rich')).toEqual(both);
    lab.write('rich.xml', files.rich.replaceAll('10.4.0.5', '10.4.0.6'));
    expect(await changesOf(lab)).toEqual(['update network rich: xml restart']);
    await lab.converge();
    expect(reservations(daemon, 'rich')).toEqual({ ...both, nas: '10.4.0.6' });

    declare('10.4.0.6');
    expect(await refusal(lab, 12)).toContain(
      "gives vm:1 10.4.0.6, which the network's XML gives to another host",
    );
    declare('10.9.0.6');
    expect(await refusal(lab, 12)).toContain('gives vm:1 10.9.0.6, which is outside 10.4.0.0/24');

    // A guest on the host's own bridge is no user of a network that points to it.
    define(daemon, domainXml('direct', "<interface type='bridge'><source bridge='br0'/></interface>"));
    await lab.destroy();
    expect(networks().filter((name) => name in files)).toEqual([]);
    expect(daemon.inside('ip', 'link', 'show', 'br0')).toContain('br0');
  });

  // Debian 11's daemon lists no interfaces.
  testFrom('9.0')('a bridge that the host lacks is caught by the plan', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: { networks: [{ bridge: 'br9' }] } });
    expect(await refusal(lab, 12)).toContain('the host has no bridge br9');
    lab.write('net.xml', "<network><forward mode='bridge'/><bridge name='br9'/></network>");
    lab.declare({ vm: { networks: ['out'] } }, { networks: { out: { xml: 'net.xml' } } });
    expect(await refusal(lab, 12)).toContain('network out needs the bridge br9');
  });

  test("another's network is a conflict when declared, and at most started when only named", async () => {
    const lab = newLab(daemon);
    makeNetwork(daemon, 'theirs', '10.6.0.1');
    const look = () => daemon.virsh('net-info theirs; net-dumpxml theirs');
    const before = look();
    lab.declare({ vm: { networks: ['theirs'] } }, { networks: { theirs: { cidr: '10.7.0.0/24' } } });
    await lab.fails(20, /./, 'apply', '--yes');
    expect(await refusal(lab, 20)).toContain('the host has a network theirs that this fleet did not make');
    lab.declare({ vm: { networks: ['mine'] } }, { networks: { mine: { cidr: '10.6.0.128/25' } } });
    expect(await refusal(lab, 20)).toContain('network mine overlaps 10.6.0.0/24 of network theirs');
    expect(lab.states()).toEqual({});

    lab.declare({ vm: { networks: ['theirs'] } });
    await lab.converge();
    expect(look()).toBe(before);
    daemon.virsh('net-destroy', 'theirs');
    lab.declare({ vm: { ...running, networks: ['theirs'] } });
    expect(await changesOf(lab)).toEqual(['update network theirs: active', 'update vm:1: ']);
    await lab.destroy();
    expect(networks()).toContain('theirs');
  });

  test('thirty networks that are made at once get a bridge each', async () => {
    const lab = newLab(daemon);
    const names = Array.from({ length: 30 }, (_, at) => `desk${at + 1}`);
    const each = (entry) => Object.fromEntries(names.map((name, at) => entry(name, at + 1)));
    lab.declare(
      { vm: { count: 30, overrides: each((name, number) => [number, { networks: [name] }]) } },
      { networks: each((name, number) => [name, { mode: 'isolated', cidr: `10.60.${number}.0/28` }]) },
    );
    await lab.converge();
    expect(new Set(names.map(bridgeOf)).size).toBe(30);
    await lab.destroy();
  });

  test('a network that was given the bridge of another gets one of its own', async () => {
    const lab = newLab(daemon);
    const declared = { won: { cidr: '10.61.1.0/24' }, lost: { cidr: '10.61.2.0/24' } };
    lab.declare({ vm: { networks: ['won', 'lost'] } }, { networks: declared });
    await lab.converge();
    // libvirt refuses such a definition, but comes to have it in a race, and reads it back as it starts.
    daemon.virsh('net-destroy', 'lost');
    const [taken, file] = [bridgeOf('won'), join(daemon.dir, 'etc/qemu/networks/lost.xml')];
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(bridgeOf('lost'), taken));
    await daemon.restart();
    expect(bridgeOf('lost')).toBe(taken);

    lab.declare({ vm: { ...running, networks: ['won', 'lost'] } }, { networks: declared });
    await lab.converge();
    expect([bridgeOf('won'), bridgeOf('lost') === taken, lab.states()]).toEqual([
      taken,
      false,
      { 'vm-1': 'running' },
    ]);
    await lab.destroy();
  });

  test('a network stays until the guest that was moved off it has restarted', async () => {
    const lab = newLab(daemon);
    lab.declare(
      { vm: { ...running, networks: fixed('old', '10.8.0.10') } },
      { networks: { old: { cidr: '10.8.0.0/24' } } },
    );
    await lab.converge();
    lab.declare(
      { vm: { ...running, networks: fixed('new', '10.8.1.10') } },
      { networks: { new: { cidr: '10.8.1.0/24' } } },
    );
    await lab.converge();
    expect(isPlugged(lab.domain('vm', 1), bridgeOf('old'))).toBe(true);
    await lab.converge('--restart', 'vm');
    expect(isPlugged(lab.domain('vm', 1), bridgeOf('new'))).toBe(true);
    expect(reservations(daemon, 'new')).toEqual({ 'vm-1': '10.8.1.10' });
    expect(networks()).not.toContain('old');
    await lab.destroy();
  });
});
