import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk, makePool, sha256 } from '../support/domains.js';
import { guestImage, imageInfo, newLab, root } from '../support/lab.js';
import { changesOf, inventory, makeNetwork, reservations } from '../support/resources.js';
import { guestShell } from '../support/serial.js';

describeAsRoot('examples/lab', () => {
  let daemon, lab, disk, before;
  const neighbours = () => ({
    lists: inventory(daemon),
    xml: daemon.virsh('net-dumpxml theirs; dumpxml theirs'),
    disk: sha256(disk),
    folders: fs.readdirSync(daemon.poolDir),
    links: daemon.inside('ls', '/proc/self/net/dev_snmp6'),
  });
  // The file names qemu:///system, which must never be reached.
  const on = () => ['-c', daemon.uri];
  const apply = (...args) => lab.ok('apply', '--yes', ...on(), ...args);
  const edit = (from, to) =>
    lab.write('fleet.yaml', fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8').replace(from, to));
  const inGuest = (clone, command) => guestShell(daemon, `lab-${clone}`, command);
  const addressOf = (clone) =>
    inGuest(clone, 'until ip -4 -o address show eth0 | grep -o "inet [0-9.]*"; do sleep 0.2; done');
  // A bridge drops what a new port sends in its first seconds.
  const reaches = (clone, address) =>
    inGuest(clone, `for _ in $(seq 30); do ping -c1 -W1 ${address} >/dev/null && echo yes && break; done`);

  beforeAll(async () => {
    daemon = await startSystem();
    makeNetwork(daemon, 'theirs', '10.99.0.1');
    disk = makeDisk(daemon, join(makePool(daemon, 'theirs'), 'disk.qcow2'), { byte: 7 });
    const nic = "<interface type='network'><source network='theirs'/></interface>";
    define(daemon, domainXml('theirs', diskXml(disk) + nic));
    before = neighbours();

    lab = newLab(daemon, 'lab');
    lab.env.DISK_KEY = 'correct horse';
    fs.cpSync(join(root, 'examples/lab'), lab.dir, { recursive: true });
    fs.copyFileSync(guestImage, join(lab.dir, 'debian.qcow2'));
    edit('/var/lib/libvirt/lab', lab.storage);
  });
  afterAll(() => daemon.stop());

  test('comes up in one apply', async () => {
    await apply();
    expect(await changesOf(lab, '-c', daemon.readOnlyUri)).toEqual([]);
  });

  test('gives each guest its address and name', async () => {
    const addresses = await Promise.all(['web-1', 'web-2', 'db-1'].map(addressOf));
    expect(addresses).toEqual(['inet 10.10.0.11', 'inet 10.10.0.12', 'inet 10.10.0.21']);
    expect(await inGuest('db-1', 'nslookup -type=a web-2.lab.test 10.10.0.1')).toContain('10.10.0.12');
    expect(daemon.virsh('net-list --autostart --name; pool-list --autostart --name').split(/\s+/)).toEqual([
      'lan',
      'lab',
    ]);
  });

  test('the guest has booted from an encrypted overlay, on a base that is not', async () => {
    const marker = 'written-in-the-guest';
    await Promise.all(['db-1', 'web-1'].map((clone) => inGuest(clone, `echo ${marker} >/note; sync`)));
    const shows = (template) => fs.readFileSync(lab.disk(template, 1)).includes(marker);
    expect([shows('db'), shows('web')]).toEqual([false, true]);
    const info = imageInfo(lab.disk('db', 1));
    expect(info).toMatchObject({
      encrypted: true,
      'format-specific': { data: { encrypt: { format: 'luks' } } },
    });
    expect(imageInfo(info['backing-filename']).encrypted).toBeUndefined();
  });

  test('the filter blocks port 23 of its guests, and nothing else', async () => {
    const serve = 'echo served >/run/www/index.html; httpd -p 23 -h /run/www';
    await Promise.all(['web-1', 'db-1'].map((clone) => inGuest(clone, serve)));
    const get = (place) => inGuest('web-2', `timeout 3 wget -qO- http://${place}/ 2>/dev/null`);
    expect(await get('10.10.0.11:80')).toBe('served');
    expect(await get('10.10.0.21:23')).toBe('served');
    expect(await get('10.10.0.11:23')).not.toContain('served');
  });

  test('reservations change while guests keep their link', async () => {
    const ids = () => daemon.virsh('domid lab-web-1; domid lab-db-1');
    const running = ids();
    edit('count: 2', 'count: 1');
    edit('10.10.0.21', '10.10.0.22');
    await apply();
    expect(reservations(daemon, 'lan')).toEqual({ 'web-1': '10.10.0.11', 'db-1': '10.10.0.22' });
    expect(ids()).toBe(running);
    expect(await reaches('web-1', '10.10.0.21')).toBe('yes');
    expect(await inGuest('web-1', 'nslookup -type=a db-1.lab.test 10.10.0.1')).toContain('10.10.0.22');
  });

  test('a restart of the network is shown with its guests, which go on with a working link', async () => {
    await inGuest('web-1', 'echo here >/run/in-memory');
    edit('mode: nat', 'mode: isolated');
    expect(await lab.ok('plan', ...on())).toMatch(
      /network lan +mode nat → isolated \(restarts the network; saves and restores lab-db-1 and lab-web-1/,
    );
    await apply();
    expect(await changesOf(lab, ...on())).toEqual([]);
    expect(daemon.virsh('net-dumpxml', 'lan')).not.toContain('<forward');
    expect(await reaches('web-1', '10.10.0.21')).toBe('yes');
    expect(await inGuest('web-1', 'cat /run/in-memory')).toBe('here');
  });

  test('--destroy needs no key, and leaves the host as it was found', async () => {
    delete lab.env.DISK_KEY;
    await apply('--destroy');
    expect(neighbours()).toEqual(before);
  });
});
