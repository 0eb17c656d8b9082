// Parsing XML into the elements of model/xml.ts.
import { parseXml, XmlError } from '@rgrove/parse-xml';
import { Exit, Qq2Error } from '../../model/errors.js';
import { children, type Element } from '../../model/xml.js';
import { salvage } from './salvage.js';
import { scan } from './scan.js';

const maxDepth = 100;

function depthOf(node: Element): number {
  return 1 + children(node).reduce((deepest, child) => Math.max(deepest, depthOf(child)), 0);
}

/** libvirt prints these as they are, if a name or a title has them, and takes no XML back that does. */
const forbidden = /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

/** For XML from libvirt, which may be of anybody's object, and so is never refused. */
export function parse(printed: string): Element {
  const xml = printed.replace(forbidden, '\uFFFD');
  try {
    return scan(xml) ?? (parseXml(xml).root as Element);
  } catch {
    return salvage(xml);
  }
}

/** For XML from a user's file, whose root must be `<rootName>`. Entities are never expanded. */
export function parseFile(xml: string, label: string, rootName: string): Element {
  if (xml.trim() === '') throw new Qq2Error(Exit.badXml, `${label} is empty; it must hold a <${rootName}>`);
  const tooDeep = `${label} is nested deeper than the limit of ${maxDepth}`;
  try {
    // Blank lines before the declaration are moved behind it, so that line numbers stay true.
    const root = parseXml(xml.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1')).root as Element;
    if (root.name !== rootName)
      throw new Qq2Error(Exit.badXml, `${label} holds <${root.name}>, not <${rootName}>`);
    if (depthOf(root) > maxDepth) throw new Qq2Error(Exit.badXml, tooDeep);
    return root;
  } catch (error) {
    if (error instanceof RangeError) throw new Qq2Error(Exit.badXml, tooDeep);
    if (!(error instanceof XmlError)) throw error;
    // The parser's own message goes on to quote the line, which may hold a password.
    const [cause = ''] = error.message.split(' (line ');
    const hint = /entity|reference/i.test(cause)
      ? '; qq2 expands no entities, and a plain & is written &amp;'
      : '';
    const place = `${label}:${error.line}:${error.column}`;
    throw new Qq2Error(Exit.badXml, `${place}: not well-formed XML: ${cause}${hint}`);
  }
}
