import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk, makePool } from '../support/domains.js';
import { newLab, qemuImg } from '../support/lab.js';
import { changesOf, inventory, makeNetwork, refusal, withXml } from '../support/resources.js';

let daemon;
const dropping = (port, ref) =>
  `<filter name='any'>${ref ? `<filterref filter='${ref}'/>` : ''}<rule action='drop' direction='in'><tcp dstportstart='${port}'/></rule></filter>`;

describeAsRoot('on a system daemon', () => {
  beforeAll(async () => {
    daemon = await startSystem();
    makeNetwork(daemon, 'lan', '10.1.0.1');
  });
  afterAll(() => daemon.stop());
  const filtered = (filter) => ({ vm: { networks: [{ network: 'lan', filter }] } });

  test('filters are made in order, follow their file, are put right, and go once unused', async () => {
    const [lab, before] = [newLab(daemon), inventory(daemon)];
    lab.write('outer.xml', dropping(23, 'inner'));
    lab.write('inner.xml', dropping(25, 'clean-traffic'));
    lab.declare(filtered('outer'), { filters: { outer: { xml: 'outer.xml' }, inner: { xml: 'inner.xml' } } });
    await lab.converge();
    const rules = () => daemon.virsh('nwfilter-dumpxml', 'inner');
    const declared = rules();

    withXml(daemon, 'nwfilter-define', declared.replace("'25'", "'26'"));
    expect(await changesOf(lab)).toEqual(['update filter inner: xml']);
    await lab.converge();
    expect(rules()).toBe(declared);
    daemon.virsh('nwfilter-undefine', 'inner');
    expect(await changesOf(lab)).toEqual(['create filter inner']);
    lab.write('inner.xml', dropping(27));
    await lab.converge();
    expect(rules()).toContain("dstportstart='27'");
    await daemon.restart();
    expect(await changesOf(lab)).toEqual([]);

    const nic = "<interface type='network'><source network='lan'/><filterref filter='outer'/></interface>";
    define(daemon, domainXml('stranger', nic));
    const told = await lab.ok('apply', '--yes', '--destroy');
    expect(told).toMatch(/filter inner .* used by filter outer\n.*filter outer .* used by stranger/);
    expect(rules()).toContain("dstportstart='27'");
    daemon.virsh('undefine stranger; nwfilter-undefine outer');
    await lab.destroy();
    expect(inventory(daemon)).toEqual(before);
  });

  test('a built-in filter can be named, but not declared, and a misspelt one is caught', async () => {
    const lab = newLab(daemon);
    const before = daemon.virsh('nwfilter-dumpxml', 'clean-traffic');
    lab.declare(filtered('clean-trafic'));
    expect(await refusal(lab, 12)).toContain('no filter clean-trafic; did you mean "clean-traffic"?');
    lab.write('f.xml', dropping(23, 'nothing'));
    lab.declare(filtered('f'), { filters: { f: { xml: 'f.xml' } } });
    expect(await refusal(lab, 12)).toContain('filter f refers to the filter nothing');
    lab.declare(filtered('clean-traffic'), { filters: { 'clean-traffic': { xml: 'f.xml' } } });
    expect(await refusal(lab, 20)).toContain('a filter clean-traffic that this fleet did not make');

    lab.declare(filtered('clean-traffic'));
    await lab.converge();
    expect(inspect(daemon, lab.domain('vm', 1))('devices/interface/filterref/@filter')).toEqual([
      'clean-traffic',
    ]);
    await lab.destroy();
    expect(daemon.virsh('nwfilter-dumpxml', 'clean-traffic')).toBe(before);
  });

  test("a pool is put right, stays while it is used, and leaves others' files when it goes", async () => {
    const lab = newLab(daemon);
    const declare = (path) => lab.declare({ vm: {} }, { storage: 'fast', pools: { fast: { path } } });
    declare(lab.storage);
    await lab.converge();
    const drifts = { 'pool-autostart fast --disable': 'autostart', 'pool-destroy fast': 'active' };
    for (const [command, field] of Object.entries(drifts)) {
      daemon.virsh(command);
      expect(await changesOf(lab)).toEqual([`update pool fast: ${field}`]);
      await lab.converge();
      expect(daemon.virsh('pool-info', 'fast')).toMatch(/running\nPersistent: +yes\nAutostart: +yes/);
    }
    declare(`${lab.storage}-2`);
    expect(await refusal(lab, 20)).toContain(`is used by ${lab.domain('vm', 1)}, so it cannot move`);
    declare(lab.storage);

    fs.writeFileSync(join(lab.storage, 'notes.txt'), 'mine');
    define(daemon, domainXml('tenant', diskXml(makeDisk(daemon, join(lab.storage, 'tenant.qcow2')))));
    expect(await lab.ok('apply', '--yes', '--destroy')).toContain(
      'pool fast is no longer needed, but stays while it is used by tenant',
    );
    expect(daemon.virsh('pool-info', 'fast')).toContain('running');
    daemon.virsh('undefine', 'tenant');
    await lab.ok('apply', '--yes', '--destroy');
    expect(daemon.virsh('pool-list', '--all')).not.toContain('fast');
    expect(lab.files()).toEqual(['notes.txt', 'tenant.qcow2']);
  });

  test("another's pool is a conflict by name or by folder, and is never changed when only named", async () => {
    const lab = newLab(daemon);
    const path = makePool(daemon, 'theirs');
    lab.declare({ vm: {} }, { storage: 'theirs', pools: { theirs: { path } } });
    expect(await refusal(lab, 20)).toContain('a pool theirs that this fleet did not make');
    lab.declare({ vm: {} }, { storage: 'mine', pools: { mine: { path } } });
    expect(await refusal(lab, 20)).toContain('which is the folder of pool theirs');
    lab.declare({ vm: {} }, { storage: 'theirs' });
    await lab.converge();
    await lab.destroy();
    expect(daemon.virsh('pool-info', 'theirs')).toMatch(/running\nPersistent: +yes\nAutostart: +no/);
    expect(fs.readdirSync(path)).toEqual([]);
  });

  test('the plan warns of too little memory, counting only what is to run', async () => {
    const lab = newLab(daemon);
    const kib = Number(/Memory size: +(\d+)/.exec(daemon.virsh('nodeinfo'))[1]);
    const planFor = (overrides) => {
      lab.declare({ vm: { count: 2, state: 'running', memory: `${Math.ceil(kib * 0.6)}KiB`, overrides } });
      return lab.ok('plan');
    };
    expect(await planFor({})).toMatch(/will be running need .* of memory, and the host has/);
    expect(await planFor({ 2: { state: 'off' } })).not.toContain('of memory');
  });

  test('the plan warns of a pool that is nearly full, or too full for a new base', async () => {
    const lab = newLab(daemon);
    const folder = join(daemon.poolDir, 'small');
    const inside = (script) =>
      daemon.inside('nsenter', `--mount=/proc/${daemon.pid}/ns/mnt`, 'sh', '-c', script, folder);
    inside('mkdir "$0" && mount -t tmpfs -o size=20m tmpfs "$0"');
    daemon.virsh('pool-create-as', 'small', 'dir', '--target', folder);
    lab.declare({ vm: {} }, { storage: 'small' });
    expect(await lab.ok('plan')).not.toContain('full');
    lab.declare({ vm: { boot: 'fork', memory: '64MiB' } }, { storage: 'small' });
    expect(await lab.ok('plan')).toMatch(/too full: new bases need about 6\d(\.\d)? MiB/);
    lab.declare({ vm: {} }, { storage: 'small' });
    inside('head -c 19000000 /dev/zero >"$0/filler"');
    daemon.virsh('pool-refresh', 'small');
    expect(await lab.ok('plan')).toContain('pool small is nearly full (90%)');
    qemuImg('create', '-f', 'qcow2', '-o', 'preallocation=full', join(lab.dir, 'blank.qcow2'), '4M');
    expect(await lab.ok('plan')).toContain('pool small is too full: new bases need about');
  });
});
