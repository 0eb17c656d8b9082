// A fleet whose image is published anew.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { gitIn } from '../support/git.js';
import { across } from '../support/hosts.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';
import { endWatches, startWatch } from '../support/watching.js';
import { checksumOf, file, status, useWeb } from '../support/web.js';

const web = useWeb();
let a, b;
beforeAll(async () => ([a, b] = await Promise.all([startSession(), startSession()])));
afterEach(endWatches);
afterAll(() => Promise.all([a.stop(), b.stop()]));

/** `publish(byte)` makes a new build, `publish(byte, true)` only its SUMS file, and `publish()` takes the server down. */
async function upstream(lab) {
  let build, isLate;
  const { origin, requests } = await web.serve((request, response) => {
    const sums = request.url.endsWith('SUMS') && build && Buffer.from(`${checksumOf(build).hex}  disk.img\n`);
    (sums || (build && !isLate) ? file(sums || build) : status(404))(request, response);
  });
  const publish = (byte, late) => {
    isLate = late;
    if (byte) writePattern(join(lab.dir, 'blank.qcow2'), byte);
    build = byte && fs.readFileSync(join(lab.dir, 'blank.qcow2'));
  };
  publish(1);
  const imageIn = (folder) => ({
    url: `${origin}/${folder}/disk.img`,
    checksum: `${origin}/${folder}/SHA256SUMS`,
  });
  return { image: imageIn('latest'), imageIn, publish, requests };
}
const rolling = { rollout: { strategy: 'rolling' } };

test('stays on its build without the network, as the gate says, until --pull', async () => {
  const lab = newLab(a);
  const { image, publish, requests } = await upstream(lab);
  lab.declare({ vm: { image, ...rolling } });
  await lab.converge();
  const git = gitIn(lab.dir);
  git('init');
  git.commit('fleet.yaml');
  writePattern(lab.disk('vm', 1), 7);

  publish(2);
  requests.length = 0;
  fs.rmSync(join(lab.dir, '.cache'), { recursive: true });
  lab.declare({ vm: { image, ...rolling, count: 2 }, more: { image } });
  await lab.ok('plan', '--against', 'main', '--fail-on-loss');
  await lab.converge();
  for (const command of ['status', 'doctor']) await lab.ok(command);
  lab.write('state.json', await lab.ok('observe'));
  await lab.ok('plan', '--state', 'state.json', '--fail-on-loss');
  const read = () =>
    [
      ['vm', 1],
      ['vm', 2],
      ['more', 1],
    ].map((id) => readPattern(lab.disk(...id)));
  expect([read(), requests]).toEqual([[7, 1, 1], []]);

  await lab.fails(20, /cannot be ruled out/, 'plan', '--against', 'main', '--fail-on-loss', '--pull');
  await lab.fails(20, /this plan deletes data/, 'plan', '--pull', '--fail-on-loss');
  expect(await lab.planned()).toEqual([]);
  await lab.converge('--pull', '--target', 'vm');
  expect([read(), await lab.planned()]).toEqual([[2, 2, 1], []]);
});

test('is outdated after a pull, and is replaced onto that build later', async () => {
  const lab = newLab(a);
  const { image, publish } = await upstream(lab);
  lab.declare({ vm: { image } });
  await lab.converge();
  expect(await lab.planned('--pull')).toEqual([]);
  publish(2);
  expect(await lab.planned('--pull')).toEqual(['update fleet', 'create base', 'outdated vm:1']);
  await lab.converge('--pull');
  expect(await lab.planned()).toEqual(['outdated vm:1']);
  await lab.converge('--replace', 'vm');
  expect([readPattern(lab.disk('vm', 1)), lab.bases().length]).toEqual([2, 1]);

  publish();
  await lab.fails(13, /SHA256SUMS/, 'apply', '--yes', '--pull');
  expect(await lab.planned()).toEqual([]);
});

test.each([{}, rolling])('stays on its build if the pull of another fails, with %j', async (rollout) => {
  const lab = newLab(a);
  const { image, publish } = await upstream(lab);
  lab.declare({ vm: { image, ...rollout } });
  await lab.converge();
  writePattern(lab.disk('vm', 1), 7);
  publish(2, true);
  await lab.fails(13, /404/, 'apply', '--yes', '--pull');
  publish(2);
  lab.declare({ vm: { image, ...rollout, count: 2 } });
  await lab.converge();
  expect([1, 2].map((number) => readPattern(lab.disk('vm', number)))).toEqual([7, 1]);
});

test('follows another URL in the file, and a revert goes back to the build that the host still has', async () => {
  const lab = newLab(a);
  const { image, imageIn, publish } = await upstream(lab);
  lab.declare({ vm: { image } });
  await lab.converge();
  publish(2);
  lab.declare({ vm: { image: imageIn('other'), count: 2 } });
  await lab.converge();
  lab.declare({ vm: { image, count: 2 } });
  expect([readPattern(lab.disk('vm', 2)), await lab.planned()]).toEqual([2, ['outdated vm:2']]);
});

test('gives a further host, or other storage, a copy of the build that upstream no longer has', async () => {
  const lab = across(newLab(a), { a, b });
  const { image, publish } = await upstream(lab);
  lab.spread({ vm: { image } }, { a: {} });
  await lab.converge();
  publish(2);
  fs.rmSync(join(lab.dir, '.cache'), { recursive: true });
  const storage = join(a.poolDir, `${lab.name}-new`);
  lab.spread({ vm: { image, count: 3 } }, { a: { storage }, b: {} });
  await lab.converge();
  const third = join(storage, `${lab.domain('vm', 3)}.vda.qcow2`);
  expect([lab.diskOn(b, 'vm-2'), third].map((disk) => readPattern(disk))).toEqual([1, 1]);
});

test('hands out its spares, and a watch moves on only with --pull', async () => {
  const lab = newLab(a);
  const { image, publish, requests } = await upstream(lab);
  lab.declare({ vm: { image, claims: {}, shutdown: pullThePlug } });
  await lab.converge();
  publish(2);
  requests.length = 0;
  await lab.ok('release', (await lab.ok('claim', 'vm')).trim());
  await startWatch(lab).quiet();
  await endWatches();
  expect([readPattern(lab.disk('vm', 1)), requests]).toEqual([1, []]);

  await startWatch(lab, '--pull').quiet();
  expect(await lab.planned()).toEqual(['outdated vm:1']);
});
