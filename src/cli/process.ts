// What both programs do as processes: signals, failures and exit codes.
import { CommanderError } from 'commander';
import { asQq2Error, Exit, type ExitCode, type Qq2Error } from '../model/errors.js';
import { tell } from './terminal.js';

/** Runs `work` with a signal that the first Ctrl-C or SIGTERM aborts. The second ends the program. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  let firstAt = 0;
  const onSignal = (name: string): void => {
    // npm and shells pass on a Ctrl-C that this process has already had from the terminal.
    if (controller.signal.aborted && performance.now() - firstAt > 200) process.exit(Exit.interrupted);
    firstAt ||= performance.now();
    controller.abort(name);
  };
  process.off('SIGINT', quit).on('SIGINT', onSignal).on('SIGTERM', onSignal);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', onSignal).off('SIGTERM', onSignal).on('SIGINT', quit);
  }
}

function quit(): void {
  process.exit(Exit.interrupted);
}

export function showCauses(error: unknown): void {
  for (let cause = error; cause instanceof Error; cause = cause.cause) tell(cause.stack ?? cause.message);
}

/** Runs a program to its exit code. Whatever goes wrong reaches `report` as one plain error. */
export function runProgram(main: () => Promise<unknown>, report: (error: Qq2Error) => void): void {
  const fail = (error: unknown): ExitCode => {
    if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.ok : Exit.badInput;
    const explained = asQq2Error(error);
    report(explained);
    return explained.exitCode;
  };
  // A reader that has gone, such as `head`, must not stop an apply half-way.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  process.on('SIGINT', quit).on('uncaughtException', (error) => process.exit(fail(error)));
  // Left to itself, Node ends with 0 when all that remains is a promise that nothing will settle.
  const stalled = (): void => void (process.exitCode = fail(new Error('the run stopped before its end')));
  process.once('beforeExit', stalled);
  void main()
    .catch((error: unknown) => (process.exitCode = fail(error)))
    .finally(() => process.off('beforeExit', stalled));
}
