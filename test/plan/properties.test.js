import fc from 'fast-check';
import { baseName } from '../../src/model/names.js';
import { copy, ModelHost } from './model-host.js';

const runs = { seed: Number(process.env.QQ2_SEED ?? 1), numRuns: Number(process.env.QQ2_RUNS ?? 150) };
const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true });

const settings = {
  state: fc.constantFrom('running', 'off', 'paused', 'saved', 'any'),
  memory: fc.constantFrom('64MiB', '1GiB'),
  diskSize: fc.constantFrom('32MiB', '64MiB'),
  disks: some({ x: fc.constantFrom('8MiB', '16MiB'), y: fc.constant('8MiB') }),
  tpm: fc.boolean(),
  autostart: fc.boolean(),
  ready: fc.constant({ on: 'agent' }),
};
const template = fc
  .tuple(
    fc.record({ image: fc.constantFrom('one', 'two'), count: fc.nat(4) }),
    some({
      ...settings,
      rollout: fc.record({
        strategy: fc.constant('rolling'),
        maxUnavailable: fc.integer({ min: 1, max: 2 }),
      }),
      overrides: some({ 1: some({ ...settings, protect: fc.boolean() }), '2-3': some(settings) }),
    }),
  )
  .map((parts) => Object.assign({}, ...parts));
const fleet = fc.record({ a: template, b: template }, { requiredKeys: ['a'], noNullPrototype: true });

const ours = (host) => host.domains.filter(({ tag }) => tag?.fleet === 'lab');
const taken = (host, name) =>
  host.domains.some((one) => one.name === name) || host.volumes.has(`/pool/${name}`);

/** What people and other programs do to a host. `pick` chooses among things. */
const meddlings = {
  power(
    host,
    pick,
    clone = pick(
      ours(host).filter(({ tag }) => tag.volumes.every(({ pending }) => !pending) && tag.phase === 'live'),
    ),
  ) {
    if (clone)
      host.setPower(
        clone,
        pick([
          'off',
          'running',
          'paused',
          'crashed',
          'pmsuspended',
          'in-shutdown',
          ...(clone.persistent ? ['saved'] : []),
        ]),
      );
  },
  undefine(host, pick, clone = pick(ours(host))) {
    if (!clone) return;
    clone.persistent = false;
    if (['off', 'saved'].includes(clone.power)) host.setPower(clone, 'off');
  },
  setmem(host, pick, clone = pick(ours(host))) {
    if (clone)
      clone.machine.hardware = { ...clone.machine.hardware, memory: { now: 2 ** 25, most: 2 ** 26 } };
  },
  namesake(host, pick, name = pick(['lab-a-2', 'lab-b-1'])) {
    if (!taken(host, name)) host.addDomain(name, { foreign: true });
  },
  namesakeVolume(host, pick, name = pick(['lab-a-4.vda.qcow2', 'lab-b-3.vda.qcow2'])) {
    const claimed =
      ours(host).some(({ name: own }) => name.startsWith(`${own}.`)) ||
      [...host.volumes.keys()].some((path) => path.includes(name.split('.')[0]));
    if (!claimed) host.addVolume(name, { foreign: true });
  },
  buildOn(
    host,
    pick,
    under = pick([...host.volumes.values()].filter(({ name }) => name.endsWith('.qcow2'))),
  ) {
    const inFlux = ours(host).some(({ tag }) => tag.phase !== 'live' || tag.discard.length > 0);
    if (under && !inFlux)
      host.addVolume(`theirs-${host.serial}.qcow2`, { backing: under.path, foreign: true });
  },
  otherFleet(host) {
    const name = baseName('other', '0'.repeat(16), 'qcow2');
    if (!taken(host, name)) host.addVolume(name, { foreign: true });
  },
};

/** Earlier fleets, each applied in whole or killed part-way, and meddled with. */
const history = fc.array(
  fc.record({
    fleet,
    budget: fc.oneof(fc.constant(Infinity), fc.nat(60)),
    meddling: fc.array(fc.tuple(fc.constantFrom(...Object.keys(meddlings)), fc.nat(99)), { maxLength: 4 }),
  }),
  { maxLength: 3 },
);

function hostAfter(rounds) {
  const host = new ModelHost();
  for (const { fleet: templates, budget, meddling } of rounds) {
    host.run(host.plan(templates), budget);
    for (const [what, choice] of meddling) meddlings[what](host, (things) => things[choice % things.length]);
  }
  return host;
}

const forAnyHost = (check) =>
  fc.assert(
    fc.property(history, fleet, (rounds, templates) => void check(hostAfter(rounds), templates)),
    runs,
  );
const brief = ({ changes }) => changes.map(({ id, steps }) => `${id} ${steps.map(({ op }) => op)}`);

test('any fleet converges from any state, and the next plan is empty', () =>
  forAnyHost((host, templates) => {
    const first = host.plan(templates);
    host.run(first);
    // As apply does when a plan says that more can be seen afterwards.
    if (first.again) host.run(host.plan(templates));
    const next = host.plan(templates);
    expect(brief(next)).toEqual([]);

    for (const [name, { count, overrides = {}, ...shared }] of Object.entries(templates)) {
      for (let number = 1; number <= count; number++) {
        if (next.problems.some((one) => one.template === name && one.number === number)) continue;
        const { state = 'running', memory = '1GiB' } = {
          ...shared,
          ...overrides[number === 1 ? 1 : number < 4 ? '2-3' : 0],
        };
        const [clone, ...twins] = ours(host).filter(
          ({ tag }) => tag.template === name && tag.number === number,
        );
        expect({ twins, power: clone.power, memory: clone.machine.hardware.memory.now }).toEqual({
          twins: [],
          power: state === 'any' ? clone.power : state,
          memory: memory === '1GiB' ? 2 ** 30 : 2 ** 26,
        });
      }
    }
    const undeclared = ours(host).filter(({ tag }) => !(tag.number <= templates[tag.template]?.count));
    expect(
      undeclared.filter(
        ({ tag }) => !next.problems.some((one) => one.template === tag.template && one.number === tag.number),
      ),
    ).toEqual([]);
  }));

test('nothing foreign is touched, and data goes only with a change that says so', () =>
  forAnyHost((host, templates) => {
    const foreign = () =>
      copy([
        host.domains.filter((one) => one.foreign),
        [...host.volumes.values()].filter((one) => one.foreign),
      ]);
    const [before, disks] = [
      foreign(),
      [...host.volumes.values()].filter(({ name }) => name.startsWith('lab-')),
    ];
    const plan = host.plan(templates);
    host.run(plan);
    expect(foreign()).toEqual(before);
    const lost = disks
      .filter(({ path, data }) => host.volumes.get(path)?.data !== data)
      .map(({ name }) => name.split('.')[0]);
    expect(plan.changes.filter(({ loss }) => loss).map(({ name }) => name)).toEqual(
      expect.arrayContaining(lost),
    );
  }));

test('a run that is killed anywhere is finished by the next, which loses nothing that the first would have kept', () =>
  fc.assert(
    fc.property(history, fleet, fc.nat(60), (rounds, templates, budget) => {
      const [whole, cut] = [hostAfter(rounds), hostAfter(rounds)];
      const old = whole.serial;
      cut.run(cut.plan(templates), budget);
      for (const host of [whole, cut]) for (let round = 0; round < 2; round++) host.run(host.plan(templates));
      const files = (host) =>
        [...host.volumes.values()]
          .map(({ name, data }) => `${name} ${data <= old && name.startsWith('lab-') ? data : ''}`)
          .sort();
      expect(files(cut)).toEqual(files(whole));
    }),
    runs,
  ));

test('destroying leaves nothing of the fleet but what it names as refused or backing something', () =>
  forAnyHost((host, templates) => {
    const plan = host.plan(templates, { destroy: true });
    host.run(plan);
    const refused = plan.problems.map(({ template: name, number }) => `lab-${name}-${number}`);
    const volumes = [...host.volumes.values()];
    const bases = [
      ...volumes.map(({ file }) => file.backing),
      ...ours(host).map(({ tag }) => tag.volumes[0].base.path),
    ];
    const backs = ({ path }) => bases.includes(path.replace('sealed-v1', 'qcow2'));
    const left = [...ours(host), ...volumes.filter((one) => !one.foreign && !backs(one))];
    expect(left.map(({ name }) => name.split('.')[0]).filter((name) => !refused.includes(name))).toEqual([]);
  }));

test('the same request gives the same plan, whatever order the host lists things in', () =>
  forAnyHost((host, templates) => {
    const shown = (plan) => ({
      ...plan,
      changes: plan.changes.map(({ id, action, details, power, needs }) => ({
        id,
        action,
        details,
        power,
        needs: needs.toSorted(),
      })),
    });
    const first = shown(host.plan(templates));
    host.domains.reverse();
    expect(shown(host.plan(templates))).toEqual(first);
  }));
