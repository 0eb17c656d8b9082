// Running a process on this machine for each of several clones.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { Exit, Qq2Error } from '../model/errors.js';
import { inParallel } from '../model/parallel.js';
import { failureOf } from './programs.js';

export interface Job {
  /** What stands before each line of its output when several run at once. */
  readonly label: string;
  readonly command: readonly [program: string, ...args: string[]];
  readonly env?: Readonly<Record<string, string>>;
}

interface Ended {
  /** Absent if a signal ended it. */
  readonly exitCode?: number;
  /** Absent if it succeeded. */
  readonly failure?: string;
  readonly stdout: string;
  readonly stderr: string;
}

interface Running {
  readonly parallel: number;
  /** `inherit` gives a job the terminal, `label` shows its lines under its label, and `capture` returns them. */
  readonly output: 'inherit' | 'label' | 'capture';
  /** After a failure, the jobs under way end and no other starts. */
  readonly stopAtFailure?: boolean;
  /** Ends the jobs under way. */
  readonly signal?: AbortSignal;
}

async function runOne(
  { label, command: [program, ...args], env }: Job,
  { output, signal }: Running,
): Promise<Ended> {
  const child = spawn(program, args, {
    env: { ...process.env, ...env },
    stdio: output === 'inherit' ? output : ['ignore', 'pipe', 'pipe'],
  });
  const end = (): void => void child.kill();
  signal?.addEventListener('abort', end);
  const captured = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    const input = child[stream];
    if (output === 'capture')
      input?.setEncoding('utf8').on('data', (text: string) => (captured[stream] += text));
    else if (input)
      createInterface({ input }).on('line', (line) => process[stream].write(`${label}: ${line}\n`));
  }
  const failure = await failureOf(child).finally(() => signal?.removeEventListener('abort', end));
  return { exitCode: child.exitCode ?? undefined, failure, ...captured };
}

/** Returns the jobs that were run, in their order, each with how it ended. */
export async function runForEach<J extends Job>(
  jobs: readonly J[],
  running: Running,
): Promise<(J & Ended)[]> {
  let failed = false;
  const work = async (job: J): Promise<J & Ended> => {
    const ended = await runOne(job, running);
    failed ||= ended.failure !== undefined;
    return { ...job, ...ended };
  };
  return inParallel(
    jobs,
    running.parallel,
    work,
    () => running.signal?.aborted || (failed && running.stopAtFailure),
  );
}

/** Runs a bash command for each clone, until one fails. Names reach it as variables, never as part of its script. */
export async function execForEach(
  variables: readonly Record<string, string>[],
  script: string,
  { parallel = 1, capture }: { parallel?: number; capture?: boolean } = {},
): Promise<{ runs: object[]; failure?: Qq2Error }> {
  const jobs = variables.map((env): Job => ({
    label: env.name ?? '',
    command: ['bash', '-c', '--', script],
    env,
  }));
  const output = capture ? 'capture' : parallel > 1 ? 'label' : 'inherit';
  const ended = await runForEach(jobs, { parallel, output, stopAtFailure: true });
  const runs = ended.map(({ label: name, failure, stdout, stderr }) => ({ name, failure, stdout, stderr }));
  const failures = runs.flatMap(({ name, failure }) => (failure ? `for ${name} it ${failure}` : []));
  if (failures.length === 0) return { runs };
  const rest = runs.length < jobs.length ? `; it was not run for ${jobs.length - runs.length} more` : '';
  return {
    runs,
    failure: new Qq2Error(Exit.commandFailed, `the command failed: ${failures.join(', ')}${rest}`),
  };
}
