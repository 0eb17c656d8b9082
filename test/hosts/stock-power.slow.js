// A whole machine loses power. Booting it takes a minute, so many fleets are each broken off at another write,
// and one cut meets them all.
import { powerScenarios, labOn, runUpTo } from '../faults/power-scenarios.js';
import { startCuttingProxy } from '../support/cutting-proxy.js';
import { startSystem } from '../support/daemons.js';
import { startStockHost } from '../support/stock-host.js';

jest.setTimeout(3_600_000);
const nth =
  (name, count = 1) =>
  (write) =>
    write === name && --count === 0;

/** With no write named, the change runs to its end. */
const points = [
  ['create', 'the copy of its base', nth('storageVolCreateXMLFrom')],
  ['create', 'the seed of a clone', nth('storageVolUpload:end', 9)],
  ['create', 'its end'],
  ['replace', 'the upload of its base', nth('storageVolUpload:end', 2)],
  ['replace', 'the new definition', nth('domainDefineXML')],
  ['replace', 'the new seed', nth('storageVolUpload:end', 3)],
  ['replace', 'its end'],
  ['commit', 'the copy', nth('storageVolCreateXMLFrom')],
  ['commit', 'the mark on the staging guest', nth('domainSetMetadata')],
  ['commit', 'its end'],
  ['move here', 'the copy of its overlay', nth('storageVolUpload:end', 2)],
  ['move here', 'the handover', nth('domainSetMetadata')],
  ['move here', 'its end'],
];

let host, other, proxy;
const recoveries = new Map();
beforeAll(async () => {
  [host, other] = await Promise.all([startStockHost(), startSystem()]);
  proxy = await startCuttingProxy(host);
  const runs = [];
  for (const [name, where, at] of points) {
    const lab = labOn(host);
    const { args, recover } = await powerScenarios[name](lab, { host, other, proxy });
    recoveries.set(`${name} ${where}`, recover);
    runs.push(async () => {
      const writes = await runUpTo(lab, proxy, args, at);
      expect([name, where, writes.at(-1) === 'secretUndefine']).toEqual([name, where, !at]);
    });
  }
  // From here on, nothing reaches the disk unless it is synced.
  host.sh('sync; sysctl vm.dirty_writeback_centisecs=0');
  for (const run of runs) await run();
  host.sh('echo lost >/srv/canary; touch /srv/journal; sync /srv/journal');
  await host.cutPower();
});
afterAll(async () => {
  await proxy.close();
  await Promise.all([host.stop(), other.stop()]);
});

test('the cut loses what was not synced', () => {
  expect(host.sh('wc -c </srv/canary')).toBe('0');
});

test.each(points.map(([name, where]) => [name, where]))(
  '"%s" loses nothing by a cut after %s',
  (name, where) => recoveries.get(`${name} ${where}`)(),
);
