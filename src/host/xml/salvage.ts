// libvirt prints some of what it was given without escaping it, such as a filter's name or a DNS record's
// text. That is not XML any more, but its elements are still in order, and this reads them.
import { XmlText } from '@rgrove/parse-xml';
import { append, el, type Element } from '../../model/xml.js';

const entities: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const unescaped = (text: string): string =>
  text.replace(/&(amp|lt|gt|quot|apos);/g, (_, name: string) => entities[name] ?? '');

/** Below the depth at which reading a tree would overflow the stack, and above libvirt's own limit. */
const deepest = 1000;

/** The root of whatever this is. It never fails: what makes no sense is text. */
export function salvage(xml: string): Element {
  const tag = /<(\/?)([A-Za-z_][\w:.-]*)(?=[\s/>])/g;
  // A value ends at the first quote that the rest of a tag follows.
  const attribute = /\s+([\w:.-]+)=(['"])(.*?)\2(?=\s+[\w:.-]+=['"]|\s*\/?>)/sy;
  const end = /\s*(\/?)>/y;
  const top = el('');
  const open: Element[] = [];
  let textAt = 0;
  for (let found; (found = tag.exec(xml));) {
    const [, closing, name = ''] = found;
    const node = el(name);
    attribute.lastIndex = end.lastIndex = tag.lastIndex;
    for (let pair; (pair = attribute.exec(xml)); end.lastIndex = attribute.lastIndex)
      node.attributes[pair[1] ?? ''] = unescaped(pair[3] ?? '');
    const ending = end.exec(xml);
    const closed = closing ? open.findLastIndex((one) => one.name === name) : undefined;
    if (!ending || closed === -1) continue;
    const parent = open.at(-1) ?? top;
    parent.children.push(new XmlText(unescaped(xml.slice(textAt, found.index))));
    textAt = tag.lastIndex = end.lastIndex;
    if (closed !== undefined) open.length = closed;
    else append(parent, node);
    if (!closing && !ending[1] && open.length < deepest) open.push(node);
  }
  return (top.children[1] as Element | undefined) ?? top;
}
