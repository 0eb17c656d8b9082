import { inspectImage } from '../fleet/image-file.js';
import { BadImage, NotFetched } from '../fleet/image-header.js';
import { BadText, type ReadFile, readText } from '../fleet/text-file.js';
import { readSourceFile } from '../host/xml/blueprint.js';
import { cached } from '../model/collections.js';
import { errnoOf, Exit, Qq2Error, whyUnreadable } from '../model/errors.js';
import type { Fleet, ImageFile, Input, Inputs, Source } from '../model/fleet.js';
import { MiB } from '../model/units.js';

/** Where the files that a fleet names are read from, if not from the disk. */
export interface Files {
  readonly read?: ReadFile;
  readonly inspect?: (path: string) => Promise<ImageFile>;
}

const maxXmlSize = MiB;

async function readInput(source: Source & { path: string; label: string }, files: Files): Promise<Input> {
  const { path, label } = source;
  try {
    if (source.kind !== 'xml') return { kind: 'image', image: await (files.inspect ?? inspectImage)(path) };
    const xml = await readText(path, maxXmlSize, files.read);
    return { kind: 'machine', xml, machine: readSourceFile(xml, label) };
  } catch (error) {
    // A checkout without Git LFS has only a pointer where the image should be.
    const absent = errnoOf(error) === 'ENOENT' || error instanceof NotFetched;
    const unreadable = {
      kind: 'unreadable',
      exitCode: Exit.source,
      absent,
    } as const;
    if (error instanceof Qq2Error) return { ...unreadable, exitCode: error.exitCode, message: error.message };
    if (error instanceof BadText) {
      return {
        ...unreadable,
        exitCode: Exit.badXml,
        message: `${label}:${error.line}:${error.column}: the file ${error.message}`,
      };
    }
    if (!(error instanceof BadImage) && !errnoOf(error)) throw error;
    const why = error instanceof BadImage ? error.message : whyUnreadable(error);
    return { ...unreadable, message: `the ${source.kind === 'xml' ? 'XML file' : 'image'} ${label} ${why}` };
  }
}

/** Reads the image and XML files of a fleet's templates. A file that cannot be read is a result, not a failure. */
export async function readInputs(fleet: Fleet, files: Files = {}): Promise<Inputs> {
  const byFile = new Map<string, Promise<Input>>();
  const inputs = new Map<string, Input>();
  for (const { name, source } of fleet.templates) {
    if (!('path' in source)) continue;
    inputs.set(name, await cached(byFile, `${source.kind} ${source.path}`, () => readInput(source, files)));
  }
  return inputs;
}
