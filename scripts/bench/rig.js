// A sandbox with a base in it, and the ways to work on it and to time that.
import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { attempt, checkout, run, SetupError } from '../setup/run.js';
import { copiesOf } from './copies.js';
import { loadRawCalls } from './raw-calls.js';

const program = join(checkout, 'dist/qq2.cjs');
const lines = (text) => text.split('\n').filter((line) => line.trim() !== '');

/** In seconds. */
export function timed(work) {
  const began = performance.now();
  work();
  return (performance.now() - began) / 1000;
}

export async function openRig(scale) {
  const dir = fs.mkdtempSync('/var/tmp/qq2-b-');
  const files = join(dir, 'files');
  // Nothing else of the caller's: NODE_EXTRA_CA_CERTS alone slows each start of Node.
  const env = { PATH: process.env.PATH, HOME: files, QQ2_SANDBOX_KVM: process.env.QQ2_SANDBOX_KVM };
  const sandbox = (verb) =>
    run(process.execPath, [program, 'sandbox', verb, '-q', '--dir', dir], { env }).trim();
  process.on('exit', () => sandbox('down'));
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
  const uri = (env.LIBVIRT_DEFAULT_URI = sandbox('up'));
  fs.mkdirSync(files);

  const options = { cwd: files, env };
  const virsh = (...args) => run('virsh', ['-c', uri, ...args], options).trim();
  const qq2 = (...args) => run(process.execPath, [program, ...args], options);
  const domains = (...flags) => lines(virsh('list', '--name', ...flags));
  // It never boots, so that starting a guest is timed, and not the emulation of its kernel.
  const blank = { image: 'blank.qcow2', memory: '128MiB', state: 'off' };
  const declare = (web, others) => {
    // The model's one clone keeps the base in place, as the other ways find it, and lends them its XML.
    const templates = { model: blank, web: { ...blank, ...web }, ...others };
    fs.writeFileSync(join(files, 'fleet.yaml'), stringify({ version: 1, name: 'bench', templates }));
  };

  run('qemu-img', ['create', '-f', 'qcow2', 'blank.qcow2', '1G'], options);
  declare({ count: 0 });
  qq2('apply', '--yes');
  const [model] = domains('--all');
  const pool = virsh('pool-list', '--name');
  const volumes = () => lines(virsh('-q', 'vol-list', pool)).map((line) => line.trim().split(' ')[0]);
  const kept = [model, ...volumes()];
  const raw = await loadRawCalls(files, uri, pool);

  return {
    files,
    pool,
    virsh,
    qq2,
    /** Writes the fleet file, with these settings for the template `web`. */
    declare,
    raw,
    /** Starts qq2 without waiting for it. */
    start: (...args) => spawn(process.execPath, [program, ...args], options),
    /** Types on a clone's console, and returns what the guest printed. */
    type: (target, input) => run(process.execPath, [program, 'console', target], { ...options, input }),
    scaled: (count) => Math.max(1, Math.round(count * scale)),
    copies: (count) => copiesOf(virsh, model, count, files),
    /** A shell loop that starts a virsh for each command. */
    perStep: (commands) =>
      run('sh', ['-ec', 'while read -r line; do virsh -c "$0" $line </dev/null; done', uri], {
        ...options,
        input: `${commands.join('\n')}\n`,
      }),
    oneVirsh: (commands) => run('virsh', ['-c', uri], { ...options, input: `${commands.join('\n')}\n` }),
    /** Runs qq2, and returns its time in seconds and its peak memory in MB. */
    watched(...args) {
      const preload = ['-r', join(checkout, 'scripts/bench/peak-memory.cjs')];
      const stdio = ['ignore', 'pipe', 'pipe', 'pipe'];
      let result;
      const seconds = timed(
        () => (result = attempt(process.execPath, [...preload, program, ...args], { ...options, stdio })),
      );
      if (result.status !== 0) throw new SetupError(`"qq2 ${args.join(' ')}" failed\n${result.stderr}`);
      return { seconds, memory: (/VmHWM:\s*(\d+)/.exec(result.output[3])[1] * 1024) / 1e6 };
    },
    /** A time counts only if the work was done. */
    expect(clones, running = 0) {
      const overlays = volumes().filter((name) => !name.startsWith('qq2-base.'));
      const found = [domains('--all').length - 1, overlays.length - 1, domains().length].join();
      const wanted = [clones, clones, running].join();
      if (found !== wanted)
        throw new SetupError(`domains, overlays and running guests number ${found}, not ${wanted}`);
    },
    /** Takes away all but the model and its base, and returns the seconds that the calls took. */
    clear: () => raw.removeAllBut(kept),
  };
}
