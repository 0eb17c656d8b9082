// What a host remembers of a fleet as a whole. It outlasts the clones: see docs/formats.md.

export interface FleetRecord {
  readonly id?: string;
  /** What the fleet file calls this host. */
  readonly host: string;
  /** The hosts that have clones, if the fleet has several. */
  readonly hosts: readonly KnownHost[];
  readonly builds: readonly Build[];
}

export interface KnownHost {
  readonly name: string;
  /** A digest of its URI. */
  readonly uri: string;
}

/** The build that a template stays on, of a source which its publisher may point at another. */
export interface Build {
  readonly template: string;
  /** A digest of the source's URL or reference. */
  readonly source: string;
  /** `ALGORITHM:HEX`, or only the id of its base if the build was learnt from clones. */
  readonly checksum: string;
  /** Rises with each pull, so that a host which missed one does not undo it. */
  readonly serial: number;
}
