// Where the faults of the files that a fleet names are to be shown.
import { lstatSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { documents } from '../fleet/load.js';
import { type ExitCode, type Fault, Qq2Error } from '../model/errors.js';
import { cloudInitFiles, fileKey, type Fleet, type Input, type Inputs } from '../model/fleet.js';
import type { FileRef } from '../model/resources.js';

/** A failure whose causes have places in files. */
export class FaultyFiles extends Qq2Error {
  constructor(
    exitCode: ExitCode,
    message: string,
    readonly faults: readonly Fault[],
  ) {
    super(exitCode, message);
  }
}

const isFaulty = ({ absent }: Input & { kind: 'unreadable' }): boolean =>
  absent !== 'usual' && absent !== 'unasked';

/** Each file but a secret's, with its key among the inputs. */
function namedFiles(fleet: Fleet): (readonly [string, FileRef])[] {
  const others = [
    ...fleet.resources.flatMap((one) =>
      (one.kind === 'network' || one.kind === 'filter') && 'path' in one.from ? one.from : [],
    ),
    ...fleet.templates.flatMap(({ xml }) => xml ?? []),
    ...cloudInitFiles(fleet).map(({ file }) => file),
  ];
  return [
    ...fleet.templates.flatMap(({ name, source }) => ('path' in source ? [[name, source] as const] : [])),
    ...others.map((file) => [fileKey(file), file] as const),
  ];
}

/** Whether a pull request can show the file's lines. */
function hasLines({ path, label }: FileRef): boolean {
  try {
    return !isAbsolute(label) && !label.startsWith('~/') && lstatSync(path).isFile();
  } catch {
    return false;
  }
}

function faultOf(fleet: Fleet, file: FileRef, message: string): Fault {
  const document = documents.get(fleet);
  if (document && !hasLines(file))
    return { ...document.placeOf(document.files.get(file.path) ?? []), message };
  const rest = message.startsWith(file.label) ? message.slice(file.label.length) : '';
  const [, line = 1, column = 1, cause = message] = /^:(\d+):(\d+): (.*)/s.exec(rest) ?? [];
  return {
    file: join(dirname(fleet.file), file.label),
    line: Number(line),
    column: Number(column),
    message: cause,
  };
}

const whyUnusable = (input: Input): string | undefined =>
  input.kind === 'unreadable' && isFaulty(input) ? input.message : undefined;

/** Also of a file that can be used, and that cloud-init would make nothing of. */
export const whyInvalid = (input: Input): string | undefined =>
  input.kind === 'file' ? input.fault : whyUnusable(input);

/** A fault is in the file itself, or else on the line of the fleet file that names it. */
export function faultsIn(fleet: Fleet, inputs: Inputs, why = whyUnusable): Fault[] {
  const faults = new Map<Input, Fault>();
  for (const [key, file] of namedFiles(fleet)) {
    const input = inputs.get(key);
    const message = input && why(input);
    if (message && !faults.has(input)) faults.set(input, faultOf(fleet, file, message));
  }
  return [...faults.values()];
}
