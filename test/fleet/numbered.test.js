import { catalog } from '../../src/model/catalog.js';
import { faultsOf, head, parse, web } from './loading.js';

const hardwareOf = (text) => parse(text).templates[0].clones.map(({ settings }) => settings.hardware);
const template = (entry) => parse(`${head}templates: {web: ${entry}}`).templates[0];

test('ports, MACs and static addresses count up from clone to clone, also in an override', () => {
  const bridge =
    '{ bridge: br0, address: 192.0.2.255/23, gateway: 192.0.2.1, dns: 192.0.2.2, mac: 52-54-00-00-01-FF }';
  const text = web(
    'count: 3',
    `networks: [user, ${bridge}]`,
    'ports: { 22: 2201 }',
    'overrides: { 3: { ports: { 80: 8001 } } }',
  );
  expect(hardwareOf(text).map(({ ports, networks: [, nic] }) => [ports, nic.mac, nic.fixed.address])).toEqual(
    [
      [[{ guest: 22, host: 2201 }], '52:54:00:00:01:ff', '192.0.2.255/23'],
      [[{ guest: 22, host: 2202 }], '52:54:00:00:02:00', '192.0.3.0/23'],
      [[{ guest: 80, host: 8003 }], '52:54:00:00:02:01', '192.0.3.1/23'],
    ],
  );
  // A staging guest has the template's own settings, and must not take clone 1's.
  expect(parse(text).templates[0].settings.hardware).toEqual({
    networks: [
      { type: 'user', source: '' },
      { type: 'bridge', source: 'br0' },
    ],
  });
});

const on = (entry) => `networks: [{ ${entry} }]`;

test.each([
  [['count: 9', 'ports: { 22: 2201, 80: 2203 }'], /ports.22 gives web:3 port 2203, which web:1 has/],
  [['count: 9', 'ports: { 22: 65534 }'], /ports.22 gives web:3 port 65536, and the last is 65535/],
  [['ports: { 22: 22 }'], /ports.22 is 22; the host's port stands second/],
  [['ports: { ssh: 2201 }'], /a guest's port is a number/],
  [
    ['count: 9', 'ports: { 22: 2201 }', 'networks: [default]'],
    /needs a user-mode network, which web:1 lacks/,
  ],
  [['cpu: 2'], /vcpus/],
  [[on('bridge: br0, mac: "53:54:00:00:00:01"')], /mac gives web:1 53:54:00:00:00:01, which is a multicast/],
  [[on('bridge: br0, address: 192.0.2.10')], /with a prefix/],
  [[on('bridge: br0, address: 192.0.2.300/24')], /with a prefix/],
  [['count: 9', on('bridge: br0, address: 192.0.2.250/24')], /gives web:6 192.0.2.255, which is outside/],
  [
    ['count: 9', on('bridge: br0, address: 192.0.2.1/24, gateway: 192.0.2.5')],
    /web:5 192.0.2.5, which is its gateway/,
  ],
  [[on('bridge: br0, address: 192.0.2.9/24, gateway: 10.0.0.1')], /not in the range/],
  [[on('bridge: br0, address: 192.0.2.9/24, dns: [1.2.3]')], /dns has "1.2.3"/],
  [[on('bridge: br0, gateway: 192.0.2.1')], /gateway goes only with an address on a bridge/],
  [
    [on('bridge: br0, address: 192.0.2.9/24'), 'cloudInit: { networkConfig: a }'],
    /networkConfig takes its place/,
  ],
])('%j has one fault', (lines, message) => {
  expect(faultsOf(web(...lines))).toEqual([expect.stringMatching(message)]);
});

test('two templates cannot share a MAC, or an address on one bridge', () => {
  const both = (a, b) =>
    faultsOf(`${head}templates: {a: {image: a, count: 2, ${on(a)}}, b: {image: a, ${on(b)}}}`);
  const [first, second] = [1, 2].map((last) => `address: 192.0.2.${last}/24`);
  expect(both(`bridge: x, ${first}`, `bridge: x, ${second}`).join()).toMatch(/b:1 192.0.2.2, which a:2 has/);
  expect(both(`bridge: x, ${first}`, `bridge: y, ${second}`)).toEqual([]);
  expect(both('bridge: x, mac: "52:54:00:00:00:01"', 'network: y, mac: "52:54:00:00:00:02"').join()).toMatch(
    /a:2 has/,
  );
});

describe('a built-in image', () => {
  test.each(catalog)('$name gives the download, the user and the firmware', (os) => {
    const { source, settings } = template(`{image: {os: ${os.name.toUpperCase()}}}`);
    expect(source).toEqual({
      kind: 'url',
      url: `${os.origin}/${os.image}`,
      checksum: { sums: `${os.origin}/${os.sums}` },
    });
    expect(settings).toMatchObject({ sshUser: os.user, cloudInit: {} });
    expect(settings.hardware.firmware ?? 'bios').toBe(os.firmware);
  });

  test('comes from a mirror, can be pinned, and only gives defaults beside a volume', () => {
    const hex = 'ab'.repeat(32);
    expect(
      template(`{image: {os: debian-13, mirror: "http://m/d/", checksum: "sha256:${hex}"}}`).source,
    ).toEqual({
      kind: 'url',
      url: 'http://m/d/trixie/latest/debian-13-genericcloud-amd64.qcow2',
      checksum: { algorithm: 'sha256', hex },
    });
    expect(template('{image: {os: debian-13, volume: mine}}')).toMatchObject({
      source: { kind: 'volume', volume: 'mine' },
      settings: { sshUser: 'debian' },
    });
    expect(template('{image: {os: debian-13}, sshUser: me}').settings.sshUser).toBe('me');
  });

  test.each([
    ['debain-13', /did you mean "debian-12" or "debian-13"\?/],
    ['debian', /did you mean "debian-12" or "debian-13"\?/],
    ['trixie', /did you mean "debian-13"\?/],
    ['alma9', /"almalinux-9"/],
    ['rockylinux-9', /"rocky-9"/],
    ['archlinux', /did you mean "arch"\?/],
    ['windows', /"windows"; `qq2 image catalog` lists the names/],
  ])('that is called %s gets the nearest names', (name, message) => {
    expect(faultsOf(`${head}templates: {web: {image: {os: ${name}}}}`)).toEqual([
      expect.stringMatching(message),
    ]);
  });
});
