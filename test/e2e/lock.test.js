import { hostname } from 'node:os';
import { startSession } from '../support/daemons.js';
import { newLab, until } from '../support/lab.js';
import { startTap } from '../support/tap.js';
import { endWatches, startWatch } from '../support/watching.js';

let daemon;
const children = [];
beforeAll(async () => (daemon = await startSession()));
afterAll(async () => {
  for (const child of children) child.kill('SIGKILL');
  await endWatches();
  await daemon.stop();
});

const lockOf = (lab) =>
  daemon
    .virsh('secret-list')
    .split('\n')
    .find((line) => line.endsWith(`qq2-lock:${lab.name}`))
    ?.trim()
    .split(' ')[0];

/** An apply that holds the lock for minutes, since its guest ignores the request to shut down. */
async function holding(lab, ...args) {
  lab.declare({ vm: { state: 'running' } });
  await lab.ok('apply', '--yes');
  lab.declare({ vm: { state: 'off', shutdown: { timeout: '5m' } } });
  const holder = lab.start('qq2', ['apply', '--yes', ...args]);
  children.push(holder.child);
  await until(() => holder.output.stdout.includes('shut down'), 'the holder to begin');
  lab.declare({ vm: { count: 2, state: 'any' } });
  return holder;
}

// The first two wait out the lock's real limits, beside the other tests.
test.concurrent('a silent holder on another machine is waited out, whatever its clock said', async () => {
  const lab = newLab(daemon, 'far');
  lab.declare({ vm: {} });
  // Its process id is free here, which proves nothing about there.
  const holder = {
    user: 'ci',
    machine: 'far',
    pid: 2 ** 22 + 1,
    since: '2999-01-01T00:00:00Z',
    pidSpace: 'x',
  };
  const usage = '<usage type="volume"><volume>qq2-lock:far</volume></usage>';
  const xml = `<secret ephemeral="yes"><description>${JSON.stringify(holder)}</description>${usage}</secret>`;
  daemon.virsh('secret-define', lab.write('lock.xml', xml));
  const began = Date.now();
  const { code, stderr } = await lab.qq2('apply', '--yes');
  expect(Date.now() - began).toBeGreaterThan(15_000);
  expect([code, stderr]).toEqual([0, expect.stringContaining('which ci on far')]);
  expect([lab.states(), lockOf(lab)]).toEqual([{ 'vm-1': 'off' }, undefined]);
});

test.concurrent('a holder that is cut off stops by itself, and the next writer takes over', async () => {
  const lab = newLab(daemon, 'cut');
  const tap = await startTap(daemon);
  const holder = await holding(lab, '-c', tap.uri);
  tap.hold();
  const next = lab.qq2('apply', '--yes', '--lock-timeout', '1m');
  expect(await Promise.race([holder.done, next])).toMatchObject({
    code: 16,
    stderr: expect.stringContaining('could not be renewed'),
  });
  expect((await next).code).toBe(0);
  expect(Object.keys(lab.states())).toHaveLength(2);
  await tap.close();
});

test.concurrent(
  'a second writer is told who holds the lock, or waits; a killed holder frees it',
  async () => {
    const lab = newLab(daemon, 'held');
    const holder = await holding(lab);
    const who = `on ${hostname()} (process ${holder.child.pid},`;
    for (const args of [[], ['--lock-timeout', '1500ms']]) {
      const { code, stderr } = await lab.qq2('apply', '--yes', ...args);
      expect([code, stderr.split('\n').at(-2)]).toEqual([20, expect.stringContaining(who)]);
    }
    expect(lab.states()).toEqual({ 'vm-1': 'running' });

    // Readers and other fleets are not held up.
    await lab.ok('plan');
    const other = newLab(daemon, 'other');
    other.declare({ vm: {} });
    await other.converge();

    const waiter = lab.start('qq2', ['apply', '--yes', '--lock-timeout', '1m']);
    await until(() => waiter.output.stderr.includes(who), 'the waiter to wait');
    holder.child.kill('SIGKILL');
    expect((await waiter.done).code).toBe(0);
    expect([Object.keys(lab.states()).length, lockOf(lab)]).toEqual([2, undefined]);
  },
);

test.concurrent('the lock of a holder that died on this machine is taken without waiting', async () => {
  const lab = newLab(daemon, 'dead');
  const holder = await holding(lab);
  holder.child.kill('SIGKILL');
  await holder.done;
  expect(lockOf(lab)).toBeDefined();
  expect(await lab.qq2('apply', '--yes')).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('Waiting'),
  });
});

test.concurrent('a holder whose lock is removed stops, and a watch that it kept out goes ahead', async () => {
  const lab = newLab(daemon, 'lost');
  const holder = await holding(lab);
  const watch = startWatch(lab);
  await watch.until(() => watch.events('error')[0]?.message.includes('is locked by'), 'a refusal');
  const uuid = lockOf(lab);
  // Repeated, since a removal that falls inside a renewal is undone by it.
  await until(() => {
    daemon.tryVirsh('secret-undefine', uuid);
    return holder.child.exitCode !== null;
  }, 'the holder to stop');
  await watch.ready();
  expect(await holder.done).toMatchObject({
    code: 20,
    stderr: expect.stringContaining('someone removed it'),
  });
  expect([Object.keys(lab.states()).length, lockOf(lab)]).toEqual([2, undefined]);
});

test.concurrent('applies that start together leave exactly the declared clones', async () => {
  const lab = newLab(daemon, 'race');
  const together = async (count, ...args) => {
    lab.declare({ vm: { count } });
    const results = await Promise.all([1, 2, 3].map(() => lab.qq2('apply', '--yes', ...args)));
    const names = Array.from({ length: count }, (_, index) => `vm-${index + 1}`);
    expect(Object.keys(lab.states()).sort()).toEqual(names.sort());
    // A base and its marker, and a disk each.
    expect(lab.files()).toHaveLength(2 + count);
    return results;
  };
  for (const { code } of await together(12)) expect([0, 20]).toContain(code);
  const patient = await together(5, '--lock-timeout', '1m');
  expect(patient.map(({ code }) => code)).toEqual([0, 0, 0]);
  expect(patient.filter(({ stdout }) => stdout.includes('No changes'))).toHaveLength(2);
});
