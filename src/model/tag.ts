import { posix } from 'node:path';
import type { Claim } from './claims.js';
import { baseName, type VolumeRole } from './names.js';

/** What an overlay is backed by, or an NVRAM file is copied from. */
export interface BaseRef {
  readonly path: string;
  readonly format: string;
  /** A digest of the source's content, or its fingerprint. */
  readonly id: string;
  /** It is the source's own disk, not a sealed copy. */
  readonly inPlace: boolean;
  /** Of a source on the host: its length, and the id that it gets from a backup which keeps whole seconds. */
  readonly size?: number;
  readonly restoredId?: string;
  /** The fingerprint with which the user accepted a base that was written to. */
  readonly accepted?: string;
}

/** Whether a source that has this id now is the one that the base was made from. */
export const isMadeFrom = (base: BaseRef, id: string): boolean => id === base.id || id === base.restoredId;

export interface OwnedVolume {
  readonly role: VolumeRole;
  /** An overlay's target device, or a data disk's name. */
  readonly slot: string;
  readonly path: string;
  readonly base?: BaseRef;
  /** The base that an overlay was made on, once somebody has flattened it or put it on another file. */
  readonly formerBase?: BaseRef;
  /** Somebody put this file in the volume's place, and nothing shows that it is the clone's to delete. */
  readonly borrowed?: boolean;
  /** The clone's own files that were in this place before. They go when the volume does. */
  readonly formerPaths?: readonly string[];
  /** A data disk whose deletion has been agreed to, and waits until the guest is off. */
  readonly dropped?: boolean;
  /** The UUID of the secret that it is encrypted with. */
  readonly secret?: string;
  /** Not known to be made yet. Only a volume with this mark is ever created. */
  readonly pending: boolean;
  /** The size to make it, while it is pending or `unsynced`. */
  readonly size?: number;
  /** Its modification time when it was made, if nothing synced it then. A power cut may empty it. */
  readonly unsynced?: string;
  /**
   * It was found empty. If it is `pending` too, it never held data and is made again. This is not stored in
   * the tag, but `qq2 observe` prints it, so its name is part of that format.
   */
  readonly hollow?: true;
}

/** A clone's record in its domain's `<metadata>`, and the journal of the steps that change it. */
export interface Tag {
  readonly fleet: string;
  /** The `id` of its fleet, or of the user of qq2clone who made it. */
  readonly fleetId?: string;
  readonly template: string;
  readonly number: number;
  readonly uuid: string;
  readonly phase: 'live' | 'replacing' | 'removing' | 'leaving' | 'arriving';
  /** While it is leaving: the name of the host that it goes to. */
  readonly movingTo?: string;
  /** While it is leaving: the state to put it back in, since a move pauses it. */
  readonly movingAs?: MovingPower;
  /** The drained host that it came from, if its fleet had no record then. */
  readonly movedFrom?: string;
  /** The fleet's hosts and the template's count when it was made, if its fleet had no record then. */
  readonly spread?: HostSpread;
  readonly protect: boolean;
  /** A digest of the source's XML that the definition was made from. */
  readonly definition: string;
  readonly volumes: readonly OwnedVolume[];
  /** Volumes that are to be deleted before any pending one is made. */
  readonly discard: readonly string[];
  /** It once had a TPM, whose state libvirt deletes only with a domain that still has one. */
  readonly hadTpm: boolean;
  /** The file that it was, or is being, saved to, in the place of libvirt's own. */
  readonly stateFile?: string;
  /** An empty file that says whose its disks are, where their names and their base leave that open. */
  readonly ownerFile?: string;
  /** How its files are overwritten while it is being removed. */
  readonly erase?: Erasure;
  /** The targets of the CD-ROMs and shared disks that it has from its source. Any others are a user's. */
  readonly inherited?: readonly string[];
  /** Changes whenever its overlays are made anew. */
  readonly instance?: string;
  /** A digest of the cloud-init settings that its seed was made from. */
  readonly seed?: string;
  /** The static addresses that its seed gives it, which no lease shows. */
  readonly addresses?: readonly { readonly bridge: string; readonly address: string }[];
  /** A rollout took it down, and has not yet seen it ready. */
  readonly onTrial?: boolean;
  /** It was made to be claimed. Unless it has a `claim`, nobody has used it. */
  readonly spare?: boolean;
  /** Once a claim has ended, it stays here until its user's files are gone. */
  readonly claim?: Claim;
  /** The id of the parent whose disks it began with. */
  readonly parent?: string;
  /** Present until it has an identity of its own. Its links are down for as long. */
  readonly fork?: UnfinishedFork;
}

export interface UnfinishedFork {
  /** The fingerprint of the memory that it is to start from. Without one, it boots. */
  readonly memory?: string;
  /** What the host ran on when that was saved. */
  readonly platform?: string;
  /** A digest of its disks' fingerprints when they were made. The memory fits no later ones. */
  readonly disks?: string;
}

/** What a seed repeats of its clone's tag and definition, so that a clone which was undefined comes back as it was. */
export interface SeedRecord extends Pick<Tag, 'seed' | 'addresses'> {
  /** In the order of its interfaces. */
  readonly macs: readonly string[];
}

export type MovingPower = 'running' | 'saved';

export type Erasure = 'wipe' | 'shred';

/** The machine of a clone of an image is qq2's own, and no upgrade changes its `definition`. */
export function definitionOf(origin: { readonly kind: string; readonly definition?: string }): string {
  return origin.definition ?? 'plain';
}

export function overlaysOf(tag: Tag): OwnedVolume[] {
  return tag.volumes.filter((volume) => volume.role === 'overlay');
}

/** The folder that a clone's volumes are made in. */
export function folderOf(tag: Tag): string {
  const [first] = overlaysOf(tag);
  const file = first && (ownFilesOf(first)[0] ?? (first.base ?? first.formerBase ?? first).path);
  return posix.dirname(file ?? '');
}

/** The sealed memory of a fork's parent. */
export const parentMemoryOf = (tag: Tag): string =>
  posix.join(folderOf(tag), baseName(tag.fleet, tag.parent ?? '', 'memory'));

export function isUnfinished(tag: Tag): boolean {
  return tag.phase === 'replacing' || tag.discard.length > 0 || tag.volumes.some((volume) => volume.pending);
}

export const ownFilesOf = ({ path, borrowed, formerPaths = [] }: OwnedVolume): readonly string[] =>
  borrowed ? formerPaths : [path, ...formerPaths];

/** The files that go when the clone does. */
export function pathsOf({ ownerFile, volumes, stateFile, discard }: Tag): string[] {
  const paths = [ownerFile, ...volumes.flatMap(ownFilesOf), stateFile, ...discard];
  return [...new Set(paths)].filter((path) => path !== undefined);
}

export interface HostSpread {
  readonly hosts: readonly string[];
  readonly count: number;
}
