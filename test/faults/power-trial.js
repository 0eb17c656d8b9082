// Cuts a host's power at the writes of a change, and checks that qq2 recovers.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { startCuttingProxy } from '../support/cutting-proxy.js';
import { startSystem } from '../support/daemons.js';
import { labOn, powerScenarios, runUpTo } from './power-scenarios.js';
import { combinations, patience, sample } from './trial.js';

/** `host` can lose its power, and is behind `proxy`. `other` keeps its power. */
export async function startPowerRig() {
  const [host, other] = await Promise.all([startSystem([], { ownDisk: true }), startSystem()]);
  const proxy = await startCuttingProxy(host);
  const sync = () => host.sh(`sync --file-system ${host.poolDir}`);
  const stop = () => proxy.close().then(() => Promise.all([host.stop(), other.stop()]));
  return { host, other, proxy, sync, stop };
}

export async function powerTrial({ host, other, proxy, sync }, name, { at, journal }) {
  const lab = labOn(host);
  const { args, recover } = await powerScenarios[name](lab, { host, other, proxy });
  sync();
  const writes = await runUpTo(lab, proxy, args, at);
  await host.cutPower({ journal });
  await recover().catch((error) => {
    error.message = `after write ${writes.length} (${writes.at(-1)}), journal ${journal}: ${error.message}`;
    throw error;
  });
  await lab.ok('apply', '--yes', '--destroy');
  // A committed image outlasts its fleet. Its pool would add writes, and so cuts, to every later run.
  if (name === 'commit') {
    for (const file of lab.files()) fs.rmSync(join(lab.storage, file));
    await lab.destroy();
  }
  expect(host.virsh('pool-list', '--all', '--name')).not.toContain(`qq2-${lab.name}-`);
  return writes;
}

/** A test for each scenario that is a move, or each that is not. `rigOf` gives the rig once it has been started. */
export function testPowerCuts({ moves }, rigOf) {
  const names = Object.keys(powerScenarios).filter((name) => name.startsWith('move') === moves);
  test.each(names)(
    'during or after "%s" loses nothing',
    async (name) => {
      const writes = await powerTrial(rigOf(), name, { journal: true });
      const points = combinations({ at: writes.map((_, index) => index + 1), journal: [true, false] });
      for (const point of sample(points, 1)) await powerTrial(rigOf(), name, point);
    },
    patience,
  );
}
