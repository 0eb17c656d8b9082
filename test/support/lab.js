// A folder with a fleet file in it, the built programs, and virsh and qemu-img as witnesses.
import { execFileSync, spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stringify } from 'yaml';
import { assertBuildIsCurrent } from '../../scripts/source-digest.js';

export const root = join(__dirname, '../..');
// Every test that runs the built programs finds them through this file.
assertBuildIsCurrent(root);

/** The small Linux that `npm test` builds. Use it only where a guest must boot or shut down. */
export const guestImage = join(root, '.cache/guest.qcow2');

/** The same with QEMU's guest agent, a machine id and an SSH host key, but no sshd. It needs 128 MiB. */
export const agentImage = join(root, '.cache/agent-guest.qcow2');

/** For guests that never boot, and so cannot shut down. */
export const pullThePlug = { timeout: '0s', force: true };

let labs = 0;

/** Starts a program. `done` resolves to `{ code, signal, stdout, stderr }`, and `output` has them so far. */
export function launch(program, args, { input, ...options }) {
  const child = spawn(program, args.map(String), options);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => {}).end(input);
  const done = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, ...output }));
  });
  return { child, output, done };
}

export async function until(condition, what, timeout = 60_000) {
  for (const deadline = Date.now() + timeout; ; await sleep(50)) {
    const result = await condition();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}`);
  }
}

export const qemuImg = (...args) => execFileSync('qemu-img', args, { encoding: 'utf8', stdio: 'pipe' });
export const imageInfo = (path) => JSON.parse(qemuImg('info', '--force-share', '--output=json', path));

/** Fills the start of a disk that is not in use with one byte. */
export function writePattern(path, byte, format = 'qcow2') {
  execFileSync('qemu-io', ['-f', format, '-c', `write -P ${byte} 0 64k`, path], { stdio: 'pipe' });
}

export function readPattern(path, format = 'qcow2') {
  const dump = execFileSync('qemu-io', ['-f', format, '-r', '-U', '-c', 'read -v 0 1', path], {
    encoding: 'utf8',
  });
  return parseInt(dump.split(/\s+/)[1], 16);
}

/**
 * A fleet of its own name, folder and storage on `daemon`, so that the tests of a file can share one.
 * Its `blank.qcow2` never boots: a guest on it starts, pauses and saves at once, but ignores the power button.
 */
export function newLab(daemon, name = `t${++labs}`) {
  const dir = join(daemon.dir, name);
  const storage = join(daemon.poolDir, name);
  fs.mkdirSync(dir);
  qemuImg('create', '-f', 'qcow2', join(dir, 'blank.qcow2'), '16M');
  // Nothing of the caller's may lead a program to the machine's own libvirt or configuration.
  const env = { PATH: process.env.PATH, HOME: dir, LC_ALL: 'C.UTF-8', LIBVIRT_DEFAULT_URI: daemon.uri };
  const start = (program, args, options = {}) =>
    launch(process.execPath, [join(root, `dist/${program}.cjs`), ...args], {
      cwd: dir,
      ...options,
      env: { ...env, ...options.env },
    });
  const lines = (text) => text.split('\n').filter(Boolean);

  const lab = {
    name,
    dir,
    storage,
    env,
    /** Starts `qq2` or `qq2clone` without waiting for it. */
    start,
    qq2: (...args) => start('qq2', args).done,
    /** Runs qq2, expects it to succeed, and returns its standard output. */
    async ok(...args) {
      const { code, stdout, stderr } = await lab.qq2(...args);
      if (code !== 0) throw new Error(`qq2 ${args.join(' ')} exited with ${code}:\n${stdout}${stderr}`);
      return stdout;
    },
    /** Runs qq2, and expects it to exit with `code`, saying `message` and showing no stack trace. */
    async fails(code, message, ...args) {
      const result = await lab.qq2(...args);
      expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
      expect(result.stderr).not.toMatch(/^\s+at /m);
      return result;
    },
    /** A plan in short: `['create base', 'update web:1', 'conflict web:2', 'outdated web:3']`. */
    async planned(...args) {
      const { changes, problems, notices } = await lab.json('plan', ...args);
      const who = ({ template, number }) => [template, number].filter((part) => part !== undefined).join(':');
      return [
        ...changes.map((change) => `${change.action} ${change.kind === 'clone' ? who(change) : change.kind}`),
        ...[...problems, ...notices.filter(({ kind }) => kind !== 'warning')].map((remark) =>
          `${remark.kind} ${who(remark)}`.trim(),
        ),
      ];
    },
    json: async (...args) => JSON.parse((await lab.qq2('--json', ...args)).stdout),
    write(file, content) {
      const path = join(dir, file);
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.writeFileSync(path, content);
      return path;
    },
    /** Writes fleet.yaml. A template that names no source is a small one on `blank.qcow2`, and off. */
    declare(templates, top = {}) {
      const filled = Object.entries(templates).map(([key, template]) => {
        const source =
          template.domain || template.xml ? {} : { image: 'blank.qcow2', memory: '32MiB', networks: [] };
        return [key, { ...source, state: 'off', ...template }];
      });
      lab.write(
        'fleet.yaml',
        stringify({ version: 1, name, storage, ...top, templates: Object.fromEntries(filled) }),
      );
    },
    /** Applies, and checks that a second plan is empty. */
    async converge(...args) {
      await lab.ok('apply', '--yes', ...args);
      expect(await lab.json('plan')).toMatchObject({ changes: [], problems: [] });
    },
    /** `lab.domain('web', 2)` is the name of that clone. */
    domain: (template, number) => `${name}-${template}-${number}`,
    /** As virsh sees them: `{ 'web-1': 'running', 'web-2': 'saved', 'web-3': 'off' }`. */
    states() {
      const rows = lines(daemon.virsh('list', '--all', '--managed-save')).map((row) =>
        /^\s*\S+\s+(\S+)\s+(.+)$/.exec(row),
      );
      const ours = rows.filter((row) => row?.[1].startsWith(`${name}-`));
      return Object.fromEntries(
        ours.map(([, domain, state]) => [
          domain.slice(name.length + 1),
          state.trim().replace('shut off', 'off'),
        ]),
      );
    },
    /** The files in its storage, sorted. */
    files: () => (fs.existsSync(storage) ? fs.readdirSync(storage).sort() : []),
    /** The paths of the sealed disks in its storage. */
    bases: () =>
      lab.files().flatMap((file) => (/^qq2-base\..*\.qcow2$/.test(file) ? join(storage, file) : [])),
    /** Removes the fleet, and checks that nothing of it is left. */
    async destroy() {
      await lab.ok('apply', '--yes', '--destroy');
      expect([lab.states(), lab.files()]).toEqual([{}, []]);
    },
    /** A clone's disk, by the end of its name: `lab.disk('web', 1)` or `lab.disk('web', 1, 'data-logs')`. */
    disk: (template, number, slot = 'vda') => join(storage, `${name}-${template}-${number}.${slot}.qcow2`),
  };
  return lab;
}
