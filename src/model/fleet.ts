// The desired state: a fleet file with its defaults filled in and its overrides applied.
import type { Checksum } from './checksum.js';
import { Exit, type ExitCode, Qq2Error } from './errors.js';
import type { Hardware } from './hardware.js';
import { formatAddress, formatCidr, holds, type Span } from './ipv4.js';
import { formatReference, type OciReference } from './oci.js';
import type { Build } from './record.js';
import type { Declared, Document, FileRef, SecretValue } from './resources.js';
import type { Machine } from './state.js';
import { didYouMean, listOf, quote } from './text.js';

export interface Fleet {
  readonly name: string;
  /** Tells it from another fleet of the same name. */
  readonly id?: string;
  /** The fleet file, as the user named it. */
  readonly file: string;
  /** The URI that was given with -c, for the commands that messages suggest. */
  readonly connection?: string;
  /** How guests travel between its hosts. Without one, it is `tls`. */
  readonly migration?: 'tls' | 'unencrypted';
  readonly hosts: readonly HostSpec[];
  readonly templates: readonly Template[];
  readonly resources: readonly Declared[];
  /** Only qq2clone's own fleet has one. */
  readonly user?: User;
}

/** What shows that a clone or an image is this user's, if it has no owner on record. */
export interface User {
  readonly home: string;
  /** The files that the user's template of this name names. */
  readonly disksOf: (template: string) => readonly string[];
}

/** The name of the one host of a fleet that lists none. */
export const soleHost = 'default';

export interface HostSpec {
  readonly name: string;
  readonly connection?: string;
  /** A pool's name or an absolute directory. */
  readonly storage?: string;
  readonly drain?: boolean;
}

export type Source =
  | { readonly kind: 'file'; readonly path: string; readonly label: string }
  | { readonly kind: 'url'; readonly url: string; readonly checksum: Checksum | { readonly sums: string } }
  | { readonly kind: 'oci'; readonly reference: OciReference }
  | { readonly kind: 'volume'; readonly volume: string; readonly pool?: string }
  | { readonly kind: 'domain'; readonly domain: string }
  | { readonly kind: 'xml'; readonly path: string; readonly label: string };

export interface Template {
  readonly name: string;
  readonly source: Source;
  /** Beside an image: the domain XML that the machine comes from. */
  readonly xml?: FileRef;
  /** The entry of the catalog that gave its defaults. */
  readonly os?: string;
  readonly copy: boolean;
  /** By target device: the committed images that take the place of a machine's own disks. */
  readonly base?: ReadonlyMap<string, string>;
  /** With a rolling strategy: how many clones may be down at a time. */
  readonly rolling?: number;
  /** Its new clones start from the saved memory of one guest that has booted. */
  readonly forks?: true;
  /** Its clones may be claimed, for this long by default. */
  readonly claims?: { readonly ttlMs: number };
  /** Where new clones may go, if not anywhere. */
  readonly hosts?: readonly string[];
  /** What a clone has unless it is overridden, without what counts up from clone to clone. */
  readonly settings: Settings;
  readonly clones: readonly CloneSpec[];
}

/** Clones that are alike, with no ports or addresses of their own, share one `settings` object. */
export interface CloneSpec {
  readonly number: number;
  readonly settings: Settings;
}

export type WantedPower = 'running' | 'off' | 'paused' | 'saved' | 'any';

export interface Shutdown {
  readonly timeoutMs: number;
  readonly force: boolean;
}

export interface Settings {
  readonly state: WantedPower;
  /** Only what the file sets. The rest comes from the source. */
  readonly hardware: Partial<Hardware>;
  readonly diskSize?: number;
  readonly disks: ReadonlyMap<string, number>;
  readonly autostart: boolean;
  readonly protect: boolean;
  readonly shutdown: Shutdown;
  readonly cloudInit?: CloudInit;
  readonly ready?: Ready;
  readonly sshUser?: string;
  /** The name of the secret that its disks are encrypted with. */
  readonly encrypt?: string;
  /** Of a clone that has ports, MACs or static addresses: what it shares with the clones that differ only in those. */
  readonly unnumbered?: Settings;
}

export interface CloudInit {
  readonly userData?: FileRef;
  readonly networkConfig?: FileRef;
  /** Files, or the keys themselves. */
  readonly sshKeys?: readonly (FileRef | string)[];
}

export const isPublicKey = (line: string): boolean => /(^|\s)(ssh|ecdsa|sk)-\S+\s+AAAA\S+/.test(line);

export interface Ready {
  readonly on: 'address' | 'agent';
  readonly port?: number;
  readonly timeoutMs: number;
}

export const defaultReady: Ready = { on: 'address', timeoutMs: 300_000 };

export const defaultSettings: Settings = {
  state: 'running',
  hardware: {},
  disks: new Map(),
  autostart: false,
  protect: false,
  shutdown: { timeoutMs: 60_000, force: false },
};

export interface ImageFile {
  readonly sha256: string;
  readonly format: 'qcow2' | 'raw';
  readonly size: number;
  readonly packed?: 'gzip' | 'xz' | 'zstd' | 'bzip2';
}

export interface LocalImage {
  readonly path: string;
  readonly image: ImageFile;
}

/** What was found in a file that the fleet names. Only steps that need it mind `unreadable`. */
export type Input =
  | { readonly kind: 'image'; readonly image: ImageFile; readonly path: string }
  | ({ readonly kind: 'document' } & Document)
  | ({ readonly kind: 'secret' } & SecretValue)
  /** The checksum of a file, or the digest of an image in a registry. */
  | {
      readonly kind: 'download';
      readonly checksum: Checksum;
      /** Of a source that `floats`: what the hosts are to remember of it. */
      readonly build?: Build;
      /** The checksum of the build that the hosts were on, if this is another that was pulled. */
      readonly replaces?: string;
      /** A base that has it. Its publisher may no longer, and `checksum` may be only the base's id. */
      readonly held?: { readonly host: string; readonly path: string };
    }
  | {
      readonly kind: 'file';
      /** As they go into the seed. */
      readonly bytes: Uint8Array;
      /** Of the file as it is saved. */
      readonly digest: string;
      /** The digests that the same text has in other encodings. They are rarely needed, and take time. */
      readonly otherDigests?: () => readonly string[];
      /** Why cloud-init would make nothing of it, as FILE:LINE:COLUMN: cause and fix. */
      readonly fault?: string;
      /** Of a network configuration: the static addresses that it sets. */
      readonly fixedAddresses?: readonly string[];
    }
  | { readonly kind: 'machine'; readonly machine: Machine; readonly xml: string }
  | {
      readonly kind: 'unreadable';
      readonly exitCode: ExitCode;
      readonly message: string;
      /**
       * It is not there, rather than faulty. That is `usual` for images and keys, which a checkout rarely
       * has, and `unasked` stands for a download that was not tried.
       */
      readonly absent?: 'usual' | 'unusual' | 'unasked';
    };

/** A template's source is under the template's name, a secret under its `resourceKey`, and every other file under its `fileKey`. */
export type Inputs = ReadonlyMap<string, Input>;

export const fileKey = ({ path }: FileRef): string => `file ${path}`;

/** Stands for the image among the disks of a machine that is beside one. */
export const imageDisk = 'the image';

/** What was found in the XML file that a template's machine comes from. For another template it is no `machine`. */
export const definitionInput = (inputs: Inputs, { name, xml }: Template): Input | undefined =>
  inputs.get(xml ? fileKey(xml) : name);

export function describeSource(source: Source): string {
  switch (source.kind) {
    case 'file':
    case 'xml':
      return source.label;
    case 'url':
      // Credentials, and the token of a signed URL, are secrets.
      return source.url.replace(/\/\/[^/]*@/, '//').replace(/[?#].*/, '');
    case 'oci':
      return formatReference(source.reference);
    case 'volume':
      return `volume ${source.volume}`;
    case 'domain':
      return `domain ${source.domain}`;
  }
}

/** Whether its publisher may point it at another build: it has a SUMS file, or a tag and no digest. */
export const floats = (source: Source): boolean =>
  source.kind === 'url' ? 'sums' in source.checksum : source.kind === 'oci' && !source.reference.digest;

export const isOnHost = ({ kind }: Source): boolean =>
  kind === 'volume' || kind === 'domain' || kind === 'xml';

export function templateNamed({ templates, file }: Fleet, name: string): Template {
  const template = templates.find((one) => one.name === name);
  if (template) return template;
  const names = templates.map((one) => one.name);
  const hint = didYouMean(name, names) ?? `it has ${listOf(names)}`;
  throw new Qq2Error(Exit.badInput, `${file} has no template ${quote(name)}; ${hint}`);
}

/** Each different set of settings that a template has. */
export function settingsOf({ settings, clones }: Template): Set<Settings> {
  return new Set([settings, ...clones.map((clone) => clone.settings)]);
}

export type SeedFileRole = keyof CloudInit;

export function cloudInitFiles({
  templates,
}: Fleet): { readonly file: FileRef; readonly role: SeedFileRole }[] {
  return templates
    .flatMap((template) => [...settingsOf(template)])
    .flatMap(({ cloudInit = {} }) =>
      (['userData', 'networkConfig', 'sshKeys'] as const).flatMap((role) =>
        [cloudInit[role] ?? []].flat().flatMap((file) => (typeof file === 'string' ? [] : { file, role })),
      ),
    );
}

/** The local files that a fleet refers to. */
export function filesOfFleet(fleet: Fleet): string[] {
  const sources = fleet.templates.flatMap(({ source, xml }) =>
    [source, xml].flatMap((one) => (one && 'path' in one ? one.path : [])),
  );
  const others = fleet.resources.flatMap((one) => ('from' in one && 'path' in one.from ? one.from.path : []));
  return [...new Set([...sources, ...others, ...cloudInitFiles(fleet).map(({ file }) => file.path)])];
}

/** A clone's fixed addresses, each with the place of its interface. */
export function addressesOf(
  { hardware }: Settings,
  number: number,
): { index: number; network: string; address: number }[] {
  return (hardware.networks ?? []).flatMap(({ source, address }, index) =>
    address === undefined || number < 1 ? [] : { index, network: source, address: address + number - 1 },
  );
}

/** Why a guest cannot have this address, as the end of a sentence about the declared one. */
export function unfitAddress(
  clone: string,
  address: number,
  subnet: Span,
  gateway?: number,
): string | undefined {
  const gives = `gives ${clone} ${formatAddress(address)}`;
  if (address === gateway) return `${gives}, which is the host's own address; start higher`;
  const usable = { first: subnet.first + 1, last: subnet.last - 1 };
  return holds(usable, address)
    ? undefined
    : `${gives}, which is outside ${formatCidr(subnet)}; choose another, or widen the range`;
}
