// Completion in the real shells, and the manual pages as man shows them.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../support/lab.js';
import { onTerminal } from '../support/pty.js';

const programs = ['qq2', 'qq2clone'];
let options;

beforeAll(() => {
  const home = fs.mkdtempSync(join(tmpdir(), 'qq2-shells-'));
  for (const folder of ['bin', 'functions', 'storage-qq2clone/templates'])
    fs.mkdirSync(join(home, folder), { recursive: true });
  for (const name of programs) fs.symlinkSync(join(root, `dist/${name}.cjs`), join(home, 'bin', name));
  fs.writeFileSync(join(home, 'storage-qq2clone/templates/Debian.xml'), '');
  fs.writeFileSync(
    join(home, 'other.yaml'),
    'version: 1\nname: lab\ntemplates: { webserver: { image: a } }\n',
  );
  const env = { HOME: home, PATH: `${home}/bin:${process.env.PATH}`, TERM: 'xterm', LC_ALL: 'C.UTF-8' };
  options = { cwd: home, env, encoding: 'utf8' };
});
afterAll(() => fs.rmSync(options.cwd, { recursive: true }));

/** What is typed, and what Tab adds. */
const lines = [
  ['qq2 vali', 'date'],
  ['qq2 image com', 'mit'],
  ['qq2 plan --detailed', '-exitcode'],
  ['qq2 plan --format mark', 'down'],
  ['qq2 -f oth', 'er.yaml'],
  ['qq2 -c qemu:///system -f other.yaml status we', 'bserver'],
  ['qq2clone -t De', 'bian'],
  ['qq2clone modify-template Debian prep', 'are-image'],
  ['qq2clone config info S_T', 'IMEOUT'],
  ['qq2clone clone --virt', '-viewer'],
];

test.each([
  [['bash', '--norc', '-i'], 'eval "$(qq2 completion bash; qq2clone completion bash)"'],
  // One of each of the two ways to install a script.
  [
    ['zsh', '-f'],
    'bindkey -e; qq2 completion zsh >functions/_qq2; fpath+=~/functions; autoload compinit; compinit -u; eval "$(qq2clone completion zsh)"',
  ],
])('%j completes', async (shell, setUp) => {
  const terminal = onTerminal(shell, options);
  await terminal.answer('', `${setUp}; echo ready-$?\n`);
  let prompt = 'ready-0';
  for (const [index, [typed]] of lines.entries()) {
    // Ctrl-A goes to the start of the line, which is then recorded instead of run.
    await terminal.answer(prompt, `${typed}\t\x01echo >>${shell[0]}.typed \x05; echo done-$((${index}))\n`);
    prompt = `done-${index}`;
  }
  await terminal.answer(prompt, 'exit\n');
  await terminal.done;
  const recorded = fs.readFileSync(join(options.cwd, `${shell[0]}.typed`), 'utf8');
  expect(recorded.trim().split('\n')).toEqual(lines.map((line) => line.join('')));
});

test('fish completes', () => {
  const setUp = programs.map((name) => `${name} completion fish | source`);
  const script = [...setUp, ...lines.map(([typed]) => `complete -C '${typed}' | cut -f1`)].join('\n');
  const offered = execFileSync('fish', ['--no-config', '-c', script], options);
  expect(offered.trim().split('\n')).toEqual(lines.map((line) => line.join('').split(' ').at(-1)));
});

test.each(programs)('the manual page of %s has every command and option of its help', (name) => {
  const env = { ...options.env, MANWIDTH: '200' };
  const { stdout, stderr } = spawnSync('man', ['--warnings', '-l', join(root, `dist/man/${name}.1`)], {
    ...options,
    env,
  });
  expect(stderr).toBe('');
  const help = execFileSync(name, ['--help'], options);
  const commands = help.split('Commands:')[1].match(/(?<=^ {2})(?!help)[a-z-]+/gm);
  expect(commands.length).toBeGreaterThan(10);
  for (const command of commands) expect(stdout).toContain(`${name} ${command}`);
  for (const flag of help.match(/--[a-z-]+/g)) expect(stdout).toContain(flag);
  expect(stdout).toMatch(/^ +17 +No display/m);
  expect(stdout).not.toContain('__');
});
