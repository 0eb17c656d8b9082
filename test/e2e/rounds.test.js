// What `apply` does with plans that the planner should never make, and with those that reveal more.
import { join } from 'node:path';
import { loadFleet } from '../../src/fleet/load.js';
import { apply } from '../../src/operations/apply.js';
import { withFleet } from '../../src/operations/connect.js';
import { assemble } from '../../src/plan/assemble.js';
import { task } from '../../src/plan/parts.js';
import { startSession } from '../support/daemons.js';
import { makeDisk } from '../support/domains.js';
import { newLab, pullThePlug } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

/** Applies a plan of one task without steps, for as many rounds as `more` says that it reveals more. */
async function applyTask(fields, more = () => false) {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  const planner = ({ fleet, state }, round) => {
    const one = { kind: 'pool', name: `p${round}`, action: 'update', details: [], steps: [], ...fields };
    return assemble(fleet, state.hosts, { ...task({ host: state.hosts[0] }, one), revealsMore: more(round) });
  };
  const fleet = await loadFleet(join(lab.dir, 'fleet.yaml'));
  return withFleet(fleet, { connection: daemon.uri }, (hosts) => apply(hosts, { planner }));
}

test('a task that needs one which the plan lacks fails the apply', async () => {
  expect(await applyTask({ needs: ['nothing'] })).toMatchObject({
    exitCode: 16,
    outcomes: [{ status: 'skipped' }],
  });
});

test('apply goes on for ten rounds, and then says that more remains', async () => {
  const ten = await applyTask({}, (round) => round < 10);
  expect([ten.exitCode, ten.outcomes.length]).toEqual([0, 10]);
  const endless = await applyTask({}, () => true);
  expect([endless.exitCode, endless.outcomes.length]).toEqual([16, 10]);
  expect(endless.plan.problems[0].message).toMatch(/^stopped after 10 rounds, with 1 change still due; /);
});

test('a saved plan runs one round, and says so when that may leave more to do', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  await lab.converge();
  const pools = daemon.virsh('pool-list', '--name').split(/\s+/);
  daemon.virsh(
    'pool-destroy',
    pools.find((name) => name.includes(lab.name)),
  );
  lab.declare({ vm: { count: 2 } });
  await lab.ok('plan', '--out', 'plan.json');
  expect(await lab.ok('apply', '--yes', 'plan.json')).toContain('a saved plan runs only these; plan again');
  expect(await lab.planned()).toEqual(['create vm:2']);
});

test.each([
  ['--replace', 'vm:1', ['replace']],
  ['--restart', 'vm:1', ['update']],
  ['--target', 'vm:off', ['update']],
])('%s %s takes effect once, though the apply has a second round', async (option, target, expected) => {
  const lab = newLab(daemon);
  const source = makeDisk(daemon, join(daemon.poolDir, `${lab.name}-source`, 'gold.qcow2'));
  lab.declare({ vm: { state: 'running', shutdown: pullThePlug }, other: { image: { volume: source } } });
  await lab.converge();
  if (option === '--target') daemon.virsh('destroy', lab.domain('vm', 1));
  daemon.virsh('pool-destroy', daemon.virsh('vol-pool', source));
  const { exitCode, plan } = await lab.json('apply', '--yes', option, target);
  const actions = plan?.changes.flatMap(({ template, action }) => (template === 'vm' ? action : []));
  expect([exitCode, actions, lab.states()['vm-1']]).toEqual([0, expected, 'running']);
  await lab.destroy();
});
