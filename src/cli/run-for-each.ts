import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Host } from '../host/host.js';
import { withPaths } from '../host/observe-domains.js';
import { listPools } from '../host/observe-pools.js';
import { Exit, Qq2Error } from '../model/errors.js';
import type { Domain } from '../model/state.js';
import { failureOf } from './programs.js';

/** A clone, as the variables that its command gets. */
export interface Subject {
  readonly name: string;
  readonly uuid: string;
  readonly disks: string;
  readonly LIBVIRT_DEFAULT_URI: string;
}

export async function subjectOf(clone: Domain, host: Host): Promise<Subject> {
  const byVolume = clone.machine.disks.some(({ pool }) => pool);
  const pools = byVolume ? await host.remember('pools', () => listPools(host, false)) : [];
  const { name, uuid, machine } = withPaths(clone, pools);
  const disks = machine.disks.flatMap(({ format, path }) => (format === 'qcow2' && path) || []).join('\n');
  return { name, uuid, disks, LIBVIRT_DEFAULT_URI: host.target.uri };
}

export interface Run {
  readonly name: string;
  /** Absent if the command succeeded. */
  readonly failure?: string;
  readonly stdout: string;
  readonly stderr: string;
}

interface Manner {
  readonly parallel?: number;
  /** Return what the commands print, and show none of it. */
  readonly capture?: boolean;
}

async function runFor(subject: Subject, command: string, { parallel = 1, capture }: Manner): Promise<Run> {
  const { name } = subject;
  // Names reach the shell as variables, never as part of its script.
  const child = spawn('bash', ['-c', '--', command], {
    env: { ...process.env, ...subject },
    stdio: capture || parallel > 1 ? ['ignore', 'pipe', 'pipe'] : 'inherit',
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    const input = child[stream];
    if (capture) input?.setEncoding('utf8').on('data', (text: string) => (output[stream] += text));
    else if (input)
      createInterface({ input }).on('line', (line) => process[stream].write(`${name}: ${line}\n`));
  }
  const failure = await failureOf(child);
  return { name, failure, ...output };
}

/** Runs a bash command here for each clone. After a failure, those under way end and no other starts. */
export async function runForEach(
  subjects: readonly Subject[],
  command: string,
  manner: Manner = {},
): Promise<Run[]> {
  const runs: Run[] = [];
  let [next, failed] = [0, false];
  const worker = async (): Promise<void> => {
    while (!failed && next < subjects.length) {
      const index = next++;
      const run = (runs[index] = await runFor(subjects[index] as Subject, command, manner));
      failed ||= run.failure !== undefined;
    }
  };
  await Promise.all(subjects.slice(0, manner.parallel ?? 1).map(worker));
  return runs;
}

export function failureAmong(runs: readonly Run[], of: number): Qq2Error | undefined {
  const failures = runs.flatMap(({ name, failure }) => (failure ? `for ${name} it ${failure}` : []));
  const rest = runs.length < of ? `; it was not run for ${of - runs.length} more` : '';
  return failures.length === 0
    ? undefined
    : new Qq2Error(Exit.commandFailed, `the command failed: ${failures.join(', ')}${rest}`);
}
