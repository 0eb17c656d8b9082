/** The exit codes of both programs. 10 to 19 keep the meanings that qq2clone's users script against. */
export const exitCodes = {
  ok: [0, 'Success.'],
  changesPending: [2, 'Changes are pending. Only qq2 plan --detailed-exitcode exits so.'],
  fileAccess: [10, 'A file does not exist, or may not be read or written.'],
  missingProgram: [11, 'A program that is needed is not installed.'],
  badInput: [
    12,
    'An argument, the configuration or the fleet file is wrong, or names something that the host lacks.',
  ],
  source: [
    13,
    "A template's source is missing, in use, changed or unreadable, or cannot be pushed or exported.",
  ],
  commandFailed: [14, 'Another program failed.'],
  badXml: [15, 'XML is malformed, or libvirt refuses it.'],
  libvirt: [16, 'libvirt failed, a host cannot be reached, or a disk is missing.'],
  viewerTimeout: [17, 'No display could be opened in time.'],
  wrongFileType: [18, 'A file is of the wrong kind.'],
  unexpected: [19, 'A bug in qq2. The option -v shows where.'],
  refused: [20, 'Refused for safety, or not confirmed.'],
  noneFree: [21, 'No clone is free to be claimed.'],
  interrupted: [130, 'Interrupted.'],
} as const;

export const Exit = Object.fromEntries(Object.entries(exitCodes).map(([name, [code]]) => [name, code])) as {
  readonly [Name in keyof typeof exitCodes]: (typeof exitCodes)[Name][0];
};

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

/** Any error as one with an exit code. What is not foreseen is a bug in qq2, and says so. */
export function asQq2Error(error: unknown): Qq2Error {
  if (error instanceof Qq2Error) return error;
  return new Qq2Error(Exit.unexpected, `unexpected failure: ${messageOf(error)} (-v shows where)`, {
    cause: error,
  });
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
