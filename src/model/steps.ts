// What the executor can be told to do. Every step can be killed, and run again.
import type { Checksum } from './checksum.js';
import type { Claim } from './claims.js';
import type { ImageFile, Ready, Shutdown } from './fleet.js';
import type { Hardware } from './hardware.js';
import type { CloneId } from './names.js';
import type { Nic } from './nics.js';
import type { PinnedReference } from './oci.js';
import type { Change } from './plan.js';
import type { FleetRecord } from './record.js';
import type { Resource, ResourceKind } from './resources.js';
import type { BaseRef, Erasure, MovingPower, OwnedVolume, SeedRecord, Tag } from './tag.js';

/** One disk of a template's source, or its NVRAM, and how clones get at it. */
export interface SourcePart extends Pick<BaseRef, 'size' | 'restoredId'> {
  /** The disk's target device, or `nvram`. */
  readonly slot: string;
  readonly from:
    | { readonly kind: 'file'; readonly path: string; readonly image: ImageFile }
    | { readonly kind: 'url'; readonly path: string; readonly checksum: Checksum }
    | { readonly kind: 'oci'; readonly path: string; readonly reference: PinnedReference }
    | { readonly kind: 'host'; readonly path: string; readonly format?: string };
  /** `copy` seals a base from it. `sealed` is a base already. `in-place` is used as it is. */
  readonly use: 'copy' | 'sealed' | 'in-place';
  /** Unknown until apply for a disk that no pool shows yet. */
  readonly id?: string;
  /** The id in the name of its base, if that is not `id`. */
  readonly baseId?: string;
}

/** Where a clone's definition comes from. */
export type Origin =
  | { readonly kind: 'plain' }
  | { readonly kind: 'domain'; readonly domain: string; readonly definition: string }
  | { readonly kind: 'xml'; readonly xml: string; readonly definition: string };

/** What goes into a cloud-init seed, beside the clone's own identity. */
export interface Seed {
  readonly digest: string;
  readonly userData?: Uint8Array;
  readonly networkConfig?: Uint8Array;
  readonly sshKeys: readonly string[];
  /** The clone's interfaces, if the fleet file lists them. Some may have static addresses. */
  readonly nics?: readonly Nic[];
}

/** All that is needed to make a clone. Clones that are alike share one. */
export interface Recipe {
  readonly pool: string;
  readonly origin: Origin;
  readonly parts: readonly SourcePart[];
  /** What is to differ from the origin. */
  readonly hardware: Partial<Hardware>;
  readonly diskSize?: number;
  readonly disks: ReadonlyMap<string, number>;
  readonly seed?: Seed;
  /** The UUID of the secret to encrypt its disks with. */
  readonly secret?: string;
  readonly fleetId?: string;
  readonly autostart: boolean;
  readonly protect: boolean;
  /** It is made to be claimed. */
  readonly spare?: boolean;
  /** The id of the parent that it is forked from. */
  readonly parent?: string;
}

/** A change to a definition that keeps the clone's identity and disks. */
export interface Update {
  readonly hardware: Partial<Hardware>;
  /** Make the definition anew from here, and then set `hardware`. */
  readonly origin?: Origin;
  readonly addDisks: ReadonlyMap<string, number>;
  /** The UUID of the secret to encrypt those with. */
  readonly secret?: string;
  /** Somebody has detached its seed. */
  readonly attachSeed?: boolean;
  /** The data disks that go now, and the files that go with them. */
  readonly removeDisks: readonly string[];
  readonly discard: readonly string[];
  /** The data disks that go once the guest is off. */
  readonly dropped: readonly string[];
  readonly protect: boolean;
}

interface MovedBase {
  readonly slot: string;
  /** Its file on the other host. */
  readonly name: string;
  readonly id: string;
}

export interface Move {
  readonly to: string;
  readonly pool: string;
  readonly bases: readonly MovedBase[];
  /** Whether what QEMU sends of a guest is encrypted. */
  readonly tls: boolean;
  readonly autostart: boolean;
}

export interface FixedAddress {
  /** The place of the interface among the clone's. */
  readonly index: number;
  readonly network: string;
  readonly address: string;
}

export type PowerStep =
  | { readonly op: 'stop'; readonly shutdown: Shutdown }
  | { readonly op: 'wait'; readonly ready: Ready }
  /**
   * If saved memory cannot be restored, the step fails and names `discardCommand`. With `orDiscard` it drops
   * the memory instead, and the guest stays off.
   */
  | { readonly op: 'start'; readonly discardCommand?: string; readonly orDiscard?: boolean }
  | { readonly op: 'kill' | 'suspend' | 'resume' | 'save' };

type CloneStep =
  | PowerStep
  /** `found` holds the volumes that the clone left behind when somebody undefined it, and `seeded` what its seed says. */
  | {
      readonly op: 'clone';
      readonly recipe: Recipe;
      readonly found?: readonly OwnedVolume[];
      readonly seeded?: SeedRecord;
      /** The disks in `found` may be those of a fork that never got its identity. */
      readonly mayLackIdentity?: boolean;
    }
  /** `discard` holds the files that go. The clone's other volumes stay, and unless it is wiped, the disks attached to it. */
  | {
      readonly op: 'replace';
      readonly recipe: Recipe;
      readonly discard: readonly string[];
      readonly wipe?: boolean;
    }
  /** It is no spare any more, and so is never wiped. */
  | { readonly op: 'unspare'; readonly protect: boolean }
  | { readonly op: 'finish'; readonly seed?: Seed }
  | { readonly op: 'persist' }
  /** Writes into the tag where the clone's files are, and what they are on. */
  | { readonly op: 'retag'; readonly files: Pick<Tag, 'volumes' | 'stateFile' | 'ownerFile'> }
  | ({ readonly op: 'move' } & Move)
  /** After a move that was cut off: this copy is not the good one, or it is. */
  | { readonly op: 'abandon' }
  | { readonly op: 'stay'; readonly power?: MovingPower }
  /** `former` holds the reservations that it has now. */
  | {
      readonly op: 'reserve';
      readonly addresses: readonly FixedAddress[];
      readonly former: readonly { readonly network: string; readonly mac: string }[];
    }
  | { readonly op: 'trial'; readonly on: boolean }
  /** Fails if one of `others` is backed by one of `paths`, or is a link to one and not `attached` to the clone. */
  | {
      readonly op: 'probe';
      readonly others: readonly string[];
      readonly attached: readonly string[];
      readonly paths: readonly string[];
    }
  | { readonly op: 'adopt'; readonly tag: Tag }
  | { readonly op: 'update'; readonly update: Update }
  | { readonly op: 'autostart'; readonly on: boolean }
  | { readonly op: 'grow'; readonly path: string; readonly size: number }
  | {
      readonly op: 'rm';
      /** Files to delete beside those in the tag. */
      readonly extra: readonly string[];
      /** Its NVRAM file is another domain's too. */
      readonly keepNvram: boolean;
      readonly erase?: Erasure;
    }
  | { readonly op: 'save-to'; readonly pool: string }
  | { readonly op: 'unsave' }
  | { readonly op: 'snapshot' | 'unsnapshot'; readonly name: string }
  /** `tag` is the clone's tag as it is now, which outlasts the revert. */
  | { readonly op: 'revert'; readonly name: string; readonly tag: Tag }
  | { readonly op: 'rename'; readonly template: string }
  /** `before` is the XML that `xml` was edited from. */
  | { readonly op: 'redefine'; readonly before: string; readonly xml: string }
  /** Deletes files that no domain has, in this order. */
  | { readonly op: 'sweep'; readonly paths: readonly string[] };

/** A clone's domain. */
export interface CloneDomain extends CloneId {
  readonly name: string;
  readonly uuid: string;
}

/** What an apply sees to beside its changes. It alters no guest, and nothing that the fleet file declares. */
export type UpkeepStep =
  /** Without a record, the host is to forget the fleet. */
  | { readonly op: 'record'; readonly record?: FleetRecord }
  /** Writes the fleet's id into the tags of these clones. */
  | { readonly op: 'take-over'; readonly id?: string; readonly clones: readonly CloneDomain[] }
  | { readonly op: 'close-displays'; readonly clones: readonly CloneDomain[] }
  /** Takes a key's hash out of the description that anybody may read. */
  | { readonly op: 'hide-hash'; readonly secret: string };

export interface Upkeep {
  readonly host: string;
  readonly step: UpkeepStep;
}

type HostStep =
  | UpkeepStep
  | { readonly op: 'provide'; readonly resource: Resource }
  /** Starts what is not the fleet's own, and changes nothing else about it. */
  | { readonly op: 'activate'; readonly kind: 'network' | 'pool'; readonly name: string }
  | { readonly op: 'withdraw'; readonly kind: ResourceKind; readonly name: string }
  /** `trusted` says that the base is whole, and only its marker is missing. */
  | { readonly op: 'seal'; readonly pool: string; readonly part: SourcePart; readonly trusted: boolean }
  /** Copies a disk, which must still have this fingerprint, to a base that is never collected. */
  | { readonly op: 'keep'; readonly source: string; readonly fingerprint: string; readonly path: string }
  /** Copies a base from another of the fleet's hosts. */
  | {
      readonly op: 'fetch';
      readonly from: string;
      readonly base: BaseRef;
      readonly pool: string;
      readonly id: string;
      readonly kept: boolean;
      readonly trusted: boolean;
    }
  /** Boots a guest of this recipe until it is ready, and seals its memory and disks. */
  | { readonly op: 'parent'; readonly id: string; readonly recipe: Recipe; readonly ready: Ready }
  /** Records that a kept base is good as it is now. */
  | { readonly op: 'vouch'; readonly path: string }
  /** `unseen` holds the disks that no pool shows, which may outlast the domains that have them now. */
  | {
      readonly op: 'collect';
      /** What stands for the fleet in the base's name. */
      readonly owner: string;
      readonly pool: string;
      readonly id: string;
      readonly unseen: readonly string[];
    };

export type Step = CloneStep | HostStep;

export type StepOf<Op extends Step['op']> = Omit<Step & { readonly op: Op }, 'op'>;

/** What a claim, or the wiping after one, changes about a clone. */
export interface Standing {
  readonly claim?: Claim;
  readonly instance?: string;
  readonly active: boolean;
}

/** A change with the steps that make it. */
export interface Task extends Change {
  readonly steps: readonly Step[];
  /** Tasks that share this object would all fail for the same reason, and so start slowly: 1, 2, 4, … */
  readonly slowStartGroup?: object;
  /** How the plan found a clone that callers may claim. They do so without the fleet's lock. */
  readonly standing?: Standing | 'absent';
}
