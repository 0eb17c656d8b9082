import { startSession } from '../support/daemons.js';
import { newCloneLab } from '../support/qq2clone.js';

let daemon, lab;
beforeAll(async () => {
  daemon = await startSession();
  lab = newCloneLab(daemon);
  lab.source('vm');
  await lab.exits(0, 'import-template vm');
  for (const command of ['-n clone 9', 'rm 6', 'start 2-4,7', 'suspend 4', 'save 7'])
    await lab.exits(0, `-t vm ${command}`);
  expect(lab.states('vm')).toBe('1:off 2:running 3:running 4:paused 5:off 7:saved 8:off 9:off');
});
afterAll(() => daemon.stop());

test.each([
  ['1', '1'],
  ['3,7', '3 7'],
  ['1,2-5,^3', '1 2 4 5'],
  ['1-10,^3-7', '1 2 8 9'],
  ['all', '1 2 3 4 5 7 8 9'],
  ['all,^running', '1 4 5 7 8 9'],
  ['^running,1-10', '1 4 5 7 8 9'],
  ['off,^9,paused', '1 4 5 8'],
  ['saved,crashed,idle,in-shutdown,pmsuspended', '7'],
  ['8-999999999999999999999', '8 9'],
])('the set %s holds %s', async (set, numbers) => {
  const { stdout } = await lab.exits(0, ['-t', 'vm', 'exec', set, 'echo ${name#vm-}']);
  expect(stdout.trim().split('\n').join(' ')).toBe(numbers);
});

test.each([
  ['is malformed', 'rm 1,,2', /no number, range or state/],
  ['holds no clone that exists', 'rm 6,10-20', /holds no clone/],
  ['holds none that the command applies to', 'resume 1-3', /each is off or running/],
  ['has a number below 1', 'rm 0-3', /below 1/],
])('a set that %s is an error', async (_, command, message) => {
  const before = lab.states('vm');
  expect((await lab.exits(12, `-t vm ${command}`)).stderr).toMatch(message);
  expect(lab.states('vm')).toBe(before);
});

test('commands that run at once take turns, and get different numbers', async () => {
  await Promise.all([1, 2, 3].map(() => lab.exits(0, '-t vm -n clone')));
  expect(lab.states('vm')).toMatch(/5:off 6:off 7:saved 8:off 9:off 10:off 11:off$/);
});
