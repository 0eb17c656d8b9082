import { setFlagsFromString } from 'node:v8';

/**
 * What follows the loading of a fleet is over before V8's optimiser pays off, and its threads take the
 * CPU from libvirtd. Without this, the benchmark's empty plan of 1,000 clones takes a seventh longer.
 * Only for the V8 that this was measured on: another may not know the flags.
 */
export function tuneForShortRun(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--no-opt --semi-space-growth-factor=16');
}
