import { newLab } from '../support/lab.js';
import { apply, converge } from './runs.js';
import { combinations, patience, sample, startRig, trial, tryEach } from './trial.js';
import { expectSound } from './witness.js';

let rig;
beforeAll(async () => (rig = await startRig()));
afterAll(() => rig.stop());

const flagsFor = ({ replace = [] }) => replace.flatMap((target) => ['--replace', target]);

/** The daemon is still at work on the call when the next run begins, and finds a dead holder's lock. */
async function killProgram({ proxy }, lab, options, { at }) {
  const act = () => {
    child.kill('SIGKILL');
    return done;
  };
  const record = proxy.arm({ at, when: 'during', act });
  const { child, done } = lab.start('qq2', ['-c', proxy.uri, 'apply', '--yes', ...flagsFor(options)]);
  expect((await done).signal).toBe('SIGKILL');
  await record.over();
  return { record };
}

async function restartDaemon({ daemon, proxy }, lab, options, { at }) {
  const record = proxy.arm({ at, when: 'during', act: () => daemon.restart() });
  const { code } = await apply(lab, proxy.uri, options);
  await record.over();
  return { code, record };
}

const writes = new Map();

describe.each([
  ['qq2 is killed', killProgram],
  ['libvirtd is killed and started again', restartDaemon],
])('when %s', (title, breakOff) => {
  test.each(['create', 'save', 'replace'])(
    '%s recovers',
    async (name) => {
      if (!writes.has(name)) writes.set(name, await trial(rig, name, {}));
      const at = writes.get(name).map((_, index) => index + 1);
      const points = combinations({ at, then: name === 'save' ? ['again', 'back', 'destroyed'] : ['again'] });
      await tryEach(rig, `${name}, ${title}`, sample(points, 1), (one) => trial(rig, name, one, breakOff));
    },
    patience,
  );
});

test('qq2 gives up on a daemon that stops answering, and the next apply finishes', async () => {
  const { daemon, proxy, sources } = rig;
  const lab = newLab(daemon);
  const templates = { vm: { image: sources.old, count: 2 } };
  lab.declare(templates);
  proxy.arm({ at: (name) => name === 'domainDefineXML', when: 'after', silent: true });
  await lab.fails(16, /vm:1: libvirt has not answered for 15 s/, '-c', proxy.uri, 'apply', '--yes');
  await converge(lab, daemon.uri);
  expectSound(daemon, lab, templates, sources);
});
