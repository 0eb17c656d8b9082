// Templates are the files NAME.xml in one folder, and nothing else records them.
import { existsSync, readdirSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { BadText, readText } from '../fleet/text-file.js';
import { errnoOf, Exit, messageOf, Qq2Error, whyUnreadable } from '../model/errors.js';
import { defaultSettings, type Source, type Template } from '../model/fleet.js';
import { byText, didYouMean, quote } from '../model/text.js';
import { MiB } from '../model/units.js';

/** 0 is what the configuration has for no template. */
export const isTemplateName = (name: string): boolean =>
  /^[\p{L}\p{N}_][\p{L}\p{N}_.+-]{0,63}$/u.test(name) && name !== '0';

export const templateFile = (folder: string, name: string): string => join(folder, `${name}.xml`);

export function templateNames(folder: string): string[] {
  try {
    const names = readdirSync(folder).flatMap((file) => /^(.*)\.xml$/.exec(file)?.[1] ?? []);
    return names.filter(isTemplateName).sort(byText);
  } catch (error) {
    if (errnoOf(error) === 'ENOENT') return [];
    const code = errnoOf(error) === 'ENOTDIR' ? Exit.wrongFileType : Exit.fileAccess;
    throw new Qq2Error(code, `TEMPLATE_DIR cannot be listed: ${messageOf(error)}`, { cause: error });
  }
}

export function noSuchTemplate(name: string, known: readonly string[]): Qq2Error {
  const hint = didYouMean(name, known) ?? '`qq2clone list-templates` lists them';
  return new Qq2Error(Exit.source, `there is no template ${quote(name)}; ${hint}`);
}

/** The file of a template that must exist. */
export function existingFile(folder: string, name: string): string {
  const known = templateNames(folder);
  if (known.includes(name)) return templateFile(folder, name);
  throw noSuchTemplate(name, known);
}

/** The file for a template that must not exist yet. */
export function newFile(folder: string, name: string): string {
  if (!isTemplateName(name)) {
    const rule = 'up to 64 letters, digits and _ . + -, beginning with a letter, a digit or _';
    throw new Qq2Error(Exit.badInput, `${quote(name)} cannot name a template; give one of ${rule}`);
  }
  const file = templateFile(folder, name);
  if (existsSync(file))
    throw new Qq2Error(Exit.source, `the template ${name} exists already; choose another name`);
  return file;
}

export function readXml(file: string): Promise<string> {
  return readText(file, MiB).catch((error: unknown) => {
    if (error instanceof BadText) throw new Qq2Error(Exit.wrongFileType, `${file} ${error.message}`);
    const code = errnoOf(error) === 'EISDIR' ? Exit.wrongFileType : Exit.fileAccess;
    throw new Qq2Error(code, `${file} ${whyUnreadable(error)}`, { cause: error });
  });
}

export function deleteFile(file: string): Promise<void> {
  return rm(file, { force: true }).catch((error: unknown) => {
    throw new Qq2Error(Exit.fileAccess, `cannot delete ${file}: ${messageOf(error)}`, { cause: error });
  });
}

/** A template as a fleet file would declare it, with `xml`, `copy: false` and no clones. */
export function declared(name: string, path: string): Template {
  const source: Source = { kind: 'xml', path, label: path };
  return { name, source, copy: false, settings: defaultSettings, clones: [] };
}

export function moveFile(from: string, to: string): Promise<void> {
  return rename(from, to).catch((error: unknown) => {
    throw new Qq2Error(Exit.fileAccess, `cannot rename ${from}: ${messageOf(error)}`, { cause: error });
  });
}
