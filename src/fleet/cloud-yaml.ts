// YAML as cloud-init reads it, with PyYAML. That is laxer than our parser in some ways and stricter in others.
import { CST, type Document, isCollection, isScalar, Lexer, parseDocument, visit } from 'yaml';
import { MiB } from '../model/units.js';
import { faultAt } from './seed-text.js';
import type { BadText } from './text-file.js';
import { excessIn, explainSyntax, type Finding, markers } from './yaml-syntax.js';

/** Each token with its offset. A scalar's own text is marked, since it may look like any other token. */
function* tokensOf(text: string): Generator<{ token: string; at: number; type: string | null }> {
  let [at, before] = [0, ''];
  for (const token of new Lexer().lex(text)) {
    if (token !== CST.SCALAR)
      yield { token, at, type: before === CST.SCALAR ? 'scalar' : CST.tokenType(token) };
    before = token;
    if (!markers.has(token)) at += token.length;
  }
}

const lacksEndQuote = (token: string, type: string | null): boolean =>
  !!type?.endsWith('quoted-scalar') &&
  !token
    .slice(1)
    .replace(token.startsWith('"') ? /\\./gs : /''/g, '')
    .endsWith(token.charAt(0));
const blank = (text: string): string => ' '.repeat(text.length);
const depthOf = (type: string | null): number =>
  type?.match(/^flow-(map|seq)-/) ? (type.endsWith('start') ? 1 : -1) : 0;

/** The quotes or brackets that a text begins with, on one line of the same length. Undefined if they never close. */
function onOneLine(text: string): string | undefined {
  let [line, depth] = ['', 0];
  for (const { token, type } of tokensOf(text)) {
    if (type === 'flow-error-end') return undefined;
    if (markers.has(token)) continue;
    line += type === 'comment' ? blank(token) : token.replace(/\\?\n/g, blank);
    depth += depthOf(type);
    if (depth === 0) return lacksEndQuote(token, type) ? undefined : line;
  }
  return undefined;
}

/** Where the first quotes or brackets begin that the lexer gives up on, for want of indentation or of an end. */
function brokenOffAt(text: string): number | undefined {
  let [start, depth] = [0, 0];
  for (const { token, at, type } of tokensOf(text)) {
    if (depth === 0) start = at;
    depth = Math.max(0, depth + depthOf(type));
    if (type === 'flow-error-end' || lacksEndQuote(token, type)) return start;
  }
  return depth > 0 ? start : undefined;
}

const unclosed = 'a quote or a bracket that opens here is not closed where it should be';
const needsQuotes = 'put this value in quotes';
/** The parser's own messages quote the text. */
const hints: Readonly<Record<string, string>> = {
  MULTIPLE_DOCS: 'a second document begins here, and cloud-init reads only one; remove the ---',
  BAD_DQ_ESCAPE: 'a \\ in double quotes begins an escape; double it, or use single quotes',
  BAD_SCALAR_START: needsQuotes,
};
const general = 'check the indentation and the punctuation here, and put a value with punctuation in quotes';

/** What the lexer lets through and PyYAML does not. */
function strayCharacter(text: string): Finding | undefined {
  const control = /(?![\t\n\x85])[\p{Cc}\uFFFE\uFFFF]/u.exec(text);
  if (control) return { offset: control.index, message: 'this is a control character; remove it' };
  let [depth, inBlock] = [0, false];
  for (const { token, at, type } of tokensOf(text)) {
    depth += depthOf(type);
    const plain = type === 'scalar' && !inBlock;
    if (type === 'scalar' || type === 'block-scalar-header') inBlock = type !== 'scalar';
    if ((plain || type === 'space') && token.includes('\t'))
      return { offset: at + token.indexOf('\t'), message: 'this is a tab; use spaces, or quote the value' };
    if (plain && depth > 0 && token.indexOf('?') > 0)
      return { offset: at, message: `between brackets, a ? ends a value; ${needsQuotes}` };
  }
  return undefined;
}

const knownTag = /^!$|:(null|bool|int|float|binary|timestamp|omap|pairs|set|str|seq|map|merge)$/;

/** What parses, and cannot be made into data. */
function unusableNode(document: Document): Finding | undefined {
  const found: Finding[] = [];
  const anchors = new Set<string>();
  visit(document, {
    Node(key, node) {
      const note = (message: string): number => found.push({ offset: node.range?.[0] ?? 0, message });
      if ('source' in node && !isScalar(node)) {
        if (!anchors.has(node.source))
          note(`a * begins an alias, and this one has no anchor; ${needsQuotes}`);
      } else if (node.anchor) anchors.add(node.anchor);
      if (node.tag && !knownTag.test(node.tag))
        note(`a ! begins a tag, and cloud-init knows no such tag; ${needsQuotes}`);
      if (key === 'key' && isScalar(node) && node.type === 'PLAIN' && !node.source) note(general);
      if (key === 'key' && isCollection(node))
        note('a key must be plain text, and {{ }} is filled in only in user data under "## template: jinja"');
    },
  });
  return found[0];
}

/** PyYAML takes the dash of `[tar, xf, -]` for a word, so it is made one. */
function withoutLoneDashes(text: string): string {
  let [result, depth] = ['', 0];
  for (const { token, at, type } of tokensOf(text)) {
    depth += depthOf(type);
    if (!markers.has(token))
      result += depth > 0 && token === '-' && /[,\]}]/.test(text.charAt(at + 1)) ? '_' : token;
  }
  return result;
}

/** Every plan makes this check, and each join reads the text anew. */
const limits = { size: MiB, joins: 50 };

/** Neither a document nor a fault if the text is too much to check. Its line ends must be \n. */
export function parseCloudYaml(text: string): { document?: Document.Parsed; fault?: BadText } {
  if (text.length > limits.size || excessIn(text)) return {};
  // PyYAML asks for no indentation between quotes or brackets, so such lines are joined. No offset moves.
  const joins: number[] = [];
  let joined = text;
  for (let start; (start = brokenOffAt(joined)) !== undefined; joins.push(start)) {
    const line = onOneLine(joined.slice(start));
    if (line === undefined || joins.includes(start)) break;
    if (joins.length === limits.joins) return {};
    joined = joined.slice(0, start) + line + joined.slice(start + line.length);
  }

  const document = parseDocument(withoutLoneDashes(joined), {
    schema: 'core',
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const error = document.errors.find(({ message }) => !message.startsWith('Comments must be separated'));
  // PyYAML also takes the | of a block on a line of its own, right under its key.
  if (error && /^[|>][-+\d]* *\n/.test(joined.slice(error.pos[0]))) return {};
  let finding = strayCharacter(joined);
  if (error && !(finding && finding.offset <= error.pos[0])) {
    const [at] = error.pos;
    const lineStart = joined.lastIndexOf('\n', at - 1);
    const open = [...joins.filter((start) => start > lineStart), brokenOffAt(joined)].find(
      (start) => start !== undefined && start <= at,
    );
    finding =
      open === undefined
        ? explainSyntax({ ...error, message: hints[error.code] ?? general }, joined)
        : { offset: open, message: unclosed };
  }
  finding ??= unusableNode(document);
  return finding
    ? { fault: faultAt(text, finding.offset, `is not YAML that cloud-init can read: ${finding.message}`) }
    : { document };
}

/** Whether a document holds nothing but comments. */
export const isBlank = ({ contents }: Document): boolean =>
  !contents || (isScalar(contents) && contents.value === null);
