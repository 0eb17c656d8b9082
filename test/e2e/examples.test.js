import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { newLab, root } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const examples = join(root, 'examples');
const fleetFiles = fs.readdirSync(examples).map((name) => join('examples', name, 'fleet.yaml'));

test.each(['fleet.yaml', ...fleetFiles])('%s is valid, and plans without a host', async (file) => {
  const lab = newLab(daemon);
  expect(await lab.json('validate', '-f', join(root, file))).toMatchObject({ valid: true });
  const plan = await lab.json('plan', '--offline', '-f', join(root, file));
  expect(plan.problems).toEqual([]);
  expect(plan.changes.map(({ kind }) => kind)).toContain('clone');
});

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...fs.readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
];

test('every whole fleet file in the manual is valid', async () => {
  const lab = newLab(daemon);
  const blocks = pages.flatMap(
    (page) => fs.readFileSync(join(root, page), 'utf8').match(/(?<=```yaml\n)version: 1\n.*?(?=```)/gs) ?? [],
  );
  expect(blocks.length).toBeGreaterThan(1);
  for (const block of blocks) {
    lab.write('fleet.yaml', block);
    expect([block, await lab.json('plan', '--offline')]).toMatchObject([block, { problems: [] }]);
  }
});

test('the manual links only to files that exist', () => {
  const links = pages.flatMap((page) => {
    const targets = fs.readFileSync(join(root, page), 'utf8').match(/(?<=\]\()(?!https?:|#)[^)#]+/g) ?? [];
    return targets.map((target) => join(root, page, '..', target));
  });
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((path) => !fs.existsSync(path))).toEqual([]);
});

test('the examples with disks of their own come up on a real host, and go again', async () => {
  const lab = newLab(daemon);
  const disk = join(lab.dir, 'disk.qcow2');
  fs.copyFileSync(join(lab.dir, 'blank.qcow2'), disk);
  const xml = fs.readFileSync(join(examples, 'from-xml/old-pc.xml'), 'utf8').replace(/\/var\/lib[^']+/, disk);
  lab.write('old-pc.xml', xml);
  daemon.virsh('define', lab.write('golden.xml', xml.replace('<name>old-pc', '<name>golden')));
  daemon.own(lab.dir);

  const expected = { minimal: [3, 3], classroom: [25, 0], 'from-domain': [6, 4], 'from-xml': [2, 2] };
  for (const [name, counts] of Object.entries(expected)) {
    fs.copyFileSync(join(examples, name, 'fleet.yaml'), join(lab.dir, 'fleet.yaml'));
    await lab.converge();
    const listed = (...flags) =>
      daemon
        .virsh('list', '--name', ...flags)
        .split('\n')
        .filter((one) => one && one !== 'golden');
    expect([name, listed('--all').length, listed().length]).toEqual([name, ...counts]);
    lab.write(
      'fleet.yaml',
      fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8').replace('protect: true', ''),
    );
    await lab.converge();
    await lab.ok('apply', '--destroy', '--yes');
  }
  expect(daemon.virsh('list', '--all', '--name')).toBe('golden');
});
