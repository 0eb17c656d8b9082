// What differs between the versions of libvirt, and of QEMU.
import type { Feature, HostState } from '../model/state.js';

/** The versions that behave so: from the first up to, but without, the second. */
const ranges = {
  /** `<cpu mode='maximum'>` exists. */
  maximumCpu: [7_001_000, Infinity],
  /** Firmware can be chosen by its features. Before, `firmware='efi'` may pick one with Secure Boot on. */
  firmwareFeatures: [7_002_000, Infinity],
  /** `<nvram>` is dropped unless a `<loader>` stands beside it. Seen on 7.0, and not on 9.0. */
  nvramNeedsLoader: [0, 9_000_000],
  /** `<qemu:override>` exists. */
  deviceOverrides: [8_002_000, Infinity],
  /** Each hole in a sparse upload uses up one of the connection's five slots for good. */
  holesStall: [9_000_001, 10_001_000],
  /** The daemon crashes when it cannot write a piece of an upload, as in a full pool. Seen on 11.3. */
  failedUploadCrashes: [10_001_000, Infinity],
} as const;

export function holdsFor(version: number, trait: keyof typeof ranges): boolean {
  const [from, until] = ranges[trait];
  return from <= version && version < until;
}

/** From QEMU 10, the disks of a guest that is restored paused stay inactive until it has run. */
export const restoresInactive = (qemuVersion: number): boolean => qemuVersion >= 10_000_000;

const introduced: Record<Feature, number> = {
  encrypt: 6_010_000,
  audio: 7_002_000,
  itco: 9_001_000,
  overrides: ranges.deviceOverrides[0],
};

/** What a version cannot serve, each with the first version that can, such as `7.2`. */
export function lackingIn(version: number): HostState['lacks'] {
  const later = Object.entries(introduced).filter(([, since]) => version < since);
  return Object.fromEntries(
    later.map(([name, since]) => [name, `${Math.floor(since / 1e6)}.${(since / 1e3) % 1e3}`]),
  );
}
