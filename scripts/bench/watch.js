// How soon a watch has a killed guest running again, while it is busy with something slow.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../setup/run.js';

export const watch = {
  async measure(rig) {
    const web = { count: 4, state: 'running' };
    const image = join(rig.files, 'large.raw');
    const mebibyte = randomBytes(2 ** 20);
    for (let written = 0; written < rig.scaled(2048); written++) fs.appendFileSync(image, mebibyte);
    rig.declare(web);
    rig.qq2('apply', '--yes');

    const child = rig.start('watch', '--json');
    const events = [];
    createInterface({ input: child.stdout }).on('line', (line) => events.push(JSON.parse(line)));
    async function after(act, isIt) {
      const from = events.length;
      act();
      for (const deadline = Date.now() + 120_000; !events.slice(from).some(isIt); await sleep(5))
        if (Date.now() > deadline)
          throw new SetupError(`the watch did not do it:\n${JSON.stringify(events)}`);
    }
    const hasEnded = (id) => (event) => event.type === 'outcome' && event.change.includes(id);
    async function restart(number, slow) {
      await sleep(500);
      let killed;
      const kill = () => (rig.virsh('destroy', `bench-web-${number}`), (killed = performance.now()));
      const from = events.findLastIndex(({ type }) => type === 'applying');
      await after(kill, hasEnded(`web:${number}`));
      if (slow && events.slice(from).some(hasEnded(slow)))
        throw new SetupError(`${slow} ended before the restart`);
      return (performance.now() - killed) / 1000;
    }
    const applying = ({ type }) => type === 'applying';
    try {
      await after(
        () => {},
        ({ type }) => type === 'run',
      );
      const idle = await restart(1);
      // Its disk never boots, so it does not hear the power button.
      const stopping = { ...web, overrides: { 4: { state: 'off', shutdown: { timeout: '60s' } } } };
      await after(() => rig.declare(stopping), applying);
      const shutdown = await restart(2, 'web:4');
      await after(() => rig.virsh('destroy', 'bench-web-4'), hasEnded('web:4'));
      await after(() => rig.declare(stopping, { large: { image, state: 'off' } }), applying);
      return { idle, shutdown, upload: await restart(3, '/base/') };
    } finally {
      child.kill();
      await once(child, 'exit');
      fs.rmSync(image);
    }
  },
  rows: ({ idle, shutdown, upload }, scaled) =>
    [
      ['', idle],
      [', during a shutdown of 60 s', shutdown],
      [`, during an upload of ${scaled(2048)} MiB`, upload],
    ].map(([when, qq2]) => ({
      work: `watch starts a killed guest${when}`,
      qq2,
      value: qq2,
      unit: 's',
      atMost: 2,
    })),
};
