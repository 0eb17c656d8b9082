// Reading, editing and writing XML. Text only ever enters a document through these functions.
import { parseXml, XmlComment, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { Exit, Qq2Error } from '../../model/errors.js';
import { unitBytes } from '../../model/units.js';
import { scan } from './scan.js';

export type Element = XmlElement;
type Attributes = Readonly<Record<string, string | number | undefined>>;
type Child = Element | string | undefined | false;

const maxDepth = 100;

function depthOf(node: Element): number {
  return 1 + children(node).reduce((deepest, child) => Math.max(deepest, depthOf(child)), 0);
}

/** For XML from libvirt. */
export function parse(xml: string): Element {
  return scan(xml) ?? (parseXml(xml).root as Element);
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

export function el(name: string, attributes: Attributes = {}, ...content: readonly Child[]): Element {
  const nodes = content.flatMap((one) => (typeof one === 'string' ? new XmlText(one) : one || []));
  return setAttributes(new XmlElement(name, {}, nodes), attributes);
}

/** Sets these attributes, and removes those that are given as undefined. */
export function setAttributes(node: Element, attributes: Attributes): Element {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) delete node.attributes[name];
    else node.attributes[name] = String(value);
  }
  return node;
}

export function children(node: Element | undefined, name?: string): Element[] {
  const matches = (one: unknown): one is Element => one instanceof XmlElement && (!name || one.name === name);
  return node?.children.filter(matches) ?? [];
}

/** The first element down this path of names. */
export function find(node: Element | undefined, ...path: readonly string[]): Element | undefined {
  for (const name of path)
    node = node?.children.find((one) => (one as Element).name === name) as Element | undefined;
  return node;
}

/** The child of this name, added if there is none. */
export function ensure(node: Element, name: string): Element {
  return find(node, name) ?? append(node, el(name));
}

export function append(node: Element, child: Element): Element {
  node.children.push(child);
  return child;
}

export function remove(node: Element | undefined, ...which: readonly (string | Element)[]): void {
  if (!node) return;
  node.children = node.children.filter(
    (one) => !which.includes(one as Element) && !which.includes((one as Element).name),
  );
}

/** Puts `child` in the place of all that have its name. */
export function put(node: Element, child: Element): void {
  remove(node, child.name);
  append(node, child);
}

export function setText(node: Element, text: string): void {
  node.children = [new XmlText(text)];
}

export function textOf(node: Element | undefined, ...path: readonly string[]): string | undefined {
  return find(node, ...path)?.text.trim();
}

/** A size element in bytes. `unit` is what libvirt assumes when the element names none. */
export function bytesOf(node: Element | undefined, unit = 'bytes'): number | undefined {
  return node && Number(node.text) * (unitBytes(node.attributes.unit ?? unit) ?? NaN);
}

export function copy(node: Element): Element {
  const content = node.children.map((one) => (one instanceof XmlElement ? copy(one) : one));
  return new XmlElement(node.name, { ...node.attributes }, content);
}

const escape = (text: string, special: RegExp): string =>
  text.replace(special, (c) => `&#${c.charCodeAt(0)};`);

export function serialize(node: Element): string {
  let xml = `<${node.name}`;
  for (const [name, value] of Object.entries(node.attributes))
    xml += ` ${name}="${escape(value, /[&<"\t\n\r]/g)}"`;
  if (node.children.length === 0) return `${xml}/>`;
  xml += '>';
  for (const child of node.children) {
    if (child instanceof XmlElement) xml += serialize(child);
    else if (child instanceof XmlText) xml += escape(child.text, /[&<>\r]/g);
    else if (child instanceof XmlComment) xml += `<!--${child.content}-->`;
  }
  return `${xml}</${node.name}>`;
}
