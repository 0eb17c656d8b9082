// The desired state: a fleet file with its defaults filled in and its overrides applied.
import type { ExitCode } from './errors.js';
import type { Hardware } from './hardware.js';
import type { Machine } from './state.js';

export interface Fleet {
  readonly name: string;
  /** The fleet file, as the user named it. */
  readonly file: string;
  readonly hosts: readonly HostSpec[];
  readonly templates: readonly Template[];
}

/** The name of the one host of a fleet that lists none. */
export const soleHost = 'default';

export interface HostSpec {
  readonly name: string;
  readonly connection?: string;
  /** A pool's name or an absolute directory. */
  readonly storage?: string;
}

export type Source =
  | { readonly kind: 'file'; readonly path: string; readonly label: string }
  | { readonly kind: 'volume'; readonly volume: string; readonly pool?: string }
  | { readonly kind: 'domain'; readonly domain: string }
  | { readonly kind: 'xml'; readonly path: string; readonly label: string };

export interface Template {
  readonly name: string;
  readonly source: Source;
  readonly copy: boolean;
  /** By target device: the committed images that take the place of a machine's own disks. */
  readonly base?: ReadonlyMap<string, string>;
  /** What a clone has unless it is overridden. */
  readonly settings: Settings;
  readonly clones: readonly CloneSpec[];
}

/** Clones that are alike share one `settings` object. */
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
}

export const defaultSettings: Settings = {
  state: 'running',
  hardware: {},
  disks: new Map(),
  autostart: false,
  protect: false,
  shutdown: { timeoutMs: 60_000, force: false },
};

export interface Checksum {
  readonly algorithm: 'sha256' | 'sha512';
  readonly hex: string;
}

export interface ImageFile {
  readonly sha256: string;
  readonly format: 'qcow2' | 'raw';
  readonly size: number;
}

/** What was found in a template's image or XML file. Only steps that need it mind `unreadable`. */
export type Input =
  | { readonly kind: 'image'; readonly image: ImageFile }
  | { readonly kind: 'machine'; readonly machine: Machine; readonly xml: string }
  | {
      readonly kind: 'unreadable';
      readonly exitCode: ExitCode;
      readonly message: string;
      readonly absent: boolean;
    };

/** By template name. */
export type Inputs = ReadonlyMap<string, Input>;

export function describeSource(source: Source): string {
  switch (source.kind) {
    case 'file':
    case 'xml':
      return source.label;
    case 'volume':
      return `volume ${source.volume}`;
    case 'domain':
      return `domain ${source.domain}`;
  }
}

/** The local files that a fleet refers to. */
export function filesOfFleet({ templates }: Fleet): string[] {
  return templates.flatMap(({ source }) => ('path' in source ? source.path : []));
}
