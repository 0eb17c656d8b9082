// Reading, editing and writing XML elements. Text only ever enters a document through these functions.
import { XmlComment, XmlElement, XmlText } from '@rgrove/parse-xml';
import { unitBytes } from './units.js';

export type Element = XmlElement;
type Attributes = Readonly<Record<string, string | number | undefined>>;
type Child = Element | string | undefined | false;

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

export function devices(domain: Element, name?: string): Element[] {
  return children(find(domain, 'devices'), name);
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
