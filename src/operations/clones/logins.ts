// What ssh is told about a clone, for `qq2 ssh` and for the inventories.
import { existsSync, mkdirSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { cachePath } from '../../images/cache.js';
import { sshOptions, type Target } from '../../libvirt-rpc/index.js';
import { Exit, messageOf, Qq2Error } from '../../model/errors.js';
import { cloneName, digest } from '../../model/names.js';
import { shellWord } from '../../model/shell.js';
import { quote } from '../../model/text.js';
import type { ConnectedFleet } from '../connect.js';
import type { FoundClone } from './find.js';
import { findRoutes, type NoRoute, type Route } from './routes.js';

type Setting = readonly [keyword: string, value: string];

/** Who the settings are for: `qq2 ssh`, or one of the inventories. */
type Use = 'command' | 'ansible' | 'ssh';

export interface Login {
  readonly clone: FoundClone;
  /** What ssh and Ansible call it. Its domain may have been renamed to anything. */
  readonly alias: string;
  readonly address: string;
  readonly port?: number;
  readonly user?: string;
  /** Lines of ssh_config. Ansible's lack the address, the port and the user, which it has variables for. */
  readonly settings: readonly Setting[];
}

const withoutTokens = (text: string): string => text.replaceAll('%', '%%');

/** ssh_config has no way to write these that every version reads alike. `tokens` are for ssh to expand. */
function pathValue(path: string, tokens = ''): string {
  if (/["\\\p{Cc}]|\$\{/u.test(path)) {
    const rule = 'quotes, backslashes, control characters and ${';
    throw new Qq2Error(Exit.badInput, `ssh cannot be told the path ${quote(path)}; use one without ${rule}`);
  }
  return `"${withoutTokens(path)}${tokens}"`;
}

function knownHostsFile(): string {
  const path = resolve(cachePath('known_hosts'));
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Qq2Error(Exit.fileAccess, `cannot keep host keys in ${path}: ${messageOf(error)}`);
  }
  return path;
}

/** A socket's address, less its final zero, the 17 bytes that ssh adds while it binds, and the 40 of %C. */
const longestSocketPrefix = (process.platform === 'linux' ? 108 : 104) - 1 - 17 - 40;

/** ssh asks a shared connection for no host key, so only the socket's name keeps two guests apart. */
function controlPath(id: string, use: Use): string {
  const prefix = resolve(cachePath(id));
  // A saved file may outlive the cache, and ssh fails if it cannot make its socket.
  return use === 'ssh' || Buffer.byteLength(prefix) > longestSocketPrefix ? 'none' : pathValue(prefix, '%C');
}

export const asArguments = (settings: readonly Setting[]): string[] =>
  settings.flatMap(([keyword, value]) => ['-o', `${keyword}=${value}`]);

/** An inventory is used in other folders than it was made in. ssh expands ~ itself. */
const anchored = (path: string): string => (path.startsWith('~') ? path : resolve(path));

/** ProxyJump could not carry the URI's key file, nor what it says about host keys. */
function proxyCommand(jump: Target, address?: string): Setting {
  const { command = 'ssh', keyfile, knownHosts, port, host = '' } = jump;
  const own: Setting[] = [
    // It ends with the one login that it carries, so others must not come to depend on it.
    ['ControlMaster', 'no'],
    // The user's ControlPath need not tell apart the hosts behind one name's ports.
    ...(port ? [['ControlPath', 'none'] as const] : []),
    // With -i, there is no way to write a percent sign.
    ...(keyfile ? [['IdentityFile', pathValue(anchored(keyfile))] as const] : []),
  ];
  const words = (...some: string[]): string => withoutTokens(some.map(shellWord).join(' '));
  const ssh = words(
    command.includes('/') ? resolve(command) : command,
    ...sshOptions({ ...jump, keyfile: undefined, knownHosts: knownHosts && anchored(knownHosts) }),
    ...asArguments(own),
  );
  return ['ProxyCommand', `${ssh} -W '[${address ?? '%h'}]:%p' -- ${words(host)}`];
}

/**
 * A ControlPath that comes before an inventory's wins, as one in Ansible's ssh_args does. It is nearly always
 * made of the host name. Behind a jump host that name can be the clone's own, since nothing looks it up.
 */
function destination({ address, jump }: Route, id: string, use: Use): Setting[] {
  if (jump && use !== 'command') return [['HostName', `${id}.invalid`], proxyCommand(jump, address)];
  return [
    ...(use === 'ansible' ? [] : [['HostName', address] as const]),
    ...(jump ? [proxyCommand(jump)] : []),
  ];
}

function privateKeysOf({ settings }: FoundClone): string[] {
  return (settings?.cloudInit?.sshKeys ?? [])
    .flatMap((key) => (typeof key !== 'string' && key.path.endsWith('.pub') ? key.path.slice(0, -4) : []))
    .filter((path) => existsSync(path));
}

function loginOver(route: Route, use: Use): Login | NoRoute {
  const { clone, address, port } = route;
  const { tag, connection } = clone;
  const alias = cloneName(tag.fleet, tag.template, tag.number);
  // A clone's address and key may change hands, so its host key is filed under the life of its disks.
  const keyAlias = ['qq2', tag.uuid, tag.instance].filter(Boolean).join('-');
  if (!/^\w[\w.-]*$/.test(alias + keyAlias)) return { clone, why: 'has a damaged tag' };
  // A host that was copied whole has clones with the same UUIDs.
  const id = digest(keyAlias, connection.target.uri, address).slice(0, 10);
  const user = clone.settings?.sshUser;
  const settings: Setting[] = [
    ...destination(route, id, use),
    ...(port && use !== 'ansible' ? [['Port', String(port)] as const] : []),
    ...(user && use !== 'ansible' ? [['User', user] as const] : []),
    ['HostKeyAlias', keyAlias],
    ['UserKnownHostsFile', pathValue(knownHostsFile())],
    ['StrictHostKeyChecking', 'accept-new'],
    ['CheckHostIP', 'no'],
    ['ControlPath', controlPath(id, use)],
    ...privateKeysOf(clone).map((path): Setting => ['IdentityFile', pathValue(path)]),
  ];
  return { clone, alias, address, port, user, settings };
}

/** For each clone that a target names, or for all: how to log in, or why there is no way. */
export async function findLogins(
  connected: ConnectedFleet,
  use: Use,
  target?: string,
): Promise<(Login | NoRoute)[]> {
  return (await findRoutes(connected, target)).map((route) =>
    'why' in route ? route : loginOver(route, use),
  );
}
