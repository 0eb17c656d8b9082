import type { Duplex } from 'node:stream';
import type { Target } from '../uri.js';
import { dialUnix } from './unix.js';

/** Opens a byte stream to the daemon that a URI names. */
export function dial(target: Target, readOnly: boolean): Promise<Duplex> {
  return dialUnix(target, readOnly);
}
