// Debian's docker-registry, for the tests. It is only unpacked, because installing it starts a service on port 5000.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { join } from 'node:path';
import { withLists } from './apt.js';
import { checkout, run, say, SetupError } from './run.js';

const cache = join(checkout, '.cache');
// A chroot has its own, which suits its C library.
const program = ['/usr/bin/docker-registry'].find(existsSync) ?? join(cache, 'docker-registry');

export function unpackRegistry() {
  if (existsSync(program)) return;
  say('fetching the registry, .cache/docker-registry');
  mkdirSync(cache, { recursive: true });
  const work = mkdtempSync(join(cache, 'registry-'));
  try {
    withLists(work, (apt) => run('apt-get', [...apt, 'download', 'docker-registry'], { cwd: work }));
    const deb = readdirSync(work).find((name) => name.endsWith('.deb'));
    run('dpkg-deb', ['--extract', deb, 'tree'], { cwd: work });
    renameSync(join(work, 'tree/usr/bin/docker-registry'), program);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Starts a registry on a free port of loopback, with its data in `folder`. `auth` and `tls` are as in its config. */
export async function startRegistry(folder, { auth, tls } = {}) {
  const [config, logFile] = ['config.yml', 'log'].map((name) => join(folder, name));
  const storage = { filesystem: { rootdirectory: join(folder, 'data') } };
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    config,
    JSON.stringify({ version: '0.1', storage, auth, http: { addr: '127.0.0.1:0', tls } }),
  );
  const output = openSync(logFile, 'w');
  const child = spawn(program, ['serve', config], { stdio: ['ignore', output, output], env: {} });
  const ended = once(child, 'exit');
  const end = () => child.kill('SIGKILL');
  process.on('exit', end);
  const log = () => readFileSync(logFile, 'utf8');
  for (let running = true; running;) {
    const [, host] = /listening on (127\.0\.0\.1:\d+)/.exec(log()) ?? [];
    if (host) return { host, log, stop: () => (process.off('exit', end), end(), ended) };
    running = await Promise.race([sleep(20, true), ended.then(() => false)]);
  }
  throw new SetupError(`the registry did not start:\n${log()}`);
}
