// What somebody on the network between two hosts sees of a drain.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { across } from '../support/hosts.js';
import { pullThePlug, readPattern, until, writePattern } from '../support/lab.js';
import { startNetwork } from '../support/network.js';

/** Passes QEMU's migration ports on to a host, and keeps what is sent to it. */
const tap = `
  const [net, fs, [to, file]] = [require('net'), require('fs'), process.argv.slice(1)];
  for (let port = 49152; port < 49160; port++)
    net.createServer((from) => {
      const on = net.connect(port, to);
      for (const end of [from, on]) end.on('error', () => [from, on].forEach((one) => one.destroy()));
      from.on('data', (data) => fs.appendFileSync(file, data)).pipe(on).pipe(from);
    }).listen(port);
  console.log('listening');`;

describeAsRoot('a guest that is moved live', () => {
  let network, a, b, wire, listener;
  beforeAll(async () => {
    network = await startNetwork();
    [a, b] = [await network.addHost('a'), await network.addHost('b')];
    // QEMU calls the destination by the name that it has for itself, which now leads to the client.
    const hosts = join(network.dir, 'hosts');
    fs.writeFileSync(hosts, fs.readFileSync(hosts, 'utf8').replace(/ b (\S+)\n/, ' b\n10.77.0.1 $1\n'));
    wire = join(network.dir, 'wire');
    listener = network.launch(process.execPath, ['-e', tap, b.address, wire]);
    await until(() => listener.output.stdout, 'the tap');
  });
  afterAll(async () => {
    listener.child.kill();
    await network.stop();
  });

  const data = Buffer.alloc(4096, 0x5a);
  /** A running clone on `a` whose disk holds `data`. `drain(top)` declares that host drained. */
  async function running() {
    const lab = across(network.newLab(a), { a, b });
    lab.spread({ vm: {} }, { a: {}, b: { drain: true } });
    await lab.converge();
    writePattern(lab.diskOn(a, 'vm-1'), data[0]);
    a.virsh('start', lab.domain('vm', 1));
    fs.writeFileSync(wire, '');
    const drain = (top) => lab.spread({ vm: { state: 'running' } }, { a: { drain: true }, b: {} }, top);
    return { lab, drain };
  }

  test('travels over TLS', async () => {
    const { lab, drain } = await running();
    drain();
    await lab.converge();
    const seen = fs.readFileSync(wire);
    expect([lab.stateOn(b, 'vm-1'), seen.length > 65_536, seen.includes(data)]).toEqual([
      'running',
      true,
      false,
    ]);
  });

  test('is shut down first if it is to be off, and then QEMU sends nothing', async () => {
    const { lab } = await running();
    lab.spread({ vm: { state: 'off', shutdown: pullThePlug } }, { a: { drain: true }, b: {} });
    await lab.converge();
    expect([readPattern(lab.diskOn(b, 'vm-1')), fs.statSync(wire).size]).toEqual([data[0], 0]);
  });

  test.each(['a', 'b'])('stays if %s has no certificates, until it may travel unencrypted', async (name) => {
    const { pki } = { a, b }[name];
    const { lab, drain } = await running();
    const id = a.virsh('domid', lab.domain('vm', 1));
    fs.renameSync(join(pki, 'ca-cert.pem'), join(pki, 'away'));
    try {
      drain();
      await lab.fails(
        20,
        /over TLS.*certificates.*`state: off`.*`migration: unencrypted`/s,
        'apply',
        '--yes',
      );
      expect([a.virsh('domid', lab.domain('vm', 1)), lab.stateOn(a, 'vm-1')]).toEqual([id, 'running']);
      expect([lab.clonesOn(b), fs.readFileSync(wire).includes(data)]).toEqual([[], false]);

      drain({ migration: 'unencrypted' });
      expect(await lab.ok('plan')).toContain('it travels unencrypted');
      await lab.converge();
      expect([lab.stateOn(b, 'vm-1'), fs.readFileSync(wire).includes(data)]).toEqual(['running', true]);
    } finally {
      fs.renameSync(join(pki, 'away'), join(pki, 'ca-cert.pem'));
    }
  });
});
