// What the second release stored and the first did not, which every later one must read. The fixtures are never regenerated.
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parseAllDocuments } from 'yaml';
import { readMachine } from '../../src/host/xml/machine.js';
import { parse } from '../../src/host/xml/parse.js';
import { readTag, tagOf } from '../../src/host/xml/tag.js';
import { startSession } from '../support/daemons.js';
import { newLab, readPattern, root } from '../support/lab.js';
import { file, useWeb } from '../support/web.js';

const web = useWeb();
let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());
afterEach(() => jest.restoreAllMocks());

const pathOf = (name) => join(root, 'test/fixtures/second-release', name);
const fixture = (name) => fs.readFileSync(pathOf(name), 'utf8');
const [host] = JSON.parse(fixture('whole/state.json')).hosts;

test('forks, a claim, ports, static addresses and bases from a registry plan nothing, and are all removed', async () => {
  const planned = (...args) =>
    newLab(daemon).json(
      'plan',
      '-f',
      pathOf('whole/fleet.yaml'),
      '--state',
      pathOf('whole/state.json'),
      ...args,
    );
  expect(await planned()).toMatchObject({ changes: [], problems: [], notices: [{ kind: 'info' }] });

  const { changes, problems } = await planned('--destroy');
  const bases = host.pools[0].volumes.flatMap(
    ({ name }) => /^qq2-base.*\.(qcow2|memory)$/.exec(name)?.[0] ?? [],
  );
  expect([changes.map(({ name }) => name).sort(), problems]).toEqual([
    [...bases, ...host.domains.map(({ name }) => name)].sort(),
    [],
  ]);
});

test.each(host.domains)('the XML of $name means what it meant', ({ name, uuid, tag, machine }) => {
  jest.spyOn(Date, 'now').mockReturnValue(0);
  const domain = parse(fixture(`whole/${name}.xml`));
  expect(tagOf(domain, uuid)).toMatchObject(tag);
  expect(readMachine(domain).hardware).toMatchObject(machine.hardware);
});

test('so does a tag with the marks that only a mishap leaves', () => {
  const tag = JSON.parse(fixture('rare-tag.json'));
  expect(readTag(parse(fixture('rare-tag.xml')), tag.uuid)).toMatchObject(tag);
});

test("a saved plan makes a clone of a pushed image, and a seed's record gives it back its MAC", async () => {
  const lab = newLab(daemon, 'new');
  const registry = await web.serve((request, response) =>
    file(fs.readFileSync(pathOf(`image/${basename(request.url).replace('sha256:', '')}`)))(request, response),
  );
  for (const name of ['fleet.yaml', 'plan.json']) {
    const text = fixture(name).replaceAll('registry.example.org', registry.host);
    lab.write(name, text.replaceAll('/FLEET', lab.dir).replace('qemu:///session', daemon.uri));
  }
  daemon.virsh('pool-create-as', 'disks', 'dir', '--target', lab.storage, '--build');
  await lab.converge('plan.json');
  expect(readPattern(lab.disk('web_1', 1))).toBe('q'.charCodeAt(0));

  daemon.virsh('undefine', 'new-web_1-1');
  const seed = gunzipSync(fs.readFileSync(pathOf('seed.iso.gz')));
  fs.writeFileSync(join(lab.storage, 'new-web_1-1.seed.iso'), seed);
  await lab.converge();
  expect(daemon.virsh('domiflist', 'new-web_1-1')).toContain(/"macs": \[\s*"(.*?)"/.exec(seed)[1]);
  expect(await lab.planned()).not.toContain('outdated web_1:1');
});

test('an export names the same objects and MACs, and knows the files of an earlier one', async () => {
  const lab = newLab(daemon);
  const objectsIn = (text) => parseAllDocuments(text).map((document) => document.toJS());
  const former = lab.write('out/former.yaml', fixture('export.yaml'));
  const args = ['-f', pathOf('fleet.yaml'), 'export', 'kubevirt', '--namespace', 'lab'];
  // The sample's machine has no video card, without which some guests do not boot.
  const released = String(fixture('export.yaml')).replace(/^ +autoattachGraphicsDevice: false\n/m, '');
  expect(objectsIn(await lab.ok(...args))).toMatchObject(objectsIn(released));
  await lab.ok(...args, '--out', 'out');
  expect(fs.existsSync(former)).toBe(false);
});
