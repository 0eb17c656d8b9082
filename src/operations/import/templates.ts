// A host's domains as the templates of a fleet file.
import { parseFleet } from '../../fleet/load.js';
import { groupBy } from '../../model/collections.js';
import { Exit, InvalidFleet, Qq2Error } from '../../model/errors.js';
import { describeField, differingFields, notableFields, settingOf } from '../../model/hardware.js';
import { qq2cloneFleet } from '../../model/names.js';
import { formatSet } from '../../model/sets.js';
import type { Domain, HostState, VolumeFile } from '../../model/state.js';

type Entry = Record<string, unknown>;

export interface Imported {
  readonly templates: ReadonlyMap<string, Entry>;
  /** The linked clones, each with the target that it is to be adopted as. */
  readonly adoptions: readonly { readonly target: string; readonly domain: string }[];
  readonly notes: readonly string[];
}

function settingsOf(
  { name, power, autostart, machine }: Domain,
  source: Domain | undefined,
  notes: string[],
): Entry {
  const settings: Entry = { state: ['running', 'off', 'paused', 'saved'].includes(power) ? power : 'any' };
  for (const field of source
    ? differingFields(machine.hardware, source.machine.hardware)
    : notableFields(machine.hardware)) {
    const value = settingOf(field).toFile(machine.hardware[field]);
    if (value !== undefined) settings[field] = value;
    else
      notes.push(
        `${name} has ${field} ${describeField(machine.hardware, field)}, which this file cannot say; apply will change it`,
      );
  }
  return autostart ? { ...settings, autostart } : settings;
}

/** What all clones have in common, and overrides for the rest. */
function factor(clones: readonly Entry[]): Entry {
  const same = (key: string): boolean =>
    new Set(clones.map((clone) => JSON.stringify(clone[key]))).size === 1;
  const only = (clone: Entry, shared: boolean): Entry =>
    Object.fromEntries(Object.entries(clone).filter(([key]) => same(key) === shared));
  const own = clones.map((clone, index) => ({ number: index + 1, settings: only(clone, false) }));
  const groups = groupBy(
    own.filter(({ settings }) => Object.keys(settings).length > 0),
    ({ settings }) => JSON.stringify(settings),
  );
  const overrides = new Map(
    [...groups.values()].map((group) => [formatSet(group.map(({ number }) => number)), group[0].settings]),
  );
  return { count: clones.length, ...only(clones[0] ?? {}, true), ...(overrides.size > 0 && { overrides }) };
}

/** libvirt allows more than a fleet file can say, and one such domain must not spoil the file. */
function faultIn(template: Entry): string | undefined {
  try {
    parseFleet(JSON.stringify({ version: 1, name: 'lab', templates: { vm: template } }), '');
    return undefined;
  } catch (error) {
    if (!(error instanceof InvalidFleet)) throw error;
    return error.faults[0]?.message.replace('templates.vm.', 'its ');
  }
}

const fleetsOn = ({ domains }: HostState): Set<string> =>
  new Set(domains.flatMap(({ tag }) => tag?.fleet ?? []));

/** A name that no fleet on the host has, since a file with that name would remove the fleet's clones. */
export function importName(host: HostState, wanted: string | undefined): string {
  const taken = fleetsOn(host);
  if (wanted !== undefined && taken.has(wanted)) {
    throw new Qq2Error(
      Exit.refused,
      `the host has a fleet named ${wanted}, whose clones this file would remove; choose another --name`,
    );
  }
  let name = wanted ?? 'lab';
  for (let n = 2; taken.has(name); n++) name = `lab${n}`;
  return name;
}

export function importHost(host: HostState, files: ReadonlyMap<string, VolumeFile>): Imported {
  const templates = new Map<string, Entry>();
  const adoptions: Imported['adoptions'][number][] = [];
  const notes = host.unreadable.map(({ name, reason }) => `${name} is left out: ${reason}`);
  const lastNumbers = new Map<string, number>();
  const add = (wanted: string, entry: Entry, domains: readonly Domain[]): string | undefined => {
    const names = domains.map(({ name }) => name);
    const fault = /[\p{Cc}\p{Cs}]/u.test(names.join()) ? 'a name cannot be typed' : faultIn(entry);
    if (fault) return void notes.push(`${names.join(', ')}: left out, since ${fault}`);
    const stem =
      wanted
        .normalize('NFKD')
        .replace(/\p{M}/gu, '')
        .replace(/[^\w-]+/g, '-')
        .replace(/^[-_]+|-+$/g, '')
        .slice(0, 32) || 'vm';
    let name = stem;
    while (templates.has(name)) {
      const number = (lastNumbers.get(stem) ?? 1) + 1;
      lastNumbers.set(stem, number);
      name = `${stem}_${number}`;
    }
    templates.set(name, entry);
    return name;
  };

  for (const fleet of fleetsOn(host)) {
    if (fleet !== qq2cloneFleet)
      notes.push(`the fleet ${fleet} has a file of its own, so its clones are left out`);
  }
  const free = host.domains.filter(
    ({ tag, persistent }) => persistent && (!tag || (tag.fleet === qq2cloneFleet && tag.number > 0)),
  );
  const own = ({ machine }: Domain): string[] =>
    machine.disks.flatMap((disk) => (disk.own ? (disk.path ?? '') : []));
  const under = (domain: Domain): string[] => own(domain).flatMap((path) => files.get(path)?.backing ?? []);
  const byDisks = groupBy(free, (domain) => own(domain).join('\0'));
  const sources = new Set<Domain>();

  const linked = free.filter((domain) => under(domain).length > 0);
  for (const group of groupBy(linked, (domain) => under(domain).join('\0')).values()) {
    const clones = group.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
    const [path = '', ...more] = under(group[0]);
    const source = byDisks.get([path, ...more].join('\0'))?.[0];
    if (!source && more.length > 0) {
      notes.push(
        `${clones.map(({ name }) => name).join(', ')}: left out, since no domain has their several backing disks`,
      );
      continue;
    }
    if (source) sources.add(source);
    const origin = source ? { domain: source.name } : { image: { volume: path } };
    const settings = factor(clones.map((clone) => settingsOf(clone, source, notes)));
    const name = add(
      source?.name ?? path.replace(/^.*\/|\.[^./]*$/g, ''),
      {
        ...origin,
        copy: false,
        ...settings,
      },
      clones,
    );
    if (!name) continue;
    adoptions.push(...clones.map((clone, index) => ({ target: `${name}:${index + 1}`, domain: clone.name })));
  }
  for (const domain of free.filter((one) => !sources.has(one) && under(one).length === 0)) {
    const unseen = domain.machine.disks.find(
      (disk) => disk.own && disk.format === 'qcow2' && !files.has(disk.path ?? ''),
    );
    if (unseen)
      notes.push(`${domain.name} may be a linked clone, but its disk ${unseen.target} could not be read`);
    if (own(domain).length > 0) add(domain.name, { domain: domain.name, count: 0 }, [domain]);
    else notes.push(`${domain.name} is left out: it has no disk to clone`);
  }
  return { templates, adoptions, notes };
}
