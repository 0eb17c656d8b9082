/** The exit codes of both programs. 10 to 19 keep the meanings that qq2clone's users script against. */
export const Exit = {
  ok: 0,
  changesPending: 2,
  fileAccess: 10,
  missingProgram: 11,
  badInput: 12,
  source: 13,
  commandFailed: 14,
  badXml: 15,
  libvirt: 16,
  viewerTimeout: 17,
  wrongFileType: 18,
  unexpected: 19,
  refused: 20,
  interrupted: 130,
} as const;

export type ExitCode = (typeof Exit)[keyof typeof Exit];

/** A failure that the user can act on. Its message says what failed, where, and what to do next. */
export class Qq2Error extends Error {
  override readonly name: string = 'Qq2Error';

  constructor(
    readonly exitCode: ExitCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** One thing wrong at one place in a file. */
export interface Fault {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}

/** Everything that is wrong with a fleet file, found in one pass. */
export class InvalidFleet extends Qq2Error {
  override readonly name = 'InvalidFleet';

  constructor(readonly faults: readonly Fault[]) {
    super(Exit.badInput, faults.map((f) => `${f.file}:${f.line}:${f.column}: ${f.message}`).join('\n'));
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

/** The `code` of a failed system call, such as `ENOENT`. */
export function errnoOf(error: unknown): string | undefined {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/** Why a file could not be read, as the end of a sentence that begins with its name. */
export function whyUnreadable(error: unknown): string {
  switch (errnoOf(error)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return 'does not exist';
    case 'EACCES':
    case 'EPERM':
      return 'cannot be read: permission denied';
    case 'EISDIR':
      return 'is a folder, not a file';
    default:
      return `cannot be read: ${messageOf(error)}`;
  }
}
