import { changeLines } from '../../src/cli/render/describe.js';
import { publicPlan } from '../../src/plan/assemble.js';
import { ModelHosts } from './model-hosts.js';

/** One host that has these templates, with `plan` and `run` for later ones. */
function hostWith(templates) {
  const world = new ModelHosts();
  world.apply({ templates });
  const plan = (later, options) => world.plan({ templates: later }, options);
  return Object.assign(world.hosts[0], { plan, run: (planned) => world.run(planned) });
}
const steps = ({ changes }) =>
  Object.fromEntries(changes.map(({ name, steps: own }) => [name, own.map(({ op }) => op).join(' ')]));
const lines = (plan) => changeLines(plan).map(({ mark, who, what }) => `${mark} ${who} ${what}`);

test.each([
  ['off', 'running', 'start'],
  ['off', 'paused', 'start suspend'],
  ['off', 'saved', 'start save'],
  ['running', 'off', 'stop'],
  ['running', 'paused', 'suspend'],
  ['running', 'saved', 'save'],
  ['paused', 'running', 'resume'],
  ['paused', 'saved', 'save'],
  ['paused', 'off', 'resume stop'],
  ['saved', 'running', 'start'],
  ['saved', 'paused', 'start suspend'],
  ['saved', 'off', 'start stop'],
  ['crashed', 'running', 'kill start'],
  ['crashed', 'off', 'kill'],
  ['pmsuspended', 'running', 'resume'],
  ['pmsuspended', 'off', 'resume stop'],
  ['in-shutdown', 'running', 'stop start'],
  ['idle', 'running', undefined],
  ['crashed', 'any', undefined],
])('a guest that is %s becomes %s by: %s', (from, state, expected) => {
  const host = hostWith({ vm: { image: 'one', state: 'off' } });
  host.setPower(host.domains[0], from);
  expect(steps(host.plan({ vm: { image: 'one', state } }))['lab-vm-1']).toBe(expected);
});

test('a plan for a thousand clones is a few lines, with what loses data last', () => {
  const host = hostWith({
    web: { image: 'one', count: 3 },
    db: { image: 'one', memory: '2GiB' },
    old: { image: 'one', count: 2 },
  });
  expect(
    lines(host.plan({ web: { image: 'one', count: 1000 }, db: { image: 'one', memory: '4GiB' } })),
  ).toEqual([
    '~ db:1 memory 2 GiB → 4 GiB (takes effect at its next start)',
    '+ web:4-1000 clone and start (997)',
    '- old:1-2 remove, with 2 B of data (template no longer declared)',
  ]);
});

test('scaling down removes the highest numbers, and a gap is filled', () => {
  const host = hostWith({ vm: { image: 'one', count: 4, state: 'off' } });
  host.run(host.plan({ vm: { image: 'one', count: 4 } }, { destroy: true, target: ['vm:1'] }));
  expect(steps(host.plan({ vm: { image: 'one', count: 2, state: 'off' } }))).toEqual({
    'lab-vm-1': 'clone',
    'lab-vm-3': 'rm',
    'lab-vm-4': 'rm',
  });
});

test('a change that is taken back before a restart is no longer pending', () => {
  const host = hostWith({ vm: { image: 'one', vcpus: 1 } });
  host.run(host.plan({ vm: { image: 'one', vcpus: 2 } }));
  expect(host.plan({ vm: { image: 'one', vcpus: 2 } }).notices).toMatchObject([{ kind: 'pending' }]);
  const back = host.plan({ vm: { image: 'one', vcpus: 1 } });
  expect([lines(back), back.notices]).toEqual([['~ vm:1 vcpus 2 → 1'], []]);
});

test('a rollout goes in batches, each after the one before, and clones that stay off follow', () => {
  const vm = {
    count: 5,
    ready: { on: 'agent' },
    rollout: { strategy: 'rolling', maxUnavailable: 2 },
    overrides: { 1: { state: 'off' } },
  };
  const { changes } = hostWith({ vm: { ...vm, image: 'one' } }).plan({ vm: { ...vm, image: 'two' } });
  const after = ({ needs }) => needs.flatMap((id) => /vm:(\d)/.exec(id)?.[1] ?? []).join();
  expect(changes.filter(({ kind }) => kind === 'clone').map(after)).toEqual(['4,5', '', '', '2,3', '2,3']);
});

test('a base that went missing with its source unchanged is made again under its clones', () => {
  const templates = { vm: { image: 'one', state: 'off' } };
  const host = hostWith(templates);
  const [base] = host.volumes.keys();
  host.volumes.delete(base);
  expect(steps(host.plan(templates))).toEqual({ [base.replace('/pool/', '')]: 'seal' });
  expect(host.plan({ vm: { image: 'two', state: 'off' } }).problems).toMatchObject([
    { kind: 'broken', number: 1 },
  ]);
});

test("a set holds clones only, so a template's staging guest goes only with the whole template", () => {
  const templates = { web: { image: 'one', count: 3, state: 'off' } };
  const host = hostWith(templates);
  host.domains.find(({ tag }) => tag.number === 3).tag.number = 0;
  const removed = (target) =>
    host.plan(templates, { destroy: true, target: [target] }).changes.map(({ number }) => number);
  expect(['web:all,^1', 'web:off', 'web'].map(removed)).toEqual([[2], [1, 2], [0, 1, 2]]);
});

test("one destroy removes a clone whose disk backs another clone's, after that other", () => {
  const templates = { vm: { image: 'one', count: 3, state: 'off' } };
  const host = hostWith(templates);
  const disks = host.domains.toSorted((a, b) => a.tag.number - b.tag.number).map(({ tag }) => tag.volumes[0]);
  for (const [under, over] of [disks.slice(1), disks.slice(0, 2)]) {
    over.base = { ...over.base, path: under.path, inPlace: true };
    host.volumes.get(over.path).file.backing = under.path;
  }
  const plan = host.plan(templates, { destroy: true });
  host.run(plan);
  expect([plan.problems, host.domains, [...host.volumes.keys()]]).toEqual([[], [], []]);
});

test('a destroy goes on to the second of two domains that are tagged as one clone', () => {
  const templates = { vm: { image: 'one', state: 'off' } };
  const host = hostWith(templates);
  host.addDomain('twin', { tag: { ...host.domains[0].tag, volumes: [] } });
  expect(host.plan(templates).problems).toMatchObject([{ kind: 'conflict' }]);
  host.world.apply({ templates }, { destroy: true });
  expect([host.domains, [...host.volumes.keys()]]).toEqual([[], []]);
});

test('a clone stays while a new one is to be backed by its disk', () => {
  const host = hostWith({ old: { image: 'one', state: 'off' } });
  const image = { volume: host.domains[0].tag.volumes[0].path };
  const [inPlace, copied] = [false, true].map((copy) => host.plan({ next: { image, copy, state: 'off' } }));
  expect(inPlace.problems).toMatchObject([{ kind: 'in-use', template: 'old' }]);
  const [base, , removal] = copied.changes;
  expect(removal).toMatchObject({ name: 'lab-old-1', action: 'remove', needs: [base.id] });
});

const networks = { lan: { cidr: '10.1.0.0/24' }, dmz: { cidr: '10.2.0.0/24' } };
const at = (network, address) => ({ image: 'one', networks: [{ network, address }] });

test('templates whose clones share a DNS name settle on networks of their own, and can swap them', () => {
  const world = new ModelHosts();
  const held = () =>
    world.hosts[0].networks
      .map(({ name, reservations }) => [name, reservations.map(({ mac }) => mac)])
      .sort();
  for (const [first, second] of [
    ['my_app', 'my-app'],
    ['my-app', 'my_app'],
  ]) {
    const fleet = {
      networks,
      templates: { [first]: at('lan', '10.1.0.10'), [second]: at('dmz', '10.2.0.10') },
    };
    world.apply(fleet);
    expect(world.plan(fleet).changes).toEqual([]);
    expect(held()).toEqual([
      ['dmz', [`52:00:lab-${second}-1:0`]],
      ['lan', [`52:00:lab-${first}-1:0`]],
    ]);
  }
});

test('of several hosts, none gets a network for a clone that is refused', () => {
  const world = new ModelHosts(['a', 'b']);
  world.host('a').addDomain('lab-vm-1');
  const plan = world.plan({ networks, templates: { vm: at('lan', '10.1.0.10') } });
  expect(plan).toMatchObject({ changes: [], problems: [{ kind: 'conflict', host: 'a' }] });
});

test('a refusal carries its cause and its fix apart, and a plan that users see has the message alone', () => {
  const host = hostWith({ vm: { image: 'one', protect: true } });
  const plan = host.plan({ vm: { image: 'one', count: 0 } });
  const fix = 'to lift that, declare it with protect: false and apply';
  expect(plan.problems[0].why).toEqual({ refused: 'protected', cause: 'is protected', fix });
  expect(publicPlan(plan).problems).toEqual([
    { host: 'default', template: 'vm', number: 1, kind: 'protected', message: `is protected; ${fix}` },
  ]);
});

test('a move that is cut at any write leaves one copy, with the data', () => {
  const templates = { vm: { image: 'one', state: 'off', disks: { logs: '8MiB' } } };
  for (let writes = 0; writes < 16; writes++) {
    const world = new ModelHosts(['a', 'b']);
    world.apply({ templates });
    const disks = () =>
      world
        .volumes()
        .flatMap(({ name, data }) => (name.startsWith('lab-') ? `${name} ${data}` : []))
        .sort();
    const before = disks();
    world.run(world.plan({ templates, drain: 'a' }), writes);
    world.apply({ templates, drain: 'a' });
    expect([writes, disks(), world.clones().map(({ host }) => host.name)]).toEqual([writes, before, ['b']]);
  }
});

test.each([
  ['restarted', 'one'],
  ['replaced', 'two'],
])('a saved guest that is %s gets its stopped network to shut down on, which then goes', (_, image) => {
  const world = new ModelHosts();
  const vm = { state: 'saved', disks: { logs: '8MiB' }, rollout: { strategy: 'rolling' } };
  world.apply({ networks, templates: { vm: { ...vm, image: 'one', networks: ['lan'] } } });
  world.hosts[0].network('lan').active = false;
  world.apply({ templates: { vm: { ...vm, image, networks: [] } } });
  expect(world.hosts[0]).toMatchObject({ networks: [], domains: [{ power: 'saved' }] });
});

test('a drained host keeps the base that a clone which cannot leave is replaced on', () => {
  const world = new ModelHosts(['a', 'b']);
  const stuck = { state: 'off', tpm: true, rollout: { strategy: 'rolling' } };
  world.apply({ drain: 'b', templates: { vm: { ...stuck, image: 'one' }, old: { image: 'two' } } });
  const { changes } = world.plan({ drain: 'a', templates: { vm: { ...stuck, image: 'two' } } });
  const removed = changes.filter(({ kind, action }) => kind === 'base' && action === 'remove');
  expect(removed.map(({ name }) => name)).toEqual([
    expect.stringContaining(Buffer.from('one').toString('hex')),
  ]);
});

test('the apply that finishes a replacement also removes the base that this frees', () => {
  const fleet = (image) => ({ templates: { vm: { image, state: 'off', rollout: { strategy: 'rolling' } } } });
  for (let writes = 0; writes < 12; writes++) {
    const world = new ModelHosts();
    world.apply(fleet('one'));
    world.run(world.plan(fleet('two')), writes);
    world.apply(fleet('two'));
    expect([writes, world.plan(fleet('two')).changes]).toEqual([writes, []]);
  }
});

test('a move does not copy over a base that has only lost its marker', () => {
  const world = new ModelHosts(['a', 'b']);
  const templates = { vm: { image: 'one', count: 2, state: 'off' } };
  world.apply({ templates });
  const { volumes } = world.host('b');
  const [base, marker] = [...volumes.values()];
  volumes.delete(marker.path);
  world.apply({ templates, drain: 'a' });
  expect([volumes.get(base.path), volumes.has(marker.path)]).toEqual([base, true]);
});

test("a saved state's mark on a disk that a power cut emptied is understood", () => {
  const templates = { vm: { image: 'one', state: 'off' } };
  const host = hostWith(templates);
  host.domains[0].tag.volumes[0].hollow = true;
  expect(host.plan(templates).problems).toMatchObject([{ kind: 'broken' }]);
});

describe('near the most files that libvirt can list', () => {
  function fill(host, free) {
    for (let at = 0; host.volumes.size < 16_352 - free; at++) host.addVolume(`other-${at}`);
  }

  test('a clone that is refused takes no room from others', () => {
    const host = hostWith({ vm: { image: 'one' } });
    fill(host, 2);
    const { problems } = host.plan({
      bad: { image: 'one', count: 2, networks: ['ghost'] },
      vm: { image: 'one', count: 3 },
    });
    expect(problems.map(({ template }) => template)).toEqual(['bad', 'bad']);
  });

  test('a replacement needs room for its base', () => {
    const host = hostWith({ vm: { image: 'one' } });
    fill(host, 1);
    const plans = [
      host.plan({ vm: { image: 'two' } }, { replace: ['vm'] }),
      host.plan({ vm: { image: 'two', rollout: { strategy: 'rolling' } } }),
      host.plan({ vm: { image: 'two' } }),
    ];
    expect(plans.map(({ problems }) => problems.map(({ kind }) => kind))).toEqual([
      ['unsupported'],
      ['unsupported'],
      [],
    ]);
  });
});
