// qq2clone's configuration file: format 1, described in docs/qq2clone.md.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { installedViewer } from '../cli/viewer/open.js';
import { readJson } from '../fleet/json-file.js';
import { writeWhole } from '../fleet/write-file.js';
import { Exit, Qq2Error } from '../model/errors.js';
import { didYouMean, listOf, quote } from '../model/text.js';
import { userFolder } from '../model/users.js';
import { isTemplateName } from './templates.js';

interface Option {
  readonly about: string;
  readonly takes: string;
  readonly accepts: (value: string) => boolean;
  readonly byDefault: () => string;
}

const onOrOff = (about: string, byDefault = (): string => '0'): Option => ({
  about,
  takes: '0 or 1',
  accepts: (value) => value === '0' || value === '1',
  byDefault,
});

export const isLocation = (value: string): boolean => /^(\/[^\p{Cc}]*|[^/~\p{Cc}][^/\p{Cc}]*)$/u.test(value);

/** The value of TEMPLATE that names none. */
export const noTemplate = '0';

export const options = {
  NORUN: onOrOff('With 1, new clones stay off. -n and -r decide for one command.'),
  QUIET: onOrOff('With 1, every command runs as with -q, unless it has -v.'),
  SPICY: onOrOff('With 1, spicy is preferred to virt-viewer. -S and -V decide for one command.'),
  STORAGE: {
    about: "Where new clones' disks and new images go. -s decides for one command.",
    takes: "a pool's name, or an absolute directory on the host",
    accepts: isLocation,
    byDefault: () => join(homedir(), userFolder, 'qq2clone-pool'),
  },
  S_TIMEOUT: {
    about: 'How long to keep trying to open a display.',
    takes: 'a whole number of seconds',
    accepts: (value) => /^\d{1,6}$/.test(value),
    byDefault: () => '10',
  },
  TEMPLATE: {
    about: 'The template that commands on clones mean when they have no -t.',
    takes: `a template's name, or ${noTemplate} for none`,
    accepts: (value) => value === noTemplate || isTemplateName(value),
    byDefault: () => noTemplate,
  },
  TEMPLATE_DIR: {
    about: 'The folder in which each template is a file NAME.xml. Changing it moves no file.',
    takes: 'an absolute directory',
    accepts: (value) => isAbsolute(value) && isLocation(value),
    byDefault: () => join(homedir(), userFolder, 'templates'),
  },
  USE_SPICE: onOrOff(
    "With 1, a new clone's SPICE display is opened. -f and -g decide for one command.",
    () => (installedViewer() ? '1' : '0'),
  ),
} as const satisfies Record<string, Option>;

type OptionName = keyof typeof options;
export type Config = Readonly<Record<OptionName, string>>;
export const optionNames = Object.keys(options) as OptionName[];

/** Not ~/.config/qq2clone, which is a file of the original program. */
export function configFile(): string {
  const { XDG_CONFIG_HOME: folder = '' } = process.env;
  return join(isAbsolute(folder) ? folder : join(homedir(), '.config'), 'qq2', 'qq2clone.json');
}

export function optionNamed(name: string): OptionName {
  const known = optionNames.find((one) => one === name);
  if (known) return known;
  const hint = didYouMean(name, optionNames) ?? `there are ${listOf(optionNames)}`;
  throw new Qq2Error(Exit.badInput, `there is no option ${quote(name)}; ${hint}`);
}

export function checkValue(name: OptionName, value: unknown, where = ''): string {
  const text = typeof value === 'number' ? String(value) : value;
  if (typeof text === 'string' && options[name].accepts(text)) return text;
  throw new Qq2Error(Exit.badInput, `${where}${name} takes ${options[name].takes}, not ${quote(value)}`);
}

/** The options that were set. Those of a later release are carried along unread. */
export async function storedOptions(): Promise<Readonly<Record<string, unknown>>> {
  const file = configFile();
  if (!existsSync(file)) return {};
  const what = "qq2clone's configuration; correct it, or delete it to have the defaults";
  const isSound = (stored: { options: Record<string, unknown> }): boolean =>
    Object.getPrototypeOf(stored.options) === Object.prototype;
  return (await readJson(file, what, isSound)).options;
}

export function storeOptions(stored: Readonly<Record<string, unknown>>): Promise<void> {
  return writeWhole(configFile(), `${JSON.stringify({ version: 1, options: stored }, undefined, 2)}\n`);
}

export async function loadConfig(): Promise<Config> {
  const stored = await storedOptions();
  const valueOf = (name: OptionName): string =>
    name in stored ? checkValue(name, stored[name], `${configFile()}: `) : options[name].byDefault();
  return Object.fromEntries(optionNames.map((name) => [name, valueOf(name)])) as Config;
}
