// Other programs of this machine.
import type { ChildProcess } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { errnoOf, Exit, messageOf, Qq2Error } from '../model/errors.js';

export function isInstalled(program: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => {
    try {
      accessSync(join(folder, program), constants.X_OK);
      return statSync(join(folder, program)).isFile();
    } catch {
      return false;
    }
  });
}

/** How a program failed, as in "exited with 3", or undefined if it succeeded. */
export function failureOf(child: ChildProcess): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    child.on('error', (error) =>
      reject(
        errnoOf(error) === 'ENOENT'
          ? new Qq2Error(Exit.missingProgram, `${child.spawnfile} is not installed, or not in PATH`)
          : new Qq2Error(Exit.commandFailed, `cannot run ${child.spawnfile}: ${messageOf(error)}`),
      ),
    );
    child.on('close', (code, signal) =>
      resolve(code === 0 ? undefined : signal ? `was ended by ${signal}` : `exited with ${code}`),
    );
  });
}
