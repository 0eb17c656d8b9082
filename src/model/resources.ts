// What clones need beside their disks: as declared, as found on a host, and as a step provides it.
import { randomBytes, scryptSync } from 'node:crypto';
import type { DhcpSetup, Lease } from './dhcp.js';
import type { Span } from './ipv4.js';
import { ownedUuid } from './names.js';

export type ResourceKind = 'pool' | 'network' | 'secret' | 'filter';

/** A local file, and how the fleet file names it. */
export interface FileRef {
  readonly path: string;
  readonly label: string;
}

export interface SimpleNetwork {
  readonly mode: 'nat' | 'isolated' | 'route';
  readonly subnet: Span;
  readonly domain?: string;
}

export type Declared = { readonly name: string } & (
  | { readonly kind: 'pool'; readonly path: string }
  | { readonly kind: 'network'; readonly from: SimpleNetwork | FileRef }
  | { readonly kind: 'secret'; readonly from: { readonly env: string } | FileRef }
  | { readonly kind: 'filter'; readonly from: FileRef }
);

/** A network's or filter's XML file. */
export interface Document {
  readonly xml: string;
  /** A digest of what it says. */
  readonly definition: string;
  /** A network's IPv4 addresses, each with its prefix. */
  readonly gateways: readonly string[];
  /** The bridge that libvirt makes for a network, or the one that the network expects of its host. */
  readonly bridge?: string;
  readonly hostBridge?: string;
  /** The addresses of the DHCP and DNS hosts that a network lists. */
  readonly hosts?: readonly string[];
  /** As those of a `Network`. */
  readonly ranges?: readonly string[];
  readonly dhcp?: DhcpSetup;
  /** The filters that a filter refers to. */
  readonly refs: readonly string[];
}

/** Functions, so that the value cannot end up in JSON or a message. */
export interface SecretValue {
  readonly reveal: () => Uint8Array;
  readonly matches: (verifier: string) => boolean;
}

/** A DHCP reservation, and the DNS name that goes with it. */
export interface Reservation {
  readonly mac: string;
  readonly address: string;
  readonly name: string;
  /** Its DNS name is missing, or only the running network or only its definition has it. */
  readonly partial?: true;
}

export interface Found {
  readonly name: string;
  readonly uuid: string;
  /** The digest of the declaration that qq2 last made it from. */
  readonly definition?: string;
  /** Somebody has changed it since: in its definition alone, or as it runs. */
  readonly drift?: 'defined' | 'running';
  /** Somebody has deleted it, and only what qq2 keeps beside it is left. */
  readonly gone?: true;
}

export interface Network extends Found {
  readonly active: boolean;
  readonly autostart: boolean;
  readonly mode?: string;
  readonly domain?: string;
  /** The bridge that libvirt makes for it. */
  readonly bridge?: string;
  readonly gateways: readonly string[];
  /** Where DHCP hands out addresses, as first-last. */
  readonly ranges: readonly string[];
  readonly reservations: readonly Reservation[];
  /** Absent where libvirt serves no DHCP because the network only points to a bridge or a device. */
  readonly dhcp?: DhcpSetup;
  /** Absent where the host does not tell. */
  readonly leases?: readonly Lease[];
}

export interface Filter extends Found {
  readonly refs: readonly string[];
}

export interface Secret extends Found {
  readonly fleet: string;
  /** Tells whether a value is the stored one: a salted scrypt hash. A read-only connection gets none. */
  readonly verifier?: string;
  /** Somebody has deleted its verifier. */
  readonly unverified?: true;
  /** Its verifier stands in its description, which any user of the host may read. */
  readonly exposed?: true;
  /** The value that the fleet file gives is not the stored one. A `State` has this in the place of `verifier`. */
  readonly changed?: true;
}

export interface PoolSpec {
  readonly kind: 'pool';
  readonly name: string;
  /** `~` stands for the home of the daemon's user. */
  readonly path: string;
  /** What to do if the folder is missing. One that should hold disks is never made: it may be a mount point. */
  readonly missing: 'make' | 'fail' | 'withdraw';
}

export interface NetworkSpec {
  readonly kind: 'network';
  readonly name: string;
  readonly definition: string;
  /** Absent when its definition is as it should be. */
  readonly from?: SimpleNetwork | Document;
  readonly restart: boolean;
  /** Another network has the name of its bridge too, so it is to have a new one. */
  readonly newBridge?: boolean;
  /** The clones that run on it, and must be plugged into its new bridge. */
  readonly guests: readonly { readonly name: string; readonly uuid: string }[];
  readonly ranges?: readonly Span[];
  /** The names of reservations to remove. */
  readonly release: readonly string[];
  /** Reservations that keep dynamic guests off the addresses of clones that do not exist yet. */
  readonly hold: readonly Reservation[];
}

export type Resource =
  | PoolSpec
  | NetworkSpec
  | { readonly kind: 'filter'; readonly name: string; readonly document: Document }
  /** `value` is the reason why there is none, if there is none. */
  | { readonly kind: 'secret'; readonly name: string; readonly value: SecretValue | string };

/** The same on every host, so that a clone's disks find their key wherever they are moved. */
export function secretUuid(fleet: string, name: string): string {
  return ownedUuid(fleet, 'secret', name, '00000000-0000-0000-8000-000000000000');
}

export const resourceKey = ({ kind, name }: { readonly kind: ResourceKind; readonly name: string }): string =>
  `${kind} ${name}`;

/** Salted and slow, because libvirt gives it to clients that it would not give the value to. */
export function verifierOf(value: Uint8Array, salt = randomBytes(16).toString('hex')): string {
  return `scrypt:${salt}:${scryptSync(value, salt, 16, { N: 2 ** 15, maxmem: 2 ** 26 }).toString('hex')}`;
}
