import { changeLines } from '../../src/cli/render/describe.js';
import { ModelHost } from './model-host.js';

function hostWith(templates) {
  const host = new ModelHost();
  host.run(host.plan(templates));
  return host;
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
