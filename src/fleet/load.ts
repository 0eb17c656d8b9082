import { sum } from '../model/collections.js';
import { errnoOf, Exit, InvalidFleet, Qq2Error, whyUnreadable } from '../model/errors.js';
import type { Fleet } from '../model/fleet.js';
import { qq2cloneFleet } from '../model/names.js';
import { MiB } from '../model/units.js';
import { checkAddresses } from './addresses.js';
import { YamlDocument } from './document.js';
import { readHosts } from './hosts.js';
import { Numbering } from './numbered.js';
import { readResources } from './resources.js';
import { checkSchema } from './schema-faults.js';
import { Scope } from './scope.js';
import { readTemplate } from './templates.js';
import { BadText, NotPlainFile, type ReadFile, readText } from './text-file.js';

export const maxFileSize = MiB;
export const maxClones = 100_000;

/** The YAML that each fleet was read from, so that a fault that is found later can be given its line. */
export const documents = new WeakMap<Fleet, YamlDocument>();

function fleetIn(text: string, file: string): Fleet {
  const document = new YamlDocument(file, text);
  const top = checkSchema(document);
  const scope = new Scope(document);

  if (top.name === qq2cloneFleet)
    scope.at('name').fault('is reserved for the qq2clone program; choose another');
  const entries = scope.at('templates').entries(top.templates);
  const total = sum(entries.map(([, entry]) => entry.count ?? 1));
  if (total > maxClones) scope.at('templates').fault(`declares ${total} clones; the limit is ${maxClones}`);

  const numbering = new Numbering();
  const fleet: Fleet = {
    name: top.name ?? '',
    id: top.id,
    file,
    migration: top.migration,
    hosts: readHosts(top, scope),
    templates:
      total > maxClones ? [] : entries.map(([name, entry, at]) => readTemplate(name, entry, at, numbering)),
    resources: readResources(top, scope),
  };
  checkAddresses(fleet);
  document.throwIfFaulty();
  documents.set(fleet, document);
  return fleet;
}

/** Whether a text was meant as a fleet file, however faulty it is. */
export function resemblesFleet(text: string): boolean {
  const has = (key: string, value = ''): boolean =>
    new RegExp(`(^|[\\s{,"'])${key}["']?\\s?:${value}`).test(text);
  const versioned = has('version', ` {0,9}["']?\\d(?![\\w.])`);
  const hasOtherKey = /(?<!version["']?):/.test(text);
  return [versioned, versioned && !hasOtherKey, has('name'), has('templates')].filter(Boolean).length > 1;
}

/** Throws `InvalidFleet` with every fault in the text. */
export function parseFleet(text: string, file: string): Fleet {
  try {
    return fleetIn(text, file);
  } catch (error) {
    if (!(error instanceof InvalidFleet) || resemblesFleet(text)) throw error;
    // Faults quote the text, and a wrong path or a link can lead to a file of secrets.
    const general = error.faults.find(({ message }) => /^the file is (empty|a list);/.test(message));
    const message = 'the file is no fleet file; it must be a mapping with version, name and templates';
    throw new InvalidFleet([general ?? { file, line: 1, column: 1, message }]);
  }
}

export async function loadFleet(file: string, read?: ReadFile): Promise<Fleet> {
  let text;
  try {
    text = await readText(file, maxFileSize, read);
  } catch (error) {
    if (error instanceof Qq2Error) throw error;
    if (error instanceof BadText) {
      throw new InvalidFleet([
        { file, line: error.line, column: error.column, message: `the file ${error.message}` },
      ]);
    }
    const hint = errnoOf(error) === 'ENOENT' ? '; name another with -f, or write one with `qq2 init`' : '';
    const code =
      errnoOf(error) === 'EISDIR' || error instanceof NotPlainFile ? Exit.wrongFileType : Exit.fileAccess;
    throw new Qq2Error(code, `${file} ${whyUnreadable(error)}${hint}`, { cause: error });
  }
  return parseFleet(text, file);
}
