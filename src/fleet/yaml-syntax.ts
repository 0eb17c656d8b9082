// What is wrong with a text as YAML, in words that name the cause.
import { Lexer, type YAMLError } from 'yaml';

export const limits = { depth: 64, values: 100_000, tokens: 150_000, faults: 200 };
export const tooDeep = `this is nested deeper than the limit of ${limits.depth}`;

export interface Finding {
  readonly offset: number;
  readonly message: string;
}

/** What the lexer yields to mark a state; they stand for nothing in the text. */
export const markers = new Set(['\x02', '\x18', '\x1f']);

/** Where a text is too much for the parser. The lexer is quick whatever it is given. */
export function excessIn(text: string): Finding | undefined {
  let [offset, count, brackets, onLine] = [0, 0, 0, 0];
  for (const token of new Lexer().lex(text)) {
    if (token === '[' || token === '{') brackets++;
    else if (token === ']' || token === '}') brackets = Math.max(0, brackets - 1);
    else if (token === '\n' || token === ',') onLine = 0;
    else if (token === '-' || token === '?' || token === ':') onLine++;
    if (brackets > limits.depth || onLine > limits.depth) return { offset, message: tooDeep };
    if (++count > limits.tokens)
      return { offset, message: `the file passes the limit of ${limits.tokens} YAML tokens here` };
    if (!markers.has(token)) offset += token.length;
  }
  return undefined;
}

export const oddSpace = {
  pattern: /[\u00a0\u2000-\u200b\u202f\u2060\u3000\ufeff]/,
  message: 'this is a no-break or invisible space, as pasted from a web page; YAML needs plain spaces',
};

/** What gets into files by pasting and merging, and makes the parser complain of something else. */
const telltales = [
  { pattern: /^(<{7}|={7}|>{7})/m, message: 'this is the marker of a merge conflict; resolve it' },
  { pattern: /^```/m, message: 'this is a Markdown code fence; remove it' },
  { pattern: /(?<=^ {0,64})\/[/*]/m, message: 'a comment begins with #, also in JSON' },
  oddSpace,
];

const hints: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'a tab is used to indent; YAML needs spaces',
  BLOCK_AS_IMPLICIT_KEY:
    'this line does not line up with the one before, or a value with ": " in it needs quotes',
  MULTILINE_IMPLICIT_KEY: 'a key lacks its ":" and the space after it, or a line is indented wrongly',
  BAD_INDENT: 'this line does not line up with its neighbours, or a bracket is not closed',
  TAG_RESOLVE_FAILED: 'YAML tags (!name) are not supported; put the value in quotes',
  RESOURCE_EXHAUSTION: tooDeep,
};

export function explainSyntax(
  { code, message, pos: [from, to] }: Pick<YAMLError, 'code' | 'message' | 'pos'>,
  text: string,
): Finding {
  const start = text.slice(0, from).lastIndexOf('\n') + 1;
  const end = text.indexOf('\n', to);
  const lines = text.slice(start, end < 0 ? undefined : end);
  for (const telltale of telltales) {
    const found = telltale.pattern.exec(lines);
    if (found) return { offset: start + found.index, message: telltale.message };
  }
  return { offset: from, message: hints[code] ?? message };
}
