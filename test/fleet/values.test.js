import { homedir } from 'node:os';
import { head, parse, web } from './loading.js';

const [MiB, GiB] = [2 ** 20, 2 ** 30];
const settingsOf = (text) => parse(text).templates[0].clones.map(({ settings }) => settings);

test('the least file is one running clone with nothing else set', () => {
  const fleet = parse(web());
  expect(fleet).toMatchObject({ name: 'lab', hosts: [{ connection: undefined, storage: undefined }] });
  expect(fleet.templates).toMatchObject([{ name: 'web', copy: true, clones: [{ number: 1 }] }]);
  const [settings] = settingsOf(web());
  expect(settings).toMatchObject({ state: 'running', autostart: false, protect: false });
  expect(settings.hardware).toEqual({});
  expect(settings.shutdown).toEqual({ timeoutMs: 60_000, force: false });
});

test('every setting arrives with its value', () => {
  const text = web(
    ...['state: paused', 'memory: 2GiB', 'vcpus: 4', 'diskSize: 20G', 'disks: { data: 50GiB, logs: 1GB }'],
    ...['networks: [default, user, { bridge: br0 }, { network: user }]', 'firmware: uefi', 'tpm: true'],
    ...['graphics: vnc', 'autostart: true', 'protect: true', 'shutdown: { timeout: 1m30s, force: true }'],
  );
  expect(settingsOf(text)).toMatchObject([
    {
      state: 'paused',
      hardware: {
        memory: { now: 2 * GiB, most: 2 * GiB },
        vcpus: { now: 4, most: 4 },
        networks: [
          { type: 'network', source: 'default' },
          { type: 'user', source: '' },
          { type: 'bridge', source: 'br0' },
          { type: 'network', source: 'user' },
        ],
        firmware: 'uefi',
        tpm: true,
        graphics: 'vnc',
      },
      diskSize: 20 * GiB,
      disks: new Map(Object.entries({ data: 50 * GiB, logs: 1_000_000_512 })),
      autostart: true,
      protect: true,
      shutdown: { timeoutMs: 90_000, force: true },
    },
  ]);
});

test.each([
  ['image: ../my images/é.qcow2', { kind: 'file', path: '/my images/é.qcow2' }],
  ['image: ~/a.qcow2', { kind: 'file', path: `${homedir()}/a.qcow2` }],
  ['image: { volume: a.qcow2, pool: fast }', { kind: 'volume', volume: 'a.qcow2', pool: 'fast' }],
  ['domain: debian 12', { kind: 'domain', domain: 'debian 12' }],
  ['xml: xml/web.xml', { kind: 'xml', path: '/fleets/xml/web.xml' }],
])('the source %s', (line, source) => {
  expect(parse(`${head}templates:\n  web:\n    ${line}`).templates[0].source).toMatchObject(source);
});

test('connection and storage belong to the host', () => {
  expect(parse(`${web()}connection: qemu:///session\nstorage: /srv//vm/`).hosts).toMatchObject([
    { connection: 'qemu:///session', storage: '/srv/vm' },
  ]);
});

test.each([
  ['2G', 2 * GiB],
  ['2 GiB', 2 * GiB],
  ['2gib', 2 * GiB],
  ['1.5GiB', 1536 * MiB],
  ['2GB', 1908 * MiB],
  ['" 512M "', 512 * MiB],
])('memory: %s', (text, bytes) => {
  expect(settingsOf(web(`memory: ${text}`))[0].hardware.memory.most).toBe(bytes);
});

test('off is a state, even under a YAML 1.1 directive', () => {
  expect(settingsOf(`%YAML 1.1\n---\n${web('state: off')}`)[0].state).toBe('off');
});

test('count: 0 keeps the template and has no clones', () => {
  expect(parse(web('count: 0')).templates).toMatchObject([{ name: 'web', clones: [] }]);
});

test('names that JavaScript objects have are names like any other', () => {
  const { templates } = parse(
    `${head}templates: { constructor: { image: a }, 2: { image: a }, 1: { image: a } }`,
  );
  expect(templates.map(({ name }) => name)).toEqual(['constructor', '2', '1']);
});

describe('overrides', () => {
  const states = (...entries) =>
    settingsOf(web('count: 4', 'overrides:', ...entries.map((entry) => `  ${entry}`))).map(
      ({ state }) => state,
    );

  test('a later entry wins, also where a key is a plain number', () => {
    expect(states('1-3: { state: off }', '2: { state: saved }')).toEqual(['off', 'saved', 'off', 'running']);
    expect(states('2: { state: saved }', '1-3: { state: off }')).toEqual(['off', 'off', 'off', 'running']);
  });

  test('exclusions hold, and numbers past the count add no clones', () => {
    expect(states('all,^2: { state: off }', '4-9: { state: any }')).toEqual(['off', 'running', 'off', 'any']);
  });

  test('change only what they name: mappings merge, and lists are replaced', () => {
    const [first, second] = settingsOf(
      web(
        ...[
          'count: 2',
          'vcpus: 2',
          'disks: { a: 1G, b: 1G }',
          'networks: [x, y]',
          'shutdown: { timeout: 5s }',
        ],
        'overrides: { 2: { disks: { b: 2G }, networks: [z], shutdown: { force: true } } }',
      ),
    );
    expect(first.disks.get('b')).toBe(GiB);
    expect(second).toMatchObject({
      hardware: { vcpus: { most: 2 }, networks: [{ source: 'z' }] },
      disks: new Map(Object.entries({ a: GiB, b: 2 * GiB })),
      shutdown: { timeoutMs: 5000, force: true },
    });
  });
});

describe('anchors and merge keys', () => {
  const anchors = 'x-a: &a { vcpus: 2, state: off }\nx-b: &b { vcpus: 3, tpm: true }\n';

  test.each([
    [['<<: *a'], { state: 'off', hardware: { vcpus: { most: 2 } } }],
    [['<<: [*a, *b]'], { state: 'off', hardware: { vcpus: { most: 2 }, tpm: true } }],
    [['<<: *a', 'vcpus: 8'], { state: 'off', hardware: { vcpus: { most: 8 } } }],
    [['vcpus: 8', '<<: *a'], { state: 'off', hardware: { vcpus: { most: 8 } } }],
    [['overrides: { 1: *b }'], { state: 'running', hardware: { vcpus: { most: 3 } } }],
  ])('%j', (lines, settings) => {
    expect(settingsOf(anchors + web(...lines))).toMatchObject([settings]);
  });

  test('one template builds on another, and leaves it as it was', () => {
    const { templates } = parse(
      `${head}templates:\n  a: &a { image: x, count: 2 }\n  b: { <<: *a, count: 3 }`,
    );
    expect(templates.map(({ source, clones }) => [source.label, clones.length])).toEqual([
      ['x', 2],
      ['x', 3],
    ]);
  });
});
