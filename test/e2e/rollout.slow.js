import * as fs from 'node:fs';
import { join } from 'node:path';
import { describeAsRoot } from '../support/daemons.js';
import { inspect } from '../support/domains.js';
import { leaseOf, newGuestLab, smallGuest, startGuestHost } from '../support/guests.js';
import { guestImage, imageInfo, pullThePlug, qemuImg, readPattern, writePattern } from '../support/lab.js';
import { guestShell } from '../support/serial.js';

/** Until it is ended, prints how many of the addresses in its arguments serve no page. */
const WITNESS = `
  while :; do
    for address; do curl -s -m 5 --connect-timeout 0.5 -o /dev/null "http://$address/" || echo "$address" & done | xargs echo down
    sleep 0.2
  done`;

describeAsRoot('rollouts', () => {
  let daemon;
  beforeAll(async () => (daemon = await startGuestHost()));
  afterAll(() => daemon.stop());

  const numbers = [1, 2, 3, 4];
  const runsOf = (lab) => numbers.map((number) => daemon.virsh('domid', lab.domain('web', number)));
  const basesOf = (lab) => numbers.map((number) => imageInfo(lab.disk('web', number))['backing-filename']);

  /** Applies, and returns the most clones that were between their first step and their end at once. */
  async function mostAtOnce(lab) {
    const { code, stderr } = await lab.qq2('--json', 'apply', '--yes');
    expect({ code, stderr }).toMatchObject({ code: 0 });
    const busy = new Set();
    const counts = stderr
      .trim()
      .split('\n')
      .map(JSON.parse)
      .map(({ type, change }) => {
        if (change.includes('/clone/')) busy[type === 'outcome' ? 'delete' : 'add'](change);
        return busy.size;
      });
    return Math.max(...counts);
  }

  describe('over four guests', () => {
    let lab;
    const declare = (changes) =>
      lab.declare({
        web: {
          ...smallGuest,
          count: 4,
          disks: { data: '1MiB' },
          ready: { port: 80 },
          rollout: { strategy: 'rolling' },
          ...changes,
        },
      });
    const macs = () =>
      numbers.map((n) => inspect(daemon, lab.domain('web', n))('devices/interface/mac/@address'));
    beforeAll(async () => {
      lab = newGuestLab(daemon);
      fs.copyFileSync(guestImage, join(lab.dir, 'next.qcow2'));
      qemuImg('resize', join(lab.dir, 'next.qcow2'), '+1M');
      declare();
      await lab.converge();
    }, 600_000);
    afterAll(() => numbers.forEach((number) => daemon.tryVirsh('destroy', lab.domain('web', number))));

    test('never have more than one down, and keep MACs and data disks', async () => {
      const shell = (command) => guestShell(daemon, lab.domain('web', 2), command);
      await shell('echo old >/note; echo kept | dd of=/dev/vdb');
      const [before, [old]] = [macs(), basesOf(lab)];
      const addresses = numbers.map((number) => leaseOf(daemon, lab.domain('web', number)));
      declare({ image: 'next.qcow2' });
      const witness = lab.run('bash', ['-c', WITNESS, 'bash', ...addresses]);
      expect(await mostAtOnce(lab).finally(() => witness.child.kill())).toBe(1);

      const rounds = (await witness.done).stdout
        .trim()
        .split('\n')
        .map((line) => line.split(' ').slice(1));
      expect(new Set(rounds.flat())).toEqual(new Set(addresses));
      // A round takes time, so one can see a clone before it is up and the next after it is down. Two cannot.
      expect(
        rounds.filter((down, i) => down.filter((one) => rounds[i + 1]?.includes(one)).length > 1),
      ).toEqual([]);
      expect(basesOf(lab)).toEqual(numbers.map(() => lab.bases()[0]));
      expect(lab.bases()).not.toContain(old);
      expect(macs()).toEqual(before);
      expect(await shell('cat /note 2>/dev/null; head -c 4 /dev/vdb')).toBe('kept');
      expect(await lab.planned()).toEqual([]);
    }, 600_000);

    test('stop after one that does not boot, on the next run too, and roll back', async () => {
      const [runs, bases] = [runsOf(lab), basesOf(lab)];
      declare({ image: 'blank.qcow2', ready: { timeout: '2s' } });
      for (let run = 0; run < 2; run++) {
        await lab.fails(
          16,
          /web:1: not ready after 2.*may not have booted[^]*web:2-4: not done/,
          'apply',
          '--yes',
        );
        expect([runsOf(lab).slice(1), basesOf(lab).slice(1)]).toEqual([runs.slice(1), bases.slice(1)]);
      }
      expect(leaseOf(daemon, lab.domain('web', 1))).toBeDefined();
      expect(basesOf(lab)[0]).not.toBe(bases[0]);

      const disk = lab.disk('web', 1);
      fs.renameSync(disk, join(lab.dir, 'aside'));
      const { stdout } = await lab.fails(16, /web:1: its disk .* is missing/, 'apply', '--yes');
      expect(stdout).toMatch(/web:2-4 .*rollout is halted at web:1/);
      fs.renameSync(join(lab.dir, 'aside'), disk);

      // The guest that never booted cannot hear the power button, and its data disk stays.
      declare({ image: 'next.qcow2', shutdown: { timeout: '1s' } });
      await lab.fails(16, /web:1: the guest did not shut down/, 'apply', '--yes');
      daemon.virsh('destroy', lab.domain('web', 1));
      await lab.converge();
      expect([runsOf(lab).slice(1), basesOf(lab), lab.bases().length]).toEqual([runs.slice(1), bases, 1]);
      expect(daemon.inside('curl', '-s', `http://${leaseOf(daemon, lab.domain('web', 1))}/`)).toMatch(
        /^guest-/,
      );
    });
  });

  test('`manual` lists what `rolling` then does, two at a time and never to a protected clone', async () => {
    const lab = newGuestLab(daemon);
    const web = { count: 4, state: 'running', shutdown: pullThePlug, overrides: { 4: { protect: true } } };
    const rollout = { strategy: 'rolling', maxUnavailable: 2 };
    lab.declare({ web });
    await lab.converge();
    const [runs, bases] = [runsOf(lab), basesOf(lab)];

    lab.declare({ web: { ...web, memory: '48MiB' } });
    await lab.converge();
    expect([await lab.planned(), runsOf(lab)]).toEqual([numbers.map((n) => `pending web:${n}`), runs]);
    expect(await lab.ok('status', 'web:1')).toMatch(/restart pending/);
    lab.declare({ web: { ...web, memory: '48MiB', rollout } });
    expect(await lab.ok('plan')).toMatch(/has no `ready`/);
    expect(await mostAtOnce(lab)).toBe(2);
    expect(numbers.flatMap((n) => inspect(daemon, lab.domain('web', n))('memory'))).toEqual(
      numbers.map(() => '49152'),
    );
    expect([await lab.planned(), basesOf(lab)]).toEqual([[], bases]);

    const restarted = runsOf(lab);
    writePattern(join(lab.dir, 'blank.qcow2'), 5);
    lab.declare({ web: { ...web, memory: '48MiB' } });
    await lab.converge();
    expect([await lab.planned(), runsOf(lab)]).toEqual([numbers.map((n) => `outdated web:${n}`), restarted]);
    expect(await lab.ok('status', 'web:1')).toMatch(/outdated/);
    lab.declare({ web: { ...web, memory: '48MiB', rollout } });
    expect(await mostAtOnce(lab)).toBeLessThanOrEqual(2);
    expect(numbers.map((number) => readPattern(lab.disk('web', number)))).toEqual([5, 5, 5, 0]);
    expect(await lab.ok('plan')).toMatch(/web:4 .*outdated.*it is protected/);
    expect(runsOf(lab)[3]).toBe(restarted[3]);
  });
});
