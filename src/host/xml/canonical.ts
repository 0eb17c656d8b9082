import { digest } from '../../model/names.js';
import { byText } from '../../model/text.js';
import { children, type Element } from '../../model/xml.js';

/**
 * A digest of what an element says, whatever its spelling, without the `ignored` elements and attributes
 * (`parent/child`, `element@attribute`). Digests are stored on hosts, so this must never change.
 */
export function digestOf(root: Element, ignored: readonly string[]): string {
  const canonical = (node: Element): unknown[] => {
    const attributes = Object.entries(node.attributes).filter(
      ([name]) => !ignored.includes(`${node.name}@${name}`),
    );
    const kept = children(node).filter(({ name }) => !ignored.includes(`${node.name}/${name}`));
    const content =
      children(node).length > 0
        ? kept.map(canonical).filter((one) => one.length > 0)
        : [node.text.trim()].filter(Boolean);
    // libvirt adds and drops these with their last entry.
    const hollow = (node.name === 'dhcp' || node.name === 'dns') && attributes.length + content.length === 0;
    return hollow ? [] : [node.name, attributes.sort(([a], [b]) => byText(a, b)), content];
  };
  return digest(JSON.stringify(canonical(root)));
}
