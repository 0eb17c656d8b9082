import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { listOf, quote } from '../model/text.js';
import { formatSize, parseDuration, parseSize, roundUp } from '../model/units.js';
import type { Path, YamlDocument } from './document.js';

/** A place in a fleet file, which reads the values found there and notes their faults. */
export class Scope {
  constructor(
    readonly document: YamlDocument,
    private readonly path: Path = [],
  ) {}

  at(...keys: readonly (string | number)[]): Scope {
    return new Scope(this.document, [...this.path, ...keys.map(String)]);
  }

  fault(message: string, at?: 'key'): undefined {
    this.document.fault(this.path, message, at);
    return undefined;
  }

  /** A mapping's sound entries, in the file's order. */
  entries<T>(mapping: Readonly<Record<string, T>> | undefined): [string, T, Scope][] {
    return this.document.keys(mapping ?? {}).flatMap((key) => {
      const value = mapping?.[key];
      return value === undefined ? [] : [[key, value, this.at(key)]];
    });
  }

  /** Notes a fault unless the mapping here has exactly one of these keys, sound or not. */
  exactlyOne(mapping: object, keys: readonly string[]): void {
    const [first, second] = this.document.keys(mapping).filter((key) => keys.includes(key));
    if (first === undefined) this.fault(`needs ${keys.length > 1 ? 'one of ' : ''}${listOf(keys, 'or')}`);
    else if (second !== undefined) this.at(second).fault(`cannot stand beside "${first}"; keep one`, 'key');
  }

  /** The names under a top-level key, sound or not. */
  declared(section: string): string[] {
    const mapping = (this.document.value as Record<string, unknown>)[section];
    return mapping && typeof mapping === 'object' ? this.document.keys(mapping) : [];
  }

  /** The absolute path of a file that is named relative to the fleet file. */
  file(name: string): string {
    const { file, files } = this.document;
    const path = name.startsWith('~/') ? join(homedir(), name.slice(2)) : resolve(dirname(file), name);
    if (!files.has(path)) files.set(path, this.path);
    return path;
  }

  size(text: string | undefined, unit: number, least: number): number | undefined {
    if (text === undefined) return undefined;
    const bytes = parseSize(text);
    if (bytes === undefined) return this.fault(`is ${quote(text)}, which is too large`);
    if (bytes < least) return this.fault(`is ${quote(text)}, less than ${formatSize(least)}; check its unit`);
    return roundUp(bytes, unit);
  }

  duration(text: string | undefined): number | undefined {
    if (text === undefined) return undefined;
    return parseDuration(text) ?? this.fault(`is ${quote(text)}; the limit is 500h`);
  }
}

/** Without its undefined fields, so that it can be spread over defaults. */
export function defined<T extends object>(fields: T): Partial<T> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<T>;
}
