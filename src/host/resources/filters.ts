// A filter has no metadata, and libvirt rewrites its rules. So beside each of the fleet's filters stands
// an empty one, whose name holds the digests of what was declared and of what libvirt made of that.
import { type FilterRef, unless, unlessRefused } from '../../libvirt-rpc/index.js';
import { ownedUuid } from '../../model/names.js';
import type { Document, Filter } from '../../model/resources.js';
import { children, el, type Element, put, serialize, setAttributes } from '../../model/xml.js';
import type { Host } from '../host.js';
import { digestOf } from '../xml/canonical.js';
import { parse, parseFile } from '../xml/parse.js';
import { mayBeOwned, ownedOrNone } from './ownership.js';

const stampPrefix = 'qq2-stamp-v1';

interface Stamp {
  readonly ref: FilterRef;
  /** The name of the filter that it stands beside. */
  readonly of: string;
  readonly definition?: string;
  readonly made?: string;
}

function stampsAmong(filters: readonly FilterRef[]): Stamp[] {
  return filters.flatMap((ref) => {
    const [prefix, of, definition, made] = ref.name.split('.');
    return prefix === stampPrefix && of ? { ref, of, definition, made } : [];
  });
}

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
    : await unless(virt.connectListAllNWFilters(), 'noSupport', 'noConnect', 'accessDenied');
  if (!all) return undefined;
  const stamps = stampsAmong(all);
  // Rules are read only where some fleet has a filter.
  const matters = all.some(({ uuid }) => mayBeOwned(uuid));
  const read = async (ref: FilterRef): Promise<Filter> => {
    const reading = matters ? virt.nWFilterGetXMLDesc(ref) : Promise.resolve('');
    const xml = await (mayBeOwned(ref.uuid)
      ? unless(reading, 'noNwfilter', 'accessDenied')
      : unlessRefused(reading));
    if (!xml) return { ...ref, refs: [] };
    const filter = parse(xml);
    const stamp = stamps.find(({ of }) => of === ref.name);
    const drift = stamp && stamp.made !== rulesDigest(filter) ? 'running' : undefined;
    return { ...ref, definition: stamp?.definition, drift, refs: refsOf(filter) };
  };
  const filters = await Promise.all(all.filter((one) => !stamps.some(({ ref }) => ref === one)).map(read));
  const orphans = stamps.filter(({ of }) => !all.some(({ name }) => name === of));
  return [
    ...filters,
    ...orphans.map(({ of, ref }): Filter => ({ name: of, uuid: ref.uuid, gone: true, refs: [] })),
  ];
}

async function unstamp({ virt }: Host, fleet: string, name: string): Promise<FilterRef | undefined> {
  const all = await virt.connectListAllNWFilters();
  const found = ownedOrNone(
    all.find((one) => one.name === name),
    fleet,
    'filter',
  );
  for (const { of, ref } of stampsAmong(all)) if (of === name) await virt.nWFilterUndefine(ref);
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
  const ref = await virt.nWFilterDefineXML(serialize(filter));
  const made = rulesDigest(parse(await virt.nWFilterGetXMLDesc(ref)));
  // It bears the filter's mark, so that it is still known as the fleet's when the filter has been deleted.
  const uuid = el('uuid', {}, ownedUuid(fleet, 'filter', name));
  const stamp = el('filter', { name: [stampPrefix, name, definition, made].join('.') }, uuid);
  await virt.nWFilterDefineXML(serialize(stamp));
}

export async function withdrawFilter(host: Host, fleet: string, name: string): Promise<void> {
  const found = await unstamp(host, fleet, name);
  if (found) await host.virt.nWFilterUndefine(found);
}
