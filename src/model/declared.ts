// A domain always has a CPU and MACs. A note in its metadata says which of them the fleet file chose, so that
// the others are never compared. docs/formats.md describes it.
import { append, children, el, type Element, ensure, find, remove, setAttributes } from './xml.js';

const namespace = 'urn:qq2:declared';

export function declaredNote(domain: Element): Element | undefined {
  return children(find(domain, 'metadata')).find((node) =>
    Object.values(node.attributes).includes(namespace),
  );
}

/** Sets or clears one entry of the note. A note that has none goes. */
export function noteDeclared(domain: Element, name: 'cpu' | 'macs', value: string | undefined): void {
  const found = declaredNote(domain);
  if (!found && !value) return;
  const metadata = ensure(domain, 'metadata');
  const note = found ?? append(metadata, el('qq2d:declared', { 'xmlns:qq2d': namespace }));
  const { cpu, macs } = setAttributes(note, { [name]: value || undefined }).attributes;
  if (!cpu && !macs) remove(metadata, note);
}
