import { isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, parseAllDocuments } from 'yaml';
import type { ParsedNode, YAMLError, YAMLMap } from 'yaml';
import { type Fault, InvalidFleet } from '../model/errors.js';
import { didYouMean, quote } from '../model/text.js';

export type Path = readonly string[];

const limits = { depth: 64, values: 200_000, tokens: 150_000 };

/** Where an entry's key and its value begin. */
interface Place {
  readonly key: number;
  readonly value: number;
}

interface Built {
  readonly value: unknown;
  /** How many values it holds once its aliases are written out. */
  readonly size: number;
}

const syntaxHints: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'a tab is used to indent; YAML needs spaces',
  BLOCK_AS_IMPLICIT_KEY:
    'this line does not line up with the one before, or a value with ": " in it needs quotes',
  MULTILINE_IMPLICIT_KEY: 'a key lacks its ":" and the space after it, or a line is indented wrongly',
  BAD_INDENT: 'this line does not line up with its neighbours, or a bracket is not closed',
  TAG_RESOLVE_FAILED: 'YAML tags (!name) are not supported; put the value in quotes',
};

/** A YAML file as plain values that remember where they stand, and the faults found in it so far. */
export class YamlDocument {
  readonly value: unknown;
  private readonly faults: Fault[] = [];
  private readonly lines = new LineCounter();
  private readonly places = new WeakMap<object, Map<string, Place>>();
  private readonly anchors = new Map<string, Built>();

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.checkSize(text);
    const options = { lineCounter: this.lines, schema: 'core', uniqueKeys: false, prettyErrors: false };
    const documents = parseAllDocuments(text, options);
    const problems = documents.flatMap((document) => [...document.errors, ...document.warnings]);
    // What follows a syntax error is mostly its echo.
    for (const { code, message, pos } of problems.slice(0, 1))
      this.stop(pos[0], syntaxHints[code] ?? message);

    const [first, second] = documents
      .map((document) => document.contents)
      .filter((node) => node && !(isScalar(node) && node.value === null));
    if (!first) this.stop(0, 'the file is empty; `qq2 init` writes a first one');
    if (second) this.stop(second.range[0], 'a second YAML document begins here; a fleet file holds one');
    this.value = this.build(first, 0).value;
  }

  /** A mapping's keys in the file's order, which JavaScript forgets for keys that are numbers. */
  keys(mapping: object): string[] {
    return [...(this.places.get(mapping)?.keys() ?? [])];
  }

  /** Notes a fault at `path`. `message` continues a sentence that begins with the path. */
  fault(path: Path, message: string, at: keyof Place = 'value'): void {
    let [offset, value, label] = [0, this.value, ''];
    for (const key of path) {
      label += Array.isArray(value)
        ? `[${key}]`
        : `${label && '.'}${/^[\w,^-]{1,60}$/.test(key) ? key : quote(key)}`;
      offset = this.places.get(value as object)?.get(key)?.[at] ?? offset;
      value = (value as Record<string, unknown> | undefined)?.[key];
    }
    this.note(offset, `${label || 'the file'} ${message}`);
  }

  throwIfFaulty(): void {
    if (this.faults.length === 0) return;
    const unique = new Map(this.faults.map((fault) => [JSON.stringify(fault), fault]));
    throw new InvalidFleet([...unique.values()].sort((a, b) => a.line - b.line || a.column - b.column));
  }

  private note(offset: number, message: string): void {
    const { line, col } = this.lines.linePos(offset);
    this.faults.push({ file: this.file, line: Math.max(1, line), column: Math.max(1, col), message });
  }

  private stop(offset: number, message: string): never {
    this.note(offset, message);
    throw new InvalidFleet(this.faults);
  }

  /** The lexer is quick whatever it is given, and the parser is not. */
  private checkSize(text: string): void {
    let [depth, count] = [0, 0];
    for (const token of new Lexer().lex(text)) {
      if (token === '[' || token === '{' || token === '-' || token === '?') depth++;
      else if (token === ']' || token === '}') depth--;
      else if (token === '\n') depth = 0;
      if (depth > limits.depth) this.stop(0, `the file is nested deeper than the limit of ${limits.depth}`);
      if (++count > limits.tokens)
        this.stop(0, `the file has more than the limit of ${limits.tokens} YAML tokens`);
    }
  }

  private build(node: ParsedNode | null, depth: number): Built {
    if (node === null) return { value: null, size: 1 };
    const [offset] = node.range;
    if (depth > limits.depth) this.stop(offset, `this is nested deeper than the limit of ${limits.depth}`);
    if (isAlias(node)) {
      const hint = didYouMean(node.source, this.anchors.keys()) ?? `define &${node.source} above it`;
      return (
        this.anchors.get(node.source) ?? this.stop(offset, `the alias *${node.source} has no anchor; ${hint}`)
      );
    }
    let built: Built;
    if (isMap(node)) built = this.buildMapping(node, depth);
    else if (isSeq(node)) {
      const items = node.items.map((item) => this.build(item, depth + 1));
      const value = items.map((item) => item.value);
      const starts = node.items.map((item) => item.range[0]);
      this.places.set(value, new Map(starts.map((at, index) => [String(index), { key: at, value: at }])));
      built = { value, size: items.reduce((size, item) => size + item.size, 1) };
    } else built = { value: node.value, size: 1 };

    if (built.size > limits.values)
      this.stop(offset, `aliases expand this past the limit of ${limits.values} values`);
    if (node.anchor) this.anchors.set(node.anchor, built);
    return built;
  }

  private buildMapping(node: YAMLMap.Parsed, depth: number): Built {
    // No prototype, so that `constructor` and `__proto__` are keys like any other.
    const mapping = Object.create(null) as Record<string, unknown>;
    const places = new Map<string, Place>();
    const own = new Map<string, number>();
    let size = 1;
    for (const pair of node.items) {
      if (!isScalar(pair.key)) this.stop((pair.key ?? node).range[0], 'a key must be plain text');
      const [key, at] = [pair.key.source, pair.key.range[0]];
      const built = this.build(pair.value, depth + 1);
      size += built.size;
      if (size > limits.values) break;

      if (key === '<<' && pair.key.type === 'PLAIN') {
        for (const source of [built.value].flat()) {
          const theirs = Array.isArray(source) ? undefined : this.places.get(source as object);
          for (const [name, place] of theirs ?? this.stop(at, '<< merges mappings, as in <<: *defaults')) {
            if (places.has(name)) continue;
            mapping[name] = (source as Record<string, unknown>)[name];
            places.set(name, place);
          }
        }
        continue;
      }
      const earlier = own.get(key);
      if (earlier !== undefined) {
        this.note(
          at,
          `the key ${quote(key)} is repeated from line ${this.lines.linePos(earlier).line}; keep one`,
        );
      }
      own.set(key, at);
      mapping[key] = built.value;
      places.delete(key);
      const inline = isScalar(pair.value) && pair.value.value !== null;
      places.set(key, { key: at, value: inline && pair.value ? pair.value.range[0] : at });
    }
    this.places.set(mapping, places);
    return { value: mapping, size };
  }
}
