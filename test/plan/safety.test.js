// Decisions that keep a fleet from losing data, or from taking what is another's.
import { fileKey } from '../../src/model/fleet.js';
import { ownedUuid } from '../../src/model/names.js';
import { planFleet } from '../../src/plan/plan.js';
import { ModelHosts } from './model-hosts.js';

const problems = (plan) => plan.problems.map(({ kind, number }) => [kind, number].join(' ').trim());
const actions = (plan) => plan.changes.map(({ action, kind, number }) => `${action} ${number ?? kind}`);
const vm = { image: 'one', state: 'off' };

function worldWith(fleet, hosts) {
  const world = new ModelHosts(hosts);
  world.apply(fleet);
  return world;
}

test.each([
  ['a', 'a', false],
  [undefined, undefined, false],
  ['a', 'b', true],
  ['a', undefined, true],
  [undefined, 'b', true],
])('a fleet with the id %s, and a file with %s: refused is %s', (made, id, refused) => {
  // Without clones, its network is what a namesake would remove.
  for (const count of [1, 0]) {
    const world = worldWith({
      id: made,
      networks: { lan: { cidr: '10.1.0.0/24' } },
      templates: { vm: { ...vm, count } },
    });
    const file = { id, templates: { vm: { ...vm, count: 0 } } };
    const plan = world.plan(file);
    expect([problems(plan), plan.changes.length > 0]).toEqual([refused ? ['conflict'] : [], !refused]);
    const [first, ...rest] = world.plan(file, { takeOver: true }).changes;
    expect(first.kind === 'fleet' && rest.every(({ needs }) => needs.includes(first.id))).toBe(refused);
  }
});

describe('the hosts of a fleet', () => {
  const fleet = { templates: { vm: { ...vm, count: 2 } } };
  /** The plan for a file that lists `{ NAME: [MACHINE, URI] }`, after one that had the machines a, b and c. */
  function planFor(listed, options, change) {
    const world = worldWith(fleet, ['a', 'b', 'c']);
    change?.(world);
    const states = new Map(
      [...world.hosts, ...new ModelHosts(['new']).hosts].map((host) => [host.name, host.state()]),
    );
    const entries = Object.entries(listed);
    const hosts = Object.fromEntries(
      entries.map(([name, [machine, uri = machine]]) => [name, `qemu://${uri}/system`]),
    );
    const state = {
      version: 1,
      hosts: entries.map(([name, [machine]]) => ({ ...states.get(machine), name })),
    };
    return planFleet({ ...world.request({ ...fleet, hosts }, options), state });
  }
  const [refused, remade] = [
    { problems: ['conflict', 'conflict 2'] },
    { actions: ['create base', 'create 2'] },
  ];

  test.each([
    ['one with a clone leaves', { a: ['a'], c: ['c'] }, refused],
    ['only one without clones stays', { c: ['c'] }, { problems: ['conflict', 'conflict 1', 'conflict 2'] }],
    ['a name goes to another machine', { a: ['a'], b: ['new'] }, refused],
    ['one without clones leaves', { a: ['a'], b: ['b'] }, {}],
    ['one gets another name', { a: ['a'], x: ['b'] }, {}],
    ['one gets another URI', { a: ['a'], b: ['b', 'b.example.org'] }, {}],
    ['one gets both', { a: ['a'], x: ['b', 'b.example.org'] }, {}],
    ['one is installed anew', { a: ['a'], b: ['new', 'b'] }, remade],
  ])('%s', (_, listed, expected) => {
    const plan = planFor(listed);
    expect({ problems: problems(plan), actions: actions(plan) }).toEqual({
      problems: [],
      actions: [],
      ...expected,
    });
  });

  test('one that is forgotten has its clones made again, after the records', () => {
    const plan = planFor({ a: ['a'] }, { forgetHost: ['b'] });
    expect([problems(plan), actions(plan)]).toEqual([[], ['update fleet', 'create 2']]);
    expect(problems(planFor({ a: ['a'] }, { forgetHost: ['B'] }))).toEqual(refused.problems);
  });

  test('one that was drained leaves without a word', () => {
    const plan = planFor({ a: ['a'], c: ['c'] }, {}, (world) => world.apply({ ...fleet, drain: 'b' }));
    expect([plan.problems, plan.changes]).toEqual([[], []]);
  });

  test('without records, the tags tell of one that has left', () => {
    const plan = planFor({ a: ['a'] }, {}, (world) => {
      for (const host of world.hosts) delete host.record;
      for (const { tag } of world.clones()) tag.spread = { hosts: ['a', 'b'], count: 2 };
    });
    expect(problems(plan)).toEqual(refused.problems);
  });
});

describe('the power of a guest', () => {
  const guest = { image: 'one', disks: { data: '1MiB' }, ready: {}, rollout: { strategy: 'rolling' } };
  const cuts = ({ changes }) =>
    changes
      .flatMap(({ steps }) => steps)
      .some(({ op, shutdown, orDiscard }) => op === 'kill' || shutdown?.force || !!orDiscard);
  const attach = ({ inEffect }) => inEffect.disks.push({ target: 'vdz', path: '/lent.qcow2', own: true });

  test.each([
    ['a rollout', { image: 'two' }],
    ['--replace', {}, { replace: ['vm'] }],
    ['--replace, while it is saved', {}, { replace: ['vm'] }, (domain) => (domain.power = 'saved')],
    ['the restart of one that never became ready', { vcpus: 2 }, {}, ({ tag }) => (tag.onTrial = true)],
    ['a lower count, if a disk was attached', { count: 0 }, {}, attach],
    ['--destroy, if a disk was attached', {}, { destroy: true }, attach],
  ])('with a disk that stays is cut only with force: %s', (...[, change, options, meddle]) => {
    const plans = [false, true].map((force) => {
      const world = worldWith({ templates: { vm: guest } });
      meddle?.(world.hosts[0].domains[0]);
      return world.plan({ templates: { vm: { ...guest, ...change, shutdown: { force } } } }, options);
    });
    expect(plans.map(cuts)).toEqual([false, true]);
  });
});

describe('cloud-init files that would be ignored', () => {
  function planFor(role, { made, options }) {
    const declared = { ...vm, cloudInit: { [role]: 'file' }, rollout: { strategy: 'rolling' } };
    const world = new ModelHosts();
    const plan = (input, given) => {
      const request = world.request({ templates: { vm: declared } }, given);
      const key = fileKey(request.fleet.templates[0].settings.cloudInit[role]);
      return planFleet({
        ...request,
        inputs: new Map([...request.inputs, [key, { kind: 'file', ...input }]]),
      });
    };
    const faulty = { digest: 'bad', fault: 'file:2:1: is no YAML; mend it' };
    const first = plan(made ?? faulty);
    world.run(first);
    world.hosts[0].domains[0].tag.seed = first.changes.at(-1).steps[0].recipe.seed.digest;
    return plan(faulty, options);
  }

  test.each([
    ['userData', {}],
    ['networkConfig', {}],
    ['userData', { replace: ['vm'] }],
  ])('cost no clone its disks: %s, with %j', (role, options) => {
    const plan = planFor(role, { made: { digest: 'good' }, options });
    expect([problems(plan), actions(plan)]).toEqual([['source 1'], []]);
    expect(plan.problems[0].message).toContain('file:2:1');
  });

  test('do not keep a clone that was made of them from being replaced', () => {
    expect(actions(planFor('userData', { options: { replace: ['vm'] } }))).toEqual(['replace 1']);
  });
});

describe('under an `encrypt` that was added later', () => {
  const planFor = (disks, options) =>
    worldWith({ templates: { vm: { ...vm, disks: { data: '1MiB' } } } }).plan(
      { secrets: { key: { env: 'KEY' } }, templates: { vm: { ...vm, disks, encrypt: 'key' } } },
      options,
    );

  test.each([[{}], [{ replace: ['vm'] }]])('a plain data disk is a problem, with %j', (options) => {
    expect(planFor({ data: '1MiB' }, options).problems).toMatchObject([
      { kind: 'conflict', message: expect.stringContaining('keeps disks.data in the clear') },
    ]);
  });

  test('a new data disk gets the key, and the problem goes with the plain one', () => {
    const { changes, problems } = planFor({ safe: '1MiB' });
    const { update } = changes.at(-1).steps.find(({ op }) => op === 'update');
    expect([problems, update.secret]).toEqual([
      [],
      expect.stringContaining(ownedUuid('lab', 'secret', 'key').slice(0, 18)),
    ]);
  });
});
