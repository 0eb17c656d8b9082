// A move that is broken at one of its writes. QQ2_ALL_FAULTS=1 tries every write, in every way.
import fc from 'fast-check';
import { startCuttingProxy } from '../support/cutting-proxy.js';
import { describeAsRoot } from '../support/daemons.js';
import { across } from '../support/hosts.js';
import { readPattern, writePattern } from '../support/lab.js';
import { startNetwork } from '../support/network.js';

const everything = process.env.QQ2_ALL_FAULTS === '1';
const timeout = everything ? 7_200_000 : undefined;
const ways = ['one connection', 'both connections', 'SIGKILL'];
const nth = (name, count) => (write) => write === name && --count === 0;

describeAsRoot('a move that is cut off', () => {
  let network, hosts, proxies;
  beforeAll(async () => {
    network = await startNetwork();
    hosts = { a: await network.addHost('a'), b: await network.addHost('b') };
    proxies = { a: await startCuttingProxy(hosts.a), b: await startCuttingProxy(hosts.b) };
  });
  afterAll(async () => {
    await Promise.all([proxies.a.close(), proxies.b.close()]);
    await network.stop();
  });

  /** One clone that goes back and forth. With `state: any`, only the move itself can keep its power state. */
  async function shuttle(power) {
    const lab = across(network.newLab(hosts.a), hosts);
    const name = lab.domain('vm', 1);
    let [from, to] = ['a', 'b'];
    const declare = (state, drained, more = {}) => {
      const entry = (host) => ({ connection: proxies[host].uri, drain: host === drained, ...more[host] });
      lab.spread({ vm: { state, protect: true, autostart: true } }, { a: entry('a'), b: entry('b') });
    };
    const disarm = () => ({ from: proxies[from].arm(), to: proxies[to].arm() });
    disarm();
    declare('off', 'b');
    await lab.ok('apply', '--yes');
    writePattern(lab.diskOn(hosts.a, 'vm-1'), 7);
    declare(power, 'b');
    if (power !== 'off') await lab.ok('apply', '--yes');
    const uuid = hosts.a.virsh('domuuid', name);
    const states = () => [from, to].map((host) => lab.stateOn(hosts[host], 'vm-1'));

    return {
      lab,
      states,
      /** Applies as if that side could not be reached. */
      applyWithout(side) {
        disarm();
        declare('any', from, {
          [{ from, to }[side]]: { connection: `qemu+unix:///system?socket=${lab.dir}/none` },
        });
        return lab.qq2('apply', '--yes');
      },
      async cut({ side, at, when, way = ways[0] }) {
        declare('any', from);
        disarm();
        const [near, far] = side === 'from' ? [from, to] : [to, from];
        const act = () =>
          way === 'SIGKILL' ? run.child.kill('SIGKILL') : way === ways[1] && proxies[far].arm();
        const record = proxies[near].arm({ at, when, act });
        const run = lab.start('qq2', ['apply', '--yes']);
        const result = await run.done;
        await record.over();
        expect(states().filter((state) => state === 'running').length).toBeLessThan(2);
        return { ...result, struck: record.struck };
      },
      /** Applies, checks the one copy, and turns round. Returns the writes to each side. */
      async finish() {
        declare('any', from);
        const records = disarm();
        await lab.ok('apply', '--yes');
        expect([states(), lab.filesOn(hosts[from])]).toEqual([[undefined, power], []]);
        expect(readPattern(lab.diskOn(hosts[to], 'vm-1'))).toBe(7);
        expect(hosts[to].virsh('dominfo', name)).toMatch(new RegExp(`${uuid}[^]*Autostart: +enable`));
        expect(hosts[to].virsh('metadata', name, '--uri', tagUri(hosts[to], name), '--config')).toMatch(
          /protect="yes"/,
        );
        [from, to] = [to, from];
        return { from: [...records.from.writes], to: [...records.to.writes] };
      },
    };
  }
  const tagUri = (host, name) => /xmlns:\w+="([^"]*)"/.exec(host.virsh('dumpxml', name))[1];

  test.each(everything ? ['off', 'running', 'saved'] : ['off', 'running'])(
    'is finished by the next apply, for a clone that is %s',
    async (power) => {
      const move = await shuttle(power);
      const writes = await move.finish();
      const faults = ['from', 'to'].flatMap((side) =>
        writes[side].flatMap((_, index) =>
          ['before', 'after'].flatMap((when) => ways.map((way) => ({ side, at: index + 1, when, way }))),
        ),
      );
      const sample = () => fc.sample(fc.constantFrom(...faults), { seed: 7, numRuns: 3 });
      for (const fault of everything ? faults : sample()) {
        const { code, struck, stderr } = await move.cut(fault);
        try {
          // The last write only gives back the lock.
          if (fault.way !== 'SIGKILL' && struck && struck !== 'secretUndefine') expect(code).toBe(16);
          await move.finish();
        } catch (error) {
          error.message = `${JSON.stringify({ ...fault, struck })}\n${stderr}\n${error.message}`;
          throw error;
        }
      }
    },
    timeout,
  );

  test.each(['saved', 'paused'])(
    'is finished for a %s guest whose memory was sent already',
    async (power) => {
      const move = await shuttle(power);
      await move.cut({ side: 'from', at: nth('domainMigratePerform3Params', 1), when: 'after' });
      await move.finish();
    },
  );

  test('leaves the guest running on one host, or paused where that cannot be decided', async () => {
    const move = await shuttle('running');

    await move.cut({ side: 'to', at: nth('domainMigrateFinish3Params', 1), when: 'after' });
    expect(move.states()).toEqual(['running', 'paused']);
    await move.finish();

    await move.cut({
      side: 'from',
      at: nth('domainMigratePerform3Params', 1),
      when: 'during',
      way: 'SIGKILL',
    });
    await move.finish();

    // The write that makes the new copy the good one is made, and its answer lost.
    await move.cut({ side: 'to', at: nth('domainSetMetadata', 1), when: 'after' });
    expect(await move.applyWithout('to')).toMatchObject({
      code: 16,
      stderr: expect.stringMatching(/can tell which copy is the good one/),
    });
    expect(move.states()).toEqual(['paused', 'paused']);
    await move.finish();
  });

  test('does not make the old copy anew while the new one is out of reach', async () => {
    const move = await shuttle('off');
    await move.cut({ side: 'from', at: nth('domainUndefineFlags', 1), when: 'before' });
    expect(await move.applyWithout('to')).toMatchObject({
      code: 16,
      stderr: expect.stringMatching(/is not made, since it may exist on b/),
    });
    expect(move.lab.filesOn(hosts.a).filter((file) => file.includes('vm-1'))).toEqual([]);
    await move.finish();
  });

  test('saves again a saved guest that was woken for it', async () => {
    const move = await shuttle('saved');
    await move.cut({ side: 'from', at: nth('domainMigrateBegin3Params', 1), when: 'after', way: 'SIGKILL' });
    expect(move.states()[0]).toBe('paused');
    await move.finish();
  });
});
