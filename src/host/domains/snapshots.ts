// libvirt's internal snapshots: a clone's disks and, if it runs, its memory, kept inside its own qcow2 files.
import { hasCode, type SnapshotRef, unless } from '../../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { readHardware } from '../../model/hardware.js';
import type { Tag } from '../../model/tag.js';
import { byText } from '../../model/text.js';
import { MiB } from '../../model/units.js';
import { el, find, serialize, textOf } from '../../model/xml.js';
import type { Host } from '../host.js';
import { inspectVolume, volumeAt } from '../storage/volumes.js';
import { attachVolumes } from '../xml/disks.js';
import { parse } from '../xml/parse.js';
import { tagOf } from '../xml/tag.js';
import { setClock } from './clock.js';
import { type CloneRef, currentDefinition, currentTag, define } from './clone.js';
import { assertUnprotected } from './definitions.js';
import { stateOf } from './power.js';
import { unsave } from './state-file.js';

export interface Snapshot {
  readonly name: string;
  readonly created: string;
  /** What the guest is after a revert. */
  readonly state: 'running' | 'paused' | 'off';
  readonly parent?: string;
  /** It is the one that was last made or reverted to. */
  readonly current: boolean;
  /** The clone's tag as it was then. */
  readonly tag?: Tag;
}

/** Oldest first. */
export async function snapshotsOf({ virt }: Host, clone: CloneRef): Promise<Snapshot[]> {
  const [refs, current] = await Promise.all([
    virt.domainListAllSnapshots(clone),
    unless(virt.domainSnapshotCurrent(clone), 'noDomainSnapshot'),
  ]);
  const read = async (ref: SnapshotRef): Promise<Snapshot> => {
    const root = parse(await virt.domainSnapshotGetXMLDesc(ref));
    const state = textOf(root, 'state');
    const domain = find(root, 'inactiveDomain') ?? find(root, 'domain');
    return {
      name: ref.name,
      created: new Date(Number(textOf(root, 'creationTime')) * 1000).toISOString().replace('.000', ''),
      state: state === 'running' || state === 'paused' ? state : 'off',
      parent: textOf(root, 'parent', 'name'),
      current: ref.name === current?.name,
      tag: domain && tagOf(domain, clone.uuid),
    };
  };
  const all = await Promise.all(refs.map(read));
  return all.sort((a, b) => byText(a.created, b.created) || byText(a.name, b.name));
}

/** The names in a qcow2 file's own table of snapshots. */
async function namesIn(host: Host, path: string): Promise<string[]> {
  const volume = await volumeAt(host, path);
  const read = async (offset: number, length: number): Promise<Buffer> =>
    (await host.virt.storageVolDownload(volume, offset, length)).readAll();
  const header = await read(0, 72);
  const count = header.length < 72 ? 0 : header.readUInt32BE(60);
  const table = count > 0 ? await read(Number(header.readBigUInt64BE(64)), MiB) : Buffer.alloc(0);
  const names: string[] = [];
  for (let at = 0; names.length < count && at + 40 <= table.length;) {
    const start = at + 40 + table.readUInt32BE(at + 36) + table.readUInt16BE(at + 12);
    const end = start + table.readUInt16BE(at + 14);
    names.push(table.toString('utf8', start, end));
    at = Math.ceil(end / 8) * 8;
  }
  return names;
}

/**
 * A volume that a snapshot needs and that has since been deleted, or deleted and made again. libvirt
 * would find that out only after it had ended the guest, or reverted the other disks.
 */
export async function goneFrom(host: Host, { name, tag }: Snapshot): Promise<string | undefined> {
  for (const { role, path } of tag?.volumes ?? []) {
    if (role === 'nvram') continue;
    const there = await inspectVolume(host, path);
    if (!there || (role !== 'seed' && !(await namesIn(host, path)).includes(name))) return path;
  }
  return undefined;
}

/** Returns a remark on what the snapshot does not hold. */
export async function createSnapshot(host: Host, clone: CloneRef, name: string): Promise<string | undefined> {
  const { firmware, tpm } = readHardware((await currentDefinition(host, clone)).domain);
  try {
    await host.virt.domainSnapshotCreateXML(clone, serialize(el('domainsnapshot', {}, el('name', {}, name))));
  } catch (error) {
    if (firmware !== 'uefi' || !hasCode(error, 'operationUnsupported')) throw error;
    const next = 'try it with the clone off, or use `firmware: bios`';
    throw new Qq2Error(
      Exit.badInput,
      `libvirt cannot snapshot this UEFI guest (${messageOf(error)}); ${next}`,
    );
  }
  const apart = [firmware === 'uefi' && 'UEFI variables', tpm && 'TPM state'].filter(Boolean);
  return apart.length > 0 ? `a revert may leave its ${apart.join(' and ')} as they are` : undefined;
}

/** libvirt brings back the whole definition, and with it a tag that knows nothing of what came later. */
export async function revertToSnapshot(
  host: Host,
  clone: CloneRef,
  name: string,
  tag: Tag,
): Promise<string | void> {
  const now = await currentTag(host, clone);
  assertUnprotected(now);
  // Its claim may have been renewed since the plan.
  const claim = now.claim?.id === tag.claim?.id ? now.claim : tag.claim;
  // Saved memory would corrupt the reverted disks, so it goes first.
  await unsave(host, clone);
  await host.virt.domainRevertToSnapshot({ name, domain: clone }, ['force']);
  const domain = parse(await host.virt.domainGetXMLDesc(clone, ['inactive', 'secure']));
  attachVolumes(
    domain,
    tag.volumes.filter(({ role }) => role !== 'seed'),
  );
  // A snapshot from before the clone was adopted has no tag.
  const { definition, inherited } = tagOf(domain, clone.uuid) ?? tag;
  await define(host, domain, { ...tag, definition, inherited, stateFile: undefined, claim });
  if ((await stateOf(host, clone)) === 'running') return setClock(host, clone);
}

export async function deleteSnapshot({ virt }: Host, clone: CloneRef, name: string): Promise<void> {
  await unless(virt.domainSnapshotDelete({ name, domain: clone }), 'noDomainSnapshot');
}
