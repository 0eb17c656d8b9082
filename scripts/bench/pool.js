// Forks and claims of the Debian guest, against its cold boot. A sandbox has only user-mode networks, so port 22
// is a forwarded one.
import { join } from 'node:path';
import { checkout, run, SetupError } from '../setup/run.js';
import { timed } from './rig.js';
import { asFast, asLong } from './rows.js';

const debian = {
  image: join(checkout, '.cache/debian.qcow2'),
  memory: '512MiB',
  state: 'running',
  networks: ['user'],
  ports: { 22: 21022 },
  cloudInit: {},
  shutdown: { timeout: '0s', force: true },
  ready: { on: 'agent', port: 22, timeout: '15m' },
};

const median = (work) => Array.from({ length: 3 }, work).sort((a, b) => a - b)[1];

export const pool = {
  measure(rig) {
    run(process.execPath, [join(checkout, 'scripts/guest/debian.js')]);
    const apply = (changes) => {
      rig.declare({ ...debian, ...changes });
      let result;
      const seconds = timed(() => (result = JSON.parse(rig.qq2('apply', '--yes', '--json'))));
      // A fork that had to boot says so.
      const [remark] = result.outcomes.flatMap(({ remarks }) => remarks);
      if (remark?.includes('booted')) throw new SetupError(`a fork was ${remark}`);
      return seconds;
    };
    // Only the base is made here, so that the boot is timed without it.
    apply({ state: 'off' });
    apply({ count: 0 });
    const cold = apply({});

    const spares = { boot: 'fork', claims: {} };
    const fork = (changes) => {
      apply({ ...spares, count: 0 });
      return apply({ ...spares, ...changes });
    };
    const claim = (changes) => {
      apply({ ...spares, ...changes });
      let id;
      const seconds = timed(() => (id = rig.qq2('claim', 'web').trim()));
      rig.qq2('release', id);
      return seconds;
    };
    const parent = fork({});
    const many = {
      count: rig.scaled(1000),
      state: 'off',
      overrides: { [rig.scaled(1000)]: { state: 'running' } },
    };
    return {
      cold,
      parent,
      agent: median(() => fork({ ready: { on: 'agent' } })),
      port: median(() => fork({})),
      running: median(() => claim({})),
      saved: median(() => claim({ state: 'saved' })),
      off: median(() => claim({ state: 'off' })),
      among: median(() => claim(many)),
    };
  },
  rows({ cold, parent, agent, port, running, saved, off, among }, scaled) {
    const sooner = (work, seconds, atLeast) => asFast(work, seconds, 'a cold boot', cold, atLeast);
    return [
      asLong('a parent and its first fork', parent, 'a cold boot', cold),
      sooner('a new fork, until its agent answers with its identity set', agent, 10),
      sooner('a new fork, until port 22 answers', port, 5),
      sooner('claim a running spare', running, 75),
      asLong(`claim a running spare among ${scaled(1000)}`, among, 'in a fleet of 1', running, 2),
      sooner('claim a saved spare', saved, 10),
      sooner('claim a spare that is off, and has never run', off),
    ];
  },
};
