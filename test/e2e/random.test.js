import * as fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { startSession } from '../support/daemons.js';
import { define, diskXml, domainXml, inspect, makeDisk, sha256 } from '../support/domains.js';
import { newLab, pullThePlug, readPattern, writePattern } from '../support/lab.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

const template = fc.record({
  count: fc.constantFrom(2, 1, 0, 2),
  state: fc.constantFrom('off', 'running', 'paused', 'saved'),
  memory: fc.constantFrom(32, 48),
  disks: fc.constantFrom({}, { logs: '1MiB' }, { logs: '2MiB', more: '1MiB' }),
  autostart: fc.boolean(),
});
const meddling = fc.tuple(
  fc.constantFrom('a', 'b'),
  fc.constantFrom(1, 2),
  fc.constantFrom(
    ...['start', 'destroy', 'suspend', 'managedsave', 'managedsave-remove', 'autostart'].map((verb) => [
      verb,
    ]),
    ['undefine', '--managed-save'],
    ['undefine', '--managed-save'],
    ['setmem', '16M', '--config'],
    ['setvcpus', '2', '--maximum', '--config'],
    ['detach-disk', 'vda', '--config'],
    ['detach-disk', 'vdb', '--config'],
  ),
);
const round = fc.record({
  templates: fc.record({ a: template, b: template }, { requiredKeys: ['a'] }),
  meddlings: fc.array(meddling, { minLength: 2, maxLength: 5 }),
  image: fc.constantFrom(1, 2),
  restart: fc.boolean(),
});

async function play(rounds) {
  const lab = newLab(daemon);
  const foreign = `${lab.name}_foreign`;
  const volumes = [lab.disk('a', 7), lab.disk('c', 1)].map((path) => makeDisk(daemon, path, { byte: 9 }));
  define(daemon, domainXml(foreign, diskXml(volumes[0])));
  const untouched = () => [daemon.virsh('dumpxml', foreign), ...volumes.map(sha256)];
  const before = untouched();
  // A clone reads what its image held when it was made, for as long as it keeps its disk.
  let madeFrom = {};

  for (const { templates, meddlings, image, restart } of rounds) {
    for (const [name, number, [verb, ...rest]] of meddlings)
      daemon.tryVirsh(verb, lab.domain(name, number), ...rest);
    writePattern(join(lab.dir, 'blank.qcow2'), image);
    const entries = Object.entries(templates);
    lab.declare(
      Object.fromEntries(
        entries.map(([name, one]) => [name, { ...one, memory: `${one.memory}MiB`, shutdown: pullThePlug }]),
      ),
    );
    await lab.converge('--remove-orphans', ...(restart && templates.a.count > 0 ? ['--restart', 'a'] : []));

    const clones = entries.flatMap(([name, one]) =>
      [1, 2].slice(0, one.count).map((number) => ({ name, number, ...one })),
    );
    const each = (value) =>
      Object.fromEntries(clones.map((one) => [`${one.name}-${one.number}`, value(one)]));
    madeFrom = each(({ name, number }) => madeFrom[`${name}-${number}`] ?? image);
    expect(lab.states()).toEqual(each(({ state }) => state));
    expect(each(({ name, number }) => readPattern(lab.disk(name, number)))).toEqual(madeFrom);
    for (const { name, number, memory, disks } of clones) {
      const at = inspect(daemon, lab.domain(name, number), '--inactive');
      expect([...at('currentMemory'), ...at('vcpu')].map(Number)).toEqual([memory * 1024, 1]);
      const slots = ['vda', ...Object.keys(disks).map((disk) => `data-${disk}`)];
      expect(at('devices/disk/source/@file')).toEqual(
        expect.arrayContaining(slots.map((slot) => lab.disk(name, number, slot))),
      );
    }
  }
  await lab.ok('apply', '--yes', '--destroy');
  expect([lab.states(), untouched()]).toEqual([{}, before]);
  expect(fs.readdirSync(lab.storage)).toHaveLength(volumes.length);
}

test('random edits and meddling converge, keep data, and spare what is foreign', async () => {
  const { QQ2_SEED = 1, QQ2_RUNS = 3 } = process.env;
  await fc.assert(fc.asyncProperty(fc.array(round, { minLength: 4, maxLength: 4 }), play), {
    seed: Number(QQ2_SEED),
    numRuns: Number(QQ2_RUNS),
    endOnFailure: true,
  });
}, 600_000);
