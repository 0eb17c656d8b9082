// Looking at guests: the console, the screen, and a status that keeps up.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { startSession } from '../support/daemons.js';
import { guestImage, newLab, root, until } from '../support/lab.js';
import { onTerminal } from '../support/pty.js';
import { guestShell } from '../support/serial.js';

let daemon, lab;
beforeAll(async () => {
  daemon = await startSession();
  lab = newLab(daemon);
  const vm = { image: guestImage, memory: '128MiB', networks: ['user'], state: 'running' };
  lab.declare({ vm, idle: { count: 2 } });
  await lab.converge();
  await guestShell(daemon, lab.domain('vm', 1), 'true');
});
afterAll(() => daemon.stop());

const qq2 = `${process.execPath} ${join(root, 'dist/qq2.cjs')}`;
const inShell = (script) => onTerminal(['sh', '-c', script], { cwd: lab.dir, env: lab.env });

/** The console on a terminal, after which the shell says whether the terminal is as it was. */
const openConsole = () =>
  inShell(
    `was=$(stty -g); sh -c 'echo $$ >pid; exec ${qq2} console vm'; code=$?; [ "$(stty -g)" = "$was" ] && echo restored; exit $code`,
  );
const restored = (code) => ({ code, screen: expect.stringMatching(/restored/) });

test('the console takes piped input, and shows the answer', async () => {
  const { done } = lab.start('qq2', ['console', 'vm', '--linger', '4s'], { input: 'echo $((6 * 7))\n' });
  expect(await done).toMatchObject({ code: 0, stdout: expect.stringMatching(/^42\r$/m), stderr: '' });
});

test('on a terminal Ctrl-C goes to the guest, Ctrl-] leaves, and a second console needs --force', async () => {
  const terminal = openConsole();
  await terminal.answer('Ctrl-] leaves', 'echo $((2 * 4))0; sleep 999\r');
  await terminal.answer('80', '\x03');
  await lab.fails(20, /--force takes the console over/, 'console', 'vm');
  await terminal.answer('# ', 'echo $((3 * 3))1\r');
  await terminal.answer('91', '\x1d');
  expect(await terminal.done).toEqual(restored(0));

  const ousted = openConsole();
  await ousted.answer('Ctrl-] leaves', '');
  await lab.ok('console', 'vm', '--force', '--linger', '0');
  expect(await ousted.done).toEqual(restored(16));
});

test('a signal leaves the terminal as it was', async () => {
  const terminal = openConsole();
  await terminal.answer('Ctrl-] leaves', 'echo $((5 * 5))5\r');
  await terminal.answer('255', '');
  process.kill(Number(fs.readFileSync(join(lab.dir, 'pid'), 'utf8')), 'SIGHUP');
  expect(await terminal.done).toEqual(restored(130));
});

test('a screenshot is a PNG of the screen', async () => {
  expect(await lab.json('screenshot', 'vm')).toEqual({ version: 1, file: `${lab.domain('vm', 1)}.png` });
  const png = fs.readFileSync(join(lab.dir, `${lab.domain('vm', 1)}.png`));
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([
    'PNG',
    720,
    400,
  ]);
  expect(inflateSync(png.subarray(png.indexOf('IDAT') + 4)).some((byte) => byte > 100)).toBe(true);
  expect(await lab.ok('screenshot', 'vm', '-')).toMatch(/^.PNG\r\n/);
  await lab.fails(10, /cannot write none\/x.png/, 'screenshot', 'vm', 'none/x.png');
});

test('a target that cannot be shown or reached says why', async () => {
  for (const command of ['console', 'screenshot', 'ssh']) {
    await lab.fails(12, /"idle" is 2 clones; name one, such as idle:1/, command, 'idle');
    await lab.fails(16, /idle:2 is off/, command, 'idle:2');
  }
  await lab.fails(16, /vm:1 is on a user-mode network/, 'ssh', 'vm');
  expect(await lab.qq2('inventory')).toMatchObject({
    stdout: expect.not.stringContaining('vm'),
    stderr: expect.stringMatching(/left out, since vm:1 is on a user-mode network/),
  });
});

test('`status --watch` keeps its headings on a terminal that is too short', async () => {
  lab.write('many.yaml', `{ version: 1, name: many, templates: { vm: { image: blank.qcow2, count: 50 } } }`);
  const drawn = inShell(`stty rows 12 cols 200; exec ${qq2} -f many.yaml status --watch`);
  await drawn.answer('and 43 more', '\x03');
  expect(await drawn.done).toEqual({ code: 0, screen: expect.stringMatching(/CLONE.*DOMAIN/) });
});

test('when the guest shuts down, the console ends and `status --watch` follows', async () => {
  const piped = lab.start('qq2', ['status', 'vm', '--watch', '--interval', '0.2', '--json']);
  const drawn = inShell(`stty rows 24 cols 100; exec ${qq2} status vm --watch --interval 0.2`);
  await until(() => piped.output.stdout, 'the first status');
  await drawn.answer('running', '');
  const terminal = openConsole();
  await terminal.answer('Ctrl-] leaves', 'poweroff -f\r');
  expect(await terminal.done).toEqual(restored(0));

  await drawn.answer('should be', '\x03');
  expect(await drawn.done).toEqual({ code: 0, screen: expect.stringContaining('\x1b[2K') });
  await until(() => piped.output.stdout.includes('"off"'), 'the last status');
  piped.child.kill();
  const states = (await piped.done).stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).clones[0].state);
  expect(states.filter((state) => state !== 'in-shutdown')).toEqual(['running', 'off']);
});

test('--staging joins the staging guest, which status calls by that name', async () => {
  await lab.fails(12, /vm has no staging guest/, 'console', 'vm', '--staging');
  await lab.ok('image', 'prepare', 'vm');
  await guestShell(daemon, lab.domain('vm', 0), 'echo staged >/mark');
  const { done } = lab.start('qq2', ['console', 'vm', '--staging', '--linger', '4s'], {
    input: 'cat /mark\n',
  });
  expect((await done).stdout).toMatch(/^staged\r$/m);
  expect(await lab.ok('status')).toMatch(/^vm:0 .*staging guest$/m);
});
