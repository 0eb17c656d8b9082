import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const checkout = fileURLToPath(new URL('../..', import.meta.url));

/** A fault of the machine rather than of these scripts, so it is shown without a stack trace. */
export class SetupError extends Error {
  constructor(message, exitCode = 1) {
    super(message);
    this.exitCode = exitCode;
  }
}

// Debian leaves the sbin folders, and so mke2fs, off an ordinary user's PATH.
const PATH = `${process.env.PATH}:/usr/sbin:/sbin`;

/** Runs a program to its end and leaves the verdict to the caller. */
export function attempt(program, args, options = {}) {
  const env = { ...process.env, PATH, LC_ALL: 'C' };
  return spawnSync(program, args, { encoding: 'utf8', maxBuffer: Infinity, env, ...options });
}

/** Runs a program that must succeed and returns its output. */
export function run(program, args, options) {
  const { error, status, signal, stdout, stderr } = attempt(program, args, options);
  if (error?.code === 'ENOENT') {
    throw new SetupError(`${program} is not installed; "node scripts/setup.js" installs what is needed`, 11);
  }
  if (status !== 0) {
    const cause = error?.message ?? signal ?? `exit ${status}`;
    throw new SetupError(`"${[program, ...args].join(' ')}" failed (${cause})\n${stderr ?? ''}`.trim());
  }
  return stdout;
}

export function say(message) {
  console.error(`setup: ${message}`);
}

export function main(script) {
  try {
    script();
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    say(error.message);
    process.exitCode = error.exitCode;
  }
}
