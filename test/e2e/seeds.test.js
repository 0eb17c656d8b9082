import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isoImage } from '../../src/host/storage/iso9660.js';
import { describeAsRoot } from '../support/daemons.js';
import { inspect } from '../support/domains.js';
import { startGuestHost } from '../support/guests.js';
import { newLab } from '../support/lab.js';
import { newSshKey } from '../support/remote-access.js';

describeAsRoot('cloud-init seeds', () => {
  let daemon;
  beforeAll(async () => (daemon = await startGuestHost()));
  afterAll(() => daemon.stop());

  const seedOf = (lab, number) => join(lab.storage, `${lab.domain('web', number)}.seed.iso`);
  const read = (lab, number, name) =>
    execFileSync('isoinfo', ['-R', '-i', seedOf(lab, number), '-x', `/${name}`]);
  const json = (...where) => JSON.parse(read(...where));
  const instanceOf = (lab) => json(lab, 1, 'meta-data')['instance-id'];

  test("hold the clone's identity, its keys, DHCP by MAC, and the user's files byte for byte", async () => {
    const lab = newLab(daemon);
    const keys = ['one', 'two'].map((name) => newSshKey(join(lab.dir, name)).trim());
    const userData = Buffer.from('#cloud-config\r\nx: "{{ y }} $z"\n\xff\0', 'latin1');
    lab.write('user-data', userData);
    lab.write('net.yaml', 'version: 2 # mine\n');
    const cloudInit = { userData: 'user-data', sshKeys: ['one.pub', keys[1]] };
    const overrides = { 2: { cloudInit: { networkConfig: 'net.yaml' } } };
    lab.declare({ web: { count: 2, networks: ['default'], cloudInit, overrides } });
    await lab.converge();

    const probed = execFileSync('/sbin/blkid', ['-p', '-o', 'export', seedOf(lab, 1)], { encoding: 'utf8' });
    expect(probed.split('\n')).toEqual(expect.arrayContaining(['LABEL=cidata', 'TYPE=iso9660']));
    expect(json(lab, 2, 'meta-data')).toEqual({
      'instance-id': expect.not.stringContaining(instanceOf(lab)),
      'local-hostname': 'web-2',
      'public-keys': keys,
      qq2: { fleet: lab.name, template: 'web', number: 2 },
    });
    expect(read(lab, 1, 'user-data').equals(userData)).toBe(true);
    expect(String(read(lab, 2, 'network-config'))).toBe('version: 2 # mine\n');
    const xml = inspect(daemon, lab.domain('web', 1));
    expect(Object.values(json(lab, 1, 'network-config').ethernets)).toEqual([
      {
        match: { macaddress: xml('devices/interface/mac/@address')[0] },
        'set-name': 'eth0',
        dhcp4: true,
        'dhcp-identifier': 'mac',
      },
    ]);
    expect(xml('devices/disk/source/@file')).toEqual([lab.disk('web', 1), seedOf(lab, 1)]);
    expect(xml('devices/disk/readonly')).toHaveLength(1);
    await lab.destroy();
  });

  test('last as long as the disk, so changed user data takes a replacement', async () => {
    const lab = newLab(daemon);
    const web = { cloudInit: { userData: 'user-data' } };
    lab.write('user-data', 'first\n');
    lab.declare({ web });
    await lab.converge();
    const instance = instanceOf(lab);

    daemon.virsh('undefine', lab.domain('web', 1));
    await lab.converge();
    expect(await lab.planned()).toEqual([]);
    lab.write('user-data', '#!/bin/sh\n');
    lab.declare({ web: { ...web, count: 2, memory: '48MiB' } });
    await lab.converge();
    expect(await lab.ok('plan')).toMatch(/web:1 .*user data.*reaches an existing clone only by replacing it/);
    expect([instanceOf(lab), ...[1, 2].map((number) => String(read(lab, number, 'user-data')))]).toEqual([
      instance,
      'first\n',
      '#!/bin/sh\n',
    ]);

    await lab.converge('--replace', 'web:1');
    expect(await lab.planned()).toEqual([]);
    expect(String(read(lab, 1, 'user-data'))).toBe('#!/bin/sh\n');
    expect(instanceOf(lab)).not.toBe(instance);
  });

  describe('of a clone that was undefined', () => {
    const nic = { bridge: 'br17', address: '192.0.2.10/24', mac: '52:54:00:00:01:01' };
    const web = (changes, userData = 'first') => ({
      web: { networks: ['user', { ...nic, ...changes }], cloudInit: { userData } },
    });
    const identityOf = (lab) =>
      daemon.virsh('dumpxml', lab.domain('web', 1)).match(/<mac [^>]*| ip=\S+| seed="\w+/g);
    beforeAll(() => daemon.inside('ip', 'link', 'add', 'br17', 'type', 'bridge'));

    async function undefinedClone() {
      const lab = newLab(daemon);
      for (const name of ['first', 'second']) lab.write(name, `#cloud-config\nhostname: ${name}\n`);
      lab.declare(web());
      await lab.converge();
      const identity = identityOf(lab);
      expect(identity).toHaveLength(4);
      daemon.virsh('undefine', lab.domain('web', 1));
      return { lab, identity };
    }

    test.each([
      ['address', web({ address: '192.0.2.20/24' })],
      ['MAC', web({ mac: '52:54:00:00:02:01' })],
      ['user data', web({}, 'second')],
    ])('keep it as it was, and outdated, if its %s has changed meanwhile', async (_, changed) => {
      const { lab, identity } = await undefinedClone();
      lab.declare(changed);
      expect(await lab.planned()).toEqual(['create web:1', 'outdated web:1']);
      await lab.converge();
      expect([await lab.planned(), identityOf(lab)]).toEqual([['outdated web:1'], identity]);
      lab.declare(web());
      expect(await lab.planned()).toEqual([]);
      await lab.destroy();
    });

    test('give it the MACs that its guest knows, where a new clone would get others', async () => {
      const { lab, identity } = await undefinedClone();
      // As on a host that was set up again. A MAC is derived from the pool's UUID, among other things.
      const pool = daemon.virsh('vol-pool', seedOf(lab, 1)).trim();
      for (const step of ['pool-destroy', 'pool-undefine']) daemon.virsh(step, pool);
      daemon.virsh('pool-create-as', `${lab.name}-again`, 'dir', '--target', lab.storage);
      expect(await lab.planned()).toEqual(['create web:1']);
      await lab.converge();
      expect([await lab.planned(), identityOf(lab)]).toEqual([[], identity]);
      daemon.virsh('undefine', lab.domain('web', 1));
    });

    test.each([
      ["another clone's", (record) => JSON.stringify({ ...record, clone: 'lab-web-2' })],
      ['of a later version', (record) => JSON.stringify({ ...record, version: 2 })],
      ['of the wrong shape', (record) => JSON.stringify({ ...record, macs: [...record.macs, 7] })],
      ['cut off', (record) => JSON.stringify(record).slice(0, -1)],
    ])('give it no MAC from a record that is %s', async (_, spoil) => {
      const { lab, identity } = await undefinedClone();
      const record = spoil({ ...json(lab, 1, 'made-by-qq2'), macs: ['52:54:00:00:09:09'] });
      writeFileSync(seedOf(lab, 1), isoImage('cidata', new Map([['made-by-qq2', Buffer.from(record)]])));
      await lab.converge();
      expect(identityOf(lab)).toEqual(identity);
      await lab.destroy();
    });

    test('are known to have no static address if the first release wrote them', async () => {
      const { lab } = await undefinedClone();
      const files = ['meta-data', 'network-config', 'user-data'].map((name) => [name, read(lab, 1, name)]);
      writeFileSync(seedOf(lab, 1), isoImage('cidata', new Map(files)));
      lab.declare(web({ address: undefined, mac: undefined }));
      expect(await lab.planned()).toEqual(['create web:1']);
      lab.declare(web({ mac: undefined }));
      expect(await lab.planned()).toEqual(['create web:1', 'outdated web:1']);
      await lab.converge();
      expect(await lab.planned()).toEqual(['outdated web:1']);
      lab.declare(web({ address: undefined, mac: undefined }));
      expect(await lab.planned()).toEqual([]);
    });
  });

  test('hold UTF-8 however their files are saved, and another encoding outdates no clone', async () => {
    const lab = newLab(daemon);
    const [userData, network] = ['#cloud-config\nhostname: café\n', 'version: 2\n'];
    lab.write('user-data', Buffer.from(`\ufeff${userData}`, 'utf16le'));
    lab.write('net.yaml', `\ufeff${network}`);
    lab.declare({ web: { cloudInit: { userData: 'user-data', networkConfig: 'net.yaml' } } });
    await lab.converge();
    expect(['user-data', 'network-config'].map((name) => String(read(lab, 1, name)))).toEqual([
      userData,
      network,
    ]);

    lab.write('user-data', userData);
    lab.write('net.yaml', network);
    expect(await lab.planned()).toEqual([]);
    lab.write('user-data', `---\n${userData}`);
    await lab.fails(13, /user-data:1:1: the file is ignored by cloud-init/, 'validate');
    expect(await lab.ok('plan')).toMatch(/user-data:1:1: the file is ignored by cloud-init/);
  });

  test("count a key under ~ by its name, one in the fleet's folder by its content, and refuse a private one", async () => {
    const lab = newLab(daemon);
    const [first, second] = ['first', 'second'].map((name) => newSshKey(join(lab.dir, name)));
    lab.write('own.pub', first);
    lab.write('team.pub', first);
    lab.declare({ web: { cloudInit: { sshKeys: ['~/own.pub', 'team.pub'] } } });
    await lab.converge();
    lab.write('own.pub', second);
    expect(await lab.planned()).toEqual([]);
    lab.write('team.pub', second);
    expect(await lab.planned()).toEqual(['outdated web:1']);
    lab.declare({ web: { count: 2, cloudInit: { sshKeys: ['first'] } } });
    await lab.fails(13, /first is a private key/, 'apply', '--yes');
    expect(lab.states()).toEqual({ 'web-1': 'off' });
  });
});
