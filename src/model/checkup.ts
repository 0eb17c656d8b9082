// What `qq2 doctor` asks a host beyond its state, and what it concludes.
import type { ExitCode } from './errors.js';

export interface Owner {
  readonly uid: number;
  readonly gid: number;
}

export interface Folder extends Owner {
  readonly path: string;
  readonly mode: number;
}

/** What is absent is unknown. */
export interface Checkup {
  readonly libvirt: string;
  readonly qemu?: string;
  readonly hostUuid?: string;
  readonly access: 'read-write' | 'read-only' | 'restricted';
  readonly uefi?: boolean;
  readonly tpm?: boolean;
  readonly qemuUser?: Owner;
  /** Those of the active pools. */
  readonly folders: readonly Folder[];
}

export interface Finding {
  readonly check: string;
  /** Only an `error` would make apply fail. */
  readonly level: 'ok' | 'unknown' | 'warning' | 'error';
  readonly message: string;
  readonly fix?: string;
  /** Of an error: what apply would exit with. */
  readonly exitCode?: ExitCode;
}

export const ok = (check: string, message: string): Finding => ({ check, level: 'ok', message });

/** An error if it has an exit code, and else a warning. */
export function fault(check: string, message: string, fix: string, exitCode?: ExitCode): Finding {
  return { check, level: exitCode ? 'error' : 'warning', message, fix, exitCode };
}
