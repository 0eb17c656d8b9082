import type { Duplex } from 'node:stream';
import type { Target } from '../uri.js';

/** A byte stream to a daemon. */
export interface Link extends Duplex {
  /** Whether it is waiting for a person, who has no deadline. */
  isPrompting?(): boolean;
}

/** Which of a daemon's sockets is wanted. */
export type Access = 'write' | 'read' | 'admin';

/** The names to try in libvirt's runtime folder. A user's own daemon has no read-only socket. */
export function socketNames({ daemons, session }: Target, access: Access): string[] {
  const suffix = { write: 'sock', read: session ? 'sock' : 'sock-ro', admin: 'admin-sock' }[access];
  return daemons.map((daemon) => `${daemon === 'libvirtd' ? 'libvirt' : daemon}-${suffix}`);
}
