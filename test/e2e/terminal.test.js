import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { startSession } from '../support/daemons.js';
import { newLab, root, until } from '../support/lab.js';

let daemon;
const closers = [];
beforeAll(async () => (daemon = await startSession()));
afterEach(() => closers.splice(0).forEach((close) => close()));
afterAll(() => daemon.stop());

/** Runs a shell command, in which `qq2` is the built program, in a terminal of a private tmux server. */
function inTerminal(lab, command) {
  const socket = join(lab.dir, `tmux-${closers.length}`);
  const tmux = (...args) =>
    execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', socket, ...args], {
      cwd: lab.dir,
      env: { ...lab.env, NODE: process.execPath, QQ2: join(root, 'dist/qq2.cjs') },
      encoding: 'utf8',
    });
  const script = `trap : INT; qq2() { "$NODE" "$QQ2" "$@"; }; read -r _; ${command}; echo "exit=$?"; sleep 180`;
  tmux('new-session', '-d', '-x', '120', '-y', '40', 'sh', '-c', script);
  closers.push(() => tmux('kill-server'));
  tmux('pipe-pane', `cat >${socket}.log`);
  tmux('send-keys', 'Enter');
  const screen = () => tmux('capture-pane', '-p', '-J');
  return {
    type: (...keys) => tmux('send-keys', ...keys),
    /** All that was ever written, escape sequences included. */
    raw: () => fs.readFileSync(`${socket}.log`, 'utf8'),
    async shows(pattern) {
      await until(() => pattern.test(screen()) || /exit=\d/.test(screen()), String(pattern));
      expect(screen()).toMatch(pattern);
      return screen();
    },
  };
}

async function answer(lab, command, prompt, keys, code) {
  const terminal = inTerminal(lab, command);
  await terminal.shows(prompt);
  terminal.type(...keys);
  return terminal.shows(new RegExp(`exit=${code}\\b`));
}

test('apply asks first, and wants the whole word before it deletes data', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  const question = /\+ vm:1 +clone[^]*Apply\? \[y\/N\]/;
  await answer(lab, 'qq2 apply', question, ['Enter'], 20);
  await answer(lab, 'qq2 apply', question, ['C-d'], 20);
  await answer(lab, 'qq2 apply >/dev/null', question, ['C-c'], 130);
  expect([lab.states(), daemon.virsh('secret-list').includes('qq2')]).toEqual([{}, false]);
  await answer(lab, 'qq2 apply', question, ['y', 'Enter'], 0);

  const warning = /- vm:1 +remove[^]*deletes data of 1 clone/;
  await answer(lab, 'qq2 apply --destroy', warning, ['y', 'Enter'], 20);
  expect(lab.states()).toEqual({ 'vm-1': 'off' });
  await answer(lab, 'qq2 apply --destroy', warning, ['yes', 'Enter'], 0);
  expect(lab.states()).toEqual({});
});

test('what happens on the host while the prompt waits is not overrun', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: { count: 2 } });
  await lab.converge();
  lab.declare({ vm: { count: 1 } });
  const terminal = inTerminal(lab, 'qq2 apply');
  await terminal.shows(/Type "yes"/);
  daemon.virsh('metadata', lab.domain('vm', 2), 'urn:qq2:clone', '--remove', '--config');
  terminal.type('yes', 'Enter');
  await terminal.shows(/no longer tagged[^]*exit=20/);
  expect([lab.states()['vm-2'], fs.existsSync(lab.disk('vm', 2))]).toEqual(['off', true]);
});

test('progress is drawn in place, with bytes and rate for an upload, and leaves only results', async () => {
  const lab = newLab(daemon);
  lab.write('big.img', Buffer.alloc(200 * 2 ** 20, 1));
  lab.declare({ vm: { image: 'big.img', state: 'running' } });
  const terminal = inTerminal(lab, 'qq2 apply --yes');
  const screen = await terminal.shows(/✓ vm:1 +clone and start.*\nApplied 3 changes.*\nexit=0/);
  expect(terminal.raw()).toMatch(/base for vm +sending [\d.]+ \w+ of 200 MiB, [\d.]+ \w+\/s/);
  expect(screen).not.toMatch(/of 200 MiB|\d of 3/);
  await lab.destroy();
});

test('a terminal gets colour unless NO_COLOR is set', async () => {
  const lab = newLab(daemon);
  lab.declare({ vm: {} });
  const coloured = async (command) => {
    const terminal = inTerminal(lab, command);
    await terminal.shows(/exit=0/);
    await until(() => terminal.raw().includes('exit=0'), 'the log of the terminal');
    return terminal
      .raw()
      .split('\u001b')
      .some((sequence) => /^\[[\d;]*m/.test(sequence));
  };
  expect(await coloured('qq2 plan')).toBe(true);
  expect(await coloured('export NO_COLOR=1; qq2 apply --yes && qq2 status')).toBe(false);
});
