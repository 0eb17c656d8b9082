import * as fs from 'node:fs';
import { join } from 'node:path';
import { prepareImage } from '../../src/operations/images/staging.js';
import { qemuImg, readPattern, writePattern } from '../support/lab.js';
import { connected, converge } from './runs.js';
import { patience, pointsAmong, sample, setUp, startRig, tearDown, tryEach } from './trial.js';
import { expectSound } from './witness.js';

let rig;
beforeAll(async () => (rig = await startRig()));
afterAll(() => rig.stop());

const stagedByte = 42;

async function commitTrial({ at, when, then = 'again' }) {
  const { daemon, proxy, sources } = rig;
  const templates = { vm: { image: sources.old, disks: { logs: '2MiB' } } };
  const { lab, data } = await setUp(rig, templates);
  await connected(lab, daemon.uri, (hosts) => prepareImage(hosts, 'vm', false, {}));
  writePattern(lab.disk('vm', 0), stagedByte);
  const staged = join(lab.dir, 'staged.qcow2');
  qemuImg('convert', '-O', 'qcow2', lab.disk('vm', 0), staged);

  const record = proxy.arm({ at, when });
  const { code } = await lab.qq2('-c', proxy.uri, 'image', 'commit', 'vm');
  await record.over();
  expect(record.writes).toHaveLength(at ?? record.writes.length);
  if (record.struck !== 'secretUndefine') expect(code).toBe(record.struck ? 16 : 0);

  const facts = { images: [sources.old, staged], data, spare: 1 };
  const committed = () => lab.bases().filter((base) => readPattern(base) === stagedByte);
  if (then === 'again') {
    if ('vm-0' in lab.states()) await lab.ok('image', 'commit', 'vm');
    await converge(lab, daemon.uri);
    expectSound(daemon, lab, templates, facts);
    expect(committed()).toHaveLength(1);
    expect(fs.readFileSync(join(lab.dir, 'fleet.yaml'), 'utf8')).toContain(committed()[0].split('/').pop());
  } else if (then === 'back') {
    lab.declare(templates);
    await converge(lab, daemon.uri);
    const waiting = 'vm-0' in lab.states();
    expectSound(daemon, lab, templates, { ...facts, staged: waiting ? ['vm'] : [] });
    expect(readPattern(waiting ? lab.disk('vm', 0) : committed()[0])).toBe(stagedByte);
  }

  // A committed image exists nowhere else, so it outlasts the fleet.
  await converge(lab, daemon.uri, { destroy: true });
  expectSound(daemon, lab, {}, { images: [staged], spare: 1 });
  for (const file of lab.bases().length > 0 ? lab.files() : []) fs.rmSync(join(lab.storage, file));
  await tearDown(rig, lab);
  return record.writes;
}

test(
  'image commit recovers from a cut at any write',
  async () => {
    const points = pointsAmong(await commitTrial({}), ['back', 'destroyed']);
    await tryEach(rig, 'commit', sample(points, 3), commitTrial);
  },
  patience,
);
