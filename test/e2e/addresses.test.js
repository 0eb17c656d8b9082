// Ways in which clones do not get the addresses that are declared for them.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { inspect } from '../support/domains.js';
import { leaseOf, smallGuest } from '../support/guests.js';
import { newLab, pullThePlug, until } from '../support/lab.js';
import { startNetwork } from '../support/network.js';
import { startSshd } from '../support/remote-access.js';
import { fixed, makeNetwork, refusal, reservations, withXml } from '../support/resources.js';

const running = { state: 'running', shutdown: pullThePlug };

describeAsRoot('addresses', () => {
  let network, host;
  beforeAll(async () => {
    network = await startNetwork();
    host = await network.addHost('a');
  });
  afterAll(() => network.stop());

  const warnings = async (lab, ...args) =>
    (await lab.json('plan', ...args)).notices
      .map(({ message }) => message)
      .filter((one) => /network/.test(one));
  const bridgeOf = (name) => /Bridge:\s+(\S+)/.exec(host.virsh('net-info', name))[1];

  /** Leaves the leases that guests would have, the first to end at 2100-01-01 00:00 and each other a minute later. */
  function leaveLeases(bridge, macsByAddress) {
    const leases = Object.entries(macsByAddress).map(([address, mac], index) => ({
      'ip-address': address,
      'mac-address': mac,
      'expiry-time': Date.UTC(2100, 0, 1, 0, index) / 1000,
    }));
    fs.writeFileSync(join(host.dir, `lib/dnsmasq/${bridge}.status`), JSON.stringify(leases));
  }

  test("a network inside the host's own LAN is refused, unless it runs already", async () => {
    const lab = newLab(host);
    const declare = (lan) => lab.declare({ vm: { count: 0 } }, { networks: { lan } });
    declare({ cidr: '10.30.0.0/25' });
    await lab.converge();
    host.inside('ip', 'address', 'add', '10.30.0.5/24', 'dev', 'eth0');
    host.inside('ip', 'route', 'add', '10.99.0.0/16', 'via', '10.77.0.1');
    const overlaps = "network lan (10.30.0.0/25) overlaps the host's own 10.30.0.5/24";
    declare({ cidr: '10.30.0.0/25', domain: 'lab.test' });
    await lab.converge();
    expect(await warnings(lab)).toEqual([expect.stringContaining(overlaps)]);

    host.virsh('net-destroy', 'lan');
    expect(await lab.qq2('apply', '--yes')).toMatchObject({ code: 20 });
    expect(host.inside('ip', 'route')).not.toContain('10.30.0.0/25');
    expect(await refusal(lab, 20, '-c', host.readOnlyUri)).toContain(`${overlaps}; choose another range`);
    lab.write('lan.xml', "<network><ip address='10.30.0.129' netmask='255.255.255.128'/></network>");
    declare({ xml: 'lan.xml' });
    expect(await refusal(lab, 20)).toContain("(10.30.0.128/25) overlaps the host's own 10.30.0.5/24");
    declare({ cidr: '10.99.1.0/24' });
    expect(await warnings(lab)).toEqual([expect.stringContaining("the host's route to 10.99.0.0/16")]);
    await lab.destroy();
  });

  test("from another machine it is the host's LAN that counts, where the connection shows it", async () => {
    const lab = network.newLab(host);
    lab.declare({ vm: { count: 0 } }, { networks: { lan: { cidr: '10.77.0.128/25' } } });
    const { uri } = startSshd(network, host);
    expect(await refusal(lab, 20, '-c', uri)).toContain(`overlaps the host's own ${host.address}/24`);
    expect(await warnings(lab, '-c', host.tcpUri)).toEqual([expect.stringContaining('may overlap')]);
  });

  test('the plan counts leases, knows those of a clone that comes back, and names a way to end them', async () => {
    const lab = newLab(host);
    const declare = (templates) =>
      lab.declare({ keep: {}, ...templates }, { networks: { tiny: { cidr: '10.40.0.0/29' } } });
    declare({ old: { networks: ['tiny'] } });
    await lab.ok('apply', '--yes');
    const [mac] = inspect(host, lab.domain('old', 1))('devices/interface/mac/@address');
    declare({});
    await lab.ok('apply', '--yes');
    const strangers = [3, 4, 5].map((last) => [`10.40.0.${last}`, `52:54:00:00:00:0${last}`]);
    leaveLeases(bridgeOf('tiny'), { '10.40.0.2': mac, ...Object.fromEntries(strangers) });

    declare({ old: { ...running, count: 2, networks: ['tiny'] } });
    expect(await warnings(lab)).toEqual([]);
    declare({ web: { ...running, networks: fixed('tiny', '10.40.0.3') } });
    expect(await warnings(lab)).toEqual([
      expect.stringContaining('gives at most 4 leases, fixed addresses included'),
      expect.stringMatching(
        /dynamic.*10.40.0.3 to 52:54:00:00:00:03.*--restart web:1` after 2100-01-01 00:01 UTC/,
      ),
    ]);
    declare({ web: { ...running, count: 3, networks: ['tiny'] } });
    expect(await warnings(lab, '--offline')).toEqual([]);
    const [warning] = await warnings(lab, '-c', host.readOnlyUri);
    expect(warning).toMatch(
      /^2 clones will get no address.* 5 addresses.* leased 4 \(4 to guests that are gone/,
    );
    expect(warning).toContain('wait until 2100-01-01 00:01 UTC');

    const [advice] = await warnings(lab, '--out', 'plan.json');
    leaveLeases(bridgeOf('tiny'), Object.fromEntries(strangers));
    await lab.ok('apply', '--yes', 'plan.json');
    host.sh(/`(virsh .*?)`/.exec(advice)[1]);
    await lab.converge();
    expect([await warnings(lab), host.virsh('net-dhcp-leases', 'tiny')]).toEqual([
      [],
      expect.not.stringContaining('ipv4'),
    ]);
    await lab.destroy();
  });

  test('the plan names a network without DHCP, and an address where DHCP is not served', async () => {
    const lab = newLab(host);
    lab.write('bare.xml', "<network><ip address='10.42.0.1' prefix='24'/></network>");
    const served =
      "<ip address='10.43.0.1' prefix='24'><dhcp><range start='10.43.0.2' end='10.43.0.9'/></dhcp></ip>";
    lab.write('two.xml', `<network>${served}<ip address='10.44.0.1' prefix='24'/></network>`);
    lab.declare(
      {
        a: { ...running, networks: ['bare'], ready: {} },
        b: { ...running, networks: fixed('two', '10.44.0.5') },
        c: { ...running, networks: ['two', 'bare'], ready: {} },
      },
      { networks: { bare: { xml: 'bare.xml' }, two: { xml: 'two.xml' } } },
    );
    expect(await warnings(lab)).toEqual([
      expect.stringContaining('network bare hands out none'),
      expect.stringContaining('serves DHCP only on 10.43.0.0/24'),
    ]);
  });

  test('fixed addresses may fill most of a network, and a timeout names what keeps a guest from an address', async () => {
    const range = "<dhcp><range start='10.45.0.2' end='10.45.0.3'/></dhcp>";
    withXml(
      host,
      'net-define',
      `<network><name>full</name><bridge name='full0' stp='off'/><ip address='10.45.0.1' prefix='24'>${range}</ip></network>`,
    );
    leaveLeases('full0', { '10.45.0.2': '52:54:00:00:00:02', '10.45.0.3': '52:54:00:00:00:03' });
    makeNetwork(host, 'plain', '10.46.0.1');
    const lab = newLab(host);
    lab.write('mute.xml', "<filter><rule action='drop' direction='out'><mac/></rule></filter>");
    const guest = { ...smallGuest, shutdown: pullThePlug };
    const nics = ['full', 'plain', { network: 'small', filter: 'mute' }];
    lab.declare(
      {
        web: {
          ...guest,
          count: 4,
          networks: fixed('small', '10.41.0.2'),
          overrides: { '3-4': { state: 'off' } },
        },
        lost: { ...guest, networks: nics },
      },
      { networks: { small: { cidr: '10.41.0.0/29' } }, filters: { mute: { xml: 'mute.xml' } } },
    );
    expect(await warnings(lab)).toEqual([
      expect.stringMatching(/^1 clone will get no address on network full/),
    ]);
    // No other guest can be leased the address of a clone that is made later.
    await lab.ok('apply', '--yes', '--target', 'lost');
    expect(Object.values(reservations(host, 'small'))).toEqual([2, 3, 4, 5].map((last) => `10.41.0.${last}`));
    await lab.converge();

    await lab.ok('wait', 'web', '--timeout', '60');
    expect([1, 2].map((number) => leaseOf(host, lab.domain('web', number)))).toEqual([
      '10.41.0.2',
      '10.41.0.3',
    ]);

    const said = await until(async () => {
      const { stdout, stderr } = await lab.qq2('wait', 'lost', '--timeout', '1');
      return (stdout + stderr).includes('filter') && stdout + stderr;
    }, 'the guest to ask on every interface');
    expect(said).toMatch(
      /no address: the DHCP range of network full is used up.*first lease ends at 2100-01-01 00:00 UTC/,
    );
    expect(said).toMatch(/network plain has no DHCP range.*its filter mute drops DHCP/);
    expect(said).not.toContain('nlmsg');
  });
});
