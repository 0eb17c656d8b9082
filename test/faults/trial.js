// Breaks a change off at one of its writes, and checks that qq2 recovers.
import { digest } from '../../src/model/names.js';
import { startCuttingProxy } from '../support/cutting-proxy.js';
import { startSession } from '../support/daemons.js';
import { newLab } from '../support/lab.js';
import { apply, converge, dropLock } from './runs.js';
import { makeSources, scenarios } from './scenarios.js';
import { expectNoTraces, expectSound, fillDisks } from './witness.js';

const everything = process.env.QQ2_ALL_FAULTS === '1';
const seed = Number(process.env.QQ2_FAULT_SEED ?? 1);
/** For all the cuts of one scenario. */
export const patience = everything ? 3_600_000 : undefined;

/** All of `cases`, or as many as `count` of them, the same ones for the same seed. */
export function sample(cases, count) {
  if (everything) return cases;
  const rank = (one) => digest(seed, JSON.stringify(one));
  return cases.toSorted((a, b) => rank(a).localeCompare(rank(b))).slice(0, count);
}

/** Every combination of the given values: `{ a: [1, 2], b: [3] }` gives `{ a: 1, b: 3 }` and `{ a: 2, b: 3 }`. */
export const combinations = (choices) =>
  Object.entries(choices).reduce(
    (all, [key, values]) => all.flatMap((one) => values.map((value) => ({ ...one, [key]: value }))),
    [{}],
  );

export async function startRig() {
  const daemon = await startSession();
  const proxy = await startCuttingProxy(daemon);
  const stop = () => proxy.close().then(() => daemon.stop());
  return { daemon, proxy, sources: makeSources(daemon), stop };
}

/** Runs `work` for each case, and fails with all those that failed. Each of those leaves a new rig behind. */
export async function tryEach(rig, title, cases, work) {
  const failures = [];
  for (const one of cases) {
    try {
      await work(one);
    } catch (error) {
      failures.push(`${title} ${JSON.stringify(one)}: ${error.stack}`);
      await rig.stop();
      Object.assign(rig, await startRig());
    }
  }
  if (everything) process.stderr.write(`${title}: ${cases.length} cases, ${failures.length} failed\n`);
  if (failures.length > 0) throw new Error(failures.join('\n\n'));
}

/** A fleet at the start of a scenario, with data on its disks. */
export async function setUp({ daemon }, from) {
  const lab = newLab(daemon);
  lab.write('user-data.yaml', '#cloud-config\n');
  if (from) {
    lab.declare(from);
    expect(await apply(lab, daemon.uri)).toEqual({ code: 0, said: [] });
  }
  return { lab, data: fillDisks(lab) };
}

export async function tearDown({ daemon }, lab) {
  await converge(lab, daemon.uri, { destroy: true });
  expect([lab.states(), lab.files()]).toEqual([{}, []]);
  expectNoTraces(daemon);
}

/** The run goes on in this process, and loses its connection. */
export async function cutOff({ daemon, proxy }, lab, options, { at, when }) {
  const record = proxy.arm({ at, when });
  const { code } = await apply(lab, proxy.uri, options);
  await record.over();
  await dropLock(lab, daemon.uri);
  return { code, record };
}

/**
 * Lets `breakOff` run the scenario up to a write. Then the user applies the same file `again`, goes `back`
 * to the old one, or has the fleet `destroyed`. Returns the writes that the broken run made.
 */
export async function trial(rig, name, { then = 'again', ...point }, breakOff = cutOff) {
  const { daemon, sources } = rig;
  const { from, to = from, options = {}, loses = /^$/, gives = {} } = scenarios[name](sources);
  const { lab, data } = await setUp(rig, from);
  lab.declare(to);
  const { code, record } = await breakOff(rig, lab, options, point);
  expect(record.writes).toHaveLength(point.at ?? record.writes.length);
  // Only giving the lock back may fail without a word.
  if (code !== undefined && record.struck !== 'secretUndefine') expect(code).toBe(record.struck ? 16 : 0);

  const kept = Object.fromEntries(Object.entries(data).filter(([file]) => !loses.test(file)));
  if (then === 'again' && !options.destroy) {
    await converge(lab, daemon.uri, options);
    for (const [file, byte] of Object.entries(gives)) kept[`${lab.name}-${file}`] = byte;
    expectSound(daemon, lab, to, { ...sources, data: kept });
  } else if (then === 'back') {
    lab.declare(from);
    await converge(lab, daemon.uri);
    // A clone that was replaced stays so, beside the base that the file asks for.
    expectSound(daemon, lab, from, { ...sources, data: kept, spare: options.replace ? 1 : 0 });
  }
  await tearDown(rig, lab);
  return record.writes;
}

/**
 * Every way to break off a run of these writes. Before a write the host is as it was after the last one,
 * so the `sequels` other than running it again are tried only after each.
 */
export function pointsAmong(writes, sequels) {
  const at = writes.map((_, index) => index + 1);
  return [
    ...combinations({ at, when: ['before', 'after'], then: ['again'] }),
    ...combinations({ at, when: ['after'], then: sequels }),
  ];
}

/** A test for each of these scenarios, which cuts the connection before and after each write. */
export function testCuts(names) {
  let rig;
  beforeAll(async () => (rig = await startRig()));
  afterAll(() => rig.stop());
  test.each(names)(
    '%s recovers from a cut at any write',
    async (name) => {
      const { from, to } = scenarios[name](rig.sources);
      const sequels = [...(from ? ['back'] : []), ...(to ? ['destroyed'] : [])];
      const points = pointsAmong(await trial(rig, name, {}), sequels);
      await tryEach(rig, name, sample(points, 3), (point) => trial(rig, name, point));
    },
    patience,
  );
}
