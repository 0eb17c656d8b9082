// A look at a few clones, whose cost does not grow with the fleet.
import { type DomainRef, unless } from '../../libvirt-rpc/index.js';
import { parseBaseName } from '../../model/names.js';
import { type Clone, filesOf, type HostState } from '../../model/state.js';
import { pathsOf } from '../../model/tag.js';
import type { Host } from '../host.js';
import { observeRecord } from '../resources/record.js';
import { observeThese, withPaths } from './domains.js';
import { followDisks } from './follow.js';
import type { Interest } from './host.js';
import { listPools, readVolumes } from './pools.js';

/** A host with only these clones, their sources, and the bases. It tells nothing of what else uses a file. */
export async function observeSome(
  host: Host,
  { fleet, sources = new Set() }: Interest,
  clones: readonly DomainRef[],
): Promise<HostState> {
  const named = [...sources].map((name) => unless(host.virt.domainLookupByName(name), 'noDomain'));
  const refs = [...clones, ...(await Promise.all(named)).filter((ref) => !!ref)];
  const [seen, listed, record] = await Promise.all([
    observeThese(host, (name) => sources.has(name), refs),
    listPools(host, false),
    observeRecord(host, fleet),
  ]);
  const domains = seen.domains.map((domain) => withPaths(domain, listed));
  const theirs = new Set(
    domains.flatMap(({ tag, ...domain }) => [
      ...filesOf(domain),
      ...(tag ? [...pathsOf(tag), ...tag.volumes.flatMap(({ base }) => base?.path ?? [])] : []),
    ]),
  );
  const reading = listed.map((pool) => {
    const matters = ({ name }: { name: string }): boolean =>
      [name, `${pool.path}/${name}`].some((one) => theirs.has(one) || sources.has(one)) ||
      parseBaseName(name) !== undefined;
    return readVolumes(host, { ...pool, refs: pool.refs.filter(matters) }, () => 'all');
  });
  const pools = await Promise.all(reading);
  const volumes = new Map(pools.flatMap((pool) => pool.volumes).map((volume) => [volume.path, volume]));
  return {
    name: host.name,
    uri: host.target.uri,
    session: host.target.session,
    domains: domains.map((domain) => (domain.tag ? followDisks(volumes, domain as Clone) : domain)),
    unreadable: seen.unreadable,
    pools,
    networks: [],
    secrets: [],
    record,
  };
}
