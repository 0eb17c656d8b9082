import { sum } from '../model/collections.js';
import { errnoOf, Exit, InvalidFleet, Qq2Error, whyUnreadable } from '../model/errors.js';
import type { Fleet } from '../model/fleet.js';
import { qq2cloneFleet } from '../model/names.js';
import { MiB } from '../model/units.js';
import { checkAddresses } from './addresses.js';
import { YamlDocument } from './document.js';
import { readHosts } from './hosts.js';
import { readResources } from './resources.js';
import { checkSchema } from './schema-faults.js';
import { Scope } from './scope.js';
import { readTemplate } from './templates.js';
import { BadText, type ReadFile, readText } from './text-file.js';

const maxFileSize = MiB;
export const maxClones = 100_000;

/** Throws `InvalidFleet` with every fault in the text. */
export function parseFleet(text: string, file: string): Fleet {
  const document = new YamlDocument(file, text);
  const top = checkSchema(document);
  const scope = new Scope(document);

  if (top.name === qq2cloneFleet)
    scope.at('name').fault('is reserved for the qq2clone program; choose another');
  const entries = scope.at('templates').entries(top.templates);
  const total = sum(entries.map(([, entry]) => entry.count ?? 1));
  if (total > maxClones) scope.at('templates').fault(`declares ${total} clones; the limit is ${maxClones}`);

  const fleet: Fleet = {
    name: top.name ?? '',
    file,
    hosts: readHosts(top, scope),
    templates: total > maxClones ? [] : entries.map(([name, entry, at]) => readTemplate(name, entry, at)),
    resources: readResources(top, scope),
  };
  checkAddresses(fleet);
  document.throwIfFaulty();
  return fleet;
}

export async function loadFleet(file: string, read?: ReadFile): Promise<Fleet> {
  let text;
  try {
    text = await readText(file, maxFileSize, read);
  } catch (error) {
    if (error instanceof BadText) {
      throw new InvalidFleet([
        { file, line: error.line, column: error.column, message: `the file ${error.message}` },
      ]);
    }
    const hint = errnoOf(error) === 'ENOENT' ? '; name another with -f, or write one with `qq2 init`' : '';
    const code = errnoOf(error) === 'EISDIR' ? Exit.wrongFileType : Exit.fileAccess;
    throw new Qq2Error(code, `${file} ${whyUnreadable(error)}${hint}`, { cause: error });
  }
  return parseFleet(text, file);
}
