import { Schedule } from '../../src/execute/schedule.js';
import { task } from './tasks.js';

const ids = (tasks) => tasks.map(({ id }) => id);
const skips = (skipped) => skipped.map(({ task: { id }, message }) => `${id}: ${message}`);
const alike = (count, slowStartGroup = {}) =>
  Array.from({ length: count }, (_, n) => task(`t${n}`, { slowStartGroup }));

test('a task starts once all that it needs has succeeded', () => {
  const [a, b, c] = [task('a'), task('b'), task('c', { needs: ['a', 'b'] })];
  const schedule = new Schedule([c, b, a], 8);
  expect(ids(schedule.take())).toEqual(['b', 'a']);
  schedule.settle(a, true);
  expect(schedule.take()).toEqual([]);
  schedule.settle(b, true);
  expect([ids(schedule.take()), schedule.idle]).toEqual([['c'], false]);
  schedule.settle(c, true);
  expect([schedule.take(), schedule.idle]).toEqual([[], true]);
});

test('a failure skips all that needs it, however indirectly, and nothing else', () => {
  const base = task('gold', { kind: 'base' });
  const schedule = new Schedule(
    [base, task('b', { needs: ['gold'] }), task('c', { needs: ['b'] }), task('d')],
    1,
  );
  schedule.take();
  const why = 'it needs base gold, which failed';
  expect(skips(schedule.settle(base, false))).toEqual([`b: ${why}`, `c: ${why}`]);
  expect(ids(schedule.take())).toEqual(['d']);
});

test('each host has its own bound on the tasks under way', () => {
  const tasks = [task('a1'), task('a2'), task('a3'), task('b1', { host: 'b' })];
  const schedule = new Schedule(tasks, 2);
  expect(ids(schedule.take())).toEqual(['a1', 'a2', 'b1']);
  schedule.settle(tasks[3], true);
  expect(schedule.take()).toEqual([]);
  schedule.settle(tasks[0], false);
  expect(ids(schedule.take())).toEqual(['a3']);
});

test('tasks that are alike start 1, 2, 4 at a time', () => {
  const schedule = new Schedule(alike(20), 16);
  const waves = [];
  for (let wave; (wave = schedule.take()).length > 0; waves.push(wave.length))
    for (const one of wave) schedule.settle(one, true);
  expect(waves).toEqual([1, 2, 4, 8, 5]);
});

test('a task that has got far enough lets others like it start before it ends', () => {
  const schedule = new Schedule(alike(4), 16);
  schedule.prove(schedule.take()[0]);
  expect(ids(schedule.take())).toEqual(['t1', 't2']);
});

test('three failures before any success give up the rest of a group, and later ones do not', () => {
  const fail = (schedule, times) =>
    Array.from({ length: times }, () => skips(schedule.settle(schedule.take()[0], false)));
  expect(fail(new Schedule(alike(4), 1), 3)).toEqual([[], [], ['t3: the first 3 clones like it failed']]);
  const working = new Schedule(alike(6), 1);
  working.settle(working.take()[0], true);
  expect(fail(working, 4).flat()).toEqual([]);
});

test('giving up on one host skips what waits there, and what waits for that elsewhere', () => {
  const tasks = [
    task('a1'),
    task('a2'),
    task('b1', { host: 'b', needs: ['a2'] }),
    task('b2', { host: 'b', needs: ['a1'] }),
  ];
  const schedule = new Schedule(tasks, 1);
  schedule.take();
  expect(skips(schedule.abandon('lost', 'a'))).toEqual(['a2: lost', 'b1: lost']);
  schedule.settle(tasks[0], true);
  expect(ids(schedule.take())).toEqual(['b2']);
});
