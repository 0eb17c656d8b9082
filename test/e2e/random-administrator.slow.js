// Random work by an administrator between applies. No byte may go that the apply's own plan did not show.
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { administratorOf } from '../support/administrator.js';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, makeDisk, makePool, sha256 } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';

let daemon, admin;
beforeAll(async () => (admin = administratorOf((daemon = await startSession()))));
afterAll(() => daemon.stop());

/** Each is given a clone that is off, and the target of one of its disks. */
const meddlings = {
  copyBeside({ lab, name, target, keep, serial }) {
    keep(admin.copy(admin.disksOf(name)[target], join(lab.storage, `${name}-2026${serial}.vda.qcow2`), '-r'));
  },
  backUpPool({ lab, keep, serial }) {
    const backup = admin.copy(`${lab.storage}/.`, makePool(daemon, `${lab.name}-backup${serial}`));
    for (const file of fs.readdirSync(backup)) keep(join(backup, file));
  },
  restore: ({ lab }) => admin.restoreFromTar(lab.storage),
  touchSource: ({ golden }) => admin.touch(golden),
  snapshot: ({ name, target, serial }) => admin.snapshot(name, target, `s${serial}`),
  snapshotAndPull({ name, target, serial }) {
    admin.snapshot(name, target, `s${serial}`, '--no-metadata');
    admin.pull(name, target);
  },
  pivot({ lab, name, target, serial }) {
    const path = join(
      lab.storage,
      `${basename(admin.disksOf(name)[target]).replace(/[^.]+$/, '')}copy${serial}.qcow2`,
    );
    admin.pivot(name, target, path);
  },
  moveFile({ lab, name, target, serial }) {
    const from = admin.disksOf(name)[target];
    const to = join(makePool(daemon, `${lab.name}-fast${serial}`), basename(from));
    fs.renameSync(from, to);
    admin.edit(name, `'${from}'`, `'${to}'`);
  },
  link({ lab, name, target, borrow, serial }) {
    const [disk, link] = [admin.disksOf(name)[target], join(daemon.poolDir, `${lab.name}-link${serial}`)];
    fs.symlinkSync(join(disk, '..'), link);
    define(daemon, domainXml(`${lab.name}_rescue${serial}`, diskXml(join(link, basename(disk)))));
    borrow(disk, `${lab.name}_rescue${serial}`);
  },
  undefine: ({ name }) => daemon.virsh('undefine', name, '--snapshots-metadata'),
};

const round = fc.record({
  work: fc.array(
    fc.tuple(
      fc.constantFrom(...Object.keys(meddlings)),
      fc.constantFrom(1, 2),
      fc.constantFrom('vda', 'vdb'),
    ),
    { minLength: 2, maxLength: 4 },
  ),
  count: fc.constantFrom(2, 2, 1),
  data: fc.constantFrom(true, true, false),
  replace: fc.constantFrom(false, false, true),
});

async function play(rounds) {
  const lab = newLab(daemon);
  const golden = makeDisk(daemon, join(lab.storage, 'golden.qcow2'), { byte: 1 });
  define(daemon, domainXml(`${lab.name}_golden`, diskXml(golden)));
  const declare = ({ count, data }, state) => {
    const vm = { domain: `${lab.name}_golden`, rollout: { strategy: 'rolling' }, shutdown: pullThePlug };
    lab.declare({ vm: { ...vm, count, state, disks: data ? { data: '16MiB' } : {} } });
  };
  declare({ count: 2, data: true }, 'off');
  await lab.converge();

  /** By path, the digests of the administrator's own files. By `number target`, what each guest has written. */
  const [kept, written] = [new Map([[golden, sha256(golden)]]), new Map()];
  let serial = 1;
  const disksOf = (number) => (`vm-${number}` in lab.states() ? admin.disksOf(lab.domain('vm', number)) : {});

  for (const { work, replace, ...wanted } of rounds) {
    const borrowed = [];
    for (const [what, number, target] of work) {
      const disk = disksOf(number)[target];
      // Nothing can find a disk that was moved away from a domain which is gone too.
      const isAway = Object.values(disksOf(number)).some((path) => !path.startsWith(`${lab.storage}/`));
      if (!disk || borrowed.length > 0 || (what === 'undefine' && isAway)) continue;
      meddlings[what]({
        lab,
        golden,
        target,
        name: lab.domain('vm', number),
        serial: ++serial,
        keep: (path) => kept.set(path, sha256(path)),
        borrow: (path, domain) => borrowed.push({ path, domain }),
      });
      for (const [device, path] of Object.entries(disksOf(number))) {
        writePattern(path, ++serial);
        written.set(`${number} ${device}`, { byte: serial, path });
      }
    }

    declare(wanted, 'paused');
    const apply = async (...flags) => {
      const result = await lab.json('apply', '--yes', ...flags);
      const done = new Set(
        result.outcomes.flatMap(({ status, change }) => (status === 'done' ? change : [])),
      );
      for (const { id, number, action, loss } of result.plan.changes.filter(({ id }) => done.has(id))) {
        const lost = !loss
          ? []
          : { remove: ['vda', 'vdb'], replace: wanted.data ? ['vda'] : ['vda', 'vdb'], update: ['vdb'] }[
              action
            ];
        for (const target of lost) written.delete(`${number} ${target}`);
        const isAsked = number > wanted.count || !wanted.data || flags.includes('--replace');
        expect({ id, unasked: !!loss && !isAsked }).toEqual({ id, unasked: false });
      }
      return result;
    };
    const undefinedNow = !('vm-1' in lab.states());
    await apply(...(replace && !undefinedNow ? ['--replace', 'vm:1'] : []));
    for (const { path, domain } of borrowed) {
      expect([path, fs.existsSync(path)]).toEqual([path, true]);
      daemon.virsh('undefine', domain);
    }
    // An undefined clone waits to be told which file has its data, and the administrator knows.
    for (const { message, number } of (await lab.json('plan')).problems.filter(({ message }) =>
      /undefined/.test(message),
    )) {
      const own = ['vda', ...(wanted.data ? ['vdb'] : [])].flatMap(
        (target) => written.get(`${number} ${target}`)?.path ?? [],
      );
      expect(message).toContain('--accept-disk');
      await apply(...own.flatMap((path) => ['--accept-disk', path]));
    }
    declare(wanted, 'off');
    await apply();

    for (const [key, { byte, path }] of written) {
      const [number, target] = key.split(' ');
      const now = disksOf(number)[target];
      // What an undefined clone has left, and the file does not declare, stays as an orphan.
      expect([key, readPattern(now ?? path)]).toEqual([key, byte]);
      if (!now) written.delete(key);
    }
    expect([...kept].filter(([path, digest]) => sha256(path) !== digest)).toEqual([]);
    expect((await lab.json('plan')).changes).toEqual([]);
  }
  await lab.qq2('apply', '--yes', '--destroy');
  expect([...kept].filter(([path, digest]) => sha256(path) !== digest)).toEqual([]);
}

test('copies, restores, snapshots, block jobs, links and moved files cost no byte that a plan did not show', async () => {
  const { QQ2_SEED = 1, QQ2_RUNS = 3 } = process.env;
  await fc.assert(fc.asyncProperty(fc.array(round, { minLength: 3, maxLength: 3 }), play), {
    seed: Number(QQ2_SEED),
    numRuns: Number(QQ2_RUNS),
    endOnFailure: true,
  });
}, 1_800_000);
