import { posix } from 'node:path';
import { type DomainRef, hasCode, LibvirtError, paramValue, unless } from '../../libvirt-rpc/index.js';
import { isActive, type Power } from '../../model/power.js';
import type { Domain, HostState, Machine, Pool } from '../../model/state.js';
import { children, find } from '../../model/xml.js';
import { unnamedNvram } from '../domains/firmware.js';
import { savedInFile } from '../domains/state-file.js';
import type { Host } from '../host.js';
import { readSource } from '../xml/blueprint.js';
import { parseOutline, readMachine } from '../xml/machine.js';
import { parse } from '../xml/parse.js';
import { findTag, tagOf, UnreadableTag } from '../xml/tag.js';

/** By libvirt's `virDomainState`. */
const states: readonly Power[] = [
  'running',
  'running',
  'idle',
  'paused',
  'in-shutdown',
  'off',
  'crashed',
  'pmsuspended',
];

export const powerOf = (state: number): Power => states[state] ?? 'running';

type Listed = Omit<Domain, 'machine'> & { readonly ref: DomainRef };

async function list({ virt }: Host): Promise<Listed[]> {
  const having = async (
    flag: 'managedsave' | 'autostart' | 'transient' | 'hasSnapshot',
  ): Promise<Set<string>> => new Set((await virt.connectListAllDomains([flag])).map(({ uuid }) => uuid));
  // Each of these waits while any domain is starting. All five at once would leave the connection no slot.
  const records = await virt.connectGetAllDomainStats([], ['state']);
  const [saved, autostart, transient, snapshots] = await Promise.all([
    having('managedsave'),
    having('autostart'),
    having('transient'),
    having('hasSnapshot'),
  ]);
  return records.map(({ domain: ref, params }) => {
    const { name, uuid } = ref;
    const state = powerOf(Number(paramValue(params, 'state.state')));
    const power = state === 'off' && saved.has(uuid) ? 'saved' : state;
    return {
      ref,
      name,
      uuid,
      power,
      persistent: !transient.has(uuid),
      autostart: autostart.has(uuid),
      snapshots: snapshots.has(uuid),
    };
  });
}

/** As `list`, for some domains. It does not wait for others that are starting. */
async function describe({ virt }: Host, refs: readonly DomainRef[]): Promise<Listed[]> {
  const one = async (ref: DomainRef): Promise<Listed> => {
    const [{ state }, saved, persistent, autostart, snapshots] = await Promise.all([
      virt.domainGetState(ref),
      virt.domainHasManagedSaveImage(ref),
      virt.domainIsPersistent(ref),
      virt.domainGetAutostart(ref),
      virt.domainListAllSnapshots(ref),
    ]);
    const power = powerOf(state) === 'off' && saved ? 'saved' : powerOf(state);
    return {
      ref,
      name: ref.name,
      uuid: ref.uuid,
      power,
      persistent,
      autostart,
      snapshots: snapshots.length > 0,
    };
  };
  return (await Promise.all(refs.map((ref) => unless(one(ref), 'noDomain')))).filter((found) => !!found);
}

function machineInEffect(xml: string): Domain['inEffect'] {
  const root = parseOutline(xml);
  return { ...readMachine(root), definition: findTag(root)?.attributes.definition };
}

async function readInEffect(
  { virt }: Host,
  { ref, power }: Listed,
): Promise<Pick<Domain, 'power' | 'inEffect' | 'damagedSave'>> {
  if (power === 'off') return { power };
  if (isActive(power)) return { power, inEffect: machineInEffect(await virt.domainGetXMLDesc(ref)) };
  try {
    return { power, inEffect: machineInEffect(await virt.domainManagedSaveGetXMLDesc(ref)) };
  } catch (error) {
    // If it is only not marked complete, as after a power cut, libvirt will throw it away and boot the guest.
    // If it is cut off, the start fails. The error's code is the same.
    if (hasCode(error, 'operationFailed')) return { power: 'off', damagedSave: true };
    // A damaged saved state must not hide the domain, which could then never be removed.
    if (hasCode(error, 'operationInvalid', 'systemError', 'xmlError', 'internalError')) return { power };
    throw error;
  }
}

/** The files that a domain's external snapshots name. After a revert, no disk of the domain leads to some. */
async function snapshotFiles({ virt }: Host, ref: DomainRef): Promise<string[] | undefined> {
  const snapshots = (await unless(virt.domainListAllSnapshots(ref), 'accessDenied')) ?? [];
  const reading = snapshots.map((one) => unless(virt.domainSnapshotGetXMLDesc(one), 'noDomainSnapshot'));
  const files = (await Promise.all(reading))
    .flatMap((xml) => (xml ? children(parse(xml)) : []))
    .filter(({ name }) => name === 'disks' || name === 'revertDisks')
    .flatMap((list) => children(list, 'disk'))
    .flatMap((disk) => find(disk, 'source')?.attributes.file ?? []);
  return files.length > 0 ? files.map((file) => posix.normalize(file)) : undefined;
}

interface DomainsSeen extends Pick<HostState, 'domains' | 'unreadable'> {
  /** The names that the daemon listed. */
  readonly listed: ReadonlySet<string>;
}

/** Picks the clones that may also be the source of a template. */
type IsSource = (name: string) => boolean;

async function readAll(host: Host, isSource: IsSource, all: readonly Listed[]): Promise<DomainsSeen> {
  const unreadable: HostState['unreadable'][number][] = [];
  const read = async (listed: Listed): Promise<Domain[]> => {
    const { ref, ...domain } = listed;
    try {
      const [xml, now] = await Promise.all([
        host.virt.domainGetXMLDesc(ref, ['inactive']),
        readInEffect(host, listed),
      ]);
      const root = parseOutline(xml);
      const tag = tagOf(root, ref.uuid);
      const machine = tag && !isSource(ref.name) ? readMachine(root) : readSource(parse(xml));
      const unnamed = machine.hardware.firmware === 'uefi' && !machine.nvram;
      return [
        {
          ...domain,
          ...now,
          machine: unnamed ? { ...machine, nvram: await unnamedNvram(host, root) } : machine,
          tag,
          snapshotFiles: tag && domain.snapshots ? await snapshotFiles(host, ref) : undefined,
          ...(domain.power === 'off' && tag?.stateFile && (await savedInFile(host, tag))),
        },
      ];
    } catch (error) {
      if (!(error instanceof LibvirtError || error instanceof UnreadableTag)) throw error;
      if (!hasCode(error, 'noDomain')) unreadable.push({ name: ref.name, reason: error.message });
      return [];
    }
  };
  const domains = (await Promise.all(all.map(read))).flat();
  return { domains, unreadable, listed: new Set(all.map(({ name }) => name)) };
}

export async function observeDomains(host: Host, isSource: IsSource): Promise<DomainsSeen> {
  return readAll(host, isSource, await list(host));
}

export async function observeThese(
  host: Host,
  isSource: IsSource,
  refs: readonly DomainRef[],
): Promise<DomainsSeen> {
  return readAll(host, isSource, await describe(host, refs));
}

/** An access rule can leave a domain out of every list. Asking for it by name tells that from absence. */
async function hiddenAmong({ virt }: Host, names: Iterable<string>): Promise<HostState['unreadable']> {
  const probe = async (name: string): Promise<HostState['unreadable']> => {
    try {
      await virt.domainLookupByName(name);
      return [{ name, reason: 'the host does not list it' }];
    } catch (error) {
      if (!(error instanceof LibvirtError)) throw error;
      return hasCode(error, 'noDomain') ? [] : [{ name, reason: error.message }];
    }
  };
  return (await Promise.all([...names].map(probe))).flat();
}

/** The domains of these names, which the daemon did not list: they are hidden, or have been defined since. */
export async function observeUnlisted(
  host: Host,
  isSource: IsSource,
  names: Iterable<string>,
): Promise<Omit<DomainsSeen, 'listed'>> {
  const found = await hiddenAmong(host, names);
  if (found.length === 0) return { domains: [], unreadable: [] };
  const sought = new Set(found.map(({ name }) => name));
  const listed = (await list(host)).filter(({ name }) => sought.has(name));
  const late = await readAll(host, isSource, listed);
  const hidden = found.filter(({ name }) => !late.listed.has(name));
  return { domains: late.domains, unreadable: [...late.unreadable, ...hidden] };
}

/** Turns the disks that are given as a pool and a volume into paths. */
export function withPaths(domain: Domain, pools: readonly Pick<Pool, 'name' | 'path'>[]): Domain {
  const resolve = <M extends Machine>(machine: M): M => ({
    ...machine,
    disks: machine.disks.map((disk) => {
      const folder = pools.find(({ name }) => name === disk.pool)?.path;
      return folder && disk.path ? { ...disk, path: posix.join(folder, disk.path) } : disk;
    }),
  });
  const { machine, inEffect } = domain;
  const byVolume = [...machine.disks, ...(inEffect?.disks ?? [])].some(({ pool }) => pool);
  return byVolume
    ? { ...domain, machine: resolve(machine), inEffect: inEffect && resolve(inEffect) }
    : domain;
}
