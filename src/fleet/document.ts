import {
  isAlias,
  isMap,
  isPair,
  isScalar,
  isSeq,
  LineCounter,
  parseAllDocuments,
  type ParsedNode,
  type YAMLMap,
} from 'yaml';
import { type Fault, InvalidFleet } from '../model/errors.js';
import { didYouMean, quote } from '../model/text.js';
import { excessIn, explainSyntax, limits, oddSpace, tooDeep } from './yaml-syntax.js';

export type Path = readonly string[];

/** Where an entry's key and its value begin. */
interface Place {
  readonly key: number;
  readonly value: number;
}

interface Anchor {
  readonly value: unknown;
  /** How many values it holds once its aliases are written out. */
  readonly size: number;
}

/** A long text counts as many values, because it is checked anew at each of its aliases. */
const weightOf = (text: string): number => Math.floor(text.length / 64);

/** A YAML file as plain values that remember where they stand, and the faults found in it so far. */
export class YamlDocument {
  readonly value: unknown;
  /** By the absolute path of each file that it names: the first place that does. */
  readonly files = new Map<string, Path>();
  private readonly faults: Fault[] = [];
  private readonly lines = new LineCounter();
  private readonly places = new WeakMap<object, Map<string, Place>>();
  private readonly anchors = new Map<string, Anchor>();
  /** How many values the file holds so far, with its aliases written out. */
  private size = 0;

  constructor(
    readonly file: string,
    text: string,
  ) {
    this.lines.addNewLine(0);
    for (const { index } of text.matchAll(/\n/g)) this.lines.addNewLine(index + 1);
    const excess = excessIn(text);
    if (excess) this.stop(excess.offset, excess.message);
    const options = { schema: 'core', resolveKnownTags: false, uniqueKeys: false, prettyErrors: false };
    const documents = parseAllDocuments(text, options);
    // What follows a syntax error is mostly its echo.
    const [problem] = documents.flatMap((document) => [...document.errors, ...document.warnings]);
    const explained = problem && explainSyntax(problem, text);
    if (explained) this.stop(explained.offset, explained.message);

    const [first, second] = documents
      .map((document) => document.contents)
      .filter((node) => node && !(isScalar(node) && node.value === null));
    if (!first) this.stop(0, 'the file is empty; `qq2 init` writes a first one');
    if (second) this.stop(second.range[0], 'a second YAML document begins here; a fleet file holds one');
    this.value = this.build(first, 0);
  }

  /** A mapping's keys in the file's order, which JavaScript forgets for keys that are numbers. */
  keys(mapping: object): string[] {
    return [...(this.places.get(mapping)?.keys() ?? [])];
  }

  /** Notes a fault at `path`. `message` continues a sentence that begins with the path. */
  fault(path: Path, message: string, at: keyof Place = 'value'): void {
    const { offset, label } = this.find(path, at);
    this.note(offset, `${label || 'the file'} ${message}`);
  }

  /** Where the value at `path` stands. */
  placeOf(path: Path): Omit<Fault, 'message'> {
    return this.placeAt(this.find(path, 'value').offset);
  }

  private find(path: Path, at: keyof Place): { offset: number; label: string } {
    let [offset, value, label] = [0, this.value, ''];
    for (const key of path) {
      label += Array.isArray(value)
        ? `[${key}]`
        : `${label && '.'}${/^[\w,^-]{1,60}$/.test(key) ? key : quote(key)}`;
      offset = this.places.get(value as object)?.get(key)?.[at] ?? offset;
      value = (value as Record<string, unknown> | undefined)?.[key];
    }
    return { offset, label };
  }

  throwIfFaulty(): void {
    if (this.faults.length === 0) return;
    const unique = new Map(this.faults.map((fault) => [JSON.stringify(fault), fault]));
    throw new InvalidFleet([...unique.values()].sort((a, b) => a.line - b.line || a.column - b.column));
  }

  private placeAt(offset: number): Omit<Fault, 'message'> {
    const { line, col } = this.lines.linePos(offset);
    return { file: this.file, line: Math.max(1, line), column: Math.max(1, col) };
  }

  private note(offset: number, message: string): void {
    this.faults.push({ ...this.placeAt(offset), message });
    if (this.faults.length === limits.faults)
      this.stop(offset, `checking stopped here, at the limit of ${limits.faults} faults; fix these first`);
  }

  private stop(offset: number, message: string): never {
    this.note(offset, message);
    throw new InvalidFleet(this.faults);
  }

  private grow(by: number, offset: number): void {
    this.size += by;
    if (this.size > limits.values)
      this.stop(offset, `aliases expand the file past the limit of ${limits.values} values`);
  }

  private build(node: ParsedNode | null, depth: number): unknown {
    if (node === null) return null;
    const [offset] = node.range;
    if (depth > limits.depth) this.stop(offset, tooDeep);
    if (isAlias(node)) {
      const anchor = this.anchors.get(node.source);
      if (!anchor) {
        const hint = didYouMean(node.source, this.anchors.keys()) ?? `define &${node.source} above it`;
        this.stop(offset, `the alias *${node.source} has no anchor; ${hint}`);
      }
      this.grow(anchor.size, offset);
      return anchor.value;
    }
    const before = this.size;
    let value: unknown;
    if (isMap(node)) value = this.buildMapping(node, depth);
    else if (isSeq(node)) {
      if (node.items.some(isPair))
        this.stop(offset, 'ordered maps and pairs are not supported; write a plain mapping');
      const list = (value = node.items.map((item) => this.build(item, depth + 1)));
      const starts = node.items.map((item) => item.range[0]);
      this.places.set(list, new Map(starts.map((at, index) => [String(index), { key: at, value: at }])));
    } else {
      // 1.000 is a thousand in much of the world, and read as a count of one it would remove the rest.
      value = /^\d{1,3}\.000$/.test(node.source) ? node.source : node.value;
      this.grow(weightOf(node.source), offset);
    }
    this.grow(1, offset);
    if (node.anchor) this.anchors.set(node.anchor, { value, size: this.size - before });
    return value;
  }

  private buildMapping(node: YAMLMap.Parsed, depth: number): object {
    // No prototype, so that `constructor` and `__proto__` are keys like any other.
    const mapping = Object.create(null) as Record<string, unknown>;
    const places = new Map<string, Place>();
    const own = new Map<string, number>();
    for (const pair of node.items) {
      if (!isScalar(pair.key)) {
        const why = 'a key must be plain text; fleet files have no {{ templating }}';
        this.stop((pair.key ?? node).range[0], why);
      }
      const [key, at] = [pair.key.source, pair.key.range[0]];
      const odd = pair.key.type === 'PLAIN' ? oddSpace.pattern.exec(key) : null;
      if (odd) this.stop(at + odd.index, oddSpace.message);
      this.grow(weightOf(key), at);
      const value = this.build(pair.value, depth + 1);

      if (key === '<<' && pair.key.type === 'PLAIN') {
        for (const source of [value].flat()) {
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
      mapping[key] = value;
      places.delete(key);
      const inline = isScalar(pair.value) && pair.value.value !== null;
      places.set(key, { key: at, value: inline && pair.value ? pair.value.range[0] : at });
    }
    this.places.set(mapping, places);
    return mapping;
  }
}
