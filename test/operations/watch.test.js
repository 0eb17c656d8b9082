import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Backoff } from '../../src/operations/watch/backoff.js';
import { halfWritten } from '../../src/operations/watch/half-written.js';
import { harmless, triage } from '../../src/operations/watch/triage.js';
import { openForWriting } from '../../src/operations/writers.js';
import { listenAddress } from '../../src/cli/metrics.js';

describe('backoff', () => {
  /** The wait after each try, when each is made as soon as it may be. */
  function waits(succeeded, count, backoff = new Backoff()) {
    let now = 0;
    return Array.from({ length: count }, () => {
      backoff.record('a', succeeded, now, now);
      const wait = backoff.waitMs('a', now);
      now += wait;
      return wait / 1000;
    });
  }

  test('a failure doubles the wait, up to five minutes', () => {
    expect(waits(false, 10)).toEqual([2, 4, 8, 16, 32, 64, 128, 256, 300, 300]);
  });

  test('a success that does not last is repeated at once a few times', () => {
    expect(waits(true, 6)).toEqual([0, 0, 0, 2, 4, 8]);
  });

  test('other changes, a change that has lasted and a changed fleet start afresh', () => {
    const backoff = new Backoff();
    waits(false, 3, backoff);
    expect(backoff.waitMs('b', 0)).toBe(0);
    backoff.record('a', true, 100_000, 100_000);
    expect(backoff.waitMs('a', 100_000)).toBe(0);
    waits(false, 1, backoff);
    backoff.reset();
    expect(backoff.waitMs('a', 0)).toBe(0);
  });
});

describe('half-written files', () => {
  const whole = 'templates:\n  db:\n    count: 2\n  web:\n    count: 10\n';
  const judge = (before, now) => halfWritten(Buffer.from(before), Buffer.from(now));

  test.each(['utf8', 'utf16le'])('no cut of a file in %s is believed at once', (encoding) => {
    const bytes = Buffer.from(whole, encoding);
    const content = Buffer.from(whole.trimEnd(), encoding).length;
    for (let size = 0; size < content; size++) expect(judge(bytes, bytes.subarray(0, size))).toBeDefined();
  });

  test.each([
    [whole, whole.slice(0, -2), 'surely'],
    [whole.trimEnd(), whole.slice(0, -2), 'perhaps'],
    [whole, 'templates:\n  db:\n    count: 3\n', 'perhaps'],
    [whole, whole.replace('2', '3').slice(0, -2), 'perhaps'],
    [whole, whole.replace('10', '1'), undefined],
    [whole, 'templates:\n  web:\n    count: 10\n', undefined],
    [whole, `${whole}  new: {}\n`, undefined],
    [whole, whole.trimEnd(), undefined],
  ])('%j, then %j: %s', (before, now, verdict) => expect(judge(before, now)).toBe(verdict));
});

test('what needs a change that is held back or resting goes with it', () => {
  const task = (id, action, needs = [], loss) => ({ id, action, needs, loss });
  const tasks = [
    task('pool', 'update', ['old']),
    task('old', 'remove'),
    task('fresh', 'replace'),
    task('disk', 'update', [], { bytes: 0 }),
    task('base', 'create'),
    task('clone', 'create', ['base']),
    task('free', 'create'),
  ];
  const ids = (prune) =>
    Object.values(triage(tasks, prune, (id) => id === 'base')).map((list) => list.map(({ id }) => id).join());
  expect(ids(false)).toEqual(['free', 'pool,old,fresh,disk', 'base,clone']);
  expect(ids(true)).toEqual(['pool,old,fresh,disk,free', '', 'base,clone']);
});

test('files in doubt cost no data and no restart, and a draft only starts guests', () => {
  const task = (id, action, more) => ({ id, action, needs: [], steps: [{ op: id }], ...more });
  const tasks = [
    task('activate', 'update'),
    task('start', 'update', { power: { after: 'running' }, needs: ['activate'] }),
    task('stop', 'update', { power: { after: 'off' } }),
    task('restart', 'update', { power: { after: 'running', restart: true } }),
    task('drop', 'update', { power: { after: 'running' }, loss: { bytes: 0 } }),
    task('rm', 'remove'),
    task('clone', 'create', { power: { after: 'running' } }),
  ];
  const ids = (draft) => harmless(tasks, draft).map(({ id }) => id);
  expect(ids(false)).toEqual(['activate', 'start', 'stop', 'clone']);
  expect(ids(true)).toEqual(['activate', 'start']);
});

test('a writer is found under any name of its file, and a reader is none', () => {
  const dir = fs.mkdtempSync(join(tmpdir(), 'qq2-writers-'));
  const [file, soft, hard, other] = ['file', 'soft', 'hard', 'other'].map((name) => join(dir, name));
  for (const path of [file, other]) fs.writeFileSync(path, '');
  fs.symlinkSync(file, soft);
  fs.linkSync(file, hard);
  const found = (flags) => {
    const fd = fs.openSync(file, flags);
    const paths = [file, soft, hard, other, join(dir, 'missing')].filter((path) => openForWriting([path]));
    fs.closeSync(fd);
    return paths;
  };
  const seen = ['r', 'w', 'a', 'r+'].map(found);
  fs.rmSync(dir, { recursive: true });
  expect(seen).toEqual([[], ...Array(3).fill([file, soft, hard])]);
});

test('--listen means loopback unless it names an address', () => {
  expect(['9100', ':9100', '0.0.0.0:9100', '[::1]:9100'].map((text) => listenAddress(text).host)).toEqual([
    '127.0.0.1',
    '127.0.0.1',
    '0.0.0.0',
    '::1',
  ]);
  for (const text of ['', '65536', '::1:80', 'host']) expect(() => listenAddress(text)).toThrow('PORT');
});
