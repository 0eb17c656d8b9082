import { hasCode, unlessRefused } from '../../libvirt-rpc/index.js';
import { messageOf } from '../../model/errors.js';
import { cloneName, parseVolumeName } from '../../model/names.js';
import type { Network, ResourceKind } from '../../model/resources.js';
import { type Clone, type Domain, filesOf, type HostState } from '../../model/state.js';
import { byText } from '../../model/text.js';
import { KiB } from '../../model/units.js';
import { openDisplayOf } from '../domains/displays.js';
import type { Host } from '../host.js';
import { observeFilters } from '../resources/filters.js';
import { observeNetworks } from '../resources/networks.js';
import { observeRecord } from '../resources/record.js';
import { observeSecrets } from '../resources/secrets.js';
import { withEmptiedMarked } from '../storage/emptied.js';
import { lackingIn } from '../versions.js';
import { offersKvm } from '../xml/plain.js';
import { observeDomains, observeUnlisted, withPaths } from './domains.js';
import { followDisks } from './follow.js';
import { observePlatform } from './platform.js';
import { type Depth, listPools, readVolumes } from './pools.js';

/** What the caller will ask of the state, so that the rest need not be read in depth. */
export interface Interest {
  readonly fleet: string;
  /** Names of domains, and of volumes or their paths, that are the source of a template. */
  readonly sources?: ReadonlySet<string>;
  /** The domains that the fleet declares. */
  readonly declared?: readonly string[];
  /** A clone is to be on one of the host's bridges. */
  readonly bridges?: boolean;
  /** A clone is to have a CPU that the fleet file names. */
  readonly cpus?: boolean;
  /** A clone is to be forked. */
  readonly forks?: boolean;
  /** Read every volume in depth. */
  readonly everything?: boolean;
  /** Have the daemon read all pools' folders first, or some, and see what overlays are really on. */
  readonly refresh?: boolean | readonly string[];
}

export function hasKvm(host: Host): Promise<boolean> {
  return host.remember('kvm', async () => offersKvm(await host.virt.connectGetCapabilities()));
}

/** Where a host does not list its interfaces, or lists none, nothing can be said about a bridge. */
async function observeBridges({ virt }: Host): Promise<string[] | undefined> {
  const names = (await unlessRefused(virt.connectListAllInterfaces()))?.map(({ name }) => name);
  return names?.length ? names.sort(byText) : undefined;
}

async function observeMemory({ virt }: Host): Promise<number | undefined> {
  const total = (await unlessRefused(virt.nodeGetMemoryStats(-1)))?.find(({ field }) => field === 'total');
  return total && total.value * KiB;
}

function hasStrayLease(domains: readonly Domain[], networks: readonly Network[] = []): boolean {
  const macs = new Set(domains.flatMap(({ machine }) => machine.macs ?? []));
  return networks.some(({ leases }) => leases?.some(({ mac }) => !macs.has(mac)));
}

/** A tag already says what its volumes are backed by, so a quick look reads the XML only of sources and seeds. */
function depths(
  domains: readonly Domain[],
  { fleet, sources = new Set(), everything, refresh }: Interest,
): (path: string) => Depth {
  const claimed = new Map<string, Depth>();
  for (const { tag } of everything ? [] : domains) {
    for (const { path, role } of tag?.volumes ?? [])
      claimed.set(path, tag?.fleet !== fleet ? 'name' : role === 'seed' || refresh ? 'all' : 'size');
  }
  for (const domain of domains) {
    const inPlace = domain.tag?.volumes.flatMap(({ base }) => (base?.inPlace ? base.path : [])) ?? [];
    for (const path of sources.has(domain.name) ? [...inPlace, ...filesOf(domain)] : inPlace)
      claimed.delete(path);
  }
  return (path) =>
    sources.has(path) || sources.has(path.slice(path.lastIndexOf('/') + 1))
      ? 'all'
      : (claimed.get(path) ?? 'all');
}

const byName = <T extends { readonly name: string }>(items: readonly T[]): T[] =>
  items.toSorted((a, b) => byText(a.name, b.name));

/** Reads a host. It changes nothing there, and works on a read-only connection. */
export async function observeHost(host: Host, interest: Interest): Promise<HostState> {
  const { fleet, sources = new Set<string>(), declared = [], refresh = false } = interest;
  const down: Partial<Record<ResourceKind, string>> = {};
  // With modular daemons each kind has a daemon of its own, and the others work without it.
  const unlessDown = <T>(kind: ResourceKind, reading: Promise<T>): Promise<T | undefined> =>
    reading.catch((error: unknown) => {
      if (!hasCode(error, 'systemError', 'internalError')) throw error;
      down[kind] = messageOf(error);
      return undefined;
    });
  const isSource = (name: string): boolean => interest.everything || sources.has(name);
  const listing = listPools(host, refresh, fleet);
  // The daemon looks up sizes while this process is busy with the domains' XML.
  const sizing = listing.then(async (listed) => {
    const likely = listed.map((pool) => ({
      ...pool,
      refs: pool.refs.filter(
        ({ name }) =>
          !interest.everything && !refresh && (parseVolumeName(fleet, name)?.role ?? 'seed') !== 'seed',
      ),
    }));
    const sized = await Promise.all(likely.map((pool) => readVolumes(host, pool, () => 'size')));
    return new Map(sized.flatMap(({ volumes }) => volumes).map((volume) => [volume.path, volume]));
  });
  const [seen, listedPools, sizes, networks, secrets, record, filters, bridges, memory] = await Promise.all([
    observeDomains(host, isSource),
    listing,
    sizing,
    unlessDown('network', observeNetworks(host)),
    unlessDown('secret', observeSecrets(host, fleet)),
    unlessDown('secret', observeRecord(host, fleet)),
    unlessDown('filter', observeFilters(host)),
    interest.bridges || interest.everything ? observeBridges(host) : undefined,
    observeMemory(host),
  ]);
  const resolved = (domains: readonly Domain[]): Domain[] =>
    domains.map((one) => withPaths(one, listedPools));
  const domains = resolved(seen.domains);

  const owners = listedPools
    .flatMap(({ refs }) => refs.flatMap(({ name }) => parseVolumeName(fleet, name) ?? []))
    .map(({ template, number }) => cloneName(fleet, template, number));
  const missing = new Set([...declared, ...owners].filter((name) => !seen.listed.has(name)));
  const depthOf = depths(domains, interest);
  const mayReturn = (missing.size > 0 || interest.everything) && hasStrayLease(domains, networks);
  const [pools, unlisted, kvm, cpuModels, platform, hostname] = await Promise.all([
    Promise.all(listedPools.map((pool) => readVolumes(host, pool, depthOf, sizes))),
    observeUnlisted(host, isSource, missing),
    missing.size > 0 || interest.everything || interest.cpus ? hasKvm(host) : undefined,
    interest.cpus ? unlessRefused(host.virt.connectGetCPUModelNames('x86_64')) : undefined,
    interest.forks || interest.everything ? unlessRefused(observePlatform(host)) : undefined,
    mayReturn ? unlessRefused(host.remember('hostname', () => host.virt.connectGetHostname())) : undefined,
  ]);
  const volumes = new Map(pools.flatMap((pool) => pool.volumes).map((volume) => [volume.path, volume]));
  const folders = new Set(
    pools.flatMap(({ path, active, unreadable }) => (active && !unreadable ? path : [])),
  );
  const judged = [...domains, ...resolved(unlisted.domains)].map(async (domain) => {
    if (domain.tag?.fleet !== fleet) return domain;
    const clone = followDisks(volumes, domain as Clone);
    const tag = await withEmptiedMarked(host, clone.tag, { volumes, folders });
    return { ...clone, tag, openDisplay: await openDisplayOf(host, clone) };
  });
  return {
    name: host.name,
    uri: host.target.uri,
    session: host.target.session,
    lacks: lackingIn(host.client.version),
    kvm,
    cpuModels,
    platform,
    domains: byName(await Promise.all(judged)),
    unreadable: byName([...seen.unreadable, ...unlisted.unreadable]),
    pools: byName(pools).map((pool) => ({ ...pool, volumes: byName(pool.volumes) })),
    networks: byName(networks ?? []),
    secrets: byName(secrets ?? []),
    record,
    unlisted: Object.keys(down).length > 0 ? down : undefined,
    filters: filters && byName(filters),
    bridges,
    memory,
    hostname,
  };
}
