import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { hostlessLabs } from '../support/hostless.js';
import { newLab } from '../support/lab.js';
import { committed, machineXml, rolling, verdict } from '../support/pull-request.js';

const hostless = hostlessLabs();
const sums = (name) => ({
  image: { url: 'https://example.org/a.qcow2', checksum: `https://example.org/${name}` },
});
const unseen = {
  absent: { image: 'absent.qcow2' },
  outside: { image: '/srv/none/image.qcow2' },
  domain: { domain: 'gold' },
  xml: { xml: '/srv/none/machine.xml' },
  volume: { image: { volume: 'gold.qcow2' } },
  sums: sums('SUMS'),
  seed: { cloudInit: { userData: '/srv/none/user-data', sshKeys: ['~/.ssh/id.pub', 'absent.pub'] } },
};
const each = (more) =>
  Object.fromEntries(Object.entries(unseen).map(([name, one]) => [name, { ...one, ...more }]));

test('a harmless change passes, whatever the checkout lacks', async () => {
  const lab = hostless();
  committed(lab, each(rolling));
  lab.declare({ ...each({ ...rolling, count: 2, vcpus: 2 }), fresh: { ...unseen.absent, ...rolling } });
  expect(await verdict(lab)).toBe('safe');
  expect(await verdict(lab, ['--offline'])).toBe('possible');
});

const volume = (pool) => ({ image: { volume: 'gold.qcow2', pool }, ...rolling });
test.each([
  ['a lower count', { count: 2 }, {}, 'remove web:2'],
  ['another disk in the XML', { xml: 'a.xml', ...rolling }, { xml: 'b.xml', ...rolling }, 'replace web:1'],
  ['the same, without rolling', { xml: 'a.xml' }, { xml: 'b.xml' }, 'safe'],
  [
    'the same disk in another XML file',
    { xml: 'a.xml', ...rolling },
    { xml: 'copy.xml', ...rolling },
    'safe',
  ],
  ['a second disk', { xml: 'a.xml', ...rolling }, { xml: 'two.xml', ...rolling }, 'replace web:1'],
  ['another pool', volume('a'), volume('b'), 'replace web:1'],
  ['another SUMS file', { ...sums('A'), ...rolling }, { ...sums('B'), ...rolling }, 'possible'],
  ['another spelling', { image: 'none', ...rolling }, { image: './none', ...rolling }, 'safe'],
  ['beginning to roll', {}, rolling, 'possible'],
  ['lifted protection', { ...rolling, protect: true }, rolling, 'possible'],
  ['lifted protection without rolling', { protect: true }, {}, 'safe'],
  ['a TPM that the source may have', { domain: 'a' }, { domain: 'a', tpm: false }, 'possible'],
  ['mended XML', { xml: 'torn.xml', ...rolling }, { xml: 'torn.xml', ...rolling, count: 0 }, 'remove web:1'],
  ['a template that was refused', { xml: 'hostdev.xml', count: 2 }, { xml: 'hostdev.xml' }, 'possible'],
])('%s', async (_, before, after, expected) => {
  const lab = hostless();
  const second = "<disk type='file'><source file='/vms/c'/><target dev='vdb'/></disk>";
  committed(
    lab,
    { web: before },
    {
      'a.xml': machineXml('/vms/a'),
      'copy.xml': machineXml('/vms/a'),
      'b.xml': machineXml('/vms/b'),
      'two.xml': machineXml('/vms/a', second),
      'hostdev.xml': machineXml('/vms/a', '<hostdev/>'),
      'torn.xml': '<domain>',
    },
  );
  lab.declare({ web: after });
  expect(await verdict(lab)).toBe(expected);
});

test("editing an XML file's disk path replaces clones that roll", async () => {
  const lab = hostless();
  committed(lab, { web: { xml: 'a.xml', ...rolling } }, { 'a.xml': machineXml('/vms/a') });
  lab.write('a.xml', machineXml('/vms/b'));
  expect(await verdict(lab)).toBe('replace web:1');
});

test('a notice says whether an XML file or only its disk is out of sight', async () => {
  const lab = hostless();
  committed(lab, { seen: { xml: 'a.xml' }, unseen: unseen.xml }, { 'a.xml': machineXml('/vms/a') });
  const { notices } = await lab.json('plan', '--offline');
  expect(notices.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^a disk of .*a\.xml cannot be seen/),
    expect.stringMatching(/^(?!a disk).*machine\.xml cannot be seen/),
  ]);
});

test('a new fleet file loses nothing, but one that was moved or not valid may', async () => {
  const lab = hostless();
  const git = committed(lab, { web: { count: 2 } }, { 'bad.yaml': 'version: 1\nname: bad\n' });
  const of = (file) => verdict(lab, ['--against', 'HEAD', '-f', file]);
  const text = fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8');
  lab.write('new.yaml', text.replace(`name: ${lab.name}`, 'name: new'));
  expect(await of('new.yaml')).toBe('safe');
  fs.copyFileSync(join(lab.dir, 'new.yaml'), join(lab.dir, 'bad.yaml'));
  expect(await of('bad.yaml')).toBe('possible');
  expect(await lab.ok('plan', '--against', 'HEAD', '-f', 'bad.yaml', '--format', 'markdown')).toMatch(
    /cannot be ruled out.*May delete data\*\*\n\n```diff\n! the fleet file is not valid/s,
  );
  lab.write('.gitignore', 'new.yaml');
  expect(await of('new.yaml')).toBe('possible');

  lab.write('copy.yaml', text.replace('count: 2', 'count: 1'));
  expect(await of('copy.yaml')).toBe('remove web:2');
  fs.mkdirSync(join(lab.dir, 'lab'));
  git('mv', 'fleet.yaml', 'blank.qcow2', 'lab');
  expect(await of('lab/fleet.yaml')).toBe('safe');
  expect(await of('copy.yaml')).toBe('remove web:2');
  lab.write('lab/fleet.yaml', text.replace(`name: ${lab.name}`, 'name: other'));
  expect(await of('lab/fleet.yaml')).toBe('possible');
});

test('draining a host passes, and renaming one does not', async () => {
  const lab = hostless();
  const [a, b] = ['a', 'b'].map((name) => `qemu+unix:///system?socket=${lab.dir}/${name}`);
  committed(lab, { web: { count: 2, disks: { data: '8MiB' } } }, {}, { hosts: { a, b } });
  const drained = { hosts: { a: { connection: a, drain: true }, b } };
  lab.declare({ web: { count: 2, disks: { data: '8MiB' } } }, drained);
  expect(await verdict(lab)).toBe('safe');
  lab.declare({ web: { count: 2, disks: { data: '8MiB' } } }, { hosts: { c: a, b } });
  expect(await verdict(lab)).toBe('possible');
});

describe('with a host', () => {
  let daemon;
  beforeAll(async () => void (daemon = await startSession()));
  afterAll(() => daemon.stop());

  test('a missing source, a stopped pool and a host that is away may each hide a loss', async () => {
    const lab = newLab(daemon);
    lab.declare({ web: rolling });
    await lab.converge();
    expect(await verdict(lab, [])).toBe('safe');
    expect(await verdict(lab, ['--replace', 'web'])).toBe('replace web:1');

    lab.write('state.json', await lab.ok('observe'));
    fs.renameSync(join(lab.dir, 'blank.qcow2'), join(lab.dir, 'away'));
    for (const args of [[], ['--state', 'state.json']]) expect(await verdict(lab, args)).toBe('possible');
    expect((await lab.json('plan')).notices).toMatchObject([{ template: 'web', loss: 'possible' }]);
    lab.declare({ web: {} });
    expect(await verdict(lab, [])).toBe('safe');

    const none = `qemu+unix:///session?socket=${lab.dir}/none`;
    await lab.fails(20, /cannot be ruled out/, 'plan', '--fail-on-loss', '-c', none);
    lab.declare({ web: {} }, { hosts: { a: daemon.uri, b: none } });
    expect(await verdict(lab, [])).toBe('possible');

    lab.declare({ web: {} });
    daemon.virsh('pool-destroy', daemon.virsh('pool-list', '--name').match(/^qq2-\S+/m)[0]);
    expect(await verdict(lab, [])).toBe('possible');
  });
});
