// However a claim or a release is broken off, nobody is handed a clone that another has or has used.
import { pullThePlug, readPattern, writePattern } from '../support/lab.js';
import { converge } from './runs.js';
import { combinations, patience, sample, setUp, startRig, tearDown, tryEach } from './trial.js';
import { expectSound } from './witness.js';

let rig;
beforeAll(async () => (rig = await startRig()));
afterAll(() => rig.stop());

const usedByte = 42;
const slots = ['vda', 'data-logs'];

/** Runs qq2 up to a write. `during` it, qq2 is killed. Otherwise it loses its connection. */
async function breakOff(lab, { at, when }, ...args) {
  const act = () => when === 'during' && child.kill('SIGKILL') && done;
  const record = rig.proxy.arm({ at, when, act });
  const { child, done } = lab.start('qq2', ['-c', rig.proxy.uri, ...args]);
  const result = await done;
  await record.over();
  return { writes: record.writes, ...result };
}

const claimsOf = async (lab) => (await lab.json('status')).clones.flatMap(({ claim }) => claim?.id ?? []);

async function windUp(lab, templates) {
  for (const id of await claimsOf(lab)) await lab.ok('release', id);
  await converge(lab, rig.daemon.uri);
  expectSound(rig.daemon, lab, templates, rig.sources);
  expect(slots.map((slot) => readPattern(lab.disk('vm', 1, slot)))).toEqual([1, 0]);
  await tearDown(rig, lab);
}

async function pool(changes) {
  const templates = {
    vm: { image: rig.sources.old, disks: { logs: '2MiB' }, claims: {}, shutdown: pullThePlug, ...changes },
  };
  const { lab } = await setUp(rig);
  lab.declare(templates);
  await converge(lab, rig.daemon.uri);
  return { lab, templates };
}

async function claimTrial(point) {
  const { lab, templates } = await pool({ state: 'saved' });
  const { writes, stdout } = await breakOff(lab, point, 'claim', 'vm');
  const held = await claimsOf(lab);
  if (stdout) expect(held).toEqual([stdout.trim()]);
  expect((await lab.qq2('claim', 'vm')).code).toBe(held.length > 0 ? 21 : 0);
  await windUp(lab, templates);
  return writes;
}

const releaseTrial = (hardware) => async (point) => {
  const { lab, templates } = await pool({ cloudInit: {}, ...hardware });
  const id = (await lab.ok('claim', 'vm')).trim();
  rig.daemon.virsh('destroy', lab.domain('vm', 1));
  for (const slot of slots) writePattern(lab.disk('vm', 1, slot), usedByte);
  const { writes } = await breakOff(lab, point, 'release', id);
  const { code } = await lab.qq2('claim', 'vm');
  expect([0, 21]).toContain(code);
  if (code === 0) expect(slots.map((slot) => readPattern(lab.disk('vm', 1, slot)))).toEqual([1, 0]);
  await windUp(lab, templates);
  return writes;
};

test.each([
  ['claim', claimTrial],
  ['release', releaseTrial()],
  ['release of a clone with a TPM', releaseTrial({ tpm: true })],
])(
  '%s recovers from a cut or a kill at any write',
  async (title, trial) => {
    const at = (await trial({})).map((_, index) => index + 1);
    await tryEach(rig, title, sample(combinations({ at, when: ['before', 'during', 'after'] }), 1), trial);
  },
  patience,
);
