import { startSession } from '../support/daemons.js';
import { guestImage, newLab } from '../support/lab.js';
import { startMeddler } from '../support/meddler.js';
import { guestShell } from '../support/serial.js';

let daemon;
beforeAll(async () => (daemon = await startSession()));
afterAll(() => daemon.stop());

test('every power state is reached from every other', async () => {
  const lab = newLab(daemon);
  const states = ['running', 'paused', 'saved', 'off'];
  const pairs = states.flatMap((from) => states.filter((to) => to !== from).map((to) => [from, to]));
  for (const side of [0, 1]) {
    const overrides = Object.fromEntries(pairs.map((pair, index) => [index + 1, { state: pair[side] }]));
    lab.declare({ vm: { count: pairs.length, shutdown: { timeout: '0s', force: true }, overrides } });
    await lab.converge();
    expect(lab.states()).toEqual(
      Object.fromEntries(pairs.map((pair, index) => [`vm-${index + 1}`, pair[side]])),
    );
  }
  await lab.ok('apply', '--yes', '--destroy');
  expect([lab.states(), lab.files()]).toEqual([{}, []]);
});

test('a saved guest that must be off is restored and shut down properly', async () => {
  const lab = newLab(daemon);
  const become = (state) => {
    lab.declare({ vm: { image: guestImage, memory: '128MiB', state } });
    return lab.converge();
  };
  await become('running');
  await guestShell(daemon, lab.domain('vm', 1), 'echo kept >/note');
  await become('saved');
  await become('off');
  await become('running');
  // The note was never synced, so only a clean shutdown can have written it.
  expect(await guestShell(daemon, lab.domain('vm', 1), 'cat /note')).toBe('kept');
  await lab.ok('apply', '--yes', '--destroy');
});

test.each(['domainShutdown', 'domainDestroy'])(
  'a guest whose save ends just before %s is off, not saved, when apply ends',
  async (call) => {
    const lab = newLab(daemon);
    const declare = (state) => lab.declare({ vm: { state, shutdown: { timeout: '0s', force: true } } });
    declare('running');
    await lab.converge();
    declare('off');
    let saves = 0;
    const onCall = (name) => name === call && !saves++ && daemon.virsh('managedsave', lab.domain('vm', 1));
    const meddler = await startMeddler(daemon, { onCall });
    await lab.ok('-c', meddler.uri, 'apply', '--yes').finally(meddler.close);
    expect([saves > 0, lab.states()]).toEqual([true, { 'vm-1': 'off' }]);
    await lab.destroy();
  },
);
