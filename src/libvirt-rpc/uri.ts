import { UriError } from './errors.js';

/** A connection URI, taken apart. */
export interface Target {
  /** The URI as it is shown to people. */
  readonly uri: string;
  /** The URI that the daemon is asked to open: no transport, host or parameters. */
  readonly name: string;
  readonly transport: 'unix';
  readonly session: boolean;
  readonly socket?: string;
  readonly mode: 'auto' | 'direct' | 'legacy';
}

const modes = ['auto', 'direct', 'legacy'] as const;

export function parseUri(uri: string): Target {
  const fail = (why: string): never => {
    throw new UriError(`"${uri}" ${why}`);
  };
  const url = URL.parse(uri) ?? fail('is not a connection URI; try qemu:///system or qemu:///session');
  const [driver, transport = 'unix'] = url.protocol.slice(0, -1).split('+');
  if (driver !== 'qemu') fail('is not for QEMU; it must begin with qemu:// or qemu+');
  if (transport !== 'unix' || url.host) fail('is not a local connection; did you mean qemu:///system?');
  if (url.pathname !== '/system' && url.pathname !== '/session') fail('must end in /system or /session');

  // Unlike a web form, libvirt does not read "+" as a space.
  const parameters = new URLSearchParams(url.search.replaceAll('+', '%2B'));
  const mode = parameters.get('mode') ?? 'auto';
  return {
    uri,
    name: `qemu://${url.pathname}`,
    transport: 'unix',
    session: url.pathname === '/session',
    socket: parameters.get('socket') ?? undefined,
    mode:
      modes.find((known) => known === mode) ?? fail(`has mode=${mode}; the modes are ${modes.join(', ')}`),
  };
}
