import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { UriError } from './errors.js';
import { parseUri, type Target } from './uri.js';

/** What libvirt.conf says about URIs. */
interface ClientConfig {
  readonly defaultUri?: string;
  readonly aliases: ReadonlyMap<string, string>;
}

export const isRoot = (): boolean => process.geteuid?.() === 0;

const token = /\s+|#[^\n]*|("""[^]*?"""|"[^"\n]*"|'[^'\n]*'|[\w.+-]+|[=[\],;])/y;

/** Reads libvirt's configuration syntax: `name = value`, a value being a string, a number or a list. */
export function parseClientConfig(text: string, file: string): ClientConfig {
  let at = 0;
  const fail = (why: string): never => {
    throw new UriError(`${file}:${text.slice(0, at).split('\n').length}: ${why}`);
  };
  const next = (): string | undefined => {
    while (at < text.length) {
      token.lastIndex = at;
      const [whole, word] = token.exec(text) ?? fail('an unclosed quote or a stray character');
      at += whole.length;
      if (word !== undefined && word !== ';') return word;
    }
    return undefined;
  };
  const scalar = (word: string | undefined): string => {
    if (word === undefined || /^[=[\],]$/.test(word)) return fail('a value is missing');
    if (word.startsWith('"""')) return word.slice(3, -3);
    return /^["']/.test(word) ? word.slice(1, -1) : word;
  };

  const settings = new Map<string, string[]>();
  for (let name = next(); name !== undefined; name = next()) {
    if (!/^\w/.test(name) || next() !== '=') fail('a setting must be written as name = value');
    const values: string[] = [];
    const first = next();
    if (first !== '[') values.push(scalar(first));
    else for (let word = next(); word !== ']'; word = next()) if (word !== ',') values.push(scalar(word));
    if (!settings.has(name)) settings.set(name, values);
  }

  const aliases = (settings.get('uri_aliases') ?? []).map((entry, index): [string, string] => {
    const [, alias, uri] = /^([\w-]+)=(.+)$/.exec(entry) ?? [];
    if (!alias || !uri) throw new UriError(`${file}: entry ${index + 1} of uri_aliases must be "name=URI"`);
    return [alias, uri];
  });
  return { defaultUri: settings.get('uri_default')?.[0], aliases: new Map(aliases.reverse()) };
}

/** The file that virsh would read: root's is in /etc, and everyone else has their own. */
function readClientConfig(): ClientConfig {
  const folder = isRoot() ? '/etc' : process.env.XDG_CONFIG_HOME || join(homedir(), '.config');
  const file = join(folder, 'libvirt', 'libvirt.conf');
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    // Another URI than the one in an unreadable file could be another host.
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return { aliases: new Map() };
    throw new UriError(`${file} cannot be read: ${(error as Error).message}`);
  }
  return parseClientConfig(text, file);
}

/** The URI that virsh would use when given `uri`, or none. */
export function resolveUri(uri: string | undefined): string {
  const given = uri || process.env.LIBVIRT_DEFAULT_URI;
  if (given?.includes(':')) return given;
  const { aliases, defaultUri } = readClientConfig();
  const chosen = given || defaultUri || (isRoot() ? 'qemu:///system' : 'qemu:///session');
  return aliases.get(chosen) ?? chosen;
}

/** Where `resolveUri` finds its URI when it is given none. */
export function uriSource(): string {
  if (process.env.LIBVIRT_DEFAULT_URI) return 'LIBVIRT_DEFAULT_URI';
  return readClientConfig().defaultUri ? 'uri_default in libvirt.conf' : "libvirt's default";
}

/**
 * The first there is of the user's own URI, a file's, and the default. An alias stands for a URI that
 * the user wrote, whoever names it.
 */
export function resolveTarget(own: string | undefined, fromFile?: string): Target {
  if (!own && fromFile?.includes(':')) return parseUri(fromFile, 'file');
  return parseUri(resolveUri(own || fromFile), 'user');
}
