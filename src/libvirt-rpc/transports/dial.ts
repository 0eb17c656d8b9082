import type { Target } from '../uri.js';
import type { Access, Link } from './link.js';
import { dialTcp } from './tcp.js';
import { dialUnix } from './unix.js';

/** Opens a byte stream to the daemon that a URI names. What a local run does not need is loaded late. */
export async function dial(target: Target, access: Access): Promise<Link> {
  switch (target.transport) {
    case 'unix':
      return dialUnix(target, access);
    case 'tcp':
      return dialTcp(target, 16_509);
    case 'tls':
      return (await import('./tls.js')).dialTls(target);
    case 'ssh':
      return (await import('./ssh.js')).dialSsh(target, access);
    case 'ext':
      return (await import('./program.js')).dialProgram(target.command ?? '', []);
  }
}
