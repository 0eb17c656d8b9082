import type { ErrorObject } from 'ajv';
import { didYouMean, listOf, quote } from '../model/text.js';
import type { Path, YamlDocument } from './document.js';
import type { FleetFile } from './generated/fleet-file.js';
import { validate } from './generated/validate.js';
import { withinLimits } from './limits.js';

interface Schema {
  readonly type?: string;
  readonly properties?: object;
  readonly anyOf?: readonly Schema[];
  readonly errorMessage?: string;
}

const typeNames: Readonly<Record<string, string>> = {
  string: 'text',
  integer: 'a whole number',
  boolean: 'true or false',
  object: 'a mapping (key: value)',
  array: 'a list, as in [a, b]',
};

/** What people bring from other tools. */
const synonyms = new Map(
  Object.entries({
    cpus: 'vcpus',
    cores: 'vcpus',
    ram: 'memory',
    mem: 'memory',
    replicas: 'count',
    uri: 'connection',
    pool: 'storage',
    stopped: 'off',
    shutoff: 'off',
    started: 'running',
    on: 'running',
    suspended: 'paused',
    efi: 'uefi',
    true: 'on',
  }),
);

function suggest(word: string, known: readonly string[]): string | undefined {
  const synonym = synonyms.get(word.toLowerCase());
  return synonym && known.includes(synonym) ? `did you mean "${synonym}"?` : didYouMean(word, known);
}

function show(value: unknown): string {
  if (value === null || value === '') return 'empty';
  if (typeof value === 'number') return String(value);
  return Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'a mapping' : quote(value);
}

function typeHint(value: unknown, schema: Schema): string {
  const { type = '', errorMessage = '' } = schema;
  if (type === 'integer' && typeof value === 'string' && /^\d+([.,_ ]\d{3})+$/.test(value))
    return 'write it as digits alone';
  if (/unit|vcpus/.test(errorMessage)) return errorMessage;
  if (type === 'string' && typeof value !== 'object') return 'put it in quotes';
  return `it must be ${listOf(
    (schema.anyOf ?? [schema]).map((one) => typeNames[one.type ?? ''] ?? ''),
    'or',
  )}`;
}

function explain(error: ErrorObject, path: Path): string {
  const { data, keyword } = error;
  const schema = error.parentSchema as Schema;
  const limit = error.schema as number;
  // What stands in the place of a secret or a URI may be a password.
  const hidden =
    typeof data !== 'object' &&
    ['secrets', 'connection', 'hosts'].includes(path[0] ?? '') &&
    path[2] !== 'drain';
  if (hidden && path[0] === 'secrets' && path.length === 2)
    return 'must be { env: NAME } or { file: PATH }; a value never stands in this file';
  const is = hidden ? 'is not usable' : `is ${show(data)}`;
  switch (keyword) {
    case 'type':
    case 'anyOf':
      return `${is}; ${typeHint(data, schema)}`;
    case 'enum': {
      const known = error.schema as string[];
      if (data === false && known.includes('off')) {
        return 'is false, which is what YAML 1.1 tools make of off; write "off" in quotes';
      }
      const hint = typeof data === 'string' ? suggest(data, known) : undefined;
      return `${is}; ${hint ?? `it must be ${listOf(known, 'or')}`}`;
    }
    case 'const':
      return typeof data === 'number' && data > limit
        ? `${is}, which needs a newer qq2; this one reads version ${limit}`
        : `${is}; it must be ${limit}`;
    case 'minimum':
      return `${is}; it must be at least ${limit}`;
    case 'maximum':
      return `${is}; the limit is ${limit}`;
    case 'maxItems':
    case 'maxProperties':
      return `has more than the limit of ${limit} entries`;
    case 'minLength':
    case 'minItems':
    case 'minProperties':
      return path.join() === 'templates'
        ? 'is empty; to remove every clone, set count: 0 or run `qq2 apply --destroy`'
        : 'is empty; give it a value or leave it out';
    default:
      if (typeof data === 'string' && /^\d+,\d/.test(data) && schema.errorMessage?.includes('unit'))
        return `${is}; write a fraction with a point, as in 1.5, and thousands with no mark`;
      return `${is}; ${schema.errorMessage ?? `it breaks the schema's "${keyword}" rule`}`;
  }
}

/** Of the alternatives in an `anyOf`, only the one of the value's own type has anything useful to say. */
function isNoise(error: ErrorObject): boolean {
  if (error.keyword === 'anyOf') {
    const type = Array.isArray(error.data) ? 'array' : error.data === null ? 'null' : typeof error.data;
    return (error.schema as Schema[]).some((alternative) => alternative.type === type);
  }
  return error.keyword === 'propertyNames' || /\/anyOf\/\d+\/type$/.test(error.schemaPath);
}

const pathOf = ({ instancePath }: ErrorObject): Path =>
  instancePath
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));

/** What a refused text plainly means: a fixed word in another case, or a number or a truth value in quotes. */
function meaningOf({ keyword, data, schema, propertyName }: ErrorObject): unknown {
  if (typeof data !== 'string' || propertyName) return undefined;
  if (schema === 'integer') return /^(0|[1-9]\d{0,14})$/.test(data) ? Number(data) : undefined;
  const known: unknown[] =
    schema === 'boolean' ? [true, false] : ['enum', 'const'].includes(keyword) ? [schema].flat() : [];
  return known.find((one) => String(one).toLowerCase() === data.toLowerCase());
}

/**
 * Gives each such text the schema's spelling, and returns whether there was one.
 * Only what the schema has refused is touched, so a name, such as that of a network, keeps its case.
 */
function respell(root: unknown, errors: readonly ErrorObject[]): boolean {
  let found = false;
  for (const error of errors) {
    const [word, path] = [meaningOf(error), pathOf(error)];
    if (word === undefined) continue;
    const parent = path.slice(0, -1).reduce((value, key) => (value as Record<string, unknown>)[key], root);
    (parent as Record<string, unknown>)[path.at(-1) ?? ''] = word;
    found = true;
  }
  return found;
}

/** Takes out a faulty value, or the list that holds it. */
function prune(root: unknown, path: Path): void {
  let parent = root as Record<string, unknown> | undefined;
  for (const [index, key] of path.entries()) {
    if (index === path.length - 1 || Array.isArray(parent?.[key])) return void delete parent?.[key];
    parent = parent?.[key] as Record<string, unknown> | undefined;
  }
}

/**
 * Notes every way in which the document breaks the schema, and returns the rest of it, so that the
 * checks that a schema cannot express report their faults in the same run.
 */
export function checkSchema(document: YamlDocument): Partial<FleetFile> {
  const root = document.value;
  if (!withinLimits(document)) return {};
  if (validate(root) || (respell(root, validate.errors ?? []) && validate(root))) return root;

  const faulty: Path[] = [];
  for (const error of (validate.errors ?? []).filter((error) => !isNoise(error))) {
    const path = pathOf(error);
    const schema = error.parentSchema as Schema;
    const { additionalProperty, missingProperty } = error.params as Record<string, string | undefined>;
    if (additionalProperty !== undefined) {
      const known = Object.keys(schema.properties ?? {});
      const hint = suggest(additionalProperty, known) ?? `the keys here are ${listOf(known, 'and', 30)}`;
      document.fault([...path, additionalProperty], `is not a known key; ${hint}`, 'key');
      faulty.push([...path, additionalProperty]);
    } else if (missingProperty !== undefined) {
      const example = missingProperty === 'version' ? '; add "version: 1"' : '; add it';
      document.fault(path, `has no "${missingProperty}"${example}`);
      faulty.push(path);
    } else if (error.propertyName !== undefined) {
      document.fault([...path, error.propertyName], `is not a usable name; ${schema.errorMessage}`, 'key');
    } else {
      const blank = path.join() === 'templates' && error.data === null;
      document.fault(path, explain(blank ? { ...error, keyword: 'minProperties' } : error, path));
      faulty.push(path);
    }
  }
  if (typeof root !== 'object' || Array.isArray(root)) return {};
  for (const path of faulty) prune(root, path);
  return root ?? {};
}
