// The actual state: plain JSON, as `qq2 observe` prints it.
import { posix } from 'node:path';
import type { Hardware, HardwareField } from './hardware.js';
import { digest } from './names.js';
import { isActive, type Power } from './power.js';
import type { FleetRecord } from './record.js';
import type { Filter, Network, ResourceKind, Secret } from './resources.js';
import type { BaseRef, OwnedVolume, SeedRecord, Tag } from './tag.js';
import { byText } from './text.js';

export interface Disk {
  readonly target: string;
  /** Absent for an empty drive, and for a disk that is not a file. */
  readonly path?: string;
  /** The pool of a disk given as a volume, whose `path` is then the volume's name until it is resolved. */
  readonly pool?: string;
  readonly format: string;
  readonly serial?: string;
  /** The UUID of the secret that it is encrypted with. */
  readonly secret?: string;
  /** The guest writes to it and does not mean to share it, so each clone needs its own. */
  readonly own: boolean;
  /** Why an overlay cannot be put on it. */
  readonly unsupported?: string;
}

/** Whether a disk stands where a clone's volume does, whichever file it has. */
export const isPlaceOf = ({ role, slot }: Pick<OwnedVolume, 'role' | 'slot'>, disk: Disk): boolean =>
  role === 'overlay' ? disk.target === slot : role === 'data' && disk.serial === slot;

/** What not every version of libvirt has. It adds `audio` and `itco` devices to a definition by itself. */
export type Feature = 'encrypt' | 'audio' | 'itco' | 'overrides';

/** What a domain's XML says. */
export interface Machine {
  readonly hardware: Hardware;
  readonly disks: readonly Disk[];
  readonly nvram?: string;
  /** In the order of `hardware.networks`. */
  readonly macs?: readonly string[];
  /** Backing files that the XML names. */
  readonly backing: readonly string[];
  readonly features?: readonly Feature[];
  /** Known for sources only: see `Blueprint`. */
  readonly blueprint?: Blueprint;
}

/** What matters about a machine only when it is cloned. */
export interface Blueprint {
  readonly definition: string;
  /** Devices that only one domain can have. */
  readonly exclusive: readonly string[];
  /** Its memory and CPUs are laid out in NUMA cells, so one figure cannot set them. */
  readonly numa: boolean;
  /** Why a guest of it cannot be forked, beside its exclusive devices. */
  readonly unforkable?: string;
}

export interface Domain {
  readonly name: string;
  readonly uuid: string;
  readonly power: Power;
  /** It has a save file whose header libvirt cannot read, and so counts as off. */
  readonly damagedSave?: true;
  readonly persistent: boolean;
  readonly autostart: boolean;
  readonly snapshots?: boolean;
  /** Of a clone: the files that its external snapshots name. */
  readonly snapshotFiles?: readonly string[];
  /** What it is defined as. */
  readonly machine: Machine;
  /** What it runs with, or will be restored with, and the `definition` that this was made from. */
  readonly inEffect?: Machine & { readonly definition?: string };
  /** Of a simulated clone: the hardware that it has from a source which cannot be seen. */
  readonly unknown?: readonly HardwareField[];
  /** Absent unless it is a clone. */
  readonly tag?: Tag;
  /** `tag` says where its disks are, and the tag on the host does not yet. */
  readonly staleTag?: true;
  /** Of a clone: a display lets anybody in, as it is defined or saved, or only until its guest next starts. */
  readonly openDisplay?: 'defined' | 'running';
}

export type Clone = Domain & { readonly tag: Tag };

export const hasSaveFile = ({ power, damagedSave }: Domain): boolean => power === 'saved' || !!damagedSave;

/** The ports of the host that a guest listens on now. */
export const heldPorts = ({ power, inEffect }: Domain): number[] =>
  (isActive(power) && inEffect?.hardware.ports?.map(({ host }) => host)) || [];

export interface Volume {
  readonly name: string;
  readonly path: string;
  readonly capacity?: number;
  readonly allocation?: number;
  /** Absent for the volumes that a tag already describes. */
  readonly file?: VolumeFile;
  /** Why it could not be read. */
  readonly unreadable?: string;
}

export interface VolumeFile {
  readonly format: string;
  readonly backing?: string;
  readonly backingFormat?: string;
  readonly encrypted?: true;
  /** Its mode lets others than its owner at it. */
  readonly public?: true;
  readonly size: number;
  /** Its modification time, as seconds with nine decimals. */
  readonly modified: string;
  /** When its inode last changed. No copy keeps this, so it tells a link from a copy. */
  readonly changed?: string;
  /** The modification time of its backing file, which libvirt tells whether or not a pool shows that file. */
  readonly backingModified?: string;
}

/** Changes whenever the file is written to, and not when libvirt changes its owner or label. */
export function fingerprint(path: string, file: VolumeFile): string {
  return digest('file', path, file.size, file.modified, file.backingModified ?? '');
}

/** What a tag records of a source on the host, to know it again. */
export function sourceRecord(path: string, file: VolumeFile): Pick<BaseRef, 'id' | 'size' | 'restoredId'> {
  const whole = (time: string): string => time.replace(/\.\d+$/, '.000000000');
  const { size, modified, backingModified } = file;
  const restored = {
    ...file,
    modified: whole(modified),
    backingModified: backingModified && whole(backingModified),
  };
  return { id: fingerprint(path, file), size, restoredId: fingerprint(path, restored) };
}

/** Compares two of a file's times. As numbers they would lose their last digits. */
export const isLater = (time: string, than: string): boolean =>
  BigInt(time.replace('.', '')) > BigInt(than.replace('.', ''));

export interface Pool {
  readonly name: string;
  readonly uuid: string;
  /** It keeps its volumes as files in `path`. Other pools' volumes are not listed. */
  readonly directory: boolean;
  readonly path: string;
  readonly active: boolean;
  readonly autostart: boolean;
  readonly capacity: number;
  readonly available: number;
  readonly volumes: readonly Volume[];
  /** Why its volumes could not be listed. */
  readonly unreadable?: string;
}

export interface HostState {
  readonly name: string;
  readonly uri: string;
  /** The daemon runs as an ordinary user. */
  readonly session: boolean;
  /** It stands in for a host that was not asked, so what it lacks may well exist. */
  readonly simulated?: true;
  /** What its libvirt is too old for, each with the version that it needs. */
  readonly lacks?: Partial<Record<Feature, string>>;
  /** Whether it offers KVM; looked up only when a clone may have to be made. */
  readonly kvm?: boolean;
  /** The x86-64 CPU models that its libvirt knows; looked up only when the fleet file has a `cpu`. */
  readonly cpuModels?: readonly string[];
  /** A digest of its CPU, QEMU and libvirt, on which saved memory depends; looked up only for forks. */
  readonly platform?: string;
  readonly domains: readonly Domain[];
  /** Domains that exist but could not be read, with the reason. */
  readonly unreadable: readonly { readonly name: string; readonly reason: string }[];
  readonly pools: readonly Pool[];
  readonly networks: readonly Network[];
  readonly secrets: readonly Secret[];
  /** That of the fleet which it was observed for. */
  readonly record?: FleetRecord;
  /** Why the host could not list its resources of a kind. That list is then unknown, not empty. */
  readonly unlisted?: Partial<Record<ResourceKind, string>>;
  /** These three are absent where the host does not tell. */
  readonly filters?: readonly Filter[];
  readonly bridges?: readonly string[];
  readonly memory?: number;
  /** Looked up only where a network may overlap them. */
  readonly routes?: Routes | 'unseen';
  /** Looked up only where a lease may be that of a clone which is to come back. */
  readonly hostname?: string;
  /** By path: why an image that is about to be built on is not whole. */
  readonly cutOff?: Readonly<Record<string, string>>;
  /** Where names and times left a doubt: whether a guest would read the same from two disks. */
  readonly compared?: readonly Comparison[];
  /** By path, the seeds of undefined clones that could be read. One may have no record. */
  readonly seeds?: Readonly<Record<string, SeedRecord | 'none'>>;
}

/** A host's IPv4 addresses and routes, those of libvirt's networks among them. */
export interface Routes {
  readonly addresses: readonly string[];
  /** The ranges that it reaches without a gateway, and with one. */
  readonly direct: readonly string[];
  readonly routed: readonly string[];
}

export interface Comparison {
  readonly disk: string;
  readonly other: string;
  readonly same: boolean;
}

export interface State {
  readonly version: 1;
  readonly hosts: readonly HostState[];
  /** Hosts that did not answer. They are unknown, not empty. */
  readonly unreachable?: readonly Unreachable[];
}

export interface Unreachable {
  readonly name: string;
  readonly uri: string;
  readonly reason: string;
}

export function clonesOf(host: HostState, fleet: string): Clone[] {
  return host.domains.filter((domain): domain is Clone => domain.tag?.fleet === fleet);
}

export type PlacedClone = Clone & { readonly host: string };

/** The fleet's clones on these hosts, by template and number. Staging guests are among them. */
export function placedClones(
  hosts: readonly Pick<HostState, 'name' | 'domains'>[],
  fleet: string,
): PlacedClone[] {
  return hosts
    .flatMap(({ name: host, domains }) =>
      domains.flatMap(({ tag, ...domain }) =>
        tag?.fleet === fleet && tag.phase !== 'arriving' ? { ...domain, tag, host } : [],
      ),
    )
    .sort((a, b) => byText(a.tag.template, b.tag.template) || a.tag.number - b.tag.number);
}

/** Every file that a domain has open, or would open if it started. */
export function filesOf({ machine, inEffect }: Pick<Domain, 'machine' | 'inEffect'>): string[] {
  const files = [machine, inEffect].flatMap((one) =>
    one ? [...one.disks.map((disk) => disk.path), one.nvram, ...one.backing] : [],
  );
  return [...new Set(files)].filter((path) => path !== undefined);
}

/** The files that may be backed by others or be links to them, and that domains or volumes name but no pool shows. */
export function unseenFiles({ domains, pools }: HostState): string[] {
  const folders = new Set(pools.map(({ path }) => path));
  const disks = domains.flatMap(({ machine }) =>
    machine.disks.filter(({ format, own }) => own || format === 'qcow2'),
  );
  const built = pools.flatMap(({ volumes }) => volumes.map(({ file }) => file?.backing));
  const outside = (path = ''): boolean =>
    path.startsWith('/') && !path.startsWith('/dev/') && !folders.has(posix.dirname(path));
  return [...new Set([...disks.map(({ path }) => path), ...built])].filter((path): path is string =>
    outside(path),
  );
}
