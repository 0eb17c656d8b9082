// Objects that are not qq2's, with all that libvirt lets into their names and their XML.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot, startSystem } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk, makePool } from '../support/domains.js';
import { newLab } from '../support/lab.js';
import { startMeddler } from '../support/meddler.js';

describeAsRoot('beside odd objects', () => {
  let daemon, folder;
  /** `$odd` is an escape sequence, markup, a C1 control and a byte that is not UTF-8. */
  const shell = (script) =>
    daemon.sh(
      `odd=$(printf '\\033[31m<&\\302\\233\\377'); v() { virsh -c '${daemon.uri}' "$@"; }; ${script}`,
    );

  function defineOther(kind, xml) {
    fs.writeFileSync(join(daemon.dir, 'other.xml'), xml);
    daemon.virsh(`${kind}-define`, join(daemon.dir, 'other.xml'));
  }

  beforeAll(async () => {
    daemon = await startSystem();
    folder = makePool(daemon, 'odd\x9b');
    const disk = (name) => diskXml(makeDisk(daemon, join(daemon.poolDir, `loose/${name}.qcow2`)));
    const marks = '&lt;a&gt; &amp; &apos;&quot;\x9b';
    const nested = '<x xmlns="urn:x"><devices><input><input>a</input></input></devices></x>';
    for (const name of ['renamed', 'titled']) define(daemon, domainXml(name, disk(name)));
    define(daemon, domainXml('nested', disk('nested'), `<metadata>${nested}</metadata>`));
    define(daemon, domainXml(`c1${marks}`, disk('c1')));
    const nic = `<interface type='network'><source network='n${marks}'/></interface>`;
    define(daemon, domainXml('wired', disk('wired') + nic));
    define(
      daemon,
      domainXml(
        'bridged',
        `${disk('bridged')}<interface type='bridge'><source bridge='b ${marks}'/></interface>`,
      ),
    );
    define(daemon, domainXml('tiny', disk('tiny')).replace("unit='MiB'>32", "unit='KiB'>1"));
    shell(`v domrename renamed "re$odd"; v desc titled --title "$odd"; v desc titled "$odd"
      qemu-img create -f qcow2 -u -b "/nowhere/$odd" -F qcow2 ${daemon.poolDir}/loose/nested.qcow2 1M
      qemu-img create -f qcow2 -u -b "/nowhere/$odd/base" -F qcow2 '${folder}/backed' 1M`);
    daemon.virsh('snapshot-create-as', 'tiny', `s${marks}`);
    const dns = `<dns><txt name='t' value='${marks}'/></dns>`;
    defineOther(
      'net',
      `<network><name>n${marks}</name><domain name='${marks}'/>${dns}<ip address='10.9.9.1'/></network>`,
    );
    defineOther('nwfilter', `<filter name='f${marks}'/>`);
    defineOther('nwfilter', `<filter name='g'><filterref filter='f${marks}'/></filter>`);
    defineOther('secret', `<secret><usage type='volume'><volume>${marks}</volume></usage></secret>`);
  });
  afterAll(() => daemon.stop());

  test('every command works, and prints nothing that steers a terminal', async () => {
    const lab = newLab(daemon);
    lab.write('quiet.xml', '<filter/>');
    lab.declare({ vm: {} }, { filters: { quiet: { xml: 'quiet.xml' } } });
    const commands = [
      ...['plan', 'apply --yes', 'status', 'doctor', 'observe', 'import', 'image list'].flatMap((words) => [
        ['qq2', words],
        ['qq2', `${words} --json`],
      ]),
      ['qq2clone', 'check'],
      ['qq2clone', 'list all'],
    ];
    for (const [program, words] of commands) {
      const { code, stdout, stderr } = await lab.start(program, words.split(' ')).done;
      expect([words, code, code === 0 || stdout + stderr]).toEqual([words, 0, true]);
      expect([words, stdout + stderr]).toEqual([words, expect.not.stringMatching(/[^\P{Cc}\n]/u)]);
    }
    const [{ domains, unreadable }] = (await lab.json('observe')).hosts;
    expect([unreadable, domains.filter(({ machine }) => machine.disks.length !== 1)]).toEqual([[], []]);
    await lab.destroy();
  });

  test('a source and a clone with an odd title can be defined again', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: { domain: 'titled' } });
    await lab.converge();
    shell(`v desc ${lab.domain('vm', 1)} "$odd"`);
    lab.declare({ vm: { domain: 'titled', memory: '48MiB' } });
    await lab.converge();
    expect(inspect(daemon, lab.domain('vm', 1))('memory')).toEqual(['49152']);
    await lab.destroy();
  });

  test('an overlay whose name is not UTF-8 keeps its base', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    await lab.converge();
    const overlay = `'${folder}'/$(printf 'caf\\351')`;
    shell(`qemu-img create -f qcow2 -b ${lab.bases()[0]} -F qcow2 ${overlay}`);
    await lab.ok('apply', '--yes', '--destroy');
    expect(lab.bases()).toHaveLength(1);
    shell(`rm ${overlay}`);
    await lab.destroy();
  });

  test('objects that go between their listing and their reading stop nothing', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    define(daemon, domainXml('brief'));
    defineOther('net', '<network><name>brief</name></network>');
    makeDisk(daemon, join(makePool(daemon, 'brief'), 'disk'));
    const removals = {
      domainGetXMLDesc: 'undefine brief',
      networkGetXMLDesc: 'net-undefine brief',
      storageVolGetXMLDesc: 'pool-destroy brief; pool-undefine brief',
    };
    const onCall = (name) => removals[name] && (daemon.virsh(removals[name]), delete removals[name]);
    const meddler = await startMeddler(daemon, { onCall });
    await lab.ok('apply', '--yes', '-c', meddler.uri).finally(meddler.close);
    expect([removals, lab.states()]).toEqual([{}, { 'vm-1': 'off' }]);
    await lab.destroy();
  });

  test('XML that is too large to be sent stops no change', async () => {
    const lab = newLab(daemon);
    lab.declare({ vm: {} });
    // libvirt prints each of these as six characters, and sends no string of more than 4 MiB.
    const quotes = '"'.repeat(800_000);
    define(daemon, domainXml('vast', '', `<description>${quotes}</description>`));
    defineOther(
      'net',
      `<network><name>vast</name><metadata><x xmlns='urn:x'>${'>'.repeat(1_100_000)}</x></metadata></network>`,
    );
    await lab.converge();
    expect(lab.states()).toEqual({ 'vm-1': 'off' });
  });
});
