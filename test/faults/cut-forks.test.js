// However the making of a parent or a fork is broken off, no fork has a link before it has an identity.
import { inspect } from '../support/domains.js';
import { distinct, forked, identityOf } from '../support/forks.js';
import { until } from '../support/lab.js';
import { apply, converge, dropLock } from './runs.js';
import { combinations, patience, sample, setUp, startRig, tearDown, tryEach } from './trial.js';

let rig;
beforeAll(async () => (rig = await startRig()));
afterAll(() => rig.stop());

const vm = { ...forked, disks: { logs: '2MiB' }, cloudInit: {} };

/** How often a guest is asked depends on its speed, so a write is known by its name and its place among those. */
function writesAmong(names) {
  const all = names.map((name, index) => [
    name,
    names.slice(0, index + 1).filter((one) => one === name).length,
  ]);
  return all.filter(([name, place]) => name !== 'domainQemuAgentCommand' || place <= 2);
}

async function breakOff(lab, { write: [name, place] = [], when }) {
  const record = rig.proxy.arm({ at: (one) => one === name && --place === 0, when });
  await apply(lab, rig.proxy.uri);
  await record.over();
  expect(record.struck).toBe(name);
  await dropLock(lab, rig.daemon.uri);
  return record.writes;
}

const machine = (lab, number) => identityOf(rig.daemon, lab.domain('vm', number));

async function parentTrial({ then = 'again', ...point }) {
  const { daemon } = rig;
  const { lab } = await setUp(rig, { vm: { ...vm, boot: 'cold', state: 'off' } });
  lab.declare({ vm: { ...vm, count: 2, overrides: { 1: { state: 'off' }, 2: { state: 'off' } } } });
  const writes = await breakOff(lab, point);
  await until(
    () => !daemon.virsh('list', '--name').includes('qq2-parent'),
    'the parent to end with its connection',
  );
  if (then === 'again') {
    lab.declare({ vm: { ...vm, count: 2, overrides: { 1: { state: 'off' } } } });
    await converge(lab, daemon.uri);
    expect(await machine(lab, 2)).toMatchObject({ host: 'vm-2' });
    const endings = lab.files().flatMap((file) => /^qq2-.*\.([\w-]+)$/.exec(file)?.[1] ?? []);
    expect(endings.sort()).toEqual([
      'memory',
      ...Array(3).fill('qcow2'),
      ...Array(4).fill('sealed-v1'),
      'working',
    ]);
  }
  await tearDown(rig, lab);
  return writes;
}

test(
  'the making of a parent recovers from a cut at any write',
  async () => {
    const writes = await parentTrial({ then: 'destroyed' });
    // The next test has what comes after the parent.
    const write = writesAmong(writes.slice(0, writes.indexOf('domainDefineXML')));
    const points = combinations({ write, when: ['after'], then: ['again', 'destroyed'] });
    await tryEach(rig, 'parent', sample(points, 1), parentTrial);
  },
  patience ?? 400_000,
);

test(
  'the making of a fork recovers from a cut at any write',
  async () => {
    let lab, daemon, sibling;
    async function forkTrial(point) {
      if (daemon !== rig.daemon) {
        ({ daemon } = rig);
        lab = (await setUp(rig)).lab;
        lab.declare({ vm });
        await converge(lab, daemon.uri);
        sibling = await machine(lab, 1);
      }
      lab.declare({ vm: { ...vm, count: 2 } });
      const writes = await breakOff(lab, point);
      const hasLink = () =>
        inspect(daemon, lab.domain('vm', 2))('devices/interface/link/@state')[0] !== 'down';
      if (lab.states()['vm-2'] && hasLink()) expect(await machine(lab, 2)).toMatchObject({ host: 'vm-2' });

      await converge(lab, daemon.uri);
      const both = [sibling, await machine(lab, 2)];
      expect(['host', 'machine', 'key', 'mac', 'boot'].map((key) => distinct(both, key))).toEqual([
        2, 2, 2, 2, 1,
      ]);
      expect(hasLink()).toBe(true);
      lab.declare({ vm });
      await converge(lab, daemon.uri);
      expect(lab.files().filter((file) => file.includes('vm-2'))).toEqual([]);
      return writes;
    }
    const points = combinations({ write: writesAmong(await forkTrial({})), when: ['before', 'after'] });
    await tryEach(rig, 'fork', sample(points, 2), forkTrial);
    if (daemon === rig.daemon) await tearDown(rig, lab);
  },
  patience ?? 400_000,
);
