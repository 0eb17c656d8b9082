// Updating a golden image, with either program.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { connect, createServer } from 'node:net';
import { basename, join } from 'node:path';
import { procedures } from '../../scripts/generate/protocol-table.js';
import { startSession } from '../support/daemons.js';
import { diskXml, domainXml, makeDisk, sha256 } from '../support/domains.js';
import { guestImage, imageInfo, newLab, readPattern, until, writePattern } from '../support/lab.js';
import { newCloneLab } from '../support/qq2clone.js';
import { guestShell } from '../support/serial.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const backing = (path) => imageInfo(path)['backing-filename'];

test('an image is committed under a running clone, which keeps its own', async () => {
  const lab = newCloneLab(daemon);
  const disk = join(daemon.poolDir, 'golden/golden.qcow2');
  makeDisk(daemon, disk);
  fs.copyFileSync(guestImage, disk);
  const devices = `<!-- by hand -->${diskXml(disk)}<serial type='pty'/>`;
  lab.write('gold.xml', domainXml('gold', devices, '<features><acpi/></features>').replace('>32<', '>128<'));
  await lab.exits(0, '--no-copy-disks import-template ./gold.xml');
  await lab.exits(0, '-t gold clone');
  await lab.exits(0, 'modify-template gold prepare-image');
  const before = sha256(disk);

  await guestShell(daemon, 'gold-0', 'echo updated >/note');
  daemon.virsh('shutdown', 'gold-0');
  await until(() => lab.states('gold') === '0:off 1:running', 'the staging guest to shut down');
  await lab.exits(0, 'modify-template gold commit-image');
  await lab.exits(0, '-t gold clone');

  expect(await guestShell(daemon, 'gold-2', 'cat /note')).toBe('updated');
  const fromDisk = 'sync; echo 3 >/proc/sys/vm/drop_caches; cat /note || cat /etc/passwd';
  expect(await guestShell(daemon, 'gold-1', fromDisk)).toMatch(/No such file.*\nroot:/);
  expect([backing(lab.disk('gold-1')), sha256(disk)]).toEqual([disk, before]);
  expect(lab.bases().map(backing)).toEqual([undefined]);
  expect(fs.readFileSync(lab.templateFile('gold'), 'utf8')).toContain('<!-- by hand -->');

  // A fleet file can use the template as it is, and needs no copy of a committed image.
  lab.declare({ vm: { xml: lab.templateFile('gold') } });
  await lab.converge();
  expect([backing(lab.disk(lab.domain('vm', 1)))]).toEqual(lab.bases());
  await lab.exits(0, '-t gold rm all');
  await lab.exits(0, '--yes delete-template gold');
  expect(lab.bases()).toHaveLength(1);
  await lab.ok('apply', '--yes', '--destroy');
  expect((await lab.exits(20, 'check')).stdout).toMatch(
    /an image that none of your templates or clones uses/,
  );
  await lab.exits(0, '--yes check --remove-orphans');
  expect(lab.files()).toEqual([]);
});

const changing = Object.entries(procedures)
  .filter(([name, [, , kind]]) => kind !== 'read' && /^(domain|storageVol)/.test(name))
  .map(([, [number]]) => number);

/** Runs a program through a relay to the daemon, and kills it as its `nth` change goes out. */
async function killedAt(lab, program, args, nth) {
  const socket = join(daemon.dir, 'relay');
  let seen = 0;
  const relay = createServer((client) => {
    const upstream = connect(daemon.socket);
    let unread = Buffer.alloc(0);
    client.on('data', (data) => {
      unread = Buffer.concat([unread, data]);
      while (seen < nth && unread.length >= 4 && unread.length >= unread.readUInt32BE(0)) {
        const message = unread.subarray(0, unread.readUInt32BE(0));
        unread = unread.subarray(message.length);
        upstream.write(message);
        if (changing.includes(message.readUInt32BE(12)) && ++seen === nth) child.kill('SIGKILL');
      }
    });
    upstream.on('error', () => {}).pipe(client);
    client.on('error', () => {}).on('close', () => upstream.end());
  });
  await once(relay.listen(socket), 'listening');
  const { child, done } = lab.start(program, ['-c', `qemu+unix:///session?socket=${socket}`, ...args]);
  const result = await done;
  await once(relay.close(), 'close');
  return result;
}

test('a commit that is killed at any of its changes loses nothing, and is finished by the next', async () => {
  const lab = newCloneLab(daemon);
  lab.source('cut');
  await lab.exits(0, '--no-copy-disks import-template cut');
  const image = () => /source file="(.*?)"/.exec(fs.readFileSync(lab.templateFile('cut'), 'utf8'))[1];
  const commit = ['modify-template', 'cut', 'commit-image'];
  for (let nth = 1; ; nth++) {
    const [old, byte] = [image(), nth + 1];
    await lab.exits(0, '-n modify-template cut prepare-image');
    writePattern(lab.disk('cut-0'), byte);
    const { signal, code } = await killedAt(lab, 'qq2clone', commit, nth);
    expect([
      image() === old ? readPattern(lab.disk('cut-0')) : readPattern(image()),
      readPattern(old),
    ]).toEqual([byte, nth]);

    const again = await lab.run(commit);
    if (again.code !== 0) expect(again.stderr).toMatch(/has no staged image/);
    expect([readPattern(image()), lab.states('cut')]).toEqual([byte, '']);
    const endings = lab.files().map((name) => name.split('.').at(-1));
    expect(endings).toEqual(Array(nth).fill(['kept', 'qcow2', 'sealed-v1']).flat());
    if (signal) continue;
    expect([code, nth > 8]).toEqual([0, true]);
    break;
  }
});

async function stage(lab, template, byte) {
  await lab.ok('image', 'prepare', template);
  daemon.virsh('destroy', lab.domain(template, 0));
  writePattern(lab.disk(template, 0), byte);
}

test('qq2 image commit changes one line of the fleet file, and can be reverted', async () => {
  const lab = newLab(daemon);
  const fileWith = (image, count) =>
    `version: 1\r\nname: ${lab.name}\r\nstorage: ${lab.storage}\r\ntemplates:\r\n  web: # the front\r\n` +
    `    image:   ${image}  # golden\r\n    count: ${count}\r\n    memory: 32MiB\r\n    networks: []\r\n` +
    `    state: off\r\n    disks: { logs: 1MiB }\r\n`;
  const file = lab.write('fleet.yaml', fileWith('blank.qcow2', 1));
  fs.chmodSync(file, 0o664);
  await lab.converge();
  await lab.ok('image', 'prepare', 'web');
  expect(await lab.planned()).toEqual([]);
  daemon.virsh('managedsave', lab.domain('web', 0));
  await lab.fails(20, /web-0 is saved/, 'image', 'commit', 'web');
  await lab.fails(20, /pass --yes/, 'image', 'discard', 'web');
  await lab.ok('image', 'discard', 'web', '--yes');
  expect(lab.states()).toEqual({ 'web-1': 'off' });

  await stage(lab, 'web', 5);
  expect((await lab.json('image', 'list')).staged).toMatchObject([{ template: 'web', state: 'off' }]);
  const { bases } = await lab.json('image', 'commit', 'web');
  const [copy, kept] = (await lab.json('image', 'list')).images;
  expect([copy, kept]).toMatchObject([
    { kind: 'copy', templates: [], users: [lab.domain('web', 1)] },
    { kind: 'kept', templates: ['web'], users: [], path: bases.vda },
  ]);
  const image = `{ volume: ${basename(kept.path)}, pool: ${kept.pool} }`;
  expect([fs.readFileSync(file, 'utf8'), fs.statSync(file).mode & 0o777]).toEqual([
    fileWith(image, 1),
    0o664,
  ]);
  lab.write('fleet.yaml', fileWith(image, 2));
  expect(await lab.planned()).toEqual(['create web:2', 'outdated web:1']);
  await lab.converge();
  expect([1, 2].map((number) => readPattern(lab.disk('web', number)))).toEqual([0, 5]);
  await lab.fails(20, /used by the template web and \S+web-2/, 'image', 'remove', kept.id, '--yes');

  lab.write('fleet.yaml', fileWith('blank.qcow2', 1));
  await lab.converge();
  await lab.ok('apply', '--yes', '--destroy');
  expect(lab.bases()).toEqual([kept.path]);
  expect(await lab.ok('image', 'list')).toMatch(new RegExp(`\n${kept.id} +kept`));
  await lab.fails(20, /pass --yes/, 'image', 'remove', kept.id);
  await lab.ok('image', 'remove', kept.id, '--yes');
  expect(lab.files()).toEqual([]);
});

test('a machine with two disks gets a base for each, and its source stays as it is', async () => {
  const lab = newLab(daemon);
  const disks = ['raw', 'qcow2'].map((format) =>
    makeDisk(daemon, join(daemon.poolDir, `two/${format}.img`), { format, byte: 1 }),
  );
  const xml = domainXml('two', diskXml(disks[0], 'vda', 'raw') + diskXml(disks[1], 'vdb'));
  lab.write('two.xml', xml);
  lab.declare({ vm: { xml: 'two.xml', copy: false } });
  for (const byte of [2, 3]) {
    await stage(lab, 'vm', byte);
    await lab.ok('image', 'commit', 'vm');
  }
  await lab.converge();
  expect(['vda', 'vdb'].map((slot) => readPattern(lab.disk('vm', 1, slot)))).toEqual([3, 1]);
  expect([readPattern(disks[0], 'raw'), fs.readFileSync(join(lab.dir, 'two.xml'), 'utf8')]).toEqual([1, xml]);
  expect(lab.bases()).toHaveLength(4);

  lab.declare({ vm: { xml: 'two.xml', count: 2, base: { vdz: lab.bases()[0] } } });
  await lab.fails(13, /base names vdz/, 'apply', '--yes');
  lab.declare({ vm: { base: { vda: lab.bases()[0] } } });
  await lab.fails(12, /base needs domain or xml/, 'validate');
});

test('an image is committed only where it reaches every clone, and leaks no encrypted data', async () => {
  const other = await startSession();
  try {
    const lab = newLab(daemon);
    const hosts = { a: { connection: other.uri, storage: other.poolDir }, b: daemon.uri };
    lab.declare(
      { web: { hosts: ['b'] }, any: { count: 2 }, vault: { count: 0, hosts: ['b'], encrypt: 'key' } },
      { hosts, secrets: { key: { file: lab.write('key', 'sesame') } } },
    );
    await lab.fails(12, /on one host only/, 'image', 'commit', 'any');
    await lab.fails(20, /unencrypted/, 'image', 'commit', 'vault');
    await stage(lab, 'web', 9);
    await lab.ok('image', 'commit', 'web');
    await lab.converge();
    expect(readPattern(lab.disk('web', 1))).toBe(9);

    const qq2clone = (...args) => lab.start('qq2clone', ['--fleet', lab.name, '-t', 'any', ...args]).done;
    expect(await qq2clone('start', 'all')).toMatchObject({ code: 0 });
    const uris = (await qq2clone('exec', 'running', 'echo $LIBVIRT_DEFAULT_URI')).stdout;
    expect(uris.trim().split('\n').sort()).toEqual([daemon.uri, other.uri].sort());
  } finally {
    await other.stop();
  }
});
