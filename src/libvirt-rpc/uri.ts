import { UriError } from './errors.js';

/** A connection URI, taken apart. */
export interface Target {
  /** The URI as it is shown to people: without a password. */
  readonly uri: string;
  /** The URI that the daemon is asked to open: no transport, host or parameters. */
  readonly name: string;
  /** `libssh` and `libssh2` are `ssh` too. */
  readonly transport: 'unix' | 'ssh' | 'tls' | 'tcp' | 'ext';
  /** Set for `ssh`, `tls` and `tcp`. An IPv6 address has no brackets. */
  readonly host?: string;
  readonly user?: string;
  /** Only if the URI has one. */
  readonly port?: number;
  readonly session: boolean;
  readonly socket?: string;
  /** The daemons to look for, in order, when no socket is given. */
  readonly daemons: readonly string[];
  readonly proxy: 'auto' | 'native' | 'netcat';
  /** What to do about a host key or certificate that is not known. */
  readonly verify: 'normal' | 'auto' | 'ignore';
  readonly mayPrompt: boolean;
  readonly command?: string;
  readonly netcat?: string;
  readonly keyfile?: string;
  readonly knownHosts?: string;
  readonly pkiPath?: string;
}

/** A `user` URI is from the command line, the environment or libvirt.conf. A `file` may be anyone's work. */
export type Origin = 'user' | 'file';

const transports = new Map<string, Target['transport']>([
  ['unix', 'unix'],
  ['ssh', 'ssh'],
  ['libssh', 'ssh'],
  ['libssh2', 'ssh'],
  ['tls', 'tls'],
  ['tcp', 'tcp'],
  ['ext', 'ext'],
]);
const daemonsByMode = { auto: ['virtqemud', 'libvirtd'], direct: ['virtqemud'], legacy: ['libvirtd'] };

/** Those of libvirt's parameters whose values are safe to show. Others are hidden, and never passed on. */
const knownParameter =
  /^(name|socket|mode|proxy|command|netcat|keyfile|pkipath|known_hosts(_verify)?|no_(verify|tty|sanity)|(ssh)?auth|authfile|tls_priority)=/i;
const parts = /^([a-z][a-z\d]*)(?:\+([a-z\d]+))?:(?:\/\/([^/?#]*))?([\w/]*)(?:\?([^#]*))?(?:#.*)?$/i;
const hostAndPort = /^(?:(\w[\w.-]*)|\[([\da-f.]*:[\da-f:.]*(?:%25[\w.-]+)?)\])?(?::(\d*))?$/i;
const plainPath = /^[\w/.~+@:,= -]*$/;

type Fail = (why: string) => never;

/** Where a password ends in a URI that makes no sense is unknown, so all that could be one is left out. */
function withoutSecrets(uri: string): string {
  const scheme = /^[a-z\d+]+:\/+/i.exec(uri)?.[0] ?? '';
  const rest = uri.slice(scheme.length);
  const at = rest.lastIndexOf('@');
  const [before = ''] = rest.split(/[?#]/, 1);
  if (at >= before.length) return `${scheme}…`;
  return `${scheme}${at < 0 ? before : `…${before.slice(at)}`}${before === rest ? '' : '?…'}`;
}

function decode(text: string, fail: Fail): string {
  let decoded: string;
  try {
    decoded = decodeURIComponent(text);
  } catch {
    return fail('has a broken %-escape; write a percent sign as %25');
  }
  return /\p{Cc}/u.test(decoded) ? fail('has a control character in it') : decoded;
}

/** As libvirt reads them: names in any case, the last of a name wins, and "+" is not a space. */
function readParameters(pairs: readonly string[], fail: Fail): Map<string, string> {
  return new Map(
    pairs.map((pair) => {
      const [name = '', ...value] = pair.split('=');
      return [decode(name, fail).toLowerCase(), decode(value.join('='), fail)];
    }),
  );
}

/** What would let the author of a URI run a program, here or on the host, or write to a file. */
function overreach(target: Target): string | undefined {
  const { user, socket, keyfile } = target;
  if (target.transport === 'ext') return 'the ext transport';
  if (target.command) return 'command=';
  if (target.netcat) return 'netcat=';
  if (target.knownHosts) return 'known_hosts=';
  if (target.verify === 'auto') return 'known_hosts_verify=auto';
  // The daemon opens whatever URI it is given, and that one could have a command in it.
  if (!/^qemu:\/\/\/(system|session)$/.test(target.name)) return 'this name=';
  if (target.transport !== 'ssh') return undefined;
  // ssh puts these into the shell commands and paths of its own configuration.
  if (user && !/^\w[\w.@-]*$/.test(user)) return 'this user name';
  if (keyfile && !plainPath.test(keyfile)) return 'this keyfile=';
  return socket && !plainPath.test(socket) ? 'this socket=' : undefined;
}

function readOptions(parameters: ReadonlyMap<string, string>, fail: Fail) {
  const text = (name: string): string | undefined => parameters.get(name) || undefined;
  const choice = <T extends string>(name: string, ...values: [T, ...T[]]): T =>
    values.find((value) => value === (text(name) ?? values[0])) ??
    fail(`has an unknown ${name}; write one of ${values.join(', ')}`);
  const flag = (name: string): boolean => {
    const value = parameters.get(name) ?? '0';
    return /^-?\d+$/.test(value) ? Number(value) !== 0 : fail(`must have ${name}=1 or ${name}=0`);
  };
  const [socket, netcat, knownHosts] = [text('socket'), text('netcat'), text('known_hosts')];
  const proxy = choice('proxy', 'auto', 'native', 'netcat');
  if (proxy === 'native' && (netcat || socket)) fail('has proxy=native, which takes no netcat= or socket=');
  if (knownHosts && /["\\]/.test(knownHosts)) fail('has a quote or a backslash in known_hosts=');
  return {
    socket,
    netcat,
    knownHosts,
    daemons: daemonsByMode[choice('mode', 'auto', 'direct', 'legacy')],
    proxy: netcat || socket ? 'netcat' : proxy,
    verify: flag('no_verify') ? 'ignore' : choice('known_hosts_verify', 'normal', 'auto', 'ignore'),
    mayPrompt: !flag('no_tty'),
    command: text('command'),
    keyfile: text('keyfile'),
    pkiPath: text('pkipath'),
  } as const;
}

export function parseUri(uri: string, origin: Origin = 'file'): Target {
  const fail: Fail = (why) => {
    throw new UriError(`"${withoutSecrets(uri)}" ${why}`);
  };
  const [, driver = '', way, authority, path = '', query] =
    parts.exec(uri) ??
    fail(
      'is neither a connection URI nor an alias in libvirt.conf; try qemu:///system or qemu+ssh://HOST/system',
    );
  if (driver.toLowerCase() !== 'qemu') fail('is not for QEMU; it must begin with qemu:// or qemu+');

  const at = authority?.lastIndexOf('@') ?? -1;
  const [login = ''] = authority?.slice(0, Math.max(at, 0)).split(':', 1) ?? [];
  const address = authority?.slice(at + 1) ?? '';
  const [, hostName, ipv6, digits] = hostAndPort.exec(address) ?? fail('has no valid host name or port');
  const host = hostName ?? ipv6?.replace('%25', '%');
  const port = digits ? Number(digits) : undefined;
  if (port !== undefined && (port < 1 || port > 65_535)) fail('has a port that is not from 1 to 65535');
  const transport =
    transports.get(way?.toLowerCase() ?? (host ? 'tls' : 'unix')) ??
    fail(`has an unknown transport; there are ${[...transports.keys()].join(', ')}`);
  if (!path && /^(system|session)$/.test(address)) fail(`lacks a slash; did you mean qemu:///${address}?`);
  if (transport === 'unix' && address) fail('names a host, but a Unix socket is local; try qemu+ssh://');

  const separator = query?.includes('&') ? '&' : ';';
  const pairs = query?.split(separator).filter(Boolean) ?? [];
  const parameters = readParameters(pairs, fail);
  const given = parameters.get('name');
  if (!given && path === '/embed') fail('is an embedded driver; `qq2 sandbox up` makes a private daemon');
  if (!given && path !== '/system' && path !== '/session') fail('must end in /system or /session');
  const name = given || `qemu://${path}`;

  const shownPairs = pairs.map((pair) => {
    if (/^name=.*(@|%40)/i.test(pair)) return 'name=…';
    return knownParameter.test(pair) ? pair : pair.replace(/=.*/, '=…');
  });
  const place = authority === undefined ? '' : `//${login && `${login}@`}${address}`;
  const target: Target = {
    uri: `${driver}${way ? `+${way}` : ''}:${place}${path}${query ? `?${shownPairs.join(separator)}` : ''}`,
    name,
    transport,
    host: transport === 'unix' || transport === 'ext' ? undefined : (host ?? 'localhost'),
    user: decode(login, fail) || undefined,
    port,
    session: path === '/session' || name === 'qemu:///session',
    ...readOptions(parameters, fail),
  };

  const refused = origin === 'file' && overreach(target);
  if (refused) {
    fail(
      `has ${refused}, which a file may not choose; pass the URI with -c, or give it an alias in libvirt.conf and name that`,
    );
  }
  if (transport === 'ext' && !target.command) fail('needs command=, the program that reaches the daemon');
  if (transport === 'ssh' && target.socket?.startsWith('/') === false) fail('needs an absolute socket=');
  return target;
}
