import * as fs from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { startSession } from '../support/daemons.js';
import { imageInfo, newLab, qemuImg, readPattern, writePattern } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

/** A folder of disks and domains that were made by hand. */
function workshop(lab, { pooled }) {
  const dir = join(daemon.poolDir, `${lab.name}-by-hand`);
  fs.mkdirSync(dir);
  daemon.own(dir);
  if (pooled) {
    daemon.virsh('pool-define-as', `${lab.name}-by-hand`, 'dir', '--target', dir);
    daemon.virsh('pool-start', `${lab.name}-by-hand`);
  }
  return {
    disk(name, backing, byte) {
      const path = join(dir, `${name}.qcow2`);
      qemuImg('create', '-f', 'qcow2', ...(backing ? ['-b', backing, '-F', 'qcow2'] : []), path, '16M');
      if (byte) writePattern(path, byte);
      daemon.own(path);
      return path;
    },
    define(name, paths, memory = 32) {
      const disks = paths.map(
        (path, index) =>
          `<disk type="file"><driver type="qcow2"/><source file="${path}"/><target dev="vd${'ab'[index]}"/></disk>`,
      );
      const xml = `<domain type="qemu"><name>${name}</name><memory unit="MiB">${memory}</memory>
        <os><type>hvm</type></os><devices>${disks.join('')}<interface type="user"/></devices></domain>`;
      daemon.virsh('define', lab.write('domain.xml', xml));
    },
  };
}

const withoutTag = (name) => daemon.virsh('dumpxml', name).replace(/\s*<metadata>.*<\/metadata>/s, '');

test('import, adopt, and an empty plan: clones in and outside pools keep running and keep their data', async () => {
  const lab = newLab(daemon);
  const [pooled, loose] = [workshop(lab, { pooled: true }), workshop(newLab(daemon), { pooled: false })];
  const [gold, bare] = [pooled.disk('gold', undefined, 1), loose.disk('bare', undefined, 2)];
  const disks = {
    'web 2': pooled.disk('web2', gold, 12),
    'web 10': loose.disk('web10', gold, 20),
    "-it's": loose.disk('odd', bare, 30),
  };
  pooled.define('gold', [gold]);
  pooled.define('plain', [pooled.disk('plain')]);
  for (const [name, path] of Object.entries(disks)) pooled.define(name, [path], name === 'web 10' ? 64 : 32);
  for (const name of ['web 2', "-it's"]) daemon.virsh('start', `--domain=${name}`);
  const definitions = () => Object.keys(disks).map((name) => withoutTag(`--domain=${name}`));
  const [before, pools] = [definitions(), daemon.virsh('pool-list', '--all')];

  const text = await lab.ok('import', '--name', lab.name);
  expect(daemon.virsh('pool-list', '--all')).toBe(pools);
  expect(parse(text).templates).toMatchObject({
    gold: { domain: 'gold', copy: false, count: 2, overrides: { 2: { memory: '64MiB', state: 'off' } } },
    bare: { image: { volume: bare }, count: 1, state: 'running' },
    plain: { domain: 'plain', count: 0 },
  });
  expect(text).toContain("#   qq2 adopt gold:2 'web 10'\n");
  lab.write('fleet.yaml', `${text}storage: ${lab.storage}\n`);
  const { adoptions } = await lab.json('import');
  for (const { target, domain } of adoptions)
    expect(await lab.qq2('adopt', target, '--', domain)).toMatchObject({ code: 0, stderr: '' });

  expect(await lab.json('plan')).toMatchObject({ changes: [], problems: [], notices: [] });
  // The live XML has the id of the running guest, which a restart would change.
  expect(definitions()).toEqual(before);
  expect(Object.values(disks).map((path) => readPattern(path))).toEqual([12, 20, 30]);
  await lab.ok('adopt', 'gold:1', 'web 2');

  // They are now clones like any other.
  lab.write('fleet.yaml', `${text.replace('count: 2', 'count: 3')}storage: ${lab.storage}\n`);
  await lab.converge();
  expect(imageInfo(lab.disk('gold', 3))['backing-filename']).toBe(gold);
  await lab.ok('apply', '--yes', '--destroy');
  expect(Object.values(disks).filter(fs.existsSync)).toEqual([]);
  expect([readPattern(gold), readPattern(bare)]).toEqual([1, 2]);
  expect(daemon.virsh('list', '--all', '--name').split('\n')).toEqual(['gold', 'plain']);
});

test('a clone joins a fleet that exists, and its other disks stay its own', async () => {
  const lab = newLab(daemon);
  const shop = workshop(lab, { pooled: true });
  const base = shop.disk('base');
  const [overlay, extra] = [shop.disk('mine', base, 5), shop.disk('extra', undefined, 6)];
  shop.define('mine', [overlay, extra]);
  const web = { image: { volume: base }, networks: ['user'] };
  lab.declare({ web: { ...web, count: 2 } });
  await lab.converge();
  lab.declare({ web: { ...web, count: 3 } });
  await lab.ok('adopt', 'web:3', 'mine');
  expect(await lab.json('plan')).toMatchObject({ changes: [], problems: [] });
  expect([readPattern(overlay), Object.keys(lab.states())]).toEqual([5, ['web-1', 'web-2']]);
  await lab.ok('apply', '--yes', '--destroy');
  expect([overlay, extra, base].map(fs.existsSync)).toEqual([false, true, true]);
});

test('what cannot be adopted is refused and left alone', async () => {
  const [lab, other] = [newLab(daemon), newLab(daemon)];
  const shop = workshop(lab, { pooled: true });
  const base = shop.disk('base');
  const shared = shop.disk('shared', base);
  shop.define('full', [shop.disk('full')]);
  shop.define('linked', [shop.disk('linked', base)], 64);
  shop.define('twin1', [shared]);
  shop.define('twin2', [shared]);
  for (const one of [lab, other]) {
    one.declare({ web: {} });
    await one.ok('apply', '--yes');
  }
  lab.declare({ web: { count: 2 } });
  const refusals = [
    ['web', 'linked', 12, /must name one clone/],
    ['web:3', 'linked', 12, /raise its count/],
    ['wbe:2', 'linked', 12, /did you mean "web"/],
    ['web:2', 'linkde', 12, /did you mean "linked"/],
    ['web:1', 'linked', 20, /exists already/],
    ['web:2', 'full', 20, /no linked clone/],
    ['web:2', 'twin1', 20, /also used by twin2/],
    ['web:2', other.domain('web', 1), 20, /of the fleet/],
  ];
  for (const [target, domain, code, why] of refusals)
    expect(await lab.qq2('adopt', target, domain)).toMatchObject({
      code,
      stderr: expect.stringMatching(why),
    });
  for (const name of ['linked', 'full', 'twin1'])
    expect(daemon.virsh('dumpxml', name)).not.toContain('<metadata');
  expect((await lab.json('import')).notes).toContainEqual(expect.stringContaining(`the fleet ${other.name}`));

  // One that differs from its template is taken, with a warning.
  expect(await lab.qq2('adopt', 'web:2', 'linked')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('the next apply will: memory 64 MiB → 32 MiB'),
  });
});

test('import never takes the name of a fleet that the host has', async () => {
  const lab = newLab(daemon, 'lab');
  const shop = workshop(lab, { pooled: true });
  shop.define('some', [shop.disk('some')]);
  lab.declare({ web: {} });
  await lab.ok('apply', '--yes');
  expect(parse(await lab.ok('import')).name).toBe('lab2');
  await lab.fails(20, /choose another --name/, 'import', '--name', 'lab');
});
