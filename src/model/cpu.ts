// A domain's CPU model.
import { declaredNote, noteDeclared } from './declared.js';
import { append, children, el, type Element, ensure, find, remove, textOf } from './xml.js';

/** The fleet file has left the CPU to the source, or to qq2. */
export const defaultCpu = 'default';

export const cpuModes = ['host-passthrough', 'host-model', 'maximum'];

export function readCpu(domain: Element): string {
  const [declared, cpu] = [declaredNote(domain)?.attributes.cpu, find(domain, 'cpu')];
  if (!declared) return defaultCpu;
  // libvirt writes the model that it settled on into the XML of a guest that has started.
  if (domain.attributes.id || cpu?.attributes.check === 'full') return declared;
  const { mode = 'custom' } = cpu?.attributes ?? {};
  return mode === 'custom' ? (textOf(cpu, 'model') ?? 'none') : mode;
}

/** What libvirt accepts only beside the mode or model that it was written for. */
const goesWithModel = ({ name, attributes }: Element): boolean =>
  name === 'model' || name === 'vendor' || attributes.mode === 'passthrough';

/** What it takes the place of is kept in the note, and comes back with `defaultCpu`. */
export function setCpu(domain: Element, value: string): void {
  if (readCpu(domain) === value) return;
  const cpu = ensure(domain, 'cpu');
  const present = el('former-cpu', cpu.attributes, ...children(cpu).filter(goesWithModel));
  const former = find(declaredNote(domain), 'former-cpu') ?? present;
  const named = el('cpu', { mode: 'custom', match: 'exact' }, el('model', { fallback: 'forbid' }, value));
  const wanted =
    value === defaultCpu ? former : cpuModes.includes(value) ? el('cpu', { mode: value }) : named;
  remove(cpu, ...children(present));
  cpu.attributes = { ...wanted.attributes };
  cpu.children.unshift(...children(wanted));

  remove(declaredNote(domain), former);
  noteDeclared(domain, 'cpu', value === defaultCpu ? undefined : value);
  if (value !== defaultCpu) append(declaredNote(domain) as Element, former);
}
