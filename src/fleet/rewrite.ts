// Pointing a template at a committed image. The file is the user's, so no other byte of it changes.
import { isDeepStrictEqual } from 'node:util';
import { isAlias, isMap, isScalar, type Pair, parseAllDocuments, type ParsedNode, type YAMLMap } from 'yaml';
import { Exit, InvalidFleet, Qq2Error } from '../model/errors.js';
import { YamlDocument } from './document.js';
import { encodingOf } from './text-file.js';

/** A template's field, and the mapping that it is to hold. */
export interface Pointer {
  readonly field: 'image' | 'base';
  readonly value: Readonly<Record<string, string>>;
}

type Entry = Pair<ParsedNode, ParsedNode | null>;
type Splice = readonly [from: number, to: number, text: string];

const keyOf = ({ key }: Entry): string | undefined => (isScalar(key) ? key.source : undefined);

function entryOf(node: ParsedNode | null | undefined, key: string): Entry | undefined {
  return isMap(node) ? node.items.find((entry) => keyOf(entry) === key) : undefined;
}

/** Writes as the file does: a file in JSON stays JSON. */
function writer(text: string, json: boolean) {
  const newline = /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
  const isPlain = (word: string): boolean =>
    /^[a-z/][\w./-]*$/i.test(word) && !/^(true|false|null)$/i.test(word);
  const scalar = (word: string): string => (!json && isPlain(word) ? word : JSON.stringify(word));
  const pair = ([key, value]: readonly [string, string]): string => `${scalar(key)}: ${scalar(value)}`;
  const mapping = (value: Pointer['value']): string => `{ ${Object.entries(value).map(pair).join(', ')} }`;

  /** Adds an entry before a mapping's first, which is the one place where no comment can be in the way. */
  const prepend = (map: YAMLMap.Parsed, entry: string): Splice => {
    const at = map.items[0]?.key.range[0] ?? map.range[0] + 1;
    const lead = /[^\r\n]*$/.exec(text.slice(Math.max(0, at - 1000), at))?.[0] ?? '';
    const between = lead.trim() === '' ? newline + lead : ' ';
    return [at, at, `${entry}${map.flow ? ',' : ''}${between}`];
  };
  return { scalar, pair, mapping, prepend };
}

function splicesFor(text: string, template: string, { field, value }: Pointer): Splice[] {
  const options = { schema: 'core', uniqueKeys: false };
  const [templates] = parseAllDocuments(text.replace(/\r(?!\n)/g, '\n'), options).flatMap(
    ({ contents }) => entryOf(contents, 'templates') ?? [],
  );
  const node = entryOf(templates?.value, template)?.value;
  const { scalar, pair, mapping, prepend } = writer(text, text[templates?.key.range[0] ?? 0] === '"');
  const whole = `${scalar(field)}: ${mapping(value)}`;
  if (isAlias(node)) return [[node.range[0], node.range[1], `{ <<: *${node.source}, ${whole} }`]];
  if (!isMap(node)) return [];

  const old = entryOf(node, field)?.value;
  if (!old) return [prepend(node, whole)];
  const endOf = ({ range }: ParsedNode): number => text.slice(0, range[1]).trimEnd().length;
  if (!isMap(old)) return [[old.range[0], endOf(old), mapping(value)]];

  // An entry that is no longer wanted, such as a `url`, gives its place to a new one.
  const spare = old.items.filter((entry) => !Object.hasOwn(value, keyOf(entry) ?? ''));
  const changes = Object.entries(value).map((wanted): Splice => {
    const entry = entryOf(old, wanted[0]) ?? spare.shift();
    if (!entry?.value) return prepend(old, pair(wanted));
    return keyOf(entry) === wanted[0]
      ? [entry.value.range[0], endOf(entry.value), scalar(wanted[1])]
      : [entry.key.range[0], endOf(entry.value), pair(wanted)];
  });
  const endOfEntry = ({ key, value: last }: Entry): number => {
    const end = endOf(last ?? key);
    return old.flow ? end : end + text.slice(end).search(/[\r\n]|$/);
  };
  // One that is left over goes, with its line if it has one. It is never the first, which has been reused.
  const removals = spare.map((entry): Splice => {
    const before = old.items[old.items.indexOf(entry) - 1] ?? entry;
    return [endOfEntry(before), endOfEntry(entry), ''];
  });
  return [...changes, ...removals];
}

interface Contents {
  readonly templates: Record<string, object>;
}

/** With its aliases written out, so that what one template takes from another shows. */
function contentsOf(file: string, text: string): Contents {
  const plain = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  return JSON.parse(JSON.stringify(new YamlDocument(file, plain).value)) as Contents;
}

function pointText(file: string, text: string, template: string, pointer: Pointer): string {
  const { field, value } = pointer;
  const wanted = contentsOf(file, text);
  wanted.templates[template] = { ...wanted.templates[template], [field]: value };
  const edited = splicesFor(text, template, pointer)
    .reverse()
    .sort((a, b) => b[0] - a[0] || b[1] - a[1])
    .reduce((result, [from, to, insert]) => result.slice(0, from) + insert + result.slice(to), text);
  try {
    if (isDeepStrictEqual(contentsOf(file, edited), wanted)) return edited;
  } catch (error) {
    if (!(error instanceof InvalidFleet)) throw error;
  }
  throw new Qq2Error(
    Exit.badInput,
    `${file}: templates.${template}.${field} cannot be set without changing more, since an anchor shares it; ` +
      'move what is shared to an x- key, and merge that into each template',
  );
}

/** A fleet file's bytes with the template pointed elsewhere, in the encoding that they came in. */
export function pointTemplate(file: string, bytes: Buffer, template: string, pointer: Pointer): Buffer {
  const encoding = encodingOf(bytes);
  const text = pointText(
    file,
    new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes),
    template,
    pointer,
  );
  if (encoding === 'utf-8') return Buffer.from(text);
  const wide = Buffer.from(text, 'utf16le');
  return encoding === 'utf-16be' ? wide.swap16() : wide;
}
