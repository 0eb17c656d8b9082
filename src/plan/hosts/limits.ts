// libvirt refuses to list more than 16,384 domains of a host, or volumes of a pool. Past that, neither qq2 nor
// virsh can read the host, so a plan stays below it.
import { posix } from 'node:path';
import { cached, remembered } from '../../model/collections.js';
import { volumeName } from '../../model/names.js';
import type { Clone } from '../../model/state.js';
import { folderOf } from '../../model/tag.js';
import { type DeclaredClone, nameOf } from '../clones/change.js';
import { wantedHardware } from '../clones/hardware.js';
import { whyOutdated } from '../clones/outdated.js';
import { prepare, type VolumeSlot, volumesOf } from '../clones/recipes.js';
import type { HostFacts } from '../facts.js';
import { isRefusal, type Refusal, refusal } from '../refusal.js';
import { lacksBase } from '../storage/bases.js';
import { poolAt } from '../storage/files.js';
import { storagePool, type UsablePool } from '../storage/pools.js';
import { partsOf, type ResolvedSource } from '../storage/sources.js';

/** 32 are left free for the files and the domain that exist only while a step runs. */
const most = 16_384 - 32;

/** What a clone adds to a host. */
interface Addition {
  readonly domain: boolean;
  readonly folder: string;
  readonly files: readonly string[];
}

const baseFiles = remembered((facts: HostFacts, pool: UsablePool, source: ResolvedSource) =>
  partsOf(source)
    .filter((part) => lacksBase(facts, pool, part))
    .flatMap(({ id, from }) => ['content', 'marker'].map((file) => `${file} of base ${id ?? from.path}`)),
);

/** The domain, volumes and bases that a declared clone does not have yet. `asked` says that it is to be replaced. */
export function lackedBy(
  declared: DeclaredClone,
  clone: Clone | undefined,
  asked: boolean,
): Addition | undefined {
  const { facts, of, source, settings } = declared;
  const afresh =
    !clone || asked || clone.tag.phase === 'removing' || (of.rolling && whyOutdated(declared, clone));
  const prepared = afresh ? prepare(declared) : undefined;
  const staying = prepared && !isRefusal(prepared) ? undefined : clone;
  const has = ({ role, slot }: VolumeSlot): boolean | undefined =>
    role === 'nvram'
      ? !!staying?.machine.nvram || wantedHardware(facts, source, settings).firmware !== 'uefi'
      : staying?.tag.volumes.some((one) => one.role === role && one.slot === slot);
  const own = volumesOf(declared).flatMap((one) =>
    has(one) ? [] : volumeName(nameOf(declared), one.role, one.slot),
  );
  if (prepared && !isRefusal(prepared))
    return {
      domain: !clone,
      folder: prepared.pool.path,
      files: [...own, ...baseFiles(facts, prepared.pool, source)],
    };
  return clone && own.length > 0 ? { domain: false, folder: folderOf(clone.tag), files: own } : undefined;
}

/** What a clone takes with it when it moves to this host. */
export function broughtBy(to: HostFacts, { tag }: Clone): Addition | undefined {
  const pool = storagePool(to);
  const files = tag.volumes.map(({ path }) => posix.basename(path));
  return isRefusal(pool) ? undefined : { domain: true, folder: pool.path, files };
}

const full = (what: string, fix: string): Refusal =>
  refusal('unsupported', `${what}, and libvirt can list no more`, `lower the counts, or ${fix}`);

/**
 * Returns a function that counts an addition against its host, or says why there is no room for it.
 * What the plan removes makes no room, because it may go later or fail to.
 */
export function roomKeeper(): (facts: HostFacts, addition?: Addition) => Refusal | undefined {
  const domains = new Map<HostFacts, number>();
  const folders = new Map<string, Set<string>>();
  return (facts, addition) => {
    if (!addition) return undefined;
    const { state, host } = facts;
    const { domain, folder } = addition;
    const count = (domains.get(facts) ?? state.domains.length + state.unreadable.length) + Number(domain);
    if (domain && count > most)
      return full('the host would have about 16,384 domains', 'add another host under "hosts"');
    const there = cached(
      folders,
      `${host.name} ${folder}`,
      () => new Set(poolAt(facts, folder)?.volumes.map(({ name }) => name)),
    );
    const files = addition.files.filter((name) => !there.has(name));
    if (files.length > 0 && there.size + files.length > most)
      return full(`${folder} would hold about 16,384 files`, 'set `storage` to another folder');
    domains.set(facts, count);
    for (const name of files) there.add(name);
    return undefined;
  };
}
