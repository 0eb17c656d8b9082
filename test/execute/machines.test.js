import { createActor } from 'xstate';
import { runMachine } from '../../src/execute/run-machine.js';
import { taskMachine } from '../../src/execute/task-machine.js';
import { Retryable } from '../../src/host/failures.js';
import { Qq2Error } from '../../src/model/errors.js';
import { settle, task } from './tasks.js';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

const steps = (...ops) => ({ steps: ops.map((op) => ({ op, update: { discard: [] } })) });

/** Steps that end when the test says so. `begun` lists them as `TASK OP`. */
function manualSteps() {
  const [begun, ends] = [[], new Map()];
  const perform = (id) => (step) =>
    new Promise((resolve, reject) => {
      begun.push(`${id} ${step.op}`);
      ends.set(id, { resolve, reject });
    });
  const end = (how) => (id, value) => (ends.get(id)[how](value), settle());
  return { begun, perform, succeed: end('resolve'), fail: end('reject') };
}

describe('one task', () => {
  function start(...ops) {
    const [manual, events] = [manualSteps(), []];
    const input = {
      task: task('t', steps(...ops)),
      perform: manual.perform('t'),
      report: (event) => events.push(event),
    };
    const actor = createActor(taskMachine, { input }).start();
    return { ...manual, actor, events, outcome: () => actor.getSnapshot().output?.outcome };
  }

  test('runs its steps one after another, and collects their remarks', async () => {
    const { begun, succeed, outcome } = start('clone', 'start');
    expect(begun).toEqual(['t clone']);
    await succeed('t', 'slowly');
    expect([begun, outcome()]).toEqual([['t clone', 't start'], undefined]);
    await succeed('t');
    expect(outcome()).toMatchObject({ change: 't', status: 'done', remarks: ['slowly'] });
  });

  test('ends at a failed step, with its exit code', async () => {
    const { begun, fail, outcome } = start('clone', 'start');
    await fail('t', new Qq2Error(13, 'no disk'));
    expect(outcome()).toEqual({
      change: 't',
      status: 'failed',
      step: 'clone',
      message: 'no disk',
      exitCode: 13,
    });
    expect(begun).toEqual(['t clone']);
  });

  test.each([
    ['stop update start', 'no port (by then it was shut down and redefined)'],
    ['kill start', 'no port (by then it was powered off)'],
    ['stop start wait', 'no port (by then it was shut down and started)'],
    [
      'kill replace start wait',
      'no port (by then it was powered off, replaced and started, with the loss of its data)',
    ],
    ['probe stop', 'no port'],
  ])('says what it has done if it fails half-way: %s', async (ops, message) => {
    const { begun, succeed, fail, outcome } = start(...ops.split(' '));
    while (begun.length < ops.split(' ').length) await succeed('t');
    await fail('t', new Qq2Error(16, 'no port'));
    expect(outcome()).toMatchObject({ status: 'failed', message });
  });

  test('says so if it is stopped with its guest taken down', async () => {
    const { actor, succeed, outcome } = start('stop', 'start');
    actor.send({ type: 'stop' });
    await succeed('t');
    expect(outcome()).toMatchObject({
      status: 'skipped',
      partly: true,
      message: 'interrupted after it was shut down',
    });
  });

  test('tries a retryable step again after ever longer waits, eight times', async () => {
    const { begun, fail, events, outcome } = start('start');
    for (let tries = 1; !outcome(); tries++) {
      expect(begun).toHaveLength(tries);
      await fail('t', new Retryable(new Error('busy')));
      await jest.advanceTimersByTimeAsync(10_000);
    }
    const waits = events.flatMap(({ delayMs }) => delayMs ?? []);
    expect(waits).toEqual([100, 200, 400, 800, 1600, 3200, 6400, 10_000]);
    expect(outcome()).toMatchObject({ status: 'failed', message: 'busy', exitCode: 16 });
  });

  test('when stopped, finishes the step under way and starts no other', async () => {
    const { actor, begun, succeed, outcome } = start('clone', 'start');
    actor.send({ type: 'stop' });
    expect(outcome()).toBeUndefined();
    await succeed('t');
    expect([begun, outcome()]).toEqual([
      ['t clone'],
      { change: 't', status: 'skipped', message: 'interrupted after it was made', partly: true },
    ]);
  });

  test('when stopped, does not wait out a backoff', async () => {
    const { actor, fail, outcome } = start('start');
    await fail('t', new Retryable(new Error('busy')));
    actor.send({ type: 'stop' });
    expect(outcome()).toMatchObject({ status: 'skipped' });
  });
});

describe('a run', () => {
  function start(tasks, parallel = 8) {
    const [manual, outcomes] = [manualSteps(), {}];
    const report = ({ type, change, status, message }) => {
      if (type !== 'outcome') return;
      expect(outcomes[change]).toBeUndefined();
      outcomes[change] = message ?? status;
    };
    const input = { tasks, parallel, report, performerOf: ({ id }) => manual.perform(id) };
    const actor = createActor(runMachine, { input }).start();
    return { ...manual, actor, outcomes, ended: () => actor.getSnapshot().status === 'done' };
  }

  test('without tasks ends at once', () => expect(start([]).ended()).toBe(true));

  test('gives every task one outcome, and goes on beside a failure', async () => {
    const run = start([task('a'), task('b', { needs: ['a'] }), task('c'), task('d', { needs: ['c'] })]);
    await run.fail('a', new Qq2Error(16, 'broke'));
    await run.succeed('c');
    expect(run.ended()).toBe(false);
    await run.succeed('d');
    expect(run.outcomes).toEqual({ a: 'broke', b: 'it needs a, which failed', c: 'done', d: 'done' });
    expect([run.begun, run.ended()]).toEqual([['a start', 'c start', 'd start'], true]);
  });

  test.each([
    ['names no task', [task('b', { needs: ['nothing'] })]],
    ['leads in a circle', [task('b', { needs: ['c'] }), task('c', { needs: ['b'] })]],
  ])('does not pass over a task whose `needs` %s', async (_, stuck) => {
    const run = start([task('a'), ...stuck]);
    await run.succeed('a');
    expect(run.ended()).toBe(true);
    for (const { id } of stuck) expect(run.outcomes[id]).toMatch(/waits for a change that never comes/);
  });

  test('when stopped, waits for the steps under way and skips the rest', async () => {
    const run = start([task('a', steps('clone', 'start')), task('b'), task('c')], 2);
    run.actor.send({ type: 'stop' });
    await run.succeed('a');
    expect(run.ended()).toBe(false);
    await run.succeed('b');
    expect([run.outcomes, run.begun, run.ended()]).toEqual([
      { a: 'interrupted after it was made', b: 'done', c: 'interrupted' },
      ['a clone', 'b start'],
      true,
    ]);
  });

  test('goes on with the other hosts when one is lost', async () => {
    const run = start([task('a1'), task('a2'), task('b1', { host: 'b' }), task('b2', { host: 'b' })], 1);
    run.actor.send({ type: 'host-lost', host: 'a' });
    await run.fail('a1', new Qq2Error(16, 'cut'));
    for (const id of ['b1', 'b2']) await run.succeed(id);
    expect(run.outcomes).toEqual({ a1: 'cut', a2: 'the connection was lost', b1: 'done', b2: 'done' });
  });
});
