// A filter has no metadata, and libvirt rewrites its rules. So beside each of the fleet's filters stands
// an empty one, whose name holds the digests of what was declared and of what libvirt made of that.
import { type FilterRef, unless } from '../libvirt-rpc/index.js';
import { ownedUuid } from '../model/names.js';
import type { Document, Filter } from '../model/resources.js';
import type { Host } from './host.js';
import { ownedOrNone } from './ownership.js';
import { digestOf } from './xml/canonical.js';
import { children, el, type Element, parse, parseFile, put, serialize, setAttributes } from './xml/tree.js';

const stampPrefix = 'qq2-stamp-v1.';
const stampsOf = (filters: readonly FilterRef[], name: string): FilterRef[] =>
  filters.filter((one) => one.name.startsWith(`${stampPrefix}${name}.`));
const rulesDigest = (filter: Element): string => digestOf(filter, ['filter@name', 'filter/uuid']);
const refsOf = (filter: Element): string[] =>
  children(filter, 'filterref').flatMap(({ attributes }) => attributes.filter ?? []);

export function readFilterFile(xml: string, label: string): Document {
  const filter = parseFile(xml, label, 'filter');
  return { xml, definition: rulesDigest(filter), gateways: [], refs: refsOf(filter) };
}

/** Undefined for a daemon that has no filters. */
export async function observeFilters({ virt, target }: Host): Promise<Filter[] | undefined> {
  const all = target.session
    ? undefined
    : await unless(virt.connectListAllNWFilters(), 'noSupport', 'noConnect', 'systemError', 'accessDenied');
  // Rules are read only where some fleet has a filter, which its UUID shows.
  const matters = all?.some(({ uuid }) => uuid[14] === '8');
  const read = async (ref: FilterRef): Promise<Filter> => {
    const xml = matters
      ? await unless(virt.nWFilterGetXMLDesc(ref), 'noNwfilter', 'accessDenied')
      : undefined;
    if (xml === undefined) return { ...ref, refs: [] };
    const [stamp, second] = stampsOf(all ?? [], ref.name);
    const [definition, made] = second ? [] : (stamp?.name.split('.').slice(-2) ?? []);
    const filter = parse(xml);
    return {
      ...ref,
      definition,
      drift: made && made !== rulesDigest(filter) ? 'running' : undefined,
      refs: refsOf(filter),
    };
  };
  return all && Promise.all(all.filter(({ name }) => !name.startsWith(stampPrefix)).map(read));
}

async function unstamp({ virt }: Host, fleet: string, name: string): Promise<FilterRef | undefined> {
  const all = await virt.connectListAllNWFilters();
  const found = ownedOrNone(
    all.find((one) => one.name === name),
    fleet,
    'filter',
  );
  for (const stamp of stampsOf(all, name)) await virt.nWFilterUndefine(stamp);
  return found;
}

/** libvirt puts a changed filter into effect on running guests at once. */
export async function provideFilter(
  host: Host,
  fleet: string,
  name: string,
  { xml, definition }: Document,
): Promise<void> {
  const { virt } = host;
  const found = await unstamp(host, fleet, name);
  const filter = setAttributes(parseFile(xml, name, 'filter'), { name });
  put(filter, el('uuid', {}, found?.uuid ?? ownedUuid(fleet, 'filter', name)));
  const made = rulesDigest(
    parse(await virt.nWFilterGetXMLDesc(await virt.nWFilterDefineXML(serialize(filter)))),
  );
  await virt.nWFilterDefineXML(
    serialize(el('filter', { name: `${stampPrefix}${name}.${definition}.${made}` })),
  );
}

export async function withdrawFilter(host: Host, fleet: string, name: string): Promise<void> {
  const found = await unstamp(host, fleet, name);
  if (found) await host.virt.nWFilterUndefine(found);
}
